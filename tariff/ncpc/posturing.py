"""The line `ncpc.posturing`, by hour. A Limited Energy Resource's is worked out in `limited_energy`."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, describe, instant, intervals_of
from tallywatt.events.catalog.operations import ResourcePostured
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import Offer, in_place
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.runs import runs_on
from tallywatt.tariff.market.schedule import Schedule, laid_out
from tallywatt.tariff.ncpc import limited_energy, lines
from tallywatt.tariff.ncpc.apportionment import Apportioned, dollars
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.entry import enter
from tallywatt.tariff.ncpc.formulas import posturing
from tallywatt.tariff.ncpc.formulas.posturing import Actual, Result
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.start_up import Spread


def settle(sheet: Sheet) -> None:
    asset, schedule = sheet.get(Asset), sheet.get(Schedule)
    posturings = schedule.posturings(asset.day)
    # A Postured storage DARD is paid through its dispatch credit: III.F.2.2.1(b)(iv).
    if not posturings or asset.consumes:
        return
    evidence = Evidence(asset.evidence, laid_out(sheet).evidence, sheet.get(DayConditions).evidence)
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
        if not asset.is_due(hour + HOUR):
            evidence.mark_provisional()
        elif result := _hour(sheet, hour, during, evidence):
            results[hour] = result
    amounts: Apportioned = {(hour, hours[hour][0].reasons): posturing.credit(*both) for hour, both in results.items()}
    enter(sheet, lines.POSTURING, amounts, hours, evidence, partial(_working, results))


def _hour(
    sheet: Sheet, hour: Instant, during: Sequence[ResourcePostured], evidence: Evidence
) -> tuple[Result, Result] | None:
    """The hour as it would have been and as it was, if all its inputs are known."""
    asset, book, conditions = sheet.get(Asset), sheet.get(OfferBook), sheet.get(DayConditions)
    intervals, offers, prices = intervals_of(hour), book.real_time(hour), asset.real_time_prices(asset.day).values
    asset.need_meter(evidence, intervals)
    asset.need_real_time_prices(evidence, intervals)
    book.need(evidence, "real_time", (hour,))
    offline = [at for at in intervals if any(one.offline and at in one.intervals() for one in during)]
    actual = []
    for at in intervals:
        metered = asset.metered_mw(at)
        if metered is None or at not in prices or not offers:
            return None
        factor = loss_factor(asset.losses, metered, conditions.at(at).net_supply_mw)
        actual.append(Actual(metered, prices[at], None if at in offline else in_place(offers, at).curve, factor))
    when_postured = in_place(offers, instant(during[0].issued_at or during[0].start))
    fees = _offline_fees(sheet, during[0], when_postured, offline) if offline else ZERO
    curve, limits = posturing.offer_used(when_postured, in_place(offers, hour)), in_place(offers, hour).terms
    price = sum((one.price for one in actual), ZERO) / INTERVALS_PER_HOUR
    min_mw, max_mw = (limits.eco_min_mw, limits.eco_max_mw) if limits.available else (ZERO, ZERO)
    return posturing.estimated(curve, min_mw, max_mw, price, fees, loss_factor(asset.losses)), posturing.actual(actual)


def _offline_fees(sheet: Sheet, postured: ResourcePostured, offer: Offer, offline: Sequence[Instant]) -> Dollars:
    """With no commitment to go by, the start would have been for the time Postured."""
    asset, schedule = sheet.get(Asset), sheet.get(Schedule)
    spread = Spread(offer.start_up_fees.cold, instant(postured.start), instant(postured.end))
    for run in runs_on(asset.day, schedule.as_scheduled, schedule.min_run_minutes):
        if run.start <= offline[-1] and offline[0] < run.end:
            fee: Decimal = getattr(offer.start_up_fees, run.first.temperature)
            spread = Spread(fee, run.start, run.fee_end)
    apportioned = dollars(spread.rate * sum(spread.start <= at < spread.end for at in offline))
    no_load_cost = ZERO if asset.kind == "demand_response" else dollars(offer.no_load_fee * len(offline))
    fast_start = limited_energy.is_fast_start(sheet, postured)
    return posturing.offline_fees(fast_start, spread.amount, apportioned, no_load_cost)


def _working(results: Mapping[Instant, tuple[Result, Result]]) -> Working:
    def margin(result: Result) -> str:
        return f"({figure(cents(result.revenue))} − {figure(cents(result.cost))} at {figure(result.mw)} MW)"

    parts = [
        Working(
            describe(hour, hour + HOUR),
            cents(posturing.credit(would_have, did)),
            "III.F.2.3.9.8",
            f"max(0, estimated revenue less cost {margin(would_have)} − actual {margin(did)})",
        )
        for hour, (would_have, did) in results.items()
    ]
    formula = "" if parts else "No Postured hour has ended with its offer, readings and prices known"
    return Working("Real-Time Posturing NCPC Credit", None, "III.F.2.3.9", formula, parts)
