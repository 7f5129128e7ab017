"""Real-Time Commitment NCPC Credits: III.F.2.2.2. Costs and revenues are rates in $/h."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.events.calendar import Instant
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.effective_offer import EffectiveOffer
from tallywatt.tariff.ncpc.dispatch_point import EconomicPoint
from tallywatt.tariff.ncpc.start_up import Spread


class Operation(NamedTuple):
    """An interval before any Start-Up Fee. For a DARD, `energy_cost` is at the price, and `revenue` is its bid."""

    no_load_cost: Dollars
    energy_cost: Dollars
    revenue: Dollars


IDLE = Operation(ZERO, ZERO, ZERO)


class Credit(NamedTuple):
    amount: Dollars
    actual_net: Dollars
    best_net: Dollars = ZERO


def generator_interval(
    offer: EffectiveOffer, metered_mw: MW, point: EconomicPoint, price: Price, dispatch_eligible: bool, day_ahead: bool
) -> Operation:
    """III.F.2.2.2.2.1, III.F.2.2.2.3(a), III.F.2.2.2.3.3 and III.F.2.2.2.4, once released for dispatch.

    `day_ahead` applies III.F.2.2.2.8(a) and (b).
    """
    revenue_mw = min(metered_mw, point.mw) if dispatch_eligible or price < ZERO else metered_mw
    return Operation(
        ZERO if day_ahead else offer.no_load_fee,
        _energy_cost(offer, min(metered_mw, point.costed_mw), day_ahead),
        _revenue(offer, revenue_mw, price, day_ahead),
    )


def demand_response_interval(
    offer: EffectiveOffer,
    metered_mw: MW,
    point: EconomicPoint,
    price: Price,
    dispatch_eligible: bool,
    day_ahead: bool,
    factor: Decimal,
) -> Operation:
    """III.F.2.2.2.2.2, III.F.2.2.2.3(b) and III.F.2.2.2.4.2, with the losses of III.F.1(h)."""
    if metered_mw < ZERO and price > ZERO:
        return IDLE
    cost_mw = min(metered_mw, point.costed_mw)
    revenue_mw = cost_mw if dispatch_eligible or price < ZERO else metered_mw
    cost, revenue = _energy_cost(offer, cost_mw, day_ahead), _revenue(offer, revenue_mw, price, day_ahead)
    return Operation(ZERO, cost * factor, revenue * factor)


def storage_dard_interval(bid: EffectiveOffer, metered_mw: MW, point: EconomicPoint, price: Price) -> Operation:
    """III.F.2.2.2.2.A, III.F.2.2.2.3(c) and III.F.2.2.2.3.A."""
    mw = max(min(metered_mw, point.mw), ZERO)
    return Operation(ZERO, price * mw, -curves.cost(bid.curve, mw))


def unreleased_interval(metered_mw: MW, price: Price, factor: Decimal) -> Operation:
    """III.F.2.2.2.2.1(b)(ii)-(iii) and III.F.2.2.2.3.1: while ramping on or off, all output earns and none costs."""
    return Operation(ZERO, ZERO, metered_mw * price * factor)


def with_other_credits(operation: Operation, credits: Dollars, consumes: bool) -> Operation:
    """III.F.2.2.2.4 and III.F.2.2.2.3(c): opportunity credits and excess dispatch revenue count against the credit."""
    no_load_cost, energy_cost, revenue = operation
    if consumes:
        return Operation(no_load_cost, energy_cost - credits, revenue)
    return Operation(no_load_cost, energy_cost, revenue + credits)


def ramp_revenue(revenues: Iterable[Dollars], released: Instant, min_run_end: Instant) -> Spread:
    """III.F.2.2.2.4: the dollars earned while ramping on are shared equally over the Minimum Run Time."""
    return Spread(sum(revenues, ZERO), released, min_run_end)


def minimum_run_credit(nets: Sequence[Dollars]) -> Credit:
    """III.F.2.2.2.5(a) and III.F.2.2.2.7(a): the loss over one Commitment Period's part of the Minimum Run Time."""
    actual = sum(nets, ZERO)
    return Credit(max(ZERO, -actual), actual)


def post_minimum_run_credit(nets: Sequence[Dollars]) -> Credit:
    """III.F.2.2.2.5(b) and III.F.2.2.2.7(b): what was lost by running past the best moment to shut down."""
    accumulated = list(accumulate(nets, initial=ZERO))
    best, actual = max(accumulated), accumulated[-1]
    return Credit(best - actual, actual, best)


def _energy_cost(offer: EffectiveOffer, mw: MW, day_ahead: bool) -> Dollars:
    cost = curves.cost(offer.curve, mw)
    return cost - curves.cost(offer.curve, min(mw, offer.min_mw)) if day_ahead else cost


def _revenue(offer: EffectiveOffer, mw: MW, price: Price, day_ahead: bool) -> Dollars:
    """III.F.2.2.2.4.1 and III.F.2.2.2.8(b) leave out the revenue up to the minimum."""
    if offer.self_scheduled or day_ahead:
        up_to_minimum = min(mw, offer.min_mw) * price
        if offer.self_scheduled or up_to_minimum < ZERO:
            return mw * price - up_to_minimum
    return mw * price
