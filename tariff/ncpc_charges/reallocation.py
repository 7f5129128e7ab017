"""The monthly move of second-contingency charges from load to Transmission Customers, III.F.3.3(c)."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import ZERO, Dollars, cents

ROLLING_MONTHS = 12


class Thresholds(NamedTuple):
    price_share: Decimal
    average_multiple: Decimal
    least_average: Decimal


class Month(NamedTuple):
    """One region's month. The tariff's rates are these divided by its Real-Time Load Obligation, which cancels out."""

    charges: Dollars
    load_value: Dollars  # Each hour's Real-Time Load Obligation x its Real-Time Price.

    @property
    def charge_share(self) -> Decimal:
        """The charge in $/MWh over the load-weighted price."""
        return self.charges / self.load_value if self.load_value > 0 else ZERO


class Reallocation(NamedTuple):
    above_price_share: Dollars  # The Condition 1 Rate x the load.
    above_average: Dollars  # The Condition 2 Rate x the load.
    amount: Dollars


def above_price_share(month: Month, thresholds: Thresholds) -> Dollars:
    """III.F.3.3(c)(i): Condition 1 holds if this is positive."""
    return month.charges - thresholds.price_share * month.load_value


def rolling_average(earlier: Iterable[Month], thresholds: Thresholds) -> Decimal:
    """III.F.3.3(c)(i): the mean charge percentage of the twelve months before, or a small stand-in for zero."""
    return sum((month.charge_share for month in earlier), ZERO) / ROLLING_MONTHS or thresholds.least_average


def reallocation(month: Month, average: Decimal, thresholds: Thresholds) -> Reallocation:
    """III.F.3.3(c)(i) and (ii): the lesser of the two excesses, if both conditions hold."""
    first = above_price_share(month, thresholds)
    second = month.charges - thresholds.average_multiple * average * month.load_value
    triggered = month.load_value > 0 and first > 0 and second > 0
    return Reallocation(first, second, cents(min(first, second)) if triggered else ZERO)
