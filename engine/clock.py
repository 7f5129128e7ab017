"""The time that counts as now."""

from collections.abc import Iterable

from tallywatt.events.base import Identity
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant, instant
from tallywatt.events.catalog.control import ClockTicked


def latest_tick(clock: Book) -> Instant | None:
    return _latest(clock, clock.records(ClockTicked))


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
