"""The generation that readers are served. Every call here blocks on Redis: the API makes them in threads."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import TypeVar

from tallywatt.analysis.statement import Selection
from tallywatt.engine.clock import wall_clock
from tallywatt.engine.lines import Line, Scope
from tallywatt.engine.units import Unit
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.control import CLOCK
from tallywatt.events.errors import Unavailable
from tallywatt.projections.generation import Generation, Stale, book_named, joined, pairs
from tallywatt.projections.log import from_milliseconds
from tallywatt.projections.positions import PositionReader, ServedPositions
from tallywatt.projections.progress import Progress, read_progress
from tallywatt.projections.source import RedisSource
from tallywatt.projections.store import FORMAT, Store, reaching_redis
from tallywatt.tariff.rules import rules_fingerprint

T = TypeVar("T")
_FEW_BOOKS = 100


class Rebuilding(Unavailable):
    """No generation is whole yet."""


class LiveSettlement(RedisSource):
    """A `Settled` over Redis, for running units again."""

    def __init__(self, generation: Generation, scope: Scope, positions: PositionReader) -> None:
        super().__init__(generation, scope)
        self._positions = positions

    def wall_clock(self) -> Instant | None:
        return wall_clock() if self.now() is None else None

    def periods(self) -> list[str]:
        return list(self._positions.versions())

    def units(self, period: str) -> Mapping[Unit, Sequence[Line]]:
        return self._positions.periods([period])[period].units

    def lines(self) -> list[Line]:
        return _selected(self._positions, Selection())

    def refresh(self) -> None:
        changes = self._generation.key("changed-books")
        if len(held := self.books.held()) <= _FEW_BOOKS:  # Asking after these is cheaper than listing a burst's.
            count, (scores,) = self._generation.read([("ZMSCORE", changes, joined(CLOCK), *map(joined, held))])
            changed = [key for key, at in zip((CLOCK, *held), scores, strict=True) if float(at or 0) > self.count]
        else:
            count, (names,) = self._generation.read([("ZRANGEBYSCORE", changes, f"({self.count}", "+inf")])
            changed = [book_named(name) for name in names]
        if count != self.count:
            self.advance(count, changed, None)
        if self.grown or self.dated:
            self.age()


class View:
    """One generation, for reading."""

    def __init__(self, generation: Generation) -> None:
        self.generation = generation
        self.stamp = read_progress(generation).origin.stamp
        if self.stamp.format != FORMAT:
            raise Rebuilding(f"the positions are in format {self.stamp.format}; run workers of this release")
        self.positions = ServedPositions(generation)
        self._settlement = LiveSettlement(generation, self.stamp.scope, self.positions)
        self._lock = threading.Lock()
        self._glanced = LiveSettlement(generation, self.stamp.scope, self.positions)
        self._glance_lock = threading.Lock()

    def progress(self) -> Progress:
        return read_progress(self.generation)

    def lines(self, selection: Selection) -> list[Line]:
        return _selected(self.positions, selection)

    def heard(self) -> dict[str, datetime]:
        """When the log last took an event of each type."""
        _, (reply,) = self.generation.read([("ZRANGE", self.generation.key("heard"), 0, -1, "WITHSCORES")])
        return {kind.decode(): from_milliseconds(int(float(at))) for kind, at in pairs(reply)}

    @contextmanager
    def books(self) -> Iterator[LiveSettlement]:
        """The facts as they stand now, for one thread at a time."""
        with self._lock:
            self._settlement.refresh()
            yield self._settlement

    @contextmanager
    def glance(self) -> Iterator[LiveSettlement]:
        """`books`, for a quick look that must not queue behind rules that are running again."""
        with self._glance_lock:
            self._glanced.refresh()
            yield self._glanced

    def changed_at(self, *books: BookKey) -> tuple[tuple[int, ...], dict[str, int]]:
        """The counts at which these books last changed, or 0, and `positions.versions()`, in one step."""
        key = self.generation.key
        _, (scores, versions) = self.generation.read(
            [("ZMSCORE", key("changed-books"), *map(joined, books)), ("HGETALL", key("versions"))]
        )
        periods = sorted((period.decode(), int(count)) for period, count in pairs(versions))
        return tuple(int(float(score or 0)) for score in scores), dict(periods)

    @contextmanager
    def settled(self) -> Iterator[LiveSettlement]:
        """`books`, for running rules again. Other rules than the workers' would explain other amounts."""
        if self.stamp.rules != rules_fingerprint():
            raise Unavailable("the workers run another release than this server; upgrade both to the same one")
        with self.books() as settlement:
            yield settlement


class Live:
    def __init__(self, store: Store) -> None:
        self.store = store
        self._view: View | None = None

    def ask(self, question: Callable[[View], T]) -> T:
        """Answer from one whole generation. If that is replaced meanwhile, ask its successor."""
        with reaching_redis():
            for _ in range(3):
                try:
                    return question(self._serving())
                except Stale:
                    continue
        raise Rebuilding("the positions are being rebuilt from the log")

    def building(self) -> Progress | None:
        """The progress of the newest generation, which is the served one except during a rebuild."""
        with reaching_redis():
            try:
                return read_progress(self.store.generation(self.store.head().writing))
            except Stale:
                return None

    def _serving(self) -> View:
        number, view = self.store.head().serving, self._view
        if not number:
            raise Rebuilding("the positions are being built from the log, or no worker is running")
        if view is not None and number < view.generation.number:
            raise Stale("Redis was restored to an older generation")
        if view is None or number != view.generation.number:
            view = self._view = View(self.store.generation(number))
        return view


def _selected(positions: PositionReader, selection: Selection) -> list[Line]:
    periods = positions.periods(filter(selection.takes_period, positions.versions()))
    lines = [line for period in periods.values() for line in period.lines if selection.takes(line)]
    return lines if len(periods) == 1 else sorted(lines, key=lambda line: line.key)
