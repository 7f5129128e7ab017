"""Each interval's cost and revenue for the commitment credit: III.F.2.2.2.2 to III.F.2.2.2.4. Rates in $/h."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.orders import Reasons
from tallywatt.tariff.ncpc import dispatch
from tallywatt.tariff.ncpc.intervals import Followed, OnLine, followed
from tallywatt.tariff.ncpc.lines import COMMITMENT
from tallywatt.tariff.ncpc.lost_opportunity import lost_opportunity_credits
from tallywatt.tariff.ncpc.rapid_response import rapid_response_credits
from tallywatt.tariff.ncpc.real_time import RealTime


class CommittedInterval(Struct, frozen=True, gc=False):
    """Before any Start-Up Fee. For a DARD, `energy_cost` is at the price, and `revenue` is its bid."""

    start: Instant
    reasons: Reasons
    no_load_cost: Dollars = ZERO
    energy_cost: Dollars = ZERO
    revenue: Dollars = ZERO
    takes_start_up_fee: bool = False
    takes_restart_fee: bool = False
    on_line: OnLine | None = None


class Costs(NamedTuple):
    no_load: Dollars = ZERO
    energy: Dollars = ZERO
    revenue: Dollars = ZERO


def generator_interval(one: OnLine) -> Costs:
    """III.F.2.2.2.2.1, III.F.2.2.2.3(a), III.F.2.2.2.3.3, III.F.2.2.2.4 and III.F.2.2.2.8(a)-(b), once released."""
    metered_mw, point = one.metered_mw, one.point
    capped = metered_mw > point.mw and (one.price < ZERO or dispatch.is_eligible(one))
    return Costs(
        no_load=ZERO if one.stance.day_ahead else one.offer.no_load_fee,
        energy=_energy_cost(one, min(metered_mw, point.costed_mw)),
        revenue=_revenue(one, point.mw if capped else metered_mw),
    )


def demand_response_interval(one: OnLine) -> Costs:
    """III.F.2.2.2.2.2, III.F.2.2.2.3(b) and III.F.2.2.2.4.2, with the losses of III.F.1(h)."""
    if one.metered_mw < ZERO and one.price > ZERO:
        return Costs()
    cost_mw = min(one.metered_mw, one.point.costed_mw)
    revenue_mw = cost_mw if one.price < ZERO or dispatch.is_eligible(one) else one.metered_mw
    return Costs(energy=_energy_cost(one, cost_mw) * one.factor, revenue=_revenue(one, revenue_mw) * one.factor)


def storage_dard_interval(one: OnLine) -> Costs:
    """III.F.2.2.2.2.A, III.F.2.2.2.3(c) and III.F.2.2.2.3.A."""
    mw = max(min(one.metered_mw, one.point.mw), ZERO)
    return Costs(energy=one.price * mw, revenue=-curves.cost(one.offer.curve, mw))


def unreleased_revenue(metered_mw: MW, price: Price, factor: Decimal) -> Dollars:
    """III.F.2.2.2.2.1(b)(ii)-(iii) and III.F.2.2.2.3.1: while ramping on or off, all output earns and none costs."""
    return metered_mw * price * factor


def committed_interval(one: OnLine, other_credits: Dollars) -> CommittedInterval:
    """III.F.2.2.2.4 and III.F.2.2.2.3(c): opportunity credits and excess dispatch revenue count against the credit."""
    reasons = one.stance.reasons or (one.instruction.reasons if one.instruction else ())
    if one.conditions.no_commitment_credit:
        return CommittedInterval(one.start, reasons, on_line=one)
    consumes, demand_response = one.traits.consumes, one.traits.kind == "demand_response"
    formula = storage_dard_interval if consumes else demand_response_interval if demand_response else generator_interval
    costs, takes_fee = formula(one), one.metered_mw >= ZERO or not demand_response
    return CommittedInterval(
        one.start,
        reasons,
        no_load_cost=costs.no_load,
        energy_cost=costs.energy - other_credits if consumes else costs.energy,
        revenue=costs.revenue if consumes else costs.revenue + other_credits,
        takes_start_up_fee=takes_fee and not one.stance.day_ahead,
        takes_restart_fee=takes_fee,
        on_line=one,
    )


def _energy_cost(one: OnLine, mw: MW) -> Dollars:
    cost = curves.cost(one.offer.curve, mw)
    return cost - curves.cost(one.offer.curve, min(mw, one.offer.min_mw)) if one.stance.day_ahead else cost


def _revenue(one: OnLine, mw: MW) -> Dollars:
    """III.F.2.2.2.4.1 and III.F.2.2.2.8(b) leave out the revenue up to the minimum."""
    if one.offer.self_scheduled or (one.stance.day_ahead and min(mw, one.offer.min_mw) * one.price < ZERO):
        return (mw - min(mw, one.offer.min_mw)) * one.price
    return mw * one.price


def committed_intervals(sheet: Sheet) -> Mapping[Instant, tuple[CommittedInterval | None, ...]]:
    """By hour, with None for an interval that is not on line with its inputs known."""
    paid = sheet.get(dispatch.dispatch_credits).values
    forgone = sheet.get(lost_opportunity_credits).values, sheet.get(rapid_response_credits).values

    def less_other_credits(one: OnLine) -> CommittedInterval:
        at = one.start
        excess = max(ZERO, paid[at].revenue - paid[at].cost) if at in paid and not one.traits.consumes else ZERO
        return committed_interval(one, sum([credits[at].amount for credits in forgone if at in credits], excess))

    series: Followed[CommittedInterval] = sheet.get(followed, COMMITMENT, sheet.get(RealTime).intervals)
    series.update(less_other_credits)
    return series.by_hour()
