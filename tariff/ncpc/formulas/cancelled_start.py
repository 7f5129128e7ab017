"""Cancelled Start NCPC Credits: III.F.2.3.6."""

from typing import NamedTuple

from tallywatt.engine.money import ZERO, Dollars
from tallywatt.events.calendar import HOUR, MINUTE, Instant

_LONGEST_NOTIFICATION_MINUTES = 24 * 60
_LONGEST_WAIT_SECONDS = 10 * HOUR
_LATEST_ORDER_SECONDS = 2 * HOUR


class Start(NamedTuple):
    release: Instant
    start_up_minutes: int
    notification_minutes: int

    @property
    def synchronization(self) -> Instant:
        return self.release - self.start_up_minutes * MINUTE

    @property
    def notification(self) -> Instant:
        return self.synchronization - self.notification_minutes * MINUTE


class Credit(NamedTuple):
    amount: Dollars
    completed_seconds: int = 0


def self_schedule_window_end(cancelled: Instant, min_down_minutes: int | None) -> Instant:
    """III.F.2.3.6.1(c): the lesser of the Minimum Down Time and ten hours after the order."""
    wait = _LONGEST_WAIT_SECONDS if min_down_minutes is None else min_down_minutes * MINUTE
    return cancelled + min(wait, _LONGEST_WAIT_SECONDS)


def exclusion(start: Start, cancelled: Instant, self_scheduled_after: bool) -> str | None:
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


def credit(start_up_fee: Dollars, start: Start, cancelled: Instant) -> Credit:
    """III.F.2.3.6.2: the fee times the share of the Notification Time that was completed, at most all of it."""
    whole = start.notification_minutes * MINUTE
    completed = min(cancelled - start.notification, whole)
    return Credit(max(ZERO, start_up_fee * completed / whole) if whole else start_up_fee, completed)
