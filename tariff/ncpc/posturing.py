"""Real-Time Posturing NCPC Credits: III.F.2.3.9. A Limited Energy Resource's is in `limited_energy`."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents, figure
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, describe, instant, intervals_of
from tallywatt.events.catalog.operations import ResourcePostured
from tallywatt.tariff.market import curves, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.curves import Curve
from tallywatt.tariff.market.effective_offer import Offer, in_place
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.runs import runs_on
from tallywatt.tariff.market.schedule import Schedule, as_scheduled, min_run_minutes
from tallywatt.tariff.ncpc import limited_energy
from tallywatt.tariff.ncpc.apportionment import Apportioned, dollars
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.entry import Determinants, enter, was_scheduled
from tallywatt.tariff.ncpc.lines import POSTURING
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.start_up import Spread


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


@resource_rule(enters=[POSTURING], posts=[limited_energy.SHARED_FUEL], when=was_scheduled)
@kept()
def settle(sheet: Sheet) -> None:
    asset, schedule = sheet.get(Asset), sheet.get(Schedule)
    posturings = schedule.posturings
    # A Postured storage DARD is paid through its dispatch credit: III.F.2.2.1(b)(iv).
    if not posturings or asset.consumes:
        return
    evidence = Evidence(asset.evidence, schedule.evidence, sheet.get(DayConditions).evidence)
    if any(limited_energy.is_limited(sheet, one) for one in posturings):
        limited_energy.settle(sheet, posturings, evidence)
        return
    hours = {
        hour: during
        for hour in asset.day.hours
        if (during := [one for one in posturings if instant(one.start) < hour + HOUR and hour < instant(one.end)])
    }
    results: dict[Instant, tuple[Result, Result]] = {}
    for hour, during in hours.items():
        if not sheet.is_past(hour + HOUR):
            evidence.mark_provisional()
        elif result := postured_hour(sheet, hour, during, evidence):
            results[hour] = result
    amounts: Apportioned = {(hour, hours[hour][0].reasons): credit(*both) for hour, both in results.items()}
    enter(sheet, POSTURING, amounts, hours, evidence, partial(_working, results), partial(_determinants, results))


def postured_hour(
    sheet: Sheet, hour: Instant, during: Sequence[ResourcePostured], evidence: Evidence
) -> tuple[Result, Result] | None:
    """The hour as it would have been and as it was, if all its inputs are known."""
    asset, book, conditions = sheet.get(Asset), sheet.get(OfferBook), sheet.get(DayConditions)
    intervals, offers = intervals_of(hour), book.real_time(hour)
    prices = readings.real_time_prices(sheet, asset.day).values
    readings.need(sheet, evidence, readings.meter, intervals)
    readings.need(sheet, evidence, readings.real_time_prices, intervals)
    book.need(evidence, "real_time", (hour,))
    offline = [at for at in intervals if any(one.offline and at in one.intervals() for one in during)]
    known = []
    for at in intervals:
        metered = readings.metered_mw(sheet, at)
        if metered is None or at not in prices or not offers:
            return None
        factor = loss_factor(asset.losses, metered, conditions.at(at).net_supply_mw)
        known.append(Actual(metered, prices[at], None if at in offline else in_place(offers, at).curve, factor))
    when_postured = in_place(offers, instant(during[0].issued_at or during[0].start))
    fees = _offline_fees(sheet, during[0], when_postured, offline, evidence) if offline else ZERO
    curve, limits = offer_used(when_postured, in_place(offers, hour)), in_place(offers, hour).terms
    price = sum((one.price for one in known), ZERO) / INTERVALS_PER_HOUR
    min_mw, max_mw = (limits.eco_min_mw, limits.eco_max_mw) if limits.available else (ZERO, ZERO)
    return estimated(curve, min_mw, max_mw, price, fees, loss_factor(asset.losses)), actual(known)


def _offline_fees(
    sheet: Sheet, postured: ResourcePostured, offer: Offer, offline: Sequence[Instant], evidence: Evidence
) -> Dollars:
    """With no commitment to go by, the start would have been for the time Postured."""
    asset = sheet.get(Asset)
    spread = Spread(offer.start_up_fees.cold, instant(postured.start), instant(postured.end))
    for run in runs_on(sheet, partial(as_scheduled, sheet, evidence), partial(min_run_minutes, sheet), evidence):
        if run.start <= offline[-1] and offline[0] < run.end:
            fee: Decimal = getattr(offer.start_up_fees, run.first.temperature)
            spread = Spread(fee, run.start, run.fee_end)
    apportioned = dollars(spread.rate * sum(spread.start <= at < spread.end for at in offline))
    no_load_cost = ZERO if asset.kind == "demand_response" else dollars(offer.no_load_fee * len(offline))
    fast_start = limited_energy.is_fast_start(sheet, postured, evidence)
    return offline_fees(fast_start, spread.amount, apportioned, no_load_cost)


def _determinants(results: Mapping[Instant, tuple[Result, Result]]) -> Determinants:
    return {
        hour: {"best_net": cents(would_have.revenue - would_have.cost), "actual_net": cents(did.revenue - did.cost)}
        for hour, (would_have, did) in results.items()
    }


def _working(results: Mapping[Instant, tuple[Result, Result]]) -> Working:
    def margin(result: Result) -> str:
        return f"({figure(cents(result.revenue))} − {figure(cents(result.cost))} at {figure(result.mw)} MW)"

    parts = [
        Working(
            describe(hour, hour + HOUR),
            cents(credit(would_have, did)),
            "III.F.2.3.9.8",
            f"max(0, estimated revenue less cost {margin(would_have)} − actual {margin(did)})",
        )
        for hour, (would_have, did) in results.items()
    ]
    formula = "" if parts else "No Postured hour has ended with its offer, readings and prices known"
    return Working("Real-Time Posturing NCPC Credit", None, "III.F.2.3.9", formula, parts)
