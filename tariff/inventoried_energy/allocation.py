"""III.K.4: who bears the program's costs."""

from collections.abc import Mapping
from typing import TypeVar

from tallywatt.engine.money import ZERO, Dollars, MWh, cents, split
from tallywatt.engine.rounding import LEAST_DIVISOR

K = TypeVar("K")


def charges(cost: Dollars, load_mwh: Mapping[K, MWh], pool_load_mwh: MWh) -> dict[K, Dollars]:
    """III.K.4: a day's cost, in proportion to Real-Time Load Obligation. A cost makes negative amounts."""
    if pool_load_mwh < LEAST_DIVISOR:
        return dict.fromkeys(load_mwh, ZERO)
    if pool_load_mwh == sum(load_mwh.values()):
        return split(cents(-cost), load_mwh)
    return {account: cents(-cost * mwh / pool_load_mwh) for account, mwh in load_mwh.items()}
