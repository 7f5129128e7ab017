"""Lines arranged as a statement: merged, filtered and laid out in rows."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, TypeAlias

from tallywatt.engine.lines import Line
from tallywatt.engine.working import Cell, Row
from tallywatt.events.calendar import Instant, eastern, hour_ending, period_named

By: TypeAlias = Literal["day", "hour", "reason"]

_COLUMNS = ("participant", "resource", "line", "period", "amount", "status", "subaccount", "missing", "notices")
_EXTRA_COLUMNS: dict[By, tuple[str, ...]] = {"day": (), "hour": ("hour_ending", "hour_start"), "reason": ("reason",)}


@dataclass(frozen=True)
class Selection:
    """Which lines to show. An empty filter lets everything through."""

    participants: Collection[str] = ()
    resources: Collection[str] = ()
    lines: Collection[str] = ()  # `ncpc` takes `ncpc.dispatch`, but not `ncpc_charge.deviation`.
    periods: Collection[str] = ()  # A month takes its days too.
    subaccounts: Collection[str] = ()
    statuses: Collection[str] = ()

    def takes_period(self, period: str) -> bool:
        return not self.periods or period in self.periods or period_named(period).month.name in self.periods

    def takes(self, line: Line) -> bool:
        return (
            (not self.participants or line.participant in self.participants)
            and (not self.resources or line.resource in self.resources)
            and (not self.subaccounts or line.subaccount in self.subaccounts)
            and (not self.statuses or line.quality.status in self.statuses)
            and (not self.lines or any(f"{line.line}.".startswith(f"{name}.") for name in self.lines))
            and self.takes_period(line.period)
        )


def columns(by: By = "day") -> tuple[str, ...]:
    return (*_COLUMNS[:4], *_EXTRA_COLUMNS[by], *_COLUMNS[4:])


def rows(lines: Iterable[Line], by: By = "day") -> Iterator[Row]:
    """One row for each line, or for each of its hours or reasons. A line's rows always add up to it."""
    for line in lines:
        for extra, amount in _shares(line, by):
            yield {
                "participant": line.participant,
                "resource": line.resource,
                "line": line.line,
                "period": line.period,
                **extra,
                "amount": amount,
                "status": line.quality.status,
                "subaccount": line.subaccount,
                "missing": "; ".join(line.quality.missing_texts),
                "notices": "; ".join(line.quality.notices),
            }


def _shares(line: Line, by: By) -> Iterator[tuple[dict[str, Cell], Decimal]]:
    hours: dict[Instant, Decimal] = {}
    reasons: dict[str, Decimal] = {}
    if by == "hour":
        for part in line.parts:
            hours[part.hour] = hours.get(part.hour, 0) + part.amount
    elif by == "reason":
        for part in line.parts:
            reasons[part.reason] = reasons.get(part.reason, 0) + part.amount
    for hour, amount in sorted(hours.items()):
        yield {"hour_ending": hour_ending(hour), "hour_start": eastern(hour)}, amount
    for reason, amount in sorted(reasons.items()):
        yield {"reason": reason}, amount
    undivided = line.amount - sum(hours.values()) - sum(reasons.values())
    if undivided or not (hours or reasons):
        yield dict.fromkeys(_EXTRA_COLUMNS[by]), undivided
