"""A batch that checks and files its events, and settles its resources, in several processes."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from datetime import datetime
from itertools import chain
from pathlib import Path

from tallywatt.engine.batch import EVENTS_IN_MEMORY, Batch, Inputs, Result, known_by, was_known
from tallywatt.engine.garbage import collect_rarely
from tallywatt.engine.lines import Scope
from tallywatt.engine.registry import Registry
from tallywatt.engine.shelves import DiskShelves, Places, shelve
from tallywatt.engine.units import Unit
from tallywatt.events.base import Piece
from tallywatt.events.calendar import Instant

_TASKS_PER_PROCESS = 24

_inputs: Inputs  # In each of the other processes.


def settle_pieces(
    rules: Registry,
    pieces: Iterable[Piece],
    scope: Scope,
    now: Instant | None,
    as_of: datetime | None,
    processes: int,
    wall_clock: Instant | None = None,
) -> Batch:
    """Few events are not worth another process."""
    pieces, first, count = iter(pieces), [], 0
    while count < EVENTS_IN_MEMORY and (piece := next(pieces, None)) is not None:
        first.append(piece)
        count += len(piece)
    if count >= EVENTS_IN_MEMORY:
        shelves = _filed(chain(first, pieces), as_of, processes)
        if processes == 1:
            return Batch(rules, shelves, scope, now, wall_clock)
        return _SpreadBatch(rules, shelves, scope, now, wall_clock, processes)
    events = chain.from_iterable(first)
    return Batch(rules, known_by(events, as_of) if as_of else events, scope, now, wall_clock)


def _filed(pieces: Iterable[Piece], as_of: datetime | None, processes: int) -> DiskShelves:
    shelves = DiskShelves()
    if processes == 1:
        for piece in pieces:
            shelves.add(_shelve(piece, as_of, shelves.folder))
        return shelves
    under_way: deque[Future[Places]] = deque()
    with ProcessPoolExecutor(processes, initializer=collect_rarely) as pool:
        for piece in pieces:
            under_way.append(pool.submit(_shelve, piece, as_of, shelves.folder))
            if len(under_way) > processes + 1:
                shelves.add(under_way.popleft().result())
        for future in under_way:
            shelves.add(future.result())
    return shelves


class _SpreadBatch(Batch):
    def __init__(
        self,
        rules: Registry,
        shelves: DiskShelves,
        scope: Scope,
        now: Instant | None,
        wall_clock: Instant | None,
        processes: int,
    ) -> None:
        self._processes = processes
        super().__init__(rules, shelves, scope, now, wall_clock)

    def _resource_results(self, units: Sequence[Unit]) -> Iterator[Result]:
        inputs = Inputs(self.rules, self.shelves, self.scope, self.now(), self.wall_clock())
        size = len(units) // (self._processes * _TASKS_PER_PROCESS) + 1
        with ProcessPoolExecutor(self._processes, initializer=_start, initargs=(inputs,)) as pool:
            yield from pool.map(_result, units, chunksize=size)


def _shelve(piece: Piece, as_of: datetime | None, folder: Path) -> Places:
    events = piece.spelled()
    return shelve((pair for pair in events if was_known(pair[0], as_of)) if as_of else events, folder)


def _start(inputs: Inputs) -> None:
    global _inputs
    _inputs = inputs
    collect_rarely()


def _result(unit: Unit) -> Result:
    return _inputs.result(unit)
