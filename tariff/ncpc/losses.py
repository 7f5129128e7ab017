"""Avoided distribution losses of demand response: III.F.1(h)."""

from decimal import Decimal

from tallywatt.engine.money import MW, ZERO


def loss_factor(losses: Decimal, metered_mw: MW = ZERO, net_supply_mw: MW = ZERO) -> Decimal:
    """III.F.1(h): what energy costs and revenues are multiplied by. The share that is Net Supply avoids no losses."""
    if net_supply_mw and metered_mw > 0:
        return 1 + losses * max(metered_mw - net_supply_mw, ZERO) / metered_mw
    return 1 + losses
