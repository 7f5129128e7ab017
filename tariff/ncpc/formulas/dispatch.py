"""Real-Time Dispatch NCPC Credits: III.F.2.2.3 and III.F.2.2.4. Amounts are rates in $/h."""

from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.curves import Curve


class DispatchCredit(NamedTuple):
    """For a Storage DARD, `revenue` is its bid."""

    mw: MW
    cost: Dollars
    revenue: Dollars

    @property
    def amount(self) -> Dollars:
        """III.F.2.2.3.5 and III.F.2.2.4.5."""
        return max(ZERO, self.cost - self.revenue)

    @property
    def excess_revenue(self) -> Dollars:
        """What III.F.2.2.2.4 adds to the commitment credit's revenue."""
        return max(ZERO, self.revenue - self.cost)


def delivered_mw(metered_mw: MW, desired_mw: MW, regulating_storage: bool) -> MW:
    """III.F.2.2.3.1(b) and III.F.2.2.4.1: while its ATRR regulates, continuous storage is taken at its instruction."""
    return desired_mw if regulating_storage else metered_mw


def supply_credit(
    curve: Curve, delivered: MW, desired_mw: MW, economic_mw: MW, price: Price, factor: Decimal
) -> DispatchCredit | None:
    """III.F.2.2.3.1 to III.F.2.2.3.4. None unless both instruction and output are above the economic point.

    Cost stops at the instruction. Revenue counts all output, unless the price is negative.
    """
    followed = min(delivered, desired_mw)
    if followed <= economic_mw:
        return None
    cost = curves.cost(curve, followed) - curves.cost(curve, economic_mw)
    revenue = ((followed if price < ZERO else delivered) - economic_mw) * price
    return DispatchCredit(followed - economic_mw, cost * factor, revenue * factor)


def storage_dard_credit(
    bid: Curve, delivered: MW, desired_mw: MW, economic_mw: MW, price: Price
) -> DispatchCredit | None:
    """III.F.2.2.4.1 to III.F.2.2.4.4: consumption instructed above the economic point, at the price and as bid."""
    followed = min(delivered, desired_mw)
    if followed <= economic_mw:
        return None
    mw = followed - economic_mw
    return DispatchCredit(mw, mw * price, curves.cost(bid, economic_mw) - curves.cost(bid, followed))
