"""What a reconciliation finds."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Literal, TypeAlias

from msgspec import Struct, structs

from tallywatt.engine.lines import Status
from tallywatt.engine.working import Cell, Row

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
# Whose quantities our amount was worked out from: the user's, the report's copies, some of each, or none at all.
Basis: TypeAlias = Literal["own data", "report", "both", "nothing"]
_BASES: dict[Basis, str] = {
    "own data": "on your own data",
    "both": "partly on your data and partly on the report's",
    "report": "only by repeating the report's arithmetic",
    "nothing": "at zero, with no data behind them",
}


class Disagreement(Struct, frozen=True):
    """A quantity that the participant's own data gives otherwise than the report's copy of it does."""

    participant: str
    period: str
    line: str
    report: str  # Its kind, such as SR_RTLOCSUM5MIN.
    quantity: str
    hour_ending: str
    ours: Decimal
    reported: Decimal
    effect: Decimal | None  # Dollars on `line`, positive if the participant is owed them. None if a price is lacking.
    text: str
    resource: str = ""  # Where the report settles by asset.

    def __str__(self) -> str:
        worth = "effect not known" if self.effect is None else f"effect {self.effect:+,f}"
        return f"{self.text} ({self.quantity}, {self.report}): {worth} on {self.line}"


class Agreement(Struct, frozen=True):
    """An amount that is complete, and within the tolerance of the report's."""

    participant: str
    resource: str
    asset: str
    line: str
    period: str
    ours: Decimal
    reported: Decimal
    rests_on: Basis
    report: str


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
    rests_on: Basis = "nothing"


class ReportRead(Struct, frozen=True):
    file: str
    kind: str
    day: str
    version: datetime | None
    customer: str
    superseded: bool  # A newer version of it was given, so it was not compared.
    note: str = ""  # Whose it is, if it is someone else's or nothing confirms that it is ours.
    has_quantities: bool = False  # Whether an amount could be worked out from the report alone.


class Reconciliation(Struct, frozen=True):
    tolerance: Decimal
    reports: list[ReportRead]
    compared: int  # Every amount that was looked at, with those that state no difference.
    unconfirmed: int  # Amounts that agree, but ours is incomplete.
    discrepancies: list[Discrepancy]
    notices: tuple[str, ...] = ()  # Of all our lines that were looked at, those that agree too.
    agreements: list[Agreement] = []
    disagreements: list[Disagreement] = []

    @property
    def differing(self) -> int:
        return sum(one.difference is not None for one in self.discrepancies)

    @property
    def not_compared(self) -> int:
        return len(self.discrepancies) - self.differing


_FIELDS = (*Discrepancy.__struct_fields__[:-5], "details", "notices", "rests_on")
COLUMNS = (*_FIELDS, "data_differs", "data_effect")
DETAIL_COLUMNS = ("participant", "resource", "asset", "line", "period", *Detail.__struct_fields__)


def rows(found: Reconciliation, agreements: bool = False) -> Iterator[Row]:
    """A disagreement is in the row of the amount that it bears on. It has a row of its own only if none is listed."""
    placed, others = _placed(found)
    for one, own in zip(found.discrepancies, placed, strict=True):
        joined = {"details": "; ".join(map(_words, one.details)), "notices": "; ".join(one.notices)}
        yield {name: getattr(one, name) for name in _FIELDS} | joined | _data_cells(own)
    for alone in others:
        names = {name: getattr(alone, name) for name in ("participant", "resource", "line", "period", "report")}
        yield dict.fromkeys(COLUMNS) | names | {"finding": "data differs"} | _data_cells([alone])
    for agreed in found.agreements if agreements else ():
        yield dict.fromkeys(COLUMNS) | structs.asdict(agreed) | {"finding": "agrees"}


def _placed(found: Reconciliation) -> tuple[list[list[Disagreement]], list[Disagreement]]:
    """The disagreements of each discrepancy, each counted once, and the rest."""
    placed: list[list[Disagreement]] = [[] for _ in found.discrepancies]
    others: list[Disagreement] = []
    for one in found.disagreements:
        bearing = (
            own
            for amount, own in zip(found.discrepancies, placed, strict=True)
            if (amount.participant, amount.period) == (one.participant, one.period)
            and one.line in amount.lines
            and (not amount.resources or one.resource in amount.resources)
        )
        next(bearing, others).append(one)
    return placed, others


def _data_cells(some: Sequence[Disagreement]) -> dict[str, Cell]:
    effects = [one.effect for one in some if one.effect is not None]
    total = sum(effects, Decimal(0)) if some and len(effects) == len(some) else None
    return {"data_differs": "; ".join(map(str, some)), "data_effect": total}


def detail_rows(found: Reconciliation) -> Iterator[Row]:
    for one in found.discrepancies:
        for detail in one.details:
            yield {**{name: getattr(one, name) for name in DETAIL_COLUMNS[:5]}, **structs.asdict(detail)}


def as_text(found: Reconciliation, agreements: bool = False) -> Iterator[str]:
    placed, others = _placed(found)
    for one, own in zip(found.discrepancies, placed, strict=True):
        names = (one.participant, one.subaccount, one.resource, one.asset and f"(asset {one.asset})", one.line)
        ours = "" if one.ours is None else f"ours {one.ours:,f}, "
        difference = "" if one.difference is None else f", difference {one.difference:+,f}"
        state = one.finding + (", provisional" if one.status == "provisional" else "")
        yield f"{' '.join(filter(None, names))} {one.period}: {ours}reported {one.reported:,f}{difference} ({state})"
        if one.missing:
            yield f"    missing: {one.missing}"
        yield from (f"    notice: {text}" for text in one.notices)
        yield from (f"    {disagreement}" for disagreement in own)
        if one.rests_on == "report" and one.difference is not None:
            yield "    ours is worked out from the report's own quantities"
        yield from (f"    {_words(detail)}" for detail in one.details)
        yield f"    corrections by {one.deadline:%Y-%m-%d %H:%M} Eastern: {one.deadline_for}"
    yield from (f"{one.participant} {one.period}: {one}" for one in others)
    yield from _agreements(found, agreements)
    compared = found.compared - found.not_compared
    rest = f" Another {found.not_compared:,} could not be compared." if found.not_compared else ""
    yield f"{found.differing:,} of {compared:,} amounts differ by more than {found.tolerance:f}.{rest}"


def agreement_counts(found: Reconciliation) -> dict[str, int]:
    """By what they rest on, in words."""
    return {words: sum(one.rests_on == basis for one in found.agreements) for basis, words in _BASES.items()}


def _agreements(found: Reconciliation, each: bool) -> Iterator[str]:
    """Unless `each` is asked for, nothing is said where no report has quantities, since then all rest on own data."""
    copied = any(one.rests_on in ("report", "both") for one in found.agreements)
    if each or copied or any(report.has_quantities for report in found.reports):
        for basis, words in _BASES.items():
            if alike := [one for one in found.agreements if one.rests_on == basis]:
                yield f"{len(alike):,} {'agrees' if len(alike) == 1 else 'agree'} {words}:"
                named = (
                    " ".join(filter(None, (one.participant, one.resource or one.asset, one.line, one.period)))
                    for one in alike
                )
                listed = [f"    {name}: {one.ours:,f}" for name, one in zip(named, alike, strict=True)]
                yield from listed if each else dict.fromkeys(f"    {one.line}" for one in alike)


def caveats(found: Reconciliation) -> Iterator[str]:
    """What a reader must know that no listed amount tells."""
    yield from (f"{report.file}: {report.note}" for report in found.reports if report.note)
    shown = {text for one in found.discrepancies for text in one.notices}
    yield from (f"an amount that agrees has a notice: {text}" for text in found.notices if text not in shown)


def _words(detail: Detail) -> str:
    hour = f"hour ending {detail.hour_ending}, " if detail.hour_ending else ""
    return f"{hour}{detail.item}: ours {detail.ours:,f}, reported {detail.reported:,f}"
