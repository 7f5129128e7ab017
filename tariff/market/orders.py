"""Commitments as the ISO issued them, and what each cancellation left of one."""

from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, day_of, describe, instant
from tallywatt.events.catalog.instructions import CommitmentCancelled, CommitmentIssued, Temperature, commitment_book
from tallywatt.events.catalog.operations import CondensingInstructed, ResourceStarted
from tallywatt.events.fields import Market
from tallywatt.tariff.market import effective_offer
from tallywatt.tariff.market.asset import Asset, interval_of, next_boundary
from tallywatt.tariff.market.effective_offer import Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.ncpc.apportionment import Reasons
from tallywatt.tariff.ncpc.formulas.cancelled_start import Start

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


class Orders:
    def __init__(self, sheet: Sheet) -> None:
        self._asset = sheet.get(Asset)
        self._offers = sheet.get(OfferBook)
        self._issued: dict[str, list[Commitment]] = {}
        self.issued_evidence = Evidence()  # All that the day-ahead credit needs of the orders.
        self.evidence = Evidence(self.issued_evidence)
        # When each of the day's orders to cancel an unknown commitment came.
        self.unmatched, doubts = sheet.get(_unmatched)
        self.evidence.include(doubts)

    def issued(self, day: Day) -> list[Commitment]:
        """Those that touch the day, cancelled or not, earliest first."""
        if day.name not in self._issued:
            self._issued[day.name], issued, cancelled = self._asset.sheet.get(_issued, day)
            self.issued_evidence.include(issued)
            self.evidence.include(cancelled)
        return self._issued[day.name]

    def issued_for(self, at: Instant) -> list[Commitment]:
        return [commitment for commitment in self.issued(day_of(at)) if commitment.start <= at < commitment.end]

    def is_scheduled(self, at: Instant) -> bool:
        """Whether the resource was ever due to be on line at this time."""
        if self._asset.designation(at).starts_on_dispatch:
            return any(commitment.market == "real_time" for commitment in self.issued_for(at))
        return bool(self.issued_for(at) or self._asset.cleared_mw(at))

    def reports(self, day: Day) -> list[ResourceStarted]:
        return [self.evidence.use(fact) for fact in self._asset.records(ResourceStarted, day)]

    def offers_at_start(self, commitment: Commitment, start: Instant) -> Offers:
        """A day-ahead commitment was made on the day-ahead offer."""
        day_ahead = self._offers.day_ahead(start) if commitment.market == "day_ahead" else ()
        return day_ahead or self._offers.real_time(start)

    def temperature(self, commitment: Commitment, start: Instant) -> Temperature:
        condensing = (self.evidence.use(fact) for fact in self._asset.records(CondensingInstructed, day_of(start - 1)))
        switched = any(start - INTERVAL in episode.intervals() for episode in condensing)
        return effective_offer.temperature_at_start(commitment.temperature, switched)

    def timing(self, commitment: Commitment) -> Start:
        offers = self.offers_at_start(commitment, commitment.start)
        if not offers:
            return Start(commitment.start, 0, 0)
        terms = effective_offer.in_place(offers, commitment.decided).terms
        return Start(commitment.start, terms.start_up_minutes or 0, terms.notification_minutes or 0)

    def standing(self, commitment: Commitment) -> Commitment | None:
        """What is left after its cancellation: all up to the order if the resource ran, and else nothing."""
        cancelled = commitment.cancelled_at
        if cancelled is None:
            return commitment
        is_start = not self.is_scheduled(commitment.start - 1)
        if is_start and not self.synchronized(commitment, cancelled, self.evidence):
            return None
        until = next_boundary(cancelled)
        if until > commitment.start:
            return commitment._replace(end=min(commitment.end, until))
        if is_start:
            # One interval carries the fee. It must lie on a day that lists the commitment.
            at = max(until - INTERVAL, day_of(commitment.start).start)
            return commitment._replace(start=at, end=at + INTERVAL, aborted_release=commitment.start)
        return None

    def synchronized(self, commitment: Commitment, by: Instant, evidence: Evidence) -> bool:
        """Whether a start had synchronized by a time, or for demand response had ended its Notification Time."""
        asset, timing = self._asset, self.timing(commitment)
        if asset.kind == "demand_response":
            return by > timing.synchronization
        for report in self.reports(day_of(commitment.start)):
            if instant(report.scheduled_at) == commitment.start and (
                at := report.synchronized_at or report.released_at
            ):
                return instant(at) < by
        if by <= timing.synchronization:
            # Output that close to another commitment belongs to that one.
            before = interval_of(by) - INTERVAL
            ramping = by > min(timing.notification, timing.release - HOUR) and (asset.metered_mw(before) or 0) > 0
            if ramping:
                asset.need_meter(evidence, range(before, before + INTERVAL, INTERVAL))
            return ramping and not (self.is_scheduled(before) or self.is_scheduled(before - HOUR))
        first = interval_of(max(timing.synchronization, commitment.start - _LONGEST_START_UP_SECONDS))
        window = range(first, asset.due_until(min(next_boundary(by), commitment.end)), INTERVAL)
        readings = [asset.metered_mw(at) for at in window]
        if running := [at for at, mw in zip(window, readings, strict=True) if mw is not None and mw > 0]:
            asset.need_meter(evidence, range(running[0], running[0] + INTERVAL, INTERVAL))
            return True
        asset.need_meter(evidence, window)
        # With no reading to say otherwise, it was released when it was due.
        return by > commitment.start and all(mw is None for mw in readings)


@kept()
def _unmatched(sheet: Sheet) -> tuple[list[Instant], Evidence]:
    resource, times, evidence = sheet.unit.subject, [], Evidence()
    for fact in sheet.records(CommitmentCancelled, ("resource", resource, sheet.unit.period)):
        name, at = fact.value.commitment, instant(fact.value.at)
        if sheet.is_past(at) and not sheet.records(CommitmentIssued, commitment_book(resource, name)):
            evidence.use(fact)
            evidence.legacy_miss(f"commitment_issued {name} of {resource}, cancelled {describe(at)}")
            times.append(at)
    return times, evidence


@kept()
def _issued(sheet: Sheet, day: Day) -> tuple[list[Commitment], Evidence, Evidence]:
    """With the evidence that the Day-Ahead Energy Market could have known, and that of all the cancellations."""
    issued, cancelled, commitments = Evidence(), Evidence(), []
    for event in map(issued.use, sheet.records(CommitmentIssued, ("resource", sheet.unit.subject, day.name))):
        orders = sheet.records(CommitmentCancelled, commitment_book(event.resource, event.commitment))
        at = instant(cancelled.use(orders[0]).at) if orders else None
        if at is not None and at < day_of(instant(event.start)).start:
            issued.use(orders[0])
        commitments.append(_commitment(event, at if at is not None and sheet.is_past(at) else None))
    return sorted(commitments, key=precedence), issued, cancelled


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
