"""A Capacity Zone's figures for the month: published or, in market scope, computed. Prices are in $/kW-month."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import LEAST_DIVISOR, MW, ZERO, Dollars, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity import CapacityObligationAcquired
from tallywatt.events.catalog.capacity_load import FIGURES_SHELF, CapacityChargesPublished, PeakContributionAssigned
from tallywatt.events.facts import Wanted
from tallywatt.tariff.capacity.suppliers import KW_PER_MW, open_until
from tallywatt.tariff.capacity_load.boards import ACCOUNT_LOADS, EARLIER_PEAKS
from tallywatt.tariff.market.boards import SUPPLY_OBLIGATIONS, SupplyObligation
from tallywatt.tariff.market.parameters import switch


def worth(mw: MW, price: Decimal) -> Dollars:
    return mw * price * KW_PER_MW


def rate_of(amount: Dollars, mw: MW) -> Decimal:
    """An amount spread over MW, which must not be zero."""
    return amount / mw / KW_PER_MW


def net_regional_clearing_price(auction_payments: Dollars, peak_energy_rent: Dollars, auction_mw: MW) -> Decimal:
    """III.13.7.5: the zone's payments after Peak Energy Rent, over its obligations; no bilaterals or self-supply."""
    return rate_of(auction_payments - peak_energy_rent, auction_mw)


def zone_requirement(supply_mw: MW, hqicc_mw: MW, zone_peak_mw: MW, system_peak_mw: MW) -> MW:
    """III.13.7.5.1: the zone's part of all Capacity Supply Obligations and HQICCs, by the earlier year's peak."""
    return (supply_mw + hqicc_mw) * zone_peak_mw / system_peak_mw


@dataclass(frozen=True, slots=True)
class Figure:
    """A pool figure with its arithmetic. While it is not known, its value is zero and its evidence says so."""

    working: Working
    evidence: Evidence

    @property
    def value(self) -> Decimal:
        return self.working.value or ZERO

    @property
    def known(self) -> bool:
        return self.working.value is not None


def has_begun(sheet: Sheet) -> bool:
    return sheet.is_past(sheet.month.start + 1)


def terms(sheet: Sheet) -> tuple[bool, Evidence]:
    """Whether the month is charged by cost component, with the evidence that every one of its lines rests on."""
    evidence = open_until(sheet, sheet.month.end)
    return switch(sheet, "capacity_load.charge_by_component", sheet.month.first_day, evidence), evidence


def published(sheet: Sheet, zone: str, field: str, evidence: Evidence) -> Any:
    """A field of the zone's `capacity_charges_published`, or None."""
    for fact in sheet.get(Sheet.records, CapacityChargesPublished, FIGURES_SHELF.book("", sheet.month)):
        if fact.value.capacity_zone == zone and getattr(fact.value, field) is not None:
            return getattr(evidence.use(fact), field)
    return None


def miss_published(sheet: Sheet, zone: str, field: str, evidence: Evidence) -> None:
    words = f"capacity_charges_published with {field} for {zone} in {sheet.month}"
    evidence.miss(Wanted(CapacityChargesPublished, zone, words), sheet.month)


def published_figure(sheet: Sheet, zone: str, field: str, label: str, *, required: bool) -> Figure | None:
    """None if it is neither there nor `required`."""
    evidence = Evidence()
    value = published(sheet, zone, field, evidence)
    if value is not None:
        return Figure(Working(label, value, formula="as published"), evidence)
    if not required:
        return None
    miss_published(sheet, zone, field, evidence)
    return Figure(Working(label, formula="not known"), evidence)


def supply(sheet: Sheet, evidence: Evidence, zones: Sequence[str] | None = None) -> list[SupplyObligation]:
    """The month's Capacity Supply Obligations in some zones, or in all. One with no zone may be in any."""
    everything = sheet.get(Sheet.read, SUPPLY_OBLIGATIONS, sheet.month)
    if not everything:
        words = f"capacity_obligation_acquired for {sheet.month}"
        evidence.miss(Wanted(CapacityObligationAcquired, "", words), sheet.month)
    postings = [p for p in everything if zones is None or p.value.capacity_zone in (*zones, "")]
    evidence.inherit_pool("the pool's Capacity Supply Obligations", postings)
    return [posting.value for posting in postings if zones is None or posting.value.capacity_zone]


def requirement(sheet: Sheet, zone: str) -> Figure:
    """From June 2022 it must be published: it leaves out some intermittent MW, which only the ISO can tell apart."""
    label = f"Capacity Requirement of {zone}"
    by_component, _ = sheet.get(terms)
    required = by_component or sheet.scope != "market"
    if found := published_figure(sheet, zone, "requirement_mw", label, required=required):
        return found
    evidence = Evidence()
    supply_mw = sum((one.auction_mw + one.self_supply_mw for one in supply(sheet, evidence)), ZERO)
    loads = sheet.get(Sheet.read, ACCOUNT_LOADS, sheet.month)
    evidence.inherit_pool("the pool's load", loads)
    hqicc_mw = sum((posting.value.hqicc_mw for posting in loads), ZERO)
    peaks = sheet.read(EARLIER_PEAKS, sheet.month)
    total = f"{figure(supply_mw)} MW of supply obligations + {figure(hqicc_mw)} MW of HQICCs"
    if {posting.value.capacity_zone for posting in peaks} == {zone}:
        zone_mw = system_mw = Decimal(1)
        formula = f"{total}, since all load is in this zone"
    else:
        evidence.inherit_pool("the pool's earlier_mw of peak_contribution_assigned", peaks)
        zone_mw = sum((posting.value.mw for posting in peaks if posting.value.capacity_zone == zone), ZERO)
        system_mw = sum((posting.value.mw for posting in peaks), ZERO)
        formula = f"({total}) × {figure(zone_mw)} / {figure(system_mw)} MW of the peak two years before"
    if not system_mw:
        words = f"peak_contribution_assigned with earlier_mw above zero in {sheet.month}"
        evidence.miss(Wanted(PeakContributionAssigned, "", words), sheet.month)
    mw = zone_requirement(supply_mw, hqicc_mw, zone_mw, system_mw) if system_mw else None
    return Figure(Working(label, mw, "III.13.7.5.1", formula), evidence)


def daily_peaks(sheet: Sheet, zone: str) -> tuple[Sequence[MW], Evidence]:
    """The sum of the peak contributions on each day, in a zone that has some. Zeros while it is not known."""
    evidence = Evidence()
    days = len(sheet.month.days)
    peak_mw = published(sheet, zone, "peak_mw", evidence)
    loads = [p for p in sheet.get(Sheet.read, ACCOUNT_LOADS, sheet.month) if p.value.capacity_zone == zone]
    if peak_mw is not None:
        daily_mw = peak_mw if isinstance(peak_mw, tuple) else [peak_mw] * days
        largest_mw = [max(posting.value.daily_peak_mw[day] for posting in loads) for day in range(days)]
        if any(map(operator.lt, daily_mw, largest_mw)):
            miss_published(sheet, zone, "peak_mw no less than one participant's", evidence)
            return [ZERO] * days, evidence
        return daily_mw, evidence
    if sheet.scope != "market":
        miss_published(sheet, zone, "peak_mw", evidence)
        return [ZERO] * days, evidence
    evidence.inherit_pool(f"the load in {zone}", loads)
    return [sum((posting.value.daily_peak_mw[day] for posting in loads), ZERO) for day in range(days)], evidence


def net_regional_price(sheet: Sheet, zone: str) -> Figure:
    label = f"Net Regional Clearing Price of {zone}"
    if found := published_figure(sheet, zone, "net_regional_price", label, required=sheet.scope != "market"):
        return found
    evidence = Evidence()
    resources = supply(sheet, evidence, [zone])
    payments = sum((one.auction_payment for one in resources), ZERO)
    rent = sum((one.peak_energy_rent for one in resources), ZERO)
    mw = sum((one.auction_mw for one in resources), ZERO)
    if mw < LEAST_DIVISOR:
        miss_published(sheet, zone, "net_regional_price", evidence)
        return Figure(Working(label, formula="no supply was bought in this zone"), evidence)
    formula = f"(${figure(payments)} − ${figure(rent)} of Peak Energy Rent) / {figure(mw)} MW / 1,000"
    return Figure(Working(label, net_regional_clearing_price(payments, rent, mw), "III.13.7.5", formula), evidence)
