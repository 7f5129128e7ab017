"""The time that counts as now."""

from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant, instant
from tallywatt.events.catalog.control import ClockTicked


def latest_tick(clock: Book) -> Instant | None:
    ticks = (fact.value.at for fact in clock.records(ClockTicked).values() if not fact.event.retracted)
    latest = max(ticks, default=None)
    return None if latest is None else instant(latest)
