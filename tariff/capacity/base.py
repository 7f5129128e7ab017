"""A month's base payments, and what load's charges need to know of them."""

from collections.abc import Sequence
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import days_in
from tallywatt.events.catalog.capacity import CapacityObligationAcquired
from tallywatt.tariff.capacity.exports import enter_exports
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW, Payment, daily_amounts, obligation_payment
from tallywatt.tariff.capacity.peak_energy_rent import enter_rent
from tallywatt.tariff.capacity.suppliers import Supplier, Suppliers, current_price, first_day, month_end, open_until
from tallywatt.tariff.market.boards import SUPPLY_OBLIGATIONS, SupplyObligation
from tallywatt.tariff.market.parameters import switch


def settle_base_payments(sheet: Sheet) -> None:
    month = sheet.unit.period
    period = open_until(sheet, month_end(month))
    daily = switch(sheet, "capacity.daily_base_payments", first_day(month), period)
    rent_applies = switch(sheet, "capacity.peak_energy_rent", first_day(month), period)
    for supplier in sheet.get(Suppliers, month).obligated():
        evidence = Evidence(period, supplier.evidence)
        payments = [obligation_payment(one, current_price(sheet, one, evidence)) for one in supplier.obligations]
        amount = cents(sum((payment.amount for payment in payments), ZERO))
        working = partial(_working, supplier, payments, amount, month if daily else None)
        supplier.enter(sheet, "capacity.base", amount, evidence, working)
        of_rent = Evidence(period, supplier.evidence)
        rent = enter_rent(sheet, supplier, of_rent) if rent_applies else ZERO
        _post_supply(sheet, supplier, payments, rent, Evidence(evidence, of_rent))
    enter_exports(sheet, period)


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
    month = sheet.unit.period
    sheet.post(SUPPLY_OBLIGATIONS, month, supply(auction_mw, cents(auction_payment), rent, ZERO, ""), evidence)
    for served, mw in self_supplied.items():
        sheet.post(SUPPLY_OBLIGATIONS, month, supply(ZERO, ZERO, ZERO, mw, served), evidence)


def _working(supplier: Supplier, payments: Sequence[Payment], amount: Dollars, daily_in: str | None) -> Working:
    days = daily_amounts(amount, [day.name for day in days_in(daily_in)]) if daily_in else {}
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
