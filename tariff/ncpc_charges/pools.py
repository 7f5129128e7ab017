"""The day's credits, sorted into the pools that pay for them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Part
from tallywatt.engine.money import ZERO, Dollars, split
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.events.calendar import HOUR, Instant, describe
from tallywatt.events.catalog.load import NcpcCostAssigned
from tallywatt.events.catalog.pool_figures import DIVIDED_BY, Figure
from tallywatt.events.facts import Series
from tallywatt.tariff.market.boards import NCPC_CREDITS, TRANSACTION_CREDITS, AssetCredit
from tallywatt.tariff.market.designations import STORAGE_DARDS
from tallywatt.tariff.ncpc_charges import categories
from tallywatt.tariff.ncpc_charges.boards import RESOURCE_REASONS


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


@dataclass(frozen=True)
class Cost:
    """What the log says that a pool must recover. Its evidence names no participant."""

    amount: Dollars
    evidence: Evidence


class Designated(NamedTuple):
    """One hour and reason of a credit, in its pool."""

    pool: Pool
    hour: Instant
    amount: Dollars
    posting: Posting[Any]


def cost_assignments(sheet: Sheet) -> dict[str, Series[NcpcCostAssigned]]:
    found = sheet.series(NcpcCostAssigned, ("cost_assignments", "", sheet.day.name))
    return {str(identity[0]): found[identity] for identity in sorted(found, key=str)}


def designated_resource_credits(sheet: Sheet) -> Iterator[Designated]:
    assignments = sheet.get(cost_assignments)
    reasons = {posting.value.resource: posting.value for posting in sheet.read(RESOURCE_REASONS, sheet.day)}
    for posting in sheet.read(NCPC_CREDITS, sheet.day):
        credit, parts = posting.value, _parts(sheet, posting)
        possible = reasons.get(credit.resource)
        if possible and posting.quality.status == "incomplete":
            parts += possible.day_ahead if credit.line == "ncpc.day_ahead" else possible.real_time
        assigned = assignments[credit.resource].values if credit.resource in assignments else {}
        for part in parts:
            assignment = assigned.get(part.hour)
            postured = bool(possible and part.hour in possible.postured_hours)
            figure = _category(credit, part.reason, bool(assignment and assignment.high_voltage), postured)
            if place_field(figure) != "region":
                yield Designated(Pool.of(figure, credit.resource, part.hour), part.hour, part.amount, posting)
                continue
            regions = sorted(assignment.regions) if assignment and assignment.regions else [credit.load_zone]
            for region, amount in split(part.amount, dict.fromkeys(regions, Decimal(1))).items():
                yield Designated(Pool(figure, region), part.hour, amount, posting)


def costs(sheet: Sheet) -> dict[Pool, Cost]:
    by_pool: dict[Pool, list[Designated]] = defaultdict(list)
    for each in (*designated_resource_credits(sheet), *_designated_transaction_credits(sheet)):
        by_pool[each.pool].append(each)
    return {pool: _cost(sheet, designated) for pool, designated in by_pool.items()}


def _designated_transaction_credits(sheet: Sheet) -> Iterator[Designated]:
    for posting in sheet.read(TRANSACTION_CREDITS, sheet.day):
        figure = categories.transaction_category(posting.value.line)
        for part in _parts(sheet, posting):
            yield Designated(Pool.of(figure, posting.value.location, part.hour), part.hour, part.amount, posting)


def _parts(sheet: Sheet, posting: Posting[Any]) -> tuple[Part, ...]:
    """A credit that has no parts yet still passes its status to the pool that it would usually join."""
    parts: tuple[Part, ...] = posting.value.parts
    return parts or (Part(sheet.day.start, ZERO),)


def _category(credit: AssetCredit, reason: str, high_voltage: bool, postured_dard: bool) -> Figure:
    if credit.line == "ncpc.day_ahead":
        storage_dard = credit.kind in STORAGE_DARDS
        return categories.day_ahead_category(reason, storage_dard=storage_dard, high_voltage=high_voltage)
    return categories.real_time_category(credit.line, reason, high_voltage=high_voltage, postured_dard=postured_dard)


def _cost(sheet: Sheet, designated: list[Designated]) -> Cost:
    evidence = Evidence()
    evidence.inherit_pool("the pool's credits", {id(each.posting): each.posting for each in designated}.values())
    figure = designated[0].pool.figure
    if figure in ("real_time_economic", "posturing"):
        pumps = (each for each in sheet.read(RESOURCE_REASONS, sheet.day) if each.value.postured_hours)
        evidence.inherit_pool("the posturing that moves a DARD's credits between pools", pumps)
    if place_field(figure) == "region" or figure.endswith("voltage"):
        assignments = sheet.get(cost_assignments)
        for each in designated:
            if series := assignments.get(each.posting.value.resource):
                evidence.legacy_note("ncpc_cost_assigned", series, (each.hour,))
    return Cost(sum((each.amount for each in designated), ZERO), evidence)
