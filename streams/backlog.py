"""What a set of shards has yet to settle.

Redis lists each changed book and board with the count of the write that changed it, and each shard keeps the count
that it has settled up to. So the work is never in a wake-up alone, and a lost wake-up loses nothing.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

from tallywatt.engine.memory import END_OF_TIME
from tallywatt.engine.units import Unit
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.control import CLOCK
from tallywatt.projections.generation import Command, Generation, book_named, parted
from tallywatt.projections.source import RedisSource
from tallywatt.streams.shards import POOL_SHARD, RESOURCE_SHARDS, shard_of
from tallywatt.tariff.rules import RULES

_NAMES_CACHED = 4096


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


def shard_key(generation: Generation, shard: int) -> str:
    return generation.key("shard", [str(shard)])


def catch_up(generation: Generation, source: RedisSource, marks: dict[int, Mark]) -> set[Unit]:
    """Bring the source up to date, and return the units of these shards that something has changed for."""
    cursor, pools = min(mark.cursor for mark in marks.values()), POOL_SHARD in marks
    lists = [generation.key("changed-books"), generation.key("changed-boards")][: 2 if pools else 1]
    count, (changed, outdated, *rest) = generation.read(
        [
            ("ZRANGEBYSCORE", lists[0], f"({cursor}", "+inf"),
            # These differ only for a source that is new, or has just taken a shard over.
            ("ZRANGEBYSCORE", lists[0], f"({source.count}", cursor),
            *(("READERS", changes, cursor) for changes in lists),
            *(("ZRANGEBYSCORE", boards, f"({source.count}", "+inf") for boards in lists[1:]),
        ]
    )
    books = list(map(_book, changed))
    source.advance(count, [*books, *map(_book, outdated)], map(book_named, rest.pop()) if pools else ())

    units = {unit for key in books for unit in _opened(key)}
    units.update(map(_unit, chain.from_iterable(rest)))
    nows = {source.now() or END_OF_TIME, *(mark.now for mark in marks.values())}
    if len(nows) > 1 or CLOCK in books:
        _, (open_units, alarmed) = generation.read(
            [
                ("ZRANGEBYSCORE", generation.key("horizons"), f"({min(nows)}", "+inf"),
                ("ZRANGEBYSCORE", generation.key("alarms"), "-inf", source.now() or END_OF_TIME),
            ]
        )
        units.update(map(_unit, (*open_units, *alarmed)))
    return {unit for unit in units if shard_of(unit) in marks}


def readers(generation: Generation, keys: list[BookKey]) -> Iterator[Unit]:
    """The units that read any of these books or boards when they were last settled."""
    for start in range(0, len(keys), 2000):
        sets = [generation.key("readers", key) for key in keys[start : start + 2000]]
        _, (names,) = generation.read([("SUNION", *sets)])
        yield from map(_unit, names)


# Each burst names the same few thousand books and units as the one before.
_book = lru_cache(_NAMES_CACHED)(book_named)


@lru_cache(_NAMES_CACHED)
def _unit(name: bytes) -> Unit:
    return Unit(*parted(name))


@lru_cache(_NAMES_CACHED)
def _opened(book: BookKey) -> tuple[Unit, ...]:
    return tuple(RULES.units_opened_by(book))
