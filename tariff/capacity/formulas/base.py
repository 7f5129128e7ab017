"""III.13.7.1.1: payments and charges for Capacity Supply Obligations."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from tallywatt.engine.money import MW, ZERO, Dollars, split
from tallywatt.events.catalog.capacity import CapacityObligationAcquired

CapacityPrice: TypeAlias = Decimal  # $/kW-month

KW_PER_MW = 1000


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


def indexed_price(price: CapacityPrice, first_index: Decimal, current_index: Decimal) -> CapacityPrice:
    """III.13.7.1.1(a): a multi-year price moves with the index of the December before each commitment period."""
    return price * current_index / first_index


def most_additional_periods(wording_2014: bool) -> int:
    """III.13.7.1.1(a): how long a multi-year election can outlast its first period."""
    return 4 if wording_2014 else 6


def daily_amounts(monthly: Dollars, days: Sequence[str]) -> dict[str, Dollars]:
    """III.13.7.1.1, from June 2022: the month's payment in equal daily parts."""
    return split(monthly, dict.fromkeys(days, Decimal(1)))
