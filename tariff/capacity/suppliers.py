"""Each resource's standing in an Obligation Month: who answers for it, where, and for how many MW."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, Part
from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import Day, Instant, day_named, month_plus
from tallywatt.events.catalog.capacity import AUCTIONS, CapacityAuctionCleared, CapacityObligationAcquired
from tallywatt.events.catalog.capacity_months import (
    CONSTRUCTION_INDEX,
    ConstructionIndexPublished,
    EnergyEfficiencyReported,
)
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.facts import Fact
from tallywatt.events.years import first_year, years_of
from tallywatt.tariff.capacity.formulas.base import CapacityPrice, indexed_price, most_additional_periods
from tallywatt.tariff.market.parameters import switch
from tallywatt.tariff.market.registrations import registry


@dataclass(frozen=True, slots=True)
class Supplier:
    resource: str
    participant: str
    subaccount: str | None
    zone: str  # "" while the resource is unregistered.
    obligations: list[CapacityObligationAcquired]
    obligation_mw: MW
    efficiency: Fact[EnergyEfficiencyReported] | None
    evidence: Evidence  # Of the registration and the obligations. Include it; add nothing to it.

    def efficiency_mw(self, evidence: Evidence) -> MW:
        """The part of the obligation that energy efficiency stands behind."""
        if self.efficiency is None:
            return ZERO
        return min(evidence.use(self.efficiency).obligation_mw, max(self.obligation_mw, ZERO))

    def enter(
        self,
        sheet: Sheet,
        line: str,
        amount: Dollars,
        evidence: Evidence,
        working: Callable[[], Working],
        parts: Sequence[Part] = (),
    ) -> None:
        sheet.add(
            line,
            participant=self.participant,
            resource=self.resource,
            subaccount=self.subaccount,
            amount=amount,
            evidence=evidence,
            working=working,
            parts=parts,
        )


class Suppliers:
    def __init__(self, sheet: Sheet, month: str) -> None:
        self._month, self._span = month, (first_day(month).start, month_end(month))
        self._registry = sheet.get(registry)
        self._obligations: dict[str, list[Fact[CapacityObligationAcquired]]] = {}
        for fact in sheet.records(CapacityObligationAcquired, ("obligations", "", month)):
            self._obligations.setdefault(fact.value.resource, []).append(fact)
        reported = sheet.records(EnergyEfficiencyReported, ("energy_efficiency", "", month))
        self._efficiency = {fact.value.resource: fact for fact in reported}
        self._found: dict[str, Supplier] = {}

    def obligated(self) -> list[Supplier]:
        """Those with an obligation in the month, even one of 0 MW."""
        return [self.named(resource) for resource in self._obligations]

    def named(self, resource: str) -> Supplier:
        if resource not in self._found:
            self._found[resource] = self._supplier(resource)
        return self._found[resource]

    def _supplier(self, resource: str) -> Supplier:
        evidence = Evidence()
        obligations = [evidence.use(fact) for fact in self._obligations.get(resource, ())]
        lead = lead_registration(self._registry[resource].during(*self._span)) if resource in self._registry else None
        owner: tuple[str, str | None, str] = (UNREGISTERED, None, "")
        if lead is None:
            evidence.legacy_miss(f"resource_registered for {resource} in {self._month}")
        else:
            registered = evidence.use(lead)
            owner = (registered.participant, registered.subaccount, registered.capacity_zone)
        total_mw = sum((obligation.mw for obligation in obligations), ZERO)
        passive = lead is not None and lead.value.kind in ("on_peak_demand", "seasonal_peak_demand")
        efficiency = self._efficiency.get(resource) if passive else None
        return Supplier(resource, *owner, obligations, total_mw, efficiency, evidence)


def lead_registration(of_month: Sequence[Fact[ResourceRegistered]]) -> Fact[ResourceRegistered] | None:
    """III.13.7: the Lead Market Participant at the start of the month answers for all of it."""
    return of_month[0] if of_month else None


def first_day(month: str) -> Day:
    return day_named(f"{month}-01")


def month_end(month: str) -> Instant:
    return first_day(month_plus(month, 1)).start


def named_months(months: Sequence[str]) -> str:
    return ", ".join(months) if len(months) < 4 else f"{len(months)} months from {months[0]} to {months[-1]}"


def open_until(sheet: Sheet, end: Instant) -> Evidence:
    """Provisional while the period that ends then is still open."""
    evidence = Evidence()
    if not sheet.is_past(end):
        evidence.mark_provisional()
    return evidence


def auction(sheet: Sheet, zone: str, month: str, evidence: Evidence) -> CapacityAuctionCleared | None:
    period = years_of(month)
    fact = sheet.get(auctions).get((zone, period))
    if fact is None and zone:
        evidence.legacy_miss(f"capacity_auction_cleared for zone {zone} in {period}")
    return evidence.use(fact) if fact else None


def current_price(sheet: Sheet, obligation: CapacityObligationAcquired, evidence: Evidence) -> CapacityPrice:
    """The obligation's price, indexed in the later periods of a multi-year election."""
    year = first_year(obligation.month)
    elected_year = int(obligation.first_period[:4]) if obligation.first_period else year
    if elected_year == year:
        return obligation.price
    most = most_additional_periods(switch(sheet, "capacity.wording_2014", first_day(obligation.month), evidence))
    if year - elected_year > most:
        evidence.legacy_miss(
            f"a current price for obligation {obligation.obligation}: its election ends after {most} more periods"
        )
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
    evidence.legacy_miss(f"construction_index_published for {year}")
    return None
