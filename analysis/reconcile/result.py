"""What a reconciliation finds."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Literal, TypeAlias

from msgspec import Struct, structs

from tallywatt.engine.lines import Status
from tallywatt.engine.working import Row

# From "incomplete" on, we lack what it takes to state a difference.
Finding: TypeAlias = Literal[
    "differs",
    "hours differ",
    "only in report",
    "not in report",
    "incomplete",
    "no events",
    "unknown asset",
    "other customer",
]


class Detail(Struct, frozen=True):
    """An hour's amount, or a determinant, on which the two disagree."""

    hour_ending: str
    item: str
    ours: Decimal
    reported: Decimal
    difference: Decimal | None


class Discrepancy(Struct, frozen=True, kw_only=True):
    participant: str
    resource: str
    asset: str
    subaccount: str
    line: str  # A line of ours, or the report's name for a sum of several.
    period: str
    ours: Decimal | None
    reported: Decimal
    difference: Decimal | None  # Ours less theirs, so positive if the participant is owed money.
    finding: Finding
    status: Status
    missing: str
    deadline: datetime
    deadline_for: str
    report: str
    lines: tuple[str, ...]  # These two select the lines of ours that were summed.
    resources: tuple[str, ...]
    details: list[Detail]
    notices: tuple[str, ...] = ()  # Of our lines.


class ReportRead(Struct, frozen=True):
    file: str
    kind: str
    day: str
    version: datetime | None
    customer: str
    superseded: bool  # A newer version of it was given, so it was not compared.
    note: str = ""  # Whose it is, if it is someone else's or nothing confirms that it is ours.


class Reconciliation(Struct, frozen=True):
    tolerance: Decimal
    reports: list[ReportRead]
    compared: int  # Every amount that was looked at, with those that state no difference.
    unconfirmed: int  # Amounts that agree, but ours is incomplete.
    discrepancies: list[Discrepancy]
    notices: tuple[str, ...] = ()  # Of all our lines that were looked at, those that agree too.

    @property
    def differing(self) -> int:
        return sum(one.difference is not None for one in self.discrepancies)

    @property
    def not_compared(self) -> int:
        return len(self.discrepancies) - self.differing


COLUMNS = (*Discrepancy.__struct_fields__[:-4], "details", "notices")
DETAIL_COLUMNS = ("participant", "resource", "asset", "line", "period", *Detail.__struct_fields__)


def rows(found: Reconciliation) -> Iterator[Row]:
    for one in found.discrepancies:
        joined = {"details": "; ".join(map(_words, one.details)), "notices": "; ".join(one.notices)}
        yield {name: getattr(one, name) for name in COLUMNS} | joined


def detail_rows(found: Reconciliation) -> Iterator[Row]:
    for one in found.discrepancies:
        for detail in one.details:
            yield {**{name: getattr(one, name) for name in DETAIL_COLUMNS[:5]}, **structs.asdict(detail)}


def as_text(found: Reconciliation) -> Iterator[str]:
    for one in found.discrepancies:
        names = (one.participant, one.subaccount, one.resource, one.asset and f"(asset {one.asset})", one.line)
        ours = "" if one.ours is None else f"ours {one.ours:,f}, "
        difference = "" if one.difference is None else f", difference {one.difference:+,f}"
        state = one.finding + (", provisional" if one.status == "provisional" else "")
        yield f"{' '.join(filter(None, names))} {one.period}: {ours}reported {one.reported:,f}{difference} ({state})"
        if one.missing:
            yield f"    missing: {one.missing}"
        yield from (f"    notice: {text}" for text in one.notices)
        yield from (f"    {_words(detail)}" for detail in one.details)
        yield f"    corrections by {one.deadline:%Y-%m-%d %H:%M} Eastern: {one.deadline_for}"
    compared = found.compared - found.not_compared
    others = f" Another {found.not_compared:,} could not be compared." if found.not_compared else ""
    yield f"{found.differing:,} of {compared:,} amounts differ by more than {found.tolerance:f}.{others}"


def caveats(found: Reconciliation) -> Iterator[str]:
    """What a reader must know that no listed amount tells."""
    yield from (f"{report.file}: {report.note}" for report in found.reports if report.note)
    shown = {text for one in found.discrepancies for text in one.notices}
    yield from (f"an amount that agrees has a notice: {text}" for text in found.notices if text not in shown)


def _words(detail: Detail) -> str:
    hour = f"hour ending {detail.hour_ending}, " if detail.hour_ending else ""
    return f"{hour}{detail.item}: ours {detail.ours:,f}, reported {detail.reported:,f}"
