"""The line `ncpc.cancelled_start`. It belongs to the day and hour for which the start was scheduled."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import INTERVAL, MINUTE, Instant, days_between, describe, hour_of
from tallywatt.tariff.market import designations, effective_offer
from tallywatt.tariff.market.asset import Asset, next_boundary
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment, Orders
from tallywatt.tariff.market.schedule import Schedule, laid_out
from tallywatt.tariff.ncpc import lines
from tallywatt.tariff.ncpc.apportionment import Apportioned
from tallywatt.tariff.ncpc.entry import enter
from tallywatt.tariff.ncpc.formulas import cancelled_start


class Outcome(NamedTuple):
    commitment: Commitment
    why_not: str = ""
    amount: Dollars = ZERO
    fee: Dollars = ZERO
    completed_seconds: int = 0
    notification_minutes: int = 0


def settle(sheet: Sheet) -> None:
    asset, orders = sheet.get(Asset), sheet.get(Orders)
    if asset.consumes or not designations.earns_commitment_credit(asset.kind):
        return
    cancelled = [
        (commitment, commitment.cancelled_at)
        for commitment in orders.issued(asset.day)
        if commitment.cancelled_at is not None and commitment.start >= asset.day.start
    ]
    if not (cancelled or orders.unmatched):
        return
    laid_out(sheet)  # So that the evidence of the orders covers whether each start took place.
    evidence = Evidence(asset.evidence, orders.evidence)
    outcomes = [_outcome(sheet, commitment, at, evidence) for commitment, at in cancelled]
    amounts: Apportioned = {}
    for outcome in outcomes:
        key = (hour_of(outcome.commitment.start), outcome.commitment.reasons)
        amounts[key] = amounts.get(key, ZERO) + outcome.amount
    hours = [*(hour for hour, _ in amounts), *map(hour_of, orders.unmatched)]
    enter(sheet, lines.CANCELLED_START, amounts, hours, evidence, partial(_working, outcomes))


def _outcome(sheet: Sheet, commitment: Commitment, cancelled: Instant, evidence: Evidence) -> Outcome:
    asset, orders, book = sheet.get(Asset), sheet.get(Orders), sheet.get(OfferBook)
    if why_not := _no_start_lost(sheet, commitment, cancelled, evidence):
        return Outcome(commitment, why_not)
    start = commitment.start
    market = commitment.market if book.day_ahead(start) else "real_time"
    book.need(evidence, market, (hour_of(start),))
    offers = orders.offers_at_start(commitment, start)
    if not offers:
        return Outcome(commitment, "its offer is missing")
    terms = effective_offer.in_place(offers, commitment.decided).terms
    fee = effective_offer.start_up_fee(offers, commitment.decided, cancelled, orders.temperature(commitment, start))
    if fee and terms.notification_minutes is None:
        evidence.legacy_miss(f"notification_minutes in the offer_submitted of {asset.resource}")
        return Outcome(commitment, "its offer gives no Notification Time")
    timing = orders.timing(commitment)
    why_not = cancelled_start.exclusion(timing, cancelled, False)
    if not why_not and fee and asset.kind != "demand_response":
        window_end = cancelled_start.self_schedule_window_end(cancelled, terms.min_down_minutes)
        why_not = cancelled_start.exclusion(timing, cancelled, _self_schedules(sheet, cancelled, window_end, evidence))
    if why_not:
        return Outcome(commitment, why_not)
    credit = cancelled_start.credit(fee, timing, cancelled)
    return Outcome(commitment, "", credit.amount, fee, credit.completed_seconds, timing.notification_minutes)


def _no_start_lost(sheet: Sheet, commitment: Commitment, cancelled: Instant, evidence: Evidence) -> str | None:
    orders, start = sheet.get(Orders), commitment.start
    if commitment.self_scheduled or sheet.get(Schedule).self_scheduled(commitment.market, start):
        return "it was not pool-scheduled"
    if orders.is_scheduled(start - 1):
        return "it only extended another commitment"
    if orders.synchronized(commitment, cancelled, evidence):
        return "the resource had already started"
    if sheet.get(Schedule).piece_at(start):
        return "another commitment kept the start"
    return None if orders.issued_for(start)[0] == commitment else "another commitment named the same start"


def _self_schedules(sheet: Sheet, start: Instant, end: Instant, evidence: Evidence) -> bool:
    """Whether the resource came on line for a Self-Schedule between two times."""
    asset, orders, schedule = sheet.get(Asset), sheet.get(Orders), sheet.get(Schedule)
    due = sheet.due_until(end)
    if due < end:
        evidence.mark_provisional()
    for day in days_between(start, end + 1):
        for one in orders.issued(day):
            if (
                one.self_scheduled
                and not one.cancelled_at
                and start < one.start
                and orders.timing(one).synchronization <= due
            ):
                return True
    return any(
        (asset.metered_mw(at) or 0) > 0 >= (asset.metered_mw(at - INTERVAL) or 0)
        and schedule.self_scheduled("real_time", at)
        for at in range(next_boundary(start), due, INTERVAL)
    )


def _working(outcomes: Sequence[Outcome]) -> Working:
    formula = "" if outcomes else "The commitment that was cancelled is not known"
    return Working("Cancelled Start NCPC Credit", None, "III.F.2.3.6", formula, list(map(_start, outcomes)))


def _start(outcome: Outcome) -> Working:
    label = f"Commitment {outcome.commitment.name}, due {describe(outcome.commitment.start)}"
    if outcome.why_not:
        return Working(label, ZERO, "III.F.2.3.6.1", f"Not eligible: {outcome.why_not}")
    minutes = figure(Dollars(outcome.completed_seconds) / MINUTE)
    formula = (
        f"Start-Up Fee {figure(outcome.fee)} × {minutes} of {outcome.notification_minutes} minutes of notification"
    )
    return Working(label, cents(outcome.amount), "III.F.2.3.6.2", formula)
