"""Rapid Response Pricing Opportunity Cost NCPC Credits: III.F.2.3.10. Amounts are rates in $/h."""

from itertools import accumulate

from tallywatt.engine.money import MW, Dollars
from tallywatt.tariff.ncpc.lost_opportunity import OpportunityCredit, Position


def optimized_mw(position: Position, low_mw: MW, high_mw: MW) -> MW:
    """III.F.2.3.10.2(c): the feasible energy that, with its reserves, nets the most.

    The net is linear between the steps of the offer and the points where a reserve stops fitting.
    """
    reserved = accumulate(reserve.mw for reserve in position.reserves)
    corners = [
        *(upper for upper, _ in position.offer.curve),
        *(mw if position.consumes else position.offer.max_mw - mw for mw in reserved),
    ]
    return max(sorted({low_mw, high_mw, *(mw for mw in corners if low_mw < mw < high_mw)}), key=position.net_at)


def credit(
    position: Position, feasible: tuple[MW, MW], delivered: MW, desired_mw: MW, dispatch: Dollars
) -> OpportunityCredit:
    """III.F.2.3.10.2 and III.F.2.3.10.3: the best feasible net, against the better of output and instruction."""
    best_mw = optimized_mw(position, *feasible)
    instructed = position.energy_net(desired_mw) + position.designated_revenue()
    return OpportunityCredit(best_mw, position.net_at(best_mw), max(position.net_at(delivered), instructed), dispatch)
