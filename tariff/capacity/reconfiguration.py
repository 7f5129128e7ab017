"""III.13.5.4.3: Annual Reconfiguration Transactions, which fix the price of MW traded in an annual auction."""

from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity import OBLIGATIONS_SHELF
from tallywatt.events.catalog.capacity_adjustments import RECONFIGURATIONS_SHELF, AnnualReconfigurationTransacted
from tallywatt.tariff.capacity.gaps import gaps
from tallywatt.tariff.capacity.lines import RECONFIGURATION
from tallywatt.tariff.capacity.suppliers import KW_PER_MW, CapacityPrice, Suppliers, open_until


def transaction_payment(acquired_mw: MW, price: CapacityPrice, clearing_price: CapacityPrice) -> Dollars:
    """III.13.5.4.3: the acquiring resource pays the transferring one what the auction cleared above their price."""
    return acquired_mw * KW_PER_MW * (price - clearing_price)


@pool_step("capacity.reconfiguration", each_month(RECONFIGURATIONS_SHELF, OBLIGATIONS_SHELF), enters=[RECONFIGURATION])
def settle_reconfiguration_transactions(sheet: Sheet) -> None:
    month, section = sheet.month, RECONFIGURATION.section
    for fact in sheet.records(AnnualReconfigurationTransacted, RECONFIGURATIONS_SHELF.book("", month)):
        supplier = sheet.get(Suppliers).named(fact.value.resource)
        evidence = Evidence(open_until(sheet, month.end), supplier.evidence)
        one = evidence.use(fact)
        amount = cents(transaction_payment(one.mw, one.price, one.clearing_price))
        formula = (
            f"{figure(one.mw)} MW × {KW_PER_MW:,} × (${figure(one.price)} − ${figure(one.clearing_price)})/kW-month"
        )
        working = partial(Working, f"Transaction {one.transaction}", amount, section, formula)
        supplier.enter(sheet, RECONFIGURATION, amount, evidence, working)
    # A transaction holds for all twelve months of its period.
    for gap in gaps(sheet, AnnualReconfigurationTransacted, RECONFIGURATIONS_SHELF, "resource", "transaction").values():
        one, evidence = gap.nearest, Evidence()
        if gap.adjoins and one.mw and (supplier := sheet.get(Suppliers).named(one.resource)).zone:
            evidence.miss(gap.wanted(one.resource, f"{one.resource} {one.transaction}"), month)
            working = partial(Working, f"Transaction {one.transaction}", ZERO, section, "The month has no row for it")
            supplier.enter(sheet, RECONFIGURATION, ZERO, evidence, working)
