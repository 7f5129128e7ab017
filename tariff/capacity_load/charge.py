"""III.13.7.5: what a Capacity Load Obligation costs. Prices are in $/kW-month, and amounts are unrounded."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import structs

from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.events.catalog.capacity_load import ChargeRates
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW


def worth(mw: MW, price: Decimal) -> Dollars:
    return mw * price * KW_PER_MW


def rate_of(amount: Dollars, mw: MW) -> Decimal:
    """An amount spread over MW, which must not be zero."""
    return amount / mw / KW_PER_MW


def net_regional_clearing_price(auction_payments: Dollars, peak_energy_rent: Dollars, auction_mw: MW) -> Decimal:
    """III.13.7.5: the zone's payments after Peak Energy Rent, over its obligations; no bilaterals or self-supply."""
    return rate_of(auction_payments - peak_energy_rent, auction_mw)


def obligation_charge(obligation_mw: MW, price: Decimal) -> Dollars:
    """III.13.7.5: negative for a positive obligation."""
    return -worth(obligation_mw, price)


def component_charges(obligation_mw: MW, pool_planned_mw: MW, rates: ChargeRates) -> dict[str, Dollars]:
    """III.13.7.5.1.1 of 2024, on the mean daily obligation. Pool-Planned Unit rights are spared their own rate."""
    charges = {name: obligation_charge(obligation_mw, rate) for name, rate in structs.asdict(rates).items()}
    return charges | {"pool_planned_unit": obligation_charge(obligation_mw - pool_planned_mw, rates.pool_planned_unit)}


def export_credit_rate(export_charges: Dollars, zone_obligation_mw: MW) -> Decimal:
    """III.13.7.1.3: what exporters paid goes to the load at the interface, in proportion to its obligations."""
    return rate_of(export_charges, zone_obligation_mw)


def net_charge(amounts: Iterable[Dollars]) -> Dollars:
    """III.13.7.5.4: the obligation's charge, specifically allocated rights, the fund's share and export credits."""
    return sum(amounts, ZERO)
