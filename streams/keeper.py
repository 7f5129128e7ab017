"""Housekeeping, done by whoever owns the pools: serve a generation once it is whole, and compress idle books."""

import time
from collections import deque
from typing import NamedTuple

from tallywatt.events.calendar import HOUR
from tallywatt.projections.books import pack
from tallywatt.projections.generation import Generation, book_named
from tallywatt.projections.latency import observe_settled
from tallywatt.projections.log import Positions
from tallywatt.projections.progress import CatchUp, read_progress
from tallywatt.projections.store import Store
from tallywatt.streams.backlog import read_marks
from tallywatt.streams.shards import POOL_SHARD

_IDLE_SECONDS = 900
_BOOKS_PER_WRITE = 25


class _Moment(NamedTuple):
    settled: int
    wall: float
    now: int


class Keeper:
    def __init__(self, store: Store, generation: Generation, ends: Positions | None = None) -> None:
        """`ends` is where the log ends now. The last generation may have recorded past this one's own target."""
        self.generation = generation
        self._store = store
        self._whole: CatchUp | None = CatchUp(ends or read_progress(generation).origin.target)
        self._moments: deque[_Moment] = deque()

    def after_pools(self) -> None:
        progress = read_progress(self.generation)
        observe_settled(self.generation, progress.settled, counted=self._whole is None)
        if self._whole is not None and self._whole.reached(progress):
            self._store.serve(self.generation.number)
            self._store.delete_older(self.generation.number)
            self._whole = None

    def pack_idle_books(self) -> None:
        """A book is idle after a quarter of an hour without a change, or an hour of the log's own clock in a replay."""
        marks = read_marks(self.generation)
        latest = _Moment(marks.settled, time.monotonic(), marks.shards[POOL_SHARD].now)
        if not self._moments or self._moments[-1].settled != latest.settled:
            self._moments.append(latest)
        idle = None
        while self._moments and _long_before(self._moments[0], latest):
            idle = self._moments.popleft()
        if idle is not None:
            self.pack_until(idle.settled)

    def pack_until(self, count: int) -> None:
        generation, meta = self.generation, self.generation.key("meta")
        _, (packed,) = generation.read([("HGET", meta, "packed")])
        if count > int(packed or 0):
            _, (keys,) = generation.read(
                [("ZRANGEBYSCORE", generation.key("changed-books"), f"({int(packed or 0)}", count)]
            )
            for start in range(0, len(keys), _BOOKS_PER_WRITE):
                pack(generation, [book_named(key) for key in keys[start : start + _BOOKS_PER_WRITE]])
            generation.note([("HSET", meta, "packed", count)])


def _long_before(earlier: _Moment, later: _Moment) -> bool:
    return later.wall - earlier.wall > _IDLE_SECONDS or later.now - earlier.now > HOUR
