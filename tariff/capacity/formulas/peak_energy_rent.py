"""III.13.7.1.2: Peak Energy Rent."""

from collections.abc import Iterable
from decimal import Decimal

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW, CapacityPrice
from tallywatt.tariff.market.nodes import HUB

MONTHS_AVERAGED = 12
_REST_OF_POOL = "8500"


def price_location(zone: str) -> str:
    """III.13.7.1.2: the Rest-of-Pool zone takes the Hub's price, and any other zone its own."""
    return HUB if zone == _REST_OF_POOL else zone


def strike_price(oil: Decimal, gas: Decimal, oil_markup: Decimal, heat_rate_btu_per_kwh: Decimal) -> Price:
    """III.13.7.1.2.1(b): the proxy unit's heat rate times the dearer of its fuels, which are in $/MMBtu."""
    return max(oil * (1 + oil_markup), gas) * heat_rate_btu_per_kwh / 1000


def hourly_rent(lmp: Price, strike: Price, load_mw: MW, peak_load_mw: MW, availability: Decimal) -> Decimal:
    """III.13.7.1.2.1(a): in $/kW, the price above the strike, scaled by load and by availability."""
    scaling = min(max(load_mw, ZERO) / peak_load_mw, Decimal(1))
    return max(lmp - strike, ZERO) * scaling * availability / KW_PER_MW


def average_monthly_rent(monthly: Iterable[CapacityPrice]) -> CapacityPrice:
    """III.13.7.1.2.2: the average over the twelve months before the Obligation Month."""
    return sum(monthly, ZERO) / MONTHS_AVERAGED


def deduction(
    average: CapacityPrice, obligation_mw: MW, self_supplied_mw: MW, clearing: CapacityPrice | None
) -> Dollars:
    """III.13.7.1.2.2: on the MW that are not self-supplied, from zero up to the obligation at the clearing price."""
    amount = average * (obligation_mw - self_supplied_mw)
    if clearing is not None:
        amount = min(amount, obligation_mw * clearing)
    return max(amount, ZERO) * KW_PER_MW
