"""Commitments as the ISO issued them, and what each cancellation left of one.

A question about a time can reach into another day's orders, so each function cites what it used in `evidence`.
"""

from typing import NamedTuple, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Day, Instant, day_of, describe, hour_of, instant
from tallywatt.events.catalog.instructions import (
    CommitmentCancelled,
    CommitmentIssued,
    Temperature,
    commitment_book,
    reused_id,
)
from tallywatt.events.catalog.operations import CondensingInstructed, ResourceStarted
from tallywatt.events.facts import Fact, Wanted
from tallywatt.events.fields import Market, Reason
from tallywatt.tariff.market import effective_offer, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.readings import interval_of, next_boundary

Reasons: TypeAlias = tuple[Reason, ...]

_LONGEST_START_UP_SECONDS = 7 * 24 * HOUR


class Commitment(NamedTuple):
    start: Instant
    end: Instant
    market: Market
    decided: Instant
    name: str = ""  # Empty for cleared hours and offered Self-Schedules, which need no `commitment_issued`.
    issued_at: Instant | None = None
    temperature: Temperature = "cold"
    reasons: Reasons = ()
    self_scheduled: bool = False
    cancelled_at: Instant | None = None
    # Only for a start that was called off between synchronization and release: when the release was due.
    aborted_release: Instant | None = None
    # The ISO named no period, so it is the Minimum Run Time for a start, and then an hour at a time.
    implicit: bool = False


class StartTimes(NamedTuple):
    """A start runs from notification, through synchronization, to release for dispatch."""

    release: Instant
    start_up_minutes: int
    notification_minutes: int

    @property
    def synchronization(self) -> Instant:
        return self.release - self.start_up_minutes * MINUTE

    @property
    def notification(self) -> Instant:
        return self.synchronization - self.notification_minutes * MINUTE


@kept()
class Orders:
    """The commitments that touch a day, cancelled or not, earliest first."""

    def __init__(self, sheet: Sheet, day: Day) -> None:
        self.issued_evidence = issued = Evidence()  # What the Day-Ahead Energy Market could have known.
        self.evidence = Evidence(issued)  # With the later cancellations.
        self.issued: list[Commitment] = []
        for fact in readings.records(sheet, CommitmentIssued, day):
            event = issued.use(fact)
            if fact.rivals and (words := reused_id(fact.rivals)):
                issued.miss(Wanted(CommitmentIssued, event.resource, words), day, conflict=True)
            cancellations = _cancellations(sheet, event, self.evidence)
            at = instant(self.evidence.use(cancellations[0]).at) if cancellations else None
            if at is not None and at < day_of(instant(event.start)).start:
                issued.use(cancellations[0])
            self.issued.append(_commitment(event, at if at is not None and sheet.is_past(at) else None))
        self.issued.sort(key=precedence)

    def covering(self, at: Instant) -> list[Commitment]:
        return [commitment for commitment in self.issued if commitment.start <= at < commitment.end]


def _cancellations(sheet: Sheet, issued: CommitmentIssued, evidence: Evidence) -> list[Fact[CommitmentCancelled]]:
    """An order names no market. Where each market uses the id on another day, it is for the one then outstanding."""
    book = commitment_book(issued.resource, issued.commitment)
    orders = sheet.records(CommitmentCancelled, book)
    namesakes = sheet.records(CommitmentIssued, book) if orders else []
    if not reused_id(fact.value for fact in namesakes):
        return orders
    at = evidence.use(orders[0]).at
    outstanding = [one for one in map(evidence.use, namesakes) if (one.issued_at or at) <= at < one.end]
    if words := reused_id(outstanding):
        evidence.miss(Wanted(CommitmentIssued, issued.resource, words), day_of(instant(issued.start)), conflict=True)
    return orders if any(one.market == issued.market for one in outstanding) else []


def issued_for(sheet: Sheet, at: Instant, evidence: Evidence) -> list[Commitment]:
    orders = sheet.get(Orders, day_of(at))
    evidence.include(orders.evidence)
    return orders.covering(at)


def is_scheduled(sheet: Sheet, at: Instant, evidence: Evidence) -> bool:
    """Whether the resource was ever due to be on line at this time."""
    orders = sheet.get(Orders, day_of(at))
    evidence.include(orders.issued_evidence)
    if sheet.get(Asset).designation(at).starts_on_dispatch:
        return any(commitment.market == "real_time" for commitment in orders.covering(at))
    return bool(orders.covering(at) or readings.cleared_mw(sheet, at))


def start_reports(sheet: Sheet, day: Day, evidence: Evidence) -> list[ResourceStarted]:
    return list(map(evidence.use, readings.records(sheet, ResourceStarted, day)))


def release_of(report: ResourceStarted) -> Instant:
    """The start of the first interval that counts as released."""
    scheduled = instant(report.scheduled_at)
    released = scheduled if report.released_at is None else interval_of(instant(report.released_at))
    return released if report.approved else max(released, scheduled)


def offers_at_start(sheet: Sheet, commitment: Commitment, start: Instant) -> Offers:
    """A day-ahead commitment was made on the day-ahead offer."""
    book = sheet.get(OfferBook)
    return (book.day_ahead(start) if commitment.market == "day_ahead" else ()) or book.real_time(start)


def temperature(sheet: Sheet, commitment: Commitment, start: Instant, evidence: Evidence) -> Temperature:
    condensing = map(evidence.use, readings.records(sheet, CondensingInstructed, day_of(start - 1)))
    switched = any(start - INTERVAL in episode.intervals() for episode in condensing)
    return effective_offer.temperature_at_start(commitment.temperature, switched)


def start_times(sheet: Sheet, commitment: Commitment) -> StartTimes:
    offers = offers_at_start(sheet, commitment, commitment.start)
    if not offers:
        return StartTimes(commitment.start, 0, 0)
    terms = effective_offer.in_place(offers, commitment.decided).terms
    return StartTimes(commitment.start, terms.start_up_minutes or 0, terms.notification_minutes or 0)


def standing(sheet: Sheet, commitment: Commitment, evidence: Evidence) -> Commitment | None:
    """What is left after its cancellation: all up to the order if the resource ran, and else nothing."""
    cancelled = commitment.cancelled_at
    if cancelled is None:
        return commitment
    is_start = not is_scheduled(sheet, commitment.start - 1, evidence)
    if is_start and not synchronized(sheet, commitment, cancelled, evidence):
        return None
    until = next_boundary(cancelled)
    if until > commitment.start:
        return commitment._replace(end=min(commitment.end, until))
    if is_start:
        # One interval carries the fee. It must lie on a day that lists the commitment.
        at = max(until - INTERVAL, day_of(commitment.start).start)
        return commitment._replace(start=at, end=at + INTERVAL, aborted_release=commitment.start)
    return None


def synchronized(sheet: Sheet, commitment: Commitment, by: Instant, evidence: Evidence) -> bool:
    """Whether a start had synchronized by a time, or for demand response had ended its Notification Time."""
    times = start_times(sheet, commitment)
    if sheet.get(Asset).kind == "demand_response":
        if not offers_at_start(sheet, commitment, commitment.start):
            sheet.get(OfferBook).need(evidence, "real_time", (hour_of(commitment.start),))
        return by > times.synchronization
    for report in start_reports(sheet, day_of(commitment.start), evidence):
        if instant(report.scheduled_at) == commitment.start and (at := report.synchronized_at or report.released_at):
            return instant(at) < by
    if by <= times.synchronization:
        before = interval_of(by) - INTERVAL
        if by <= min(times.notification, times.release - HOUR) or (readings.metered_mw(sheet, before) or 0) <= 0:
            return False
        readings.need(sheet, evidence, readings.meter, (before,))
        # Output that close to another commitment belongs to that one.
        return not (is_scheduled(sheet, before, evidence) or is_scheduled(sheet, before - HOUR, evidence))
    first = interval_of(max(times.synchronization, commitment.start - _LONGEST_START_UP_SECONDS))
    window = range(first, readings.ended_until(sheet, min(next_boundary(by), commitment.end)), INTERVAL)
    metered = [readings.metered_mw(sheet, at) for at in window]
    running = [at for at, mw in zip(window, metered, strict=True) if mw is not None and mw > 0]
    readings.need(sheet, evidence, readings.meter, running[:1] or window)
    # With no reading to say otherwise, it was released when it was due.
    return bool(running) or (by > commitment.start and all(mw is None for mw in metered))


def unmatched_cancellations(sheet: Sheet, evidence: Evidence) -> list[Instant]:
    """When each of the day's orders to cancel an unknown commitment came."""
    resource, times = sheet.unit.subject, []
    for fact in readings.records(sheet, CommitmentCancelled, sheet.day):
        name, at = fact.value.commitment, instant(fact.value.at)
        if sheet.is_past(at) and not sheet.records(CommitmentIssued, commitment_book(resource, name)):
            evidence.use(fact)
            words = f"commitment_issued {name} of {resource}, cancelled {describe(at)}"
            evidence.miss(Wanted(CommitmentIssued, resource, words), sheet.day)
            times.append(at)
    return times


def check_start_reports(sheet: Sheet, evidence: Evidence) -> None:
    """A report of how a start went shows that a commitment was due to begin then."""
    resource = sheet.unit.subject
    for at in (instant(report.scheduled_at) for report in start_reports(sheet, sheet.day, evidence)):
        if not (issued_for(sheet, at, evidence) or readings.cleared_mw(sheet, at)):
            words = f"commitment_issued of {resource} for the resource_started at {describe(at)}"
            evidence.miss(Wanted(CommitmentIssued, resource, words), day_of(at))


def _commitment(event: CommitmentIssued, cancelled_at: Instant | None) -> Commitment:
    start = instant(event.start)
    issued_at = None if event.issued_at is None else instant(event.issued_at)
    # A commitment was decided before it was cancelled, so no later offer can be the one that it was made on.
    latest_decision = min(start, cancelled_at or start)
    return Commitment(
        start,
        instant(event.end),
        event.market,
        latest_decision if issued_at is None else issued_at,
        event.commitment,
        issued_at,
        event.temperature,
        event.reasons,
        event.self_scheduled,
        cancelled_at,
    )


def precedence(commitment: Commitment) -> tuple[Instant, Market, bool, Instant, str]:
    """Where commitments overlap, an interval belongs to the one that began first, and day-ahead wins a tie."""
    return commitment.start, commitment.market, not commitment.name, commitment.decided, commitment.name
