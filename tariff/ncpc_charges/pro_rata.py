"""The pro rata share by which every pool of III.F.3 is charged."""

from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Decimal

from tallywatt.tariff.money import CENT, ZERO, Dollars, cents

_FINEST_QUANTITY = Decimal("1e-9")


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


def balanced_shares(
    credits: Dollars, quantities: Mapping[str, Decimal], odd_cents: dict[str, Dollars]
) -> dict[str, Dollars]:
    """The shares of everyone in a pool, with the odd cents placed so that they add up to the credits.

    An odd cent goes to whoever was rounded furthest the other way. `odd_cents` carries these from pool to pool of
    one line, and stops at a cent for each participant, so that a line never strays further than that from what the
    participant can work out alone. A cent that nobody can take is left out.
    """
    whole = sum(quantities.values(), ZERO)
    charged = shares(credits, quantities, whole)
    left = cents(credits) - sum(charged.values(), ZERO)
    if not left or not whole:
        return charged
    cent = CENT.copy_sign(left)
    owed = {name: (exact_share(credits, quantities[name], whole) - charged[name]) / cent for name in charged}
    for name in sorted(charged, key=lambda name: (-owed[name], name)):
        if left and owed[name] > 0 and odd_cents.get(name) != cent:
            charged[name] += cent
            odd_cents[name] = odd_cents.get(name, ZERO) + cent
            left -= cent
    return charged
