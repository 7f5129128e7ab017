"""The energy price parameter: prices by MW."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import TypeAlias

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.events.catalog.offers import Block

# Each step is (up to this MW, at this price). The last step has no upper end.
Curve: TypeAlias = tuple[tuple[MW, Price], ...]

_ENDLESS = Decimal("Infinity")


def flat(price: Price) -> Curve:
    return ((_ENDLESS, price),)


def from_blocks(blocks: Sequence[Block], sign: int = 1) -> Curve:
    """The last block's price has no end. `sign` is -1 for a Demand Bid."""
    steps = []
    upper = ZERO
    for block in blocks[:-1]:
        upper += block.mw
        steps.append((upper, block.price * sign))
    return (*steps, (_ENDLESS, blocks[-1].price * sign if blocks else ZERO))


def cost(curve: Curve, mw: MW) -> Dollars:
    """The offered cost of the first `mw`, for an hour."""
    total = lower = ZERO
    if mw > ZERO:
        for upper, price in curve:
            if mw <= upper:
                return total + (mw - lower) * price
            total += (upper - lower) * price
            lower = upper
    return total


def offered_mw(curve: Curve, price: Price) -> MW:
    """The MW offered at or below a price. It is endless if the last step is."""
    total = lower = ZERO
    for upper, step_price in curve:
        if step_price <= price:
            total += upper - lower
        lower = upper
    return total


def price_at(curve: Curve, mw: MW) -> Price:
    """The price of the last MW up to `mw`."""
    return next(price for upper, price in curve if mw <= upper)


def lesser(first: Curve, *others: Curve) -> Curve:
    """The lowest price for each MW."""
    return _pointwise(min, (first, *others)) if others else first


def greater(first: Curve, second: Curve) -> Curve:
    """The higher price for each MW."""
    return _pointwise(max, (first, second))


def joined(below: Curve, mw: MW, above: Curve) -> Curve:
    """One curve up to `mw`, and another from there."""
    if below is above:
        return below
    return (
        *(step for step in below if step[0] < mw),
        (mw, price_at(below, mw)),
        *(step for step in above if step[0] > mw),
    )


def _pointwise(pick: Callable[[Iterable[Price]], Price], curves: Sequence[Curve]) -> Curve:
    uppers = sorted({upper for curve in curves for upper, _ in curve})
    return tuple((upper, pick(price_at(curve, upper) for curve in curves)) for upper in uppers)
