"""The day's credits, sorted into the pools that pay for them: III.F.3.1.1 and III.F.3.1.2."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind, Part
from tallywatt.engine.money import ZERO, Dollars, split
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import Undeclared
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, Instant, Period, describe, instant
from tallywatt.events.catalog.load import COST_ASSIGNMENTS_SHELF, NcpcCostAssigned
from tallywatt.events.catalog.pool_figures import (
    DIVIDED_BY,
    POOL_FIGURES_SHELF,
    PUBLIC_REPORT,
    Figure,
    PoolFigurePublished,
)
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.boards import NCPC_CREDITS, TRANSACTION_CREDITS
from tallywatt.tariff.market.designations import STORAGE_DARDS
from tallywatt.tariff.ncpc import lines as ncpc
from tallywatt.tariff.ncpc_charges.boards import RESOURCE_REASONS, PoolReasons
from tallywatt.tariff.ncpc_charges.flows import minimum_generation_hours, stated_figures
from tallywatt.tariff.transactions import lines as transactions

# The pool of each credit, unless the reason for a resource's credit moves it. Every pooled line must be listed here.
USUAL_POOLS: Mapping[LineKind, Figure] = {
    ncpc.DAY_AHEAD: "day_ahead_economic",
    ncpc.COMMITMENT: "real_time_economic",
    ncpc.DISPATCH: "real_time_economic",
    ncpc.CONDENSING: "real_time_economic",
    ncpc.CANCELLED_START: "real_time_economic",
    ncpc.HOURLY_SHORTFALL: "real_time_economic",
    ncpc.POSTURING: "posturing",
    ncpc.RAPID_RESPONSE: "rapid_response",
    ncpc.LOST_OPPORTUNITY: "lost_opportunity",
    transactions.DAY_AHEAD_IMPORT: "day_ahead_import",
    transactions.DAY_AHEAD_EXPORT: "day_ahead_export",
    transactions.REAL_TIME_IMPORT: "real_time_economic",
    transactions.REAL_TIME_EXPORT: "real_time_economic",
}
_POOLED = {line.name: line for line in USUAL_POOLS}
_REAL_TIME_BY_REASON: Mapping[str, Figure] = {
    "distribution": "real_time_special_constraint",
    "audit": "audit",
    "second_contingency": "real_time_second_contingency",
    "minimum_generation_emergency": "minimum_generation",
}


def day_ahead_category(reason: str, *, storage_dard: bool, high_voltage: bool) -> Figure:
    """III.F.3.1.1(a)-(c), (f) and (g): the pool of a resource's day-ahead credit."""
    if reason == "voltage":
        return "day_ahead_high_voltage" if high_voltage else "day_ahead_voltage"
    if reason == "distribution":
        return "day_ahead_special_constraint"
    if reason == "second_contingency":
        return "day_ahead_second_contingency"
    return "day_ahead_storage" if storage_dard else USUAL_POOLS[ncpc.DAY_AHEAD]


def real_time_category(line: LineKind, reason: str, *, high_voltage: bool, postured_dard: bool) -> Figure:
    """III.F.3.1.2: the pool of a resource's real-time credit."""
    if line in (ncpc.LOST_OPPORTUNITY, ncpc.RAPID_RESPONSE):
        return USUAL_POOLS[line]
    if reason == "voltage":
        return "real_time_high_voltage" if high_voltage else "real_time_voltage"
    return _REAL_TIME_BY_REASON.get(reason, "posturing" if postured_dard else USUAL_POOLS[line])


class Pool(NamedTuple):
    """`place` is a region, an External Node or a resource, as the figure has it. "" and 0 stand for none."""

    figure: Figure
    place: str = ""
    hour: Instant = 0

    @classmethod
    def of(cls, figure: Figure, place: str, hour: Instant) -> "Pool":
        """The pool of a figure that this place and hour fall in."""
        return cls(figure, place if place_field(figure) else "", hour if is_hourly(figure) else 0)

    @property
    def name(self) -> str:
        hour = describe(self.hour, self.hour + HOUR) if self.hour else ""
        return " ".join(filter(None, (self.figure, self.place, hour)))


def place_field(figure: Figure) -> str:
    """The field of `pool_figure_published` that holds a figure's place, or ""."""
    return next((field for field in DIVIDED_BY.get(figure, ()) if field != "hour"), "")


def is_hourly(figure: Figure) -> bool:
    return "hour" in DIVIDED_BY.get(figure, ())


class Cost(NamedTuple):
    """What the log says that a pool must recover. Its evidence names no participant."""

    amount: Dollars
    evidence: Evidence
    working: Working | None = None  # How it came about, if it is not a sum of credits.


class Designated(NamedTuple):
    """One hour and reason of a credit, in its pool."""

    pool: Pool
    hour: Instant
    amount: Dollars
    posting: Posting[Any]


class Published:
    """The pool figures that were published for a day or a month.

    A summary's copy gives way to the user's own figure. It outranks ISO-NE's public rates, which are less detailed.
    """

    def __init__(self, sheet: Sheet, period: Period) -> None:
        self._period = period
        facts = sheet.records(PoolFigurePublished, book := POOL_FIGURES_SHELF.book("", period))
        stated = {_pool_of(fact.value): fact for fact in stated_figures(sheet, book)}
        figures = {pool.figure for pool in stated}
        own = {_pool_of(f.value): f for f in facts if f.value.source != PUBLIC_REPORT or f.value.figure not in figures}
        self._facts = {pool: fact for pool, fact in stated.items() if Pool(pool.figure) not in own} | own

    def __bool__(self) -> bool:
        return bool(self._facts)

    def has_credits(self) -> bool:
        """Whether anyone is to be charged anything."""
        return any(fact.value.credits for fact in self._facts.values())

    def pools(self, figure: Figure) -> list[Pool]:
        """The figure's pools that have credits."""
        return [pool for pool, fact in self._facts.items() if pool.figure == figure and fact.value.credits]

    def get(self, pool: Pool, evidence: Evidence) -> PoolFigurePublished | None:
        """The pool's own figure, or else the one that says that all the others of its name were empty."""
        fact = self._facts.get(pool) or self._facts.get(Pool(pool.figure))
        if fact is None:
            return None
        if fact.value.status == "provisional":
            evidence.mark_provisional()
        elif fact.value.status == "incomplete":
            words = f"a complete pool_figure_published {pool.figure}"
            evidence.miss(Wanted(PoolFigurePublished, pool.figure, words), self._period)
        return evidence.use(fact)


def _pool_of(event: PoolFigurePublished) -> Pool:
    place = event.region or event.location or event.resource or ""
    return Pool(event.figure, place, instant(event.hour) if event.hour else 0)


def cost_assignments(sheet: Sheet) -> dict[str, Series[NcpcCostAssigned]]:
    found = sheet.series(NcpcCostAssigned, COST_ASSIGNMENTS_SHELF.book("", sheet.day))
    return {str(identity[0]): found[identity] for identity in sorted(found, key=str)}


def designated_resource_credits(sheet: Sheet) -> Iterator[Designated]:
    assignments = sheet.get(cost_assignments)
    reasons = {posting.value.resource: posting.value for posting in sheet.read(RESOURCE_REASONS, sheet.day)}
    for posting in sheet.read(NCPC_CREDITS, sheet.day):
        credit, line, parts = posting.value, _pooled_line(posting.value.line), _parts(sheet, posting)
        possible = reasons.get(credit.resource)
        if posting.quality.status == "incomplete":
            parts += _possible_parts(sheet, line, possible)
        assigned = assignments[credit.resource].values if credit.resource in assignments else {}
        for part in parts:
            assignment = assigned.get(part.hour)
            high_voltage = bool(assignment and assignment.high_voltage)
            if line is ncpc.DAY_AHEAD:
                storage_dard = credit.kind in STORAGE_DARDS
                figure = day_ahead_category(part.reason, storage_dard=storage_dard, high_voltage=high_voltage)
            else:
                postured = bool(possible and part.hour in possible.postured_hours)
                figure = real_time_category(line, part.reason, high_voltage=high_voltage, postured_dard=postured)
            if place_field(figure) != "region":
                yield Designated(Pool.of(figure, credit.resource, part.hour), part.hour, part.amount, posting)
                continue
            regions = sorted(assignment.regions) if assignment and assignment.regions else [credit.load_zone]
            for region, amount in split(part.amount, dict.fromkeys(regions, Decimal(1))).items():
                yield Designated(Pool(figure, region), part.hour, amount, posting)


def _possible_parts(sheet: Sheet, line: LineKind, reasons: PoolReasons | None) -> tuple[Part, ...]:
    """Parts of no dollars, by which an incomplete credit passes its status to each pool that it could belong to."""
    if line is ncpc.DAY_AHEAD:
        return reasons.day_ahead if reasons else ()
    emergency = (
        Part(hour, ZERO, "minimum_generation_emergency") for hour in sorted(sheet.get(minimum_generation_hours))
    )
    own = (*reasons.real_time, *(Part(hour, ZERO) for hour in reasons.postured_hours)) if reasons else ()
    return (*own, *emergency)


def costs(sheet: Sheet) -> dict[Pool, Cost]:
    by_pool: dict[Pool, list[Designated]] = defaultdict(list)
    for each in (*designated_resource_credits(sheet), *designated_transaction_credits(sheet)):
        by_pool[each.pool].append(each)
    return {pool: _cost(sheet, designated) for pool, designated in by_pool.items()}


def designated_transaction_credits(sheet: Sheet) -> Iterator[Designated]:
    """III.F.3.1.1(d) and (e), and III.F.3.1.2(i)."""
    for posting in sheet.read(TRANSACTION_CREDITS, sheet.day):
        figure = USUAL_POOLS[_pooled_line(posting.value.line)]
        for part in _parts(sheet, posting):
            yield Designated(Pool.of(figure, posting.value.location, part.hour), part.hour, part.amount, posting)


def _parts(sheet: Sheet, posting: Posting[Any]) -> tuple[Part, ...]:
    """A credit that has no parts yet still passes its status to the pool that it would usually join."""
    parts: tuple[Part, ...] = posting.value.parts
    return parts or (Part(sheet.day.start, ZERO),)


def _pooled_line(name: str) -> LineKind:
    if name not in _POOLED:
        raise Undeclared(f"{name} is posted to the NCPC pools, but {__name__}.USUAL_POOLS does not say which pays it")
    return _POOLED[name]


def _cost(sheet: Sheet, designated: list[Designated]) -> Cost:
    evidence = Evidence()
    evidence.inherit_pool("the pool's credits", {id(each.posting): each.posting for each in designated}.values())
    figure = designated[0].pool.figure
    if figure in ("real_time_economic", "posturing"):
        pumps = (each for each in sheet.read(RESOURCE_REASONS, sheet.day) if each.value.postured_hours)
        evidence.inherit_pool("the posturing that moves a DARD's credits between pools", pumps)
    if place_field(figure) == "region" or figure in ("day_ahead_voltage", "real_time_voltage"):
        assignments = sheet.get(cost_assignments)
        for each in designated:
            if series := assignments.get(each.posting.value.resource):
                evidence.note(series, (each.hour,))
    return Cost(sum((each.amount for each in designated), ZERO), evidence)
