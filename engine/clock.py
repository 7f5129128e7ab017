"""The time that counts as now.

It comes from the log, so that a replay sees the same. With no clock there, every interval counts as past. The wall
clock then changes no amount, and only keeps a period that has not really ended from being final.
"""

import time
from collections.abc import Iterable

from msgspec import structs

from tallywatt.engine.lines import Line
from tallywatt.events.base import Identity
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant, instant
from tallywatt.events.catalog.control import ClockTicked


def latest_tick(clock: Book) -> Instant | None:
    return _latest(clock, clock.records(ClockTicked))


def wall_clock() -> Instant:
    """For the commands and the server, which hand it in. No rule may call this."""
    return int(time.time())


def unended(line: Line) -> Line:
    """A line of a period that has not ended by the wall clock. A zero stays off the statement."""
    if line.amount and line.quality.status == "final":
        return structs.replace(line, quality=structs.replace(line.quality, status="provisional"))
    return line


class Clock:
    """`latest_tick` of a book that grows, without going through years of ticks at each new one."""

    def __init__(self) -> None:
        self._book: Book | None = None
        self._count = 0
        self._now: Instant | None = None

    def now(self, clock: Book) -> Instant | None:
        new = clock.events[self._count :]
        if clock is not self._book or any(tick.retracted for tick in new):
            self._now = latest_tick(clock)
        elif (latest := _latest(clock, (tick.identity() for tick in new))) is not None:
            self._now = max(latest, self._now or latest)
        self._book, self._count = clock, len(clock.events)
        return self._now


def _latest(clock: Book, identities: Iterable[Identity]) -> Instant | None:
    facts = map(clock.records(ClockTicked).__getitem__, identities)
    latest = max((fact.value.at for fact in facts if not fact.event.retracted), default=None)
    return None if latest is None else instant(latest)
