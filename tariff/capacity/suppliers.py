"""Each resource's standing in an Obligation Month: who answers for it, where, and for how many MW."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from typing import TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, LineKind, Part
from tallywatt.engine.money import CENT, MW, ZERO, Dollars, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import Instant, Month
from tallywatt.events.catalog.capacity import (
    AUCTIONS,
    OBLIGATIONS_SHELF,
    CapacityAuctionCleared,
    CapacityObligationAcquired,
)
from tallywatt.events.catalog.capacity_months import (
    CONSTRUCTION_INDEX,
    ENERGY_EFFICIENCY_SHELF,
    ConstructionIndexPublished,
    EnergyEfficiencyReported,
)
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.facts import Fact, Wanted
from tallywatt.events.fields import first_year, years_of
from tallywatt.tariff.capacity.gaps import Gap, blanked, gaps
from tallywatt.tariff.capacity.wordings import wording_on
from tallywatt.tariff.market.registrations import Registrations, registry

CapacityPrice: TypeAlias = Decimal  # $/kW-month

KW_PER_MW = 1000
REST_OF_POOL = "8500"
_PRICE_STEP = Decimal("0.001")
_SAME_OBLIGATION = ("resource", "obligation")
_LASTING_TERMS = ("self_supplied_for", "audited_mw", "first_period")


@dataclass(frozen=True, slots=True)
class Supplier:
    resource: str
    participant: str
    subaccount: str | None
    zone: str  # "" while the resource is unregistered.
    evidence: Evidence  # Of the registration and the obligations. Include it; add nothing to it.
    obligations: Sequence[CapacityObligationAcquired] = ()
    obligation_mw: MW = ZERO
    passive: bool = False  # Whether it is an On-Peak or a Seasonal Peak Demand Resource.
    efficiency: Fact[EnergyEfficiencyReported] | None = None
    unreported: Gap[EnergyEfficiencyReported] | None = None  # Its energy efficiency, which other months have.
    forgotten: Gap[CapacityObligationAcquired] | None = None  # Its auction's obligation, which other months have.

    def efficiency_mw(self, evidence: Evidence) -> MW:
        """The part of the obligation that energy efficiency stands behind."""
        if self.unreported:
            evidence.miss(self.unreported.wanted(self.resource), self.unreported.month)
        if self.efficiency is None:
            return ZERO
        return min(evidence.use(self.efficiency).obligation_mw, max(self.obligation_mw, ZERO))

    def enter(
        self,
        sheet: Sheet,
        line: LineKind,
        amount: Dollars,
        evidence: Evidence,
        working: Callable[[], Working],
        parts: Sequence[Part] = (),
    ) -> None:
        add = partial(sheet.add, participant=self.participant, resource=self.resource, subaccount=self.subaccount)
        add(line, amount=amount, evidence=evidence, working=working, parts=parts)


class Suppliers:
    def __init__(self, sheet: Sheet) -> None:
        self._month = month = sheet.month
        self._registry = sheet.get(registry)
        self._obligations: dict[str, list[Fact[CapacityObligationAcquired]]] = {}
        for fact in sheet.records(CapacityObligationAcquired, OBLIGATIONS_SHELF.book("", month)):
            self._obligations.setdefault(fact.value.resource, []).append(fact)
        reported = sheet.records(EnergyEfficiencyReported, ENERGY_EFFICIENCY_SHELF.book("", month))
        self._efficiency = {fact.value.resource: fact for fact in reported}
        self._found: dict[str, Supplier] = {}
        self._sheet = sheet
        # A Forward Capacity Auction awards an obligation for all twelve months of its period.
        by_origin = gaps(sheet, CapacityObligationAcquired, OBLIGATIONS_SHELF, "resource", "origin")
        self._forgotten = {
            gap.nearest.resource: gap
            for gap in by_origin.values()
            if gap.nearest.origin == "fca" and any(one.mw > 0 for one in gap.found.values())
        }
        self._lapsed: dict[str, list[Gap[CapacityObligationAcquired]]] = {}
        for gap in gaps(sheet, CapacityObligationAcquired, OBLIGATIONS_SHELF, *_SAME_OBLIGATION).values():
            if gap.adjoins and len(gap.found) > 1:  # One that only a single month has was traded for that month.
                self._lapsed.setdefault(gap.nearest.resource, []).append(gap)
        self._unreported = gaps(sheet, EnergyEfficiencyReported, ENERGY_EFFICIENCY_SHELF, "resource")

    def obligated(self) -> list[Supplier]:
        """Those with an obligation in the month, even one of 0 MW."""
        return [self.named(resource) for resource in self._obligations]

    def forgotten(self) -> list[Supplier]:
        """Those with no obligation in the month, though other months show that they should have one."""
        absent = map(self.named, sorted(self._forgotten.keys() - self._obligations.keys()))
        return [supplier for supplier in absent if supplier.forgotten]

    def named(self, resource: str) -> Supplier:
        if resource not in self._found:
            self._found[resource] = self._supplier(resource)
        return self._found[resource]

    def _supplier(self, resource: str) -> Supplier:
        evidence = Evidence()
        obligations = [evidence.use(fact) for fact in self._obligations.get(resource, ())]
        lead = lead_registration(self._registry[resource], self._month) if resource in self._registry else None
        owner: tuple[str, str | None, str] = (UNREGISTERED, None, "")
        if lead is None:
            evidence.miss(no_registration(resource, f"in {self._month}"), self._month)
        else:
            registered = evidence.use(lead)
            owner = (registered.participant, registered.subaccount, registered.capacity_zone)
        total_mw = sum((obligation.mw for obligation in obligations), ZERO)
        passive = lead is not None and lead.value.kind in ("on_peak_demand", "seasonal_peak_demand")
        efficiency = self._efficiency.get(resource) if passive else None
        if forgotten := self._forgotten.get(resource) if lead else None:
            evidence.miss(forgotten.wanted(resource, f"{resource} with origin fca"), self._month)
        else:
            self._notice_lapses(resource, obligations, evidence)
        unreported = self._unreported.get((resource,)) if passive else None
        return Supplier(resource, *owner, evidence, obligations, total_mw, passive, efficiency, unreported, forgotten)

    def _notice_lapses(self, resource: str, held: Sequence[CapacityObligationAcquired], evidence: Evidence) -> None:
        for gap in self._lapsed.get(resource, ()):
            evidence.notice(f"assumes no {gap.wanted(resource, f'{resource} {gap.nearest.obligation}')}")
        for obligation in held:
            for notice in blanked(self._sheet, obligation, OBLIGATIONS_SHELF, _SAME_OBLIGATION, *_LASTING_TERMS):
                evidence.notice(notice)


def lead_registration(known: Registrations, month: Month) -> Fact[ResourceRegistered] | None:
    """III.13.7: the Lead Market Participant at the start of the month answers for all of it."""
    return next(iter(known.during(month.start, month.end)), None)


def no_registration(resource: str, when: str) -> Wanted:
    return Wanted(ResourceRegistered, resource, f"resource_registered for {resource} {when}")


def open_until(sheet: Sheet, end: Instant) -> Evidence:
    """Provisional while the period that ends then is still open."""
    evidence = Evidence()
    if not sheet.is_past(end):
        evidence.mark_provisional()
    return evidence


def auction(sheet: Sheet, zone: str, month: Month, evidence: Evidence) -> CapacityAuctionCleared | None:
    period = years_of(month)
    fact = sheet.get(auctions).get((zone, period))
    if fact is None and zone:
        evidence.miss(no_auction(zone, period), month)
    return evidence.use(fact) if fact else None


def no_auction(zone: str, period: str, field: str = "") -> Wanted:
    """The auction's event, or one optional field of it."""
    words = f"capacity_auction_cleared for zone {zone} in {period}"
    return Wanted(CapacityAuctionCleared, zone, f"{field} in {words}" if field else words)


def indexed_price(price: CapacityPrice, first_index: Decimal, current_index: Decimal) -> CapacityPrice:
    """III.13.7.1.1(a): a multi-year price moves with the index of the December before each commitment period.

    ISO-NE rounds the result to the three decimals of a clearing price before it multiplies by the MW.
    """
    return (price * current_index / first_index).quantize(_PRICE_STEP, ROUND_HALF_UP)


def current_price(sheet: Sheet, obligation: CapacityObligationAcquired, evidence: Evidence) -> CapacityPrice:
    """The obligation's price, indexed in the later periods of a multi-year election."""
    year = first_year(sheet.month)
    elected_year = int(obligation.first_period[:4]) if obligation.first_period else year
    if elected_year == year:
        return obligation.price
    most = wording_on(sheet, sheet.month.first_day, evidence).most_additional_periods
    if year - elected_year > most:
        words = f"a current price for obligation {obligation.obligation}: its election ends after {most} more periods"
        evidence.miss(Wanted(CapacityObligationAcquired, obligation.resource, words), sheet.month)
    first, current = (_construction_index(sheet, begins - 1, evidence) for begins in (elected_year, year))
    return indexed_price(obligation.price, first, current) if first and current else obligation.price


def auctions(sheet: Sheet) -> dict[tuple[str, str], Fact[CapacityAuctionCleared]]:
    facts = sheet.records(CapacityAuctionCleared, AUCTIONS)
    facts.sort(key=lambda fact: fact.value.starting_price is not None)  # So that one with both prices wins.
    return {(fact.value.capacity_zone, fact.value.period): fact for fact in facts}


def _construction_index(sheet: Sheet, year: int, evidence: Evidence) -> Decimal | None:
    for fact in sheet.get(Sheet.records, ConstructionIndexPublished, CONSTRUCTION_INDEX):
        if fact.value.year == year:
            return evidence.use(fact).index
    evidence.miss(Wanted(ConstructionIndexPublished, str(year), f"construction_index_published for {year}"))
    return None


def by_hour(hourly: Mapping[Instant, Dollars]) -> dict[Instant, Dollars]:
    """Unrounded hourly payments in whole cents that add up to the rounded day, even where they cancel out.

    Among equal hours, the earliest take the odd cents.
    """
    rounded = {hour: cents(amount) for hour, amount in hourly.items()}
    total = cents(sum(hourly.values(), ZERO))
    left = total - sum(rounded.values(), ZERO)
    for hour, amount in sorted(hourly.items(), reverse=left * total < 0):
        if left and (amount - rounded[hour]) * left > 0:
            cent = CENT.copy_sign(left)
            rounded[hour] += cent
            left -= cent
    return rounded
