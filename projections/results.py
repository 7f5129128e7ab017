"""A unit's result in Redis. All of it is replaced at once, so no line outlives its cause."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import msgspec

from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Unit
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Instant
from tallywatt.projections.generation import COUNT, Command, Generation, joined


class Trace(msgspec.Struct, frozen=True, array_like=True):
    """What a unit read, and digests of what it wrote, so that only differences need writing."""

    reads: frozenset[BookKey] = frozenset()
    horizon: Instant = 0
    lines: bytes = b""
    boards: dict[BookKey, bytes] = {}
    alarm: Instant | None = None


_TRACE = msgspec.msgpack.Decoder(Trace)


def load_traces(generation: Generation, units: Sequence[Unit]) -> list[Trace]:
    _, replies = generation.read(("HGET", generation.key("trace", [unit.period]), joined(unit)) for unit in units)
    return [_TRACE.decode(reply) if reply else Trace() for reply in replies]


@dataclass(frozen=True)
class Update:
    """The step from a unit's stored result to a new one."""

    trace: Trace
    commands: list[Command]
    changed_boards: list[BookKey]


def update(generation: Generation, sheet: Sheet, old: Trace) -> Update:
    unit, name = sheet.unit, joined(sheet.unit)
    lines = msgspec.msgpack.encode([entry.line for entry in sheet.entries if entry.line.listed])
    boards = {key: msgspec.msgpack.encode([posted for posted, _ in posts]) for key, posts in sheet.postings.items()}
    digests = {key: _digest(encoded) for key, encoded in boards.items()}
    new = Trace(sheet.reads, sheet.horizon, _digest(lines), digests, sheet.alarm)
    if new == old:
        return Update(old, [], [])
    changed = [key for key in new.boards.keys() | old.boards.keys() if new.boards.get(key) != old.boards.get(key)]
    commands: list[Command] = [("HSET", generation.key("trace", [unit.period]), name, msgspec.msgpack.encode(new))]
    if new.lines != old.lines:
        commands.append(("HSET", generation.key("lines", [unit.period]), name, lines))
        commands.append(("HSET", generation.key("versions"), unit.period, COUNT))
    for key in changed:
        board = generation.key("board", key)
        commands.append(("HSET", board, name, boards[key]) if key in boards else ("HDEL", board, name))
    commands += _indexing(generation, name, old, new)
    return Update(new, commands, changed)


def _indexing(generation: Generation, name: str, old: Trace, new: Trace) -> Iterator[Command]:
    for key in new.reads - old.reads:
        yield "SADD", generation.key("readers", key), name
    for key in old.reads - new.reads:
        yield "SREM", generation.key("readers", key), name
    if new.horizon != old.horizon:
        yield "ZADD", generation.key("horizons"), new.horizon, name
    if new.alarm != old.alarm:
        alarms = generation.key("alarms")
        yield ("ZREM", alarms, name) if new.alarm is None else ("ZADD", alarms, new.alarm, name)


def _digest(encoded: bytes) -> bytes:
    return hashlib.blake2b(encoded, digest_size=16).digest()
