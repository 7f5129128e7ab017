"""Settlement of a fixed set of events."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from tallywatt.engine.clock import latest_tick
from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.lines import Line, Scope, merged
from tallywatt.engine.registry import Registry
from tallywatt.engine.sheet import Common
from tallywatt.engine.shelves import DiskShelves, MemoryShelves, Shelves, shelve
from tallywatt.engine.units import RESOURCE_STEP, Posted, Unit
from tallywatt.events.base import BookKey, Event
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.control import CLOCK
from tallywatt.events.codec import Decoded
from tallywatt.events.errors import BadInput

EVENTS_IN_MEMORY = 100_000


class Result(NamedTuple):
    lines: list[Line]
    postings: dict[BookKey, list[Posted]]


class Inputs:
    """The `Source` of a batch."""

    def __init__(
        self, rules: Registry, shelves: Shelves, scope: Scope, now: Instant | None, wall_clock: Instant | None = None
    ) -> None:
        self.rules = rules
        self.scope = scope
        self.shelves = shelves
        self._now = latest_tick(shelves.book(CLOCK)) if now is None else now
        self._wall_clock = wall_clock if self._now is None else None
        self._boards: dict[BookKey, dict[Unit, Sequence[Posted]]] = {}
        self._common: Common = {}

    def now(self) -> Instant | None:
        return self._now

    def wall_clock(self) -> Instant | None:
        return self._wall_clock

    def book(self, key: BookKey) -> Book:
        return self.shelves.book(key)

    def board(self, key: BookKey) -> Mapping[Unit, Sequence[Posted]]:
        return self._boards.get(key, {})

    def result(self, unit: Unit) -> Result:
        sheet = evaluate(unit, self, common=self._common)
        postings = {key: [posted for posted, _ in posts] for key, posts in sheet.postings.items()}
        lines = [entry.line for entry in sheet.entries if entry.line.listed]
        sheet.discard()
        return Result(lines, postings)


class Batch(Inputs):
    """Settles every unit of events that have passed `intake`. Any unit can then be run again to explain it."""

    def __init__(
        self,
        rules: Registry,
        events: Iterable[Event] | DiskShelves,
        scope: Scope = "portfolio",
        now: Instant | None = None,
        wall_clock: Instant | None = None,
    ) -> None:
        super().__init__(rules, events if isinstance(events, DiskShelves) else _filed(events), scope, now, wall_clock)
        units = {unit for key in self.shelves.filed() for unit in rules.units_opened_by(key) if self._needs(unit)}
        # Each resource's days in turn, since a day reads its neighbours and their books are then still open.
        resources = sorted(unit for unit in units if unit.step == RESOURCE_STEP)
        self._lines: dict[str, dict[Unit, list[Line]]] = {}
        for unit, result in zip(resources, self._resource_results(resources), strict=True):
            self._take(unit, result)
        for unit in sorted(units.difference(resources), key=rules.settling_order):
            self._take(unit, self.result(unit))

    def periods(self) -> list[str]:
        return sorted(self._lines)

    def units(self, period: str) -> Mapping[Unit, Sequence[Line]]:
        return self._lines.get(period, {})

    def lines(self) -> list[Line]:
        return merged(line for units in self._lines.values() for lines in units.values() for line in lines)

    def _needs(self, unit: Unit) -> bool:
        return True

    def _resource_results(self, units: Sequence[Unit]) -> Iterator[Result]:
        return map(self.result, units)

    def _take(self, unit: Unit, result: Result) -> None:
        self._lines.setdefault(unit.period, {})[unit] = result.lines
        for key, postings in result.postings.items():
            self._boards.setdefault(key, {})[unit] = postings


def _filed(events: Iterable[Event]) -> Shelves:
    events = iter(events)
    some = Decoded(islice(events, EVENTS_IN_MEMORY))
    if len(some) < EVENTS_IN_MEMORY:
        return MemoryShelves(some)
    shelves = DiskShelves()
    while some:
        shelves.add(shelve(some.spelled(), shelves.folder))
        some = Decoded(islice(events, EVENTS_IN_MEMORY))
    return shelves


def known_by(events: Iterable[Event], as_of: datetime) -> Iterable[Event]:
    """The events that the log had taken by `as_of`. One with no stamp counts as known from the start."""
    if as_of.tzinfo is None:
        raise BadInput(f"{as_of.isoformat()} needs a UTC offset")
    return (event for event in events if was_known(event, as_of))


def was_known(event: Event, as_of: datetime) -> bool:
    return (event.logged_at or event.recorded_at or as_of) <= as_of
