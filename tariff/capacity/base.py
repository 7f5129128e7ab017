"""III.13.7.1: a month's base payments and export charges, and what load's charges need to know of them."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure, split
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.working import Working
from tallywatt.events.calendar import Month
from tallywatt.events.catalog.capacity import OBLIGATIONS_SHELF, SCARCITY_SHELF, CapacityObligationAcquired
from tallywatt.events.catalog.capacity_months import CAPACITY_EXPORTS_SHELF, CapacityExportCleared
from tallywatt.tariff.capacity import lines
from tallywatt.tariff.capacity.gaps import gaps
from tallywatt.tariff.capacity.peak_energy_rent import MONTHLY_RENTS, enter_rent
from tallywatt.tariff.capacity.scarcity import scarcity_conditions
from tallywatt.tariff.capacity.suppliers import (
    KW_PER_MW,
    CapacityPrice,
    Supplier,
    Suppliers,
    auction,
    current_price,
    open_until,
)
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS, CapacityExport, SupplyObligation
from tallywatt.tariff.market.parameters import switch


class Payment(NamedTuple):
    paid_mw: MW
    price: CapacityPrice
    amount: Dollars
    section: str


def obligation_payment(obligation: CapacityObligationAcquired, price: CapacityPrice) -> Payment:
    """III.13.7.1.1(a) to (d): MW times price, whichever way the obligation came. `price` is indexed already.

    Self-supplied MW are not paid, and a resource that waits for transmission is paid no more than its audited MW.
    MW shed in a substitution auction cost no more than their bid.
    """
    paid_mw = obligation.mw
    if obligation.self_supplied_for is not None:
        paid_mw = ZERO
    elif obligation.audited_mw is not None:
        paid_mw = min(paid_mw, obligation.audited_mw)
    if obligation.bid_price is not None and paid_mw < 0:
        price = min(price, obligation.bid_price)
    paragraph = {"fca": "a", "reconfiguration": "b", "bilateral": "c", "substitution": "d"}[obligation.origin]
    return Payment(paid_mw, price, paid_mw * KW_PER_MW * price, f"III.13.7.1.1({paragraph})")


def daily_amounts(monthly: Dollars, days: Sequence[str]) -> dict[str, Dollars]:
    """III.13.7.1.1, from June 2022: the month's payment in equal daily parts."""
    return split(monthly, dict.fromkeys(days, Decimal(1)))


def export_charge(interface_price: CapacityPrice, resource_price: CapacityPrice, cleared_mw: MW) -> Dollars:
    """III.13.7.1.3: the price difference between the two zones, which load at the interface is credited.

    The section covers only exports toward a zone that is priced no lower, so the charge is never negative.
    """
    return max(interface_price - resource_price, ZERO) * KW_PER_MW * cleared_mw


@pool_step(
    "capacity.base",
    each_month(OBLIGATIONS_SHELF, CAPACITY_EXPORTS_SHELF, SCARCITY_SHELF),
    reads=[MONTHLY_RENTS],
    posts=[CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS],
    enters=[lines.BASE, lines.EXPORT, lines.PEAK_ENERGY_RENT],
)
def settle_base_payments(sheet: Sheet) -> None:
    month = sheet.month
    period = open_until(sheet, month.end)
    daily = switch(sheet, "capacity.daily_base_payments", month.first_day, period)
    rent_applies = switch(sheet, "capacity.peak_energy_rent", month.first_day, period)
    for supplier in _to_pay(sheet):
        evidence = Evidence(period, supplier.evidence)
        payments = [obligation_payment(one, current_price(sheet, one, evidence)) for one in supplier.obligations]
        amount = cents(sum((payment.amount for payment in payments), ZERO))
        working = partial(_working, supplier, payments, amount, month if daily else None)
        supplier.enter(sheet, lines.BASE, amount, evidence, working)
        of_rent = Evidence(period, supplier.evidence)
        rent = enter_rent(sheet, supplier, of_rent) if rent_applies else ZERO
        _post_supply(sheet, supplier, payments, rent, Evidence(evidence, of_rent))
    _enter_exports(sheet, period)


def _to_pay(sheet: Sheet) -> list[Supplier]:
    """Those with an obligation, and those whose obligation the month would seem to lack.

    A log may hold months of one resource that it does not hold of another. So a far month's obligation counts as a
    sign only where scarcity is settled.
    """
    suppliers = sheet.get(Suppliers)
    forgotten = suppliers.forgotten()
    if forgotten and not any(sheet.get(scarcity_conditions, day).intervals for day in sheet.month.days):
        forgotten = [one for one in forgotten if one.forgotten and one.forgotten.adjoins and suppliers.obligated()]
    return [*suppliers.obligated(), *forgotten]


def _enter_exports(sheet: Sheet, period: Evidence) -> None:
    month = sheet.month
    for fact in sheet.records(CapacityExportCleared, CAPACITY_EXPORTS_SHELF.book("", month)):
        supplier = sheet.get(Suppliers).named(fact.value.resource)
        evidence = Evidence(period, supplier.evidence)
        export = evidence.use(fact)
        interface, home = (auction(sheet, zone, month, evidence) for zone in (export.interface_zone, supplier.zone))
        charge, formula = ZERO, "A clearing price is missing"
        if interface and home:
            charge = cents(export_charge(interface.clearing_price, home.clearing_price, export.mw))
            formula = (
                f"−max(${figure(interface.clearing_price)} − ${figure(home.clearing_price)}, 0)/kW-month"
                f" × {KW_PER_MW:,} × {figure(export.mw)} MW"
            )
        working = partial(Working, f"Export through zone {export.interface_zone}", -charge, "III.13.7.1.3", formula)
        supplier.enter(sheet, lines.EXPORT, -charge, evidence, working)
        sheet.post(CAPACITY_EXPORTS, month, CapacityExport(export.interface_zone, charge), evidence)
    # An export bid clears for all twelve months of its period.
    for gap in gaps(sheet, CapacityExportCleared, CAPACITY_EXPORTS_SHELF, "resource", "interface_zone").values():
        export, evidence = gap.nearest, Evidence()
        if gap.adjoins and export.mw and (supplier := sheet.get(Suppliers).named(export.resource)).obligations:
            evidence.miss(gap.wanted(export.resource), month)
            working = partial(Working, lines.EXPORT.title, ZERO, "III.13.7.1.3", "The month has no row for it")
            supplier.enter(sheet, lines.EXPORT, ZERO, evidence, working)
            sheet.post(CAPACITY_EXPORTS, month, CapacityExport(export.interface_zone, ZERO), evidence)


def _post_supply(
    sheet: Sheet, supplier: Supplier, payments: Sequence[Payment], rent: Dollars, evidence: Evidence
) -> None:
    """One posting for the auctioned MW, and one more for each participant that the resource self-supplies."""
    auction_mw = auction_payment = ZERO
    self_supplied: dict[str, MW] = {}
    for obligation, payment in zip(supplier.obligations, payments, strict=True):
        if (served := obligation.self_supplied_for) is not None:
            self_supplied[served] = self_supplied.get(served, ZERO) + obligation.mw
        elif obligation.origin != "bilateral":
            auction_mw += obligation.mw
            auction_payment += payment.amount
    supply = partial(SupplyObligation, supplier.resource, supplier.participant, supplier.zone)
    sheet.post(SUPPLY_OBLIGATIONS, sheet.month, supply(auction_mw, cents(auction_payment), rent, ZERO, ""), evidence)
    for served, mw in self_supplied.items():
        sheet.post(SUPPLY_OBLIGATIONS, sheet.month, supply(ZERO, ZERO, ZERO, mw, served), evidence)


def _working(supplier: Supplier, payments: Sequence[Payment], amount: Dollars, daily_in: Month | None) -> Working:
    days = daily_amounts(amount, [day.name for day in daily_in.days]) if daily_in else {}
    return Working(
        "Capacity Base Payment",
        amount,
        "III.13.7.1.1",
        f"For a net obligation of {figure(supplier.obligation_mw)} MW"
        + (f", settled in {len(days)} daily parts" if days else ""),
        parts=[_obligation_working(*pair) for pair in zip(supplier.obligations, payments, strict=True)],
        rows=[{"day": day, "amount": part} for day, part in days.items()],
    )


def _obligation_working(obligation: CapacityObligationAcquired, payment: Payment) -> Working:
    formula = f"{figure(payment.paid_mw)} MW × {KW_PER_MW:,} × ${figure(payment.price)}/kW-month"
    if obligation.self_supplied_for is not None:
        formula = f"{figure(obligation.mw)} MW are self-supplied, and so not paid"
    elif payment.paid_mw != obligation.mw:
        formula += f"; only the audited part of {figure(obligation.mw)} MW is paid"
    if payment.price != obligation.price:
        cause = f"indexed since {obligation.first_period}" if obligation.first_period else "limited to the bid"
        formula += f"; the price of ${figure(obligation.price)} is {cause}"
    return Working(
        f"Obligation {obligation.obligation} ({obligation.origin})", payment.amount, payment.section, formula
    )
