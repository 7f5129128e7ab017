"""The pro rata share by which every pool of III.F.3 is charged."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple, TypeAlias

from tallywatt.engine.money import CENT, ZERO, Dollars, cents

_FINEST_QUANTITY = Decimal("1e-9")
_SLACK = Decimal("1e-15")  # Of a cent. Three thirds, as decimals, fall just short of a whole.


class Pooled(NamedTuple):
    credits: Dollars
    quantities: Mapping[str, Decimal]  # By participant.
    pool_quantity: Decimal


Rounding: TypeAlias = Callable[[Sequence[Pooled]], list[dict[str, Dollars]]]


def chargeable(quantity: Decimal) -> Decimal:
    """A quantity to nine decimals, as in ISO-NE's reports. A negative one is charged nothing, and earns nothing."""
    rounded = max(ZERO, quantity).quantize(_FINEST_QUANTITY, ROUND_HALF_UP)
    return rounded.normalize() + ZERO  # Without trailing zeros, and without an exponent.


def exact_share(credits: Dollars, quantity: Decimal, pool_quantity: Decimal) -> Dollars:
    """III.F.3.1: credits x quantity / the pool's quantity, and never more than the whole pool."""
    return credits * min(quantity, pool_quantity) / pool_quantity if pool_quantity else ZERO


def shares(credits: Dollars, quantities: Mapping[str, Decimal], pool_quantity: Decimal) -> dict[str, Dollars]:
    """Each participant's share, rounded on its own as ISO-NE does. They need not add up to the credits."""
    return {name: cents(exact_share(credits, quantity, pool_quantity)) for name, quantity in quantities.items()}


def separate_shares(pools: Sequence[Pooled]) -> list[dict[str, Dollars]]:
    """The shares of one line's pools, as ISO-NE bills them."""
    return [shares(*pool) for pool in pools]


def agreeing_shares(pools: Sequence[Pooled]) -> list[dict[str, Dollars]]:
    """The shares of one line's pools, as near to `balanced_shares` as a participant can work them out alone.

    Each is rounded on its own. Where many pools take a participant a whole cent from its exact total, the shares
    that were rounded furthest go the other way, so that the two lines agree to within a cent.
    """
    line = _Line(pools)
    for name in line.drift:
        while line.strays(name):
            cent = CENT.copy_sign(line.drift[name])
            _, furthest = max((errors[name] / cent, pool) for pool, errors in enumerate(line.errors) if name in errors)
            line.add(furthest, name, -cent)
    return line.charged


def balanced_shares(pools: Sequence[Pooled]) -> list[dict[str, Dollars]]:
    """The shares of everyone in one line's pools. Each pool is charged in full, unless nobody has a quantity in it.

    Every share, and every participant's total, is less than a cent from its exact value.
    """
    line = _Line(pools)
    for index, pool in enumerate(pools):
        if pool.pool_quantity and (left := pool.credits - sum(line.charged[index].values(), ZERO)):
            cent = CENT.copy_sign(left)
            furthest = sorted((error / cent, name) for name, error in line.errors[index].items())
            for _, name in furthest[: int(left / cent)]:
                line.add(index, name, cent)
    for name in sorted(line.drift):
        while line.strays(name) and line.pass_on(name, CENT.copy_sign(line.drift[name])):
            pass
    return line.charged


class _Line:
    """Rounded shares by pool and participant, and how far each is above its exact value."""

    def __init__(self, pools: Sequence[Pooled]) -> None:
        self.charged = separate_shares(pools)
        self.errors = [
            {name: charged[name] - exact_share(credits, quantities[name], whole) for name in charged}
            for (credits, quantities, whole), charged in zip(pools, self.charged, strict=True)
        ]
        self.drift: dict[str, Dollars] = defaultdict(Decimal)  # A participant's errors together.
        for errors in self.errors:
            for name, error in errors.items():
                self.drift[name] += error

    def strays(self, name: str) -> bool:
        """Whether a participant's total is a whole cent from its exact value."""
        return abs(self.drift[name]) / CENT > 1 - _SLACK

    def add(self, pool: int, name: str, cent: Dollars) -> None:
        self.charged[pool][name] += cent
        self.errors[pool][name] += cent
        self.drift[name] += cent

    def pass_on(self, first: str, cent: Dollars) -> bool:
        """Hand an odd cent to someone whose total was rounded the other way, through others if they share no pool."""
        routes: dict[str, list[tuple[int, str, str]]] = {first: []}
        reached = [first]
        for giver in reached:
            if self.drift[giver] / cent < -_SLACK:
                for pool, source, target in routes[giver]:
                    self.add(pool, source, -cent)
                    self.add(pool, target, cent)
                return True
            for pool, errors in enumerate(self.errors):
                for taker in sorted(errors) if errors.get(giver, ZERO) / cent > 0 else ():
                    if taker not in routes and errors[taker] / cent < 0:
                        routes[taker] = [*routes[giver], (pool, giver, taker)]
                        reached.append(taker)
        return False
