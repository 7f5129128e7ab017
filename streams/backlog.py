"""What a set of shards has yet to settle.

Redis lists each changed book and board with the count of the write that changed it, and each shard keeps the count
that it has settled up to. So the work is never in a notice alone, and a lost notice loses nothing.
"""

import time
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.control import CLOCK
from tallywatt.projections.generation import Command, Generation, pairs, parted
from tallywatt.projections.source import RedisSource
from tallywatt.settlement.engine import units_opened_by
from tallywatt.settlement.units import Unit
from tallywatt.streams.shards import POOL_SHARD, RESOURCE_SHARDS, shard_of

END_OF_TIME = 2**53 - 1  # With no clock, everything is past.
_LULL_SECONDS = 0.08
_LONGEST_BURST_SECONDS = 0.4


@dataclass(frozen=True)
class Mark:
    """A shard's place."""

    token: str  # The count of its last write. A write that names another is refused: its author has been replaced.
    cursor: int
    now: Instant  # The earliest "now" that any of its units was settled with.


@dataclass(frozen=True)
class Marks:
    shards: dict[int, Mark]
    recorded: int
    settled: int

    @property
    def resources_reached(self) -> int:
        return min(self.shards[shard].cursor for shard in RESOURCE_SHARDS)

    def have_work(self, shards: Collection[int]) -> bool:
        if POOL_SHARD in shards:
            # Waiting for every resource shard to move spares the pools totals that are only partly new.
            return self.resources_reached > self.settled
        return any(self.shards[shard].cursor < self.recorded for shard in shards)


def read_marks(generation: Generation) -> Marks:
    everyone = (*RESOURCE_SHARDS, POOL_SHARD)
    commands: list[Command] = [("HMGET", shard_key(generation, shard), "token", "cursor", "now") for shard in everyone]
    _, (*shards, (recorded, settled)) = generation.read(
        [*commands, ("HMGET", generation.key("meta"), "recorded", "settled")]
    )
    marks = [Mark((token or b"").decode(), int(cursor or 0), int(now or END_OF_TIME)) for token, cursor, now in shards]
    return Marks(dict(zip(everyone, marks, strict=True)), int(recorded or 0), int(settled or 0))


def await_lull(generation: Generation, shards: Collection[int]) -> None:
    """Let a burst finish arriving. A pass over its first part would take as long as one over all of it."""
    deadline, recorded = time.monotonic() + _LONGEST_BURST_SECONDS, None
    while (marks := read_marks(generation)).have_work(shards) and marks.recorded != recorded:
        if time.monotonic() > deadline:
            return
        recorded = marks.recorded
        time.sleep(_LULL_SECONDS)


def shard_key(generation: Generation, shard: int) -> str:
    return generation.key("shard", [str(shard)])


def catch_up(generation: Generation, source: RedisSource, marks: dict[int, Mark]) -> set[Unit]:
    """Bring the source up to date, and return the units of these shards that something has changed for."""
    cursor = min(mark.cursor for mark in marks.values())
    since = f"({min(cursor, source.count)}"
    count, replies = generation.read(
        ("ZRANGEBYSCORE", generation.key(changes), since, "+inf", "WITHSCORES")
        for changes in ("changed-books", "changed-boards")
    )
    books, boards = ([(parted(key), int(at)) for key, at in pairs(reply)] for reply in replies)
    source.advance(count, _after(source.count, books), _after(source.count, boards))

    changed = _after(cursor, books)
    units = {unit for key in changed for unit in units_opened_by(key)}
    units.update(readers(generation, changed + _after(cursor, boards) if POOL_SHARD in marks else changed))
    nows = {source.now() or END_OF_TIME, *(mark.now for mark in marks.values())}
    if len(nows) > 1 or CLOCK in changed:
        _, (open_units, alarmed) = generation.read(
            [
                ("ZRANGEBYSCORE", generation.key("horizons"), f"({min(nows)}", "+inf"),
                ("ZRANGEBYSCORE", generation.key("alarms"), "-inf", source.now() or END_OF_TIME),
            ]
        )
        units.update(Unit(*parted(name)) for name in (*open_units, *alarmed))
    return {unit for unit in units if shard_of(unit) in marks}


def readers(generation: Generation, keys: list[BookKey]) -> Iterator[Unit]:
    """The units that read any of these books or boards when they were last settled."""
    for start in range(0, len(keys), 2000):
        sets = [generation.key("readers", key) for key in keys[start : start + 2000]]
        _, (names,) = generation.read([("SUNION", *sets)])
        yield from (Unit(*parted(name)) for name in names)


def _after(count: int, changes: Iterable[tuple[BookKey, int]]) -> list[BookKey]:
    return [key for key, changed_at in changes if changed_at > count]
