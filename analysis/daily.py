"""Monthly lines as ISO-NE bills them: by the day, where their kind declares it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from msgspec import structs

from tallywatt.analysis.statement import Selection
from tallywatt.engine.lines import Line, merged
from tallywatt.engine.money import split
from tallywatt.events.calendar import period_named
from tallywatt.tariff.rules import RULES


def is_billed_daily(line: str, period: str) -> bool:
    kind = RULES.lines.get(line)
    return kind is not None and kind.daily_from is not None and period_named(period).month >= kind.daily_from


def by_day(lines: Iterable[Line]) -> list[Line]:
    """In statement order. A line's days, and any rest that keeps the month as its period, add up to it."""
    return merged(one for line in lines for one in _days(line))


def selected(lines: Iterable[Line], selection: Selection, daily: bool) -> list[Line]:
    """The lines are divided first, so that a selected day takes its part of the month."""
    return list(filter(selection.takes, by_day(lines) if daily else lines))


def whole_months(selection: Selection) -> Selection:
    """A selection of all the lines that `selection` may take days from."""
    return replace(selection, periods=sorted({period_named(period).month.name for period in selection.periods}))


def _days(line: Line) -> Iterator[Line]:
    if not is_billed_daily(line.line, line.period):
        yield line
        return
    days = period_named(line.period).days
    amounts = line.days or split(line.amount, dict.fromkeys(days, Decimal(1))).values()
    for day, amount in zip(days, amounts, strict=True):
        yield structs.replace(line, period=day.name, amount=amount, days=())
    if rest := line.amount - sum(amounts):
        yield structs.replace(line, amount=rest, days=())
