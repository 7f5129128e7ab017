"""Cancelled Start NCPC Credits: III.F.2.3.6. One belongs to the day and hour for which the start was scheduled."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Instant, days_between, describe, hour_of
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import designations, effective_offer, orders, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment, Orders, StartTimes
from tallywatt.tariff.market.readings import next_boundary
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.market.self_schedules import is_self_scheduled
from tallywatt.tariff.ncpc.apportionment import Apportioned
from tallywatt.tariff.ncpc.entry import enter, was_scheduled, without_revenue
from tallywatt.tariff.ncpc.lines import CANCELLED_START

_LONGEST_NOTIFICATION_MINUTES = 24 * 60
_LONGEST_WAIT_SECONDS = 10 * HOUR
_LATEST_ORDER_SECONDS = 2 * HOUR


def self_schedule_window_end(cancelled: Instant, min_down_minutes: int | None) -> Instant:
    """III.F.2.3.6.1(c): the lesser of the Minimum Down Time and ten hours after the order."""
    wait = _LONGEST_WAIT_SECONDS if min_down_minutes is None else min_down_minutes * MINUTE
    return cancelled + min(wait, _LONGEST_WAIT_SECONDS)


def exclusion(start: StartTimes, cancelled: Instant, self_scheduled_after: bool) -> str | None:
    """III.F.2.3.6.1(a)-(d): why a start that was cancelled before it synchronized earns nothing, if so."""
    if cancelled < start.notification:
        return "(a) it was cancelled before its Notification Time began"
    if start.notification_minutes >= _LONGEST_NOTIFICATION_MINUTES:
        return "(b) its Notification Time is 24 hours or more"
    if self_scheduled_after:
        return "(c) it came on line for a Self-Schedule soon after the order"
    if cancelled > start.synchronization + _LATEST_ORDER_SECONDS:
        return "(d) it was more than two hours late to synchronize"
    return None


def credit(start_up_fee: Dollars, start: StartTimes, cancelled: Instant) -> tuple[Dollars, int]:
    """III.F.2.3.6.2: the fee times the share of the Notification Time that was completed, and the seconds completed."""
    whole = start.notification_minutes * MINUTE
    completed = min(cancelled - start.notification, whole)
    return max(ZERO, start_up_fee * completed / whole) if whole else start_up_fee, completed


class Outcome(NamedTuple):
    commitment: Commitment
    why_not: str = ""
    amount: Dollars = ZERO
    fee: Dollars = ZERO
    completed_seconds: int = 0
    notification_minutes: int = 0


@resource_rule(enters=[CANCELLED_START], when=was_scheduled)
@kept()
def settle(sheet: Sheet) -> None:
    asset = sheet.get(Asset)
    if asset.consumes or not designations.earns_commitment_credit(asset.kind):
        return
    cancelled = [
        (commitment, commitment.cancelled_at)
        for commitment in sheet.get(Orders, asset.day).issued
        if commitment.cancelled_at is not None and commitment.start >= asset.day.start
    ]
    schedule = sheet.get(Schedule)
    if not (cancelled or schedule.unmatched):
        return
    evidence = Evidence(asset.evidence, schedule.orders_evidence)
    outcomes = [_outcome(sheet, commitment, at, evidence) for commitment, at in cancelled]
    amounts: Apportioned = {}
    for outcome in outcomes:
        key = (hour_of(outcome.commitment.start), outcome.commitment.reasons)
        amounts[key] = amounts.get(key, ZERO) + outcome.amount
    hours = [*(hour for hour, _ in amounts), *map(hour_of, schedule.unmatched)]
    enter(
        sheet, CANCELLED_START, amounts, hours, evidence, partial(_working, outcomes), partial(without_revenue, amounts)
    )


def _outcome(sheet: Sheet, commitment: Commitment, cancelled: Instant, evidence: Evidence) -> Outcome:
    asset, book = sheet.get(Asset), sheet.get(OfferBook)
    if why_not := _no_start_lost(sheet, commitment, cancelled, evidence):
        return Outcome(commitment, why_not)
    start = commitment.start
    market = commitment.market if book.day_ahead(start) else "real_time"
    book.need(evidence, market, (hour_of(start),))
    offers = orders.offers_at_start(sheet, commitment, start)
    if not offers:
        return Outcome(commitment, "its offer is missing")
    terms = effective_offer.in_place(offers, commitment.decided).terms
    temperature = orders.temperature(sheet, commitment, start, evidence)
    fee = effective_offer.start_up_fee(offers, commitment.decided, cancelled, temperature)
    # III.F.1(a)(iv) and (v): a day-ahead start, too, is paid no more than the real-time offer asks.
    real_time = book.real_time(start)
    if (standing := effective_offer.in_place(real_time, commitment.decided).terms).available and standing.blocks:
        book.cite(evidence, "real_time", (hour_of(start),))
        fee = min(fee, effective_offer.start_up_fee(real_time, commitment.decided, cancelled, temperature))
    if fee and terms.notification_minutes is None:
        words = f"notification_minutes in the offer_submitted of {asset.resource}"
        evidence.miss(Wanted(OfferSubmitted, asset.resource, words), (hour_of(start), hour_of(start) + HOUR))
        return Outcome(commitment, "its offer gives no Notification Time")
    timing = orders.start_times(sheet, commitment)
    why_not = exclusion(timing, cancelled, False)
    if not why_not and fee and asset.kind != "demand_response":
        window_end = self_schedule_window_end(cancelled, terms.min_down_minutes)
        why_not = exclusion(timing, cancelled, _self_schedules(sheet, cancelled, window_end, evidence))
    if why_not:
        return Outcome(commitment, why_not)
    amount, completed_seconds = credit(fee, timing, cancelled)
    if amount < fee and terms.start_up_minutes is None:
        evidence.notice(f"Assumed for {asset.resource}: no Start-Up Time, as its offer has no start_up_minutes.")
    return Outcome(commitment, "", amount, fee, completed_seconds, timing.notification_minutes)


def _no_start_lost(sheet: Sheet, commitment: Commitment, cancelled: Instant, evidence: Evidence) -> str | None:
    start = commitment.start
    if commitment.self_scheduled or is_self_scheduled(sheet, commitment.market, start, evidence):
        return "it was not pool-scheduled"
    if orders.is_scheduled(sheet, start - 1, evidence):
        return "it only extended another commitment"
    if orders.synchronized(sheet, commitment, cancelled, evidence):
        return "the resource had already started"
    if any(piece.start <= start < piece.end for piece in sheet.get(Schedule).pieces):
        return "another commitment kept the start"
    first = sheet.get(Orders, sheet.day).covering(start)[0]
    return None if first == commitment else "another commitment named the same start"


def _self_schedules(sheet: Sheet, start: Instant, end: Instant, evidence: Evidence) -> bool:
    """Whether the resource came on line for a Self-Schedule between two times."""
    due = sheet.due_until(end)
    if due < end:
        evidence.mark_provisional()
    for day in days_between(start, end + 1):
        evidence.include(sheet.get(Orders, day).evidence)
        own = [one for one in sheet.get(Orders, day).issued if one.self_scheduled and not one.cancelled_at]
        if any(start < one.start and orders.start_times(sheet, one).synchronization <= due for one in own):
            return True
    return any(
        (readings.metered_mw(sheet, at) or 0) > 0 >= (readings.metered_mw(sheet, at - INTERVAL) or 0)
        and is_self_scheduled(sheet, "real_time", at, evidence)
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
