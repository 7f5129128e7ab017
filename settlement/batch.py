"""Settlement of a fixed set of events, in memory."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from tallywatt.events.base import BookKey, Event
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.control import CLOCK
from tallywatt.events.errors import BadInput
from tallywatt.settlement.clock import latest_tick
from tallywatt.settlement.engine import evaluate, settling_order, units_opened_by
from tallywatt.settlement.intake import check
from tallywatt.settlement.lines import Line, Scope
from tallywatt.settlement.statement import merged
from tallywatt.settlement.units import Posted, Unit


class Batch:
    """Files the events and settles every unit. It stays a `Source`, so that any unit can be run again to explain it."""

    def __init__(self, events: Iterable[Event], scope: Scope = "portfolio", now: Instant | None = None) -> None:
        self.scope = scope
        self.books: dict[BookKey, Book] = {}
        self._boards: dict[BookKey, dict[Unit, Sequence[Posted]]] = {}
        self._file(events)
        self._now = latest_tick(self.book(CLOCK)) if now is None else now
        units = {unit for key in self.books for unit in units_opened_by(key)}
        self._lines = {unit: self._settle(unit) for unit in sorted(units, key=settling_order)}

    def now(self) -> Instant | None:
        return self._now

    def book(self, key: BookKey) -> Book:
        return self.books.get(key) or Book(key)

    def board(self, key: BookKey) -> Mapping[Unit, Sequence[Posted]]:
        return self._boards.get(key, {})

    def periods(self) -> list[str]:
        return sorted({unit.period for unit in self._lines})

    def units(self, period: str) -> Mapping[Unit, Sequence[Line]]:
        return {unit: lines for unit, lines in self._lines.items() if unit.period == period}

    def lines(self) -> list[Line]:
        return merged(line for lines in self._lines.values() for line in lines)

    def _file(self, events: Iterable[Event]) -> None:
        books = self.books
        for event in events:
            check(event)
            for key in event.books():
                try:
                    books[key].unfolded.append(event)
                except KeyError:
                    books[key] = Book(key, (event,))

    def _settle(self, unit: Unit) -> list[Line]:
        sheet = evaluate(unit, self)
        for key, postings in sheet.postings.items():
            self._boards.setdefault(key, {})[unit] = [posted for posted, _ in postings]
        return [entry.line for entry in sheet.entries if entry.line.listed]


def known_by(events: Iterable[Event], as_of: datetime) -> Iterable[Event]:
    """The events that the log had taken by `as_of`. One with no stamp counts as known from the start."""
    if as_of.tzinfo is None:
        raise BadInput(f"{as_of.isoformat()} needs a UTC offset")
    return (event for event in events if (event.logged_at or event.recorded_at or as_of) <= as_of)
