"""Rounding of amounts that belong to one total, and of quantities for a table."""

from collections.abc import Mapping
from decimal import Decimal
from typing import TypeVar

from tallywatt.engine.money import ZERO, Dollars, cents, figure

K = TypeVar("K")

# Quantities of both signs can all but cancel. A sum below this is no divisor: the quotient would mean nothing.
LEAST_DIVISOR = Decimal("0.001")


def rounded_together(exact: Mapping[K, Dollars]) -> dict[K, Dollars]:
    """Each amount to within a cent, such that they add up to their rounded total.

    Unlike `split`, this takes amounts of both signs, whose total may be zero.
    """
    rounded = {}
    running = ZERO
    for key, amount in exact.items():
        rounded[key] = cents(running + amount) - cents(running)
        running += amount
    return rounded


def shown(quantity: Decimal) -> Decimal:
    """A quantity to at most six decimals, since a quotient has eighty digits."""
    return Decimal(figure(quantity).replace(",", ""))
