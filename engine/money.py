"""Exact arithmetic: round once, then split so that the parts add back."""

from collections.abc import Mapping
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import TypeAlias, TypeVar

Dollars: TypeAlias = Decimal
MW: TypeAlias = Decimal
MWh: TypeAlias = Decimal
Price: TypeAlias = Decimal  # $/MWh

K = TypeVar("K")

ZERO = Decimal(0)
CENT = Decimal("0.01")

# Rules run in this context. Sums and products of inputs are exact in it; only a quotient can be cut short.
EXACT = Context(prec=80)
# Three thirds of a half cent must round as a half cent, so what a cut quotient lacks is restored first.
_GRAIN = Decimal("1e-36")
# Quantities of both signs can all but cancel. A sum below this is no divisor: the quotient would mean nothing.
LEAST_DIVISOR = Decimal("0.001")


def cents(amount: Dollars) -> Dollars:
    """Round to the cent, halves away from zero."""
    return EXACT.add(_restored(amount).quantize(CENT, ROUND_HALF_UP, EXACT), 0)


def split(total: Dollars, weights: Mapping[K, Decimal]) -> dict[K, Dollars]:
    """Share a rounded amount in proportion to weights, whose sum must not be zero.

    Each part is within a cent of its exact share, and the parts add back to the total.
    The odd cents go to the earliest keys, as in ISO-NE's reports.
    """
    whole = sum(weights.values(), ZERO)
    exact = {key: _restored(EXACT.divide(EXACT.multiply(total, weight), whole)) for key, weight in weights.items()}
    parts = {key: EXACT.add(share.quantize(CENT, ROUND_DOWN, EXACT), 0) for key, share in exact.items()}
    left = total - sum(parts.values(), ZERO)
    for key, share in exact.items():
        if not left:
            break
        if share != parts[key] and (share > parts[key]) == (left > 0):
            cent = CENT.copy_sign(left)
            parts[key] += cent
            left -= cent
    return parts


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


def figure(number: Decimal | int) -> str:
    """A number for a formula: thousands separated, and at most six decimals."""
    text = f"{Decimal(number).quantize(Decimal('1e-6'), ROUND_HALF_UP, EXACT):,f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def shown(quantity: Decimal) -> Decimal:
    """A quantity to at most six decimals, since a quotient has eighty digits."""
    return Decimal(figure(quantity).replace(",", ""))


def _restored(amount: Decimal) -> Decimal:
    return amount.quantize(_GRAIN, ROUND_HALF_UP, EXACT)
