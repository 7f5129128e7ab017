"""III.13.3.4(b): the charge for an obligation above the output that the resource has demonstrated."""

from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.working import Working
from tallywatt.events.calendar import month_named
from tallywatt.events.catalog.capacity import OBLIGATIONS_SHELF
from tallywatt.events.catalog.capacity_adjustments import (
    COVER_RATES,
    DEMONSTRATED_OUTPUT,
    FailureToCoverRatePublished,
    MaximumOutputDemonstrated,
)
from tallywatt.events.facts import Fact, Wanted
from tallywatt.events.fields import years_of
from tallywatt.tariff.capacity.lines import FAILURE_TO_COVER
from tallywatt.tariff.capacity.suppliers import KW_PER_MW, CapacityPrice, Supplier, Suppliers, open_until
from tallywatt.tariff.market.boards import COVER_CHARGES


def failure_to_cover_charge(obligation_mw: MW, demonstrated_mw: MW, rate: CapacityPrice) -> Dollars:
    """III.13.3.4(b), as a positive number."""
    return max(obligation_mw - demonstrated_mw, ZERO) * KW_PER_MW * rate


@pool_step("capacity.failure_to_cover", each_month(OBLIGATIONS_SHELF), enters=[FAILURE_TO_COVER], posts=[COVER_CHARGES])
def settle_failures_to_cover(sheet: Sheet) -> None:
    latest = {}
    for fact in sorted(
        sheet.records(MaximumOutputDemonstrated, DEMONSTRATED_OUTPUT), key=lambda fact: fact.value.month
    ):
        shown = month_named(fact.value.month)
        if shown <= sheet.month and years_of(shown) == years_of(sheet.month):
            latest[fact.value.resource] = fact
    for resource, fact in latest.items():
        supplier = sheet.get(Suppliers).named(resource)
        if supplier.obligations or supplier.forgotten:
            _enter(sheet, supplier, fact)


def _enter(sheet: Sheet, supplier: Supplier, fact: Fact[MaximumOutputDemonstrated]) -> None:
    month, resource = sheet.month, supplier.resource
    evidence = Evidence(open_until(sheet, month.end), supplier.evidence)
    demonstrated, charge = evidence.use(fact), ZERO
    formula = f"max({figure(supplier.obligation_mw)} MW of obligation − {figure(demonstrated.mw)} MW demonstrated, 0)"
    if supplier.obligation_mw > demonstrated.mw:
        # The maximum can only rise within a period, so an earlier figure can rule a charge out, but not fix one.
        if demonstrated.month != month.name:
            words = f"maximum_output_demonstrated of {resource} in {month}"
            evidence.miss(Wanted(MaximumOutputDemonstrated, resource, words), month)
        if (rate := _rate(sheet, supplier.zone, evidence)) is not None:
            charge = cents(failure_to_cover_charge(supplier.obligation_mw, demonstrated.mw, rate))
            formula = f"−{formula} × {KW_PER_MW:,} × ${figure(rate)}/kW-month"
    working = partial(Working, FAILURE_TO_COVER.title, -charge, FAILURE_TO_COVER.section, formula)
    supplier.enter(sheet, FAILURE_TO_COVER, -charge, evidence, working)
    sheet.post(COVER_CHARGES, month, charge, evidence)


def _rate(sheet: Sheet, zone: str, evidence: Evidence) -> CapacityPrice | None:
    period = years_of(sheet.month)
    for fact in sheet.get(Sheet.records, FailureToCoverRatePublished, COVER_RATES):
        if (fact.value.capacity_zone, fact.value.period) == (zone, period):
            return evidence.use(fact).rate
    words = f"failure_to_cover_rate_published for zone {zone or 'unknown'} in {period}"
    evidence.miss(Wanted(FailureToCoverRatePublished, zone, words), sheet.month)
    return None
