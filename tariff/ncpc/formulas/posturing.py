"""Real-Time Posturing NCPC Credits, other than for Limited Energy Resources: III.F.2.3.9."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.curves import Curve
from tallywatt.tariff.market.effective_offer import Offer
from tallywatt.tariff.ncpc.apportionment import dollars


class Result(NamedTuple):
    """An hour as it would have been, or as it was."""

    mw: MW
    revenue: Dollars
    cost: Dollars


class Actual(NamedTuple):
    """One interval. `curve` is None while the resource is Postured offline."""

    metered_mw: MW
    price: Price
    curve: Curve | None
    factor: Decimal


def offer_used(when_postured: Offer, at_start_of_hour: Offer) -> Curve:
    """III.F.2.3.9.3(a)(i) and (b)(i): the higher price of the two offers."""
    return curves.greater(when_postured.curve, at_start_of_hour.curve)


def offline_fees(fast_start: bool, start_up_fee: Dollars, apportioned: Dollars, no_load_cost: Dollars) -> Dollars:
    """III.F.2.3.9.5: offline, a fast start bears its whole fee in every hour, and any other its apportioned share.

    A resource that stays on line has the same fees in its estimated and its actual cost, so they are left out of both.
    """
    return (start_up_fee if fast_start else apportioned) + no_load_cost


def estimated(curve: Curve, min_mw: MW, max_mw: MW, price: Price, fees: Dollars, factor: Decimal) -> Result:
    """III.F.2.3.9.4 and III.F.2.3.9.5: the output that the offer and the hour's price call for, within the limits."""
    mw = min(max(curves.offered_mw(curve, price), min_mw), max_mw)
    return Result(mw, mw * price * factor, curves.cost(curve, mw) * factor + fees)


def actual(intervals: Iterable[Actual]) -> Result:
    """III.F.2.3.9.6 and III.F.2.3.9.7."""
    mw = revenue = cost = ZERO
    for metered_mw, price, curve, factor in intervals:
        mw += metered_mw
        revenue += metered_mw * price * factor
        cost += curves.cost(curve, metered_mw) * factor if curve else ZERO
    return Result(dollars(mw), dollars(revenue), dollars(cost))


def credit(would_have: Result, did: Result) -> Dollars:
    """III.F.2.3.9.8: the margin that the hour would have made, less the margin that it did."""
    return max(ZERO, (would_have.revenue - would_have.cost) - (did.revenue - did.cost))
