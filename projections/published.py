"""What the topic of position changes last said of each line: a projection of that topic.

Changes are found by comparing the positions with it. So increments add up to the amount across crashes and
rebuilds, a rebuild that changes nothing says nothing, and there is no outbox to lose.
"""

from collections.abc import Iterable, Iterator, Mapping

import msgspec
from msgspec import structs

from tallywatt.engine.lines import Line
from tallywatt.engine.money import ZERO, cents
from tallywatt.events.changes import PositionChanged
from tallywatt.projections.generation import Command, Generation, pairs
from tallywatt.projections.positions import PeriodLines

_CHANGE = msgspec.json.Decoder(PositionChanged)
_OFFSET = "offset"
_UNCOMPARED = -1
_KEYS_PER_COMMAND = 2000


def line_key(change: PositionChanged | Line) -> bytes:
    return msgspec.json.encode([change.participant, change.resource, change.line, change.period, change.subaccount])


def read_place(generation: Generation) -> tuple[int, dict[str, int]]:
    """The topic's next offset, and for each period the version of its positions that has been published."""
    _, (reply,) = generation.read([("HGETALL", generation.key("published"))])
    versions = {name.decode(): int(number or 0) for name, number in pairs(reply)}
    return versions.pop(_OFFSET, 0), versions


def changes_in(
    generation: Generation, name: str, period: PeriodLines, published: PeriodLines | None = None
) -> list[PositionChanged]:
    """Given the period as it was `published` last, only the lines that differ from that are looked up."""
    key, lines = generation.key("published", [name]), period.lines
    if published is None:
        _, replies = generation.read([("HVALS", key)])
    else:
        before = {line.key: line for line in published.lines}
        lines = [line for line in lines if _differs(line, before.pop(line.key, None))]
        keys = [line_key(line) for line in (*lines, *before.values())]
        parts = range(0, len(keys), _KEYS_PER_COMMAND)
        _, replies = generation.read(("HMGET", key, *keys[at : at + _KEYS_PER_COMMAND]) for at in parts)
    said = {line_key(change): change for reply in replies for change in map(_CHANGE.decode, filter(None, reply))}
    version = f"{generation.number:08}-{period.version:015}"
    changes = list(_differences(dict(said), lines, version))
    # A restore that no running process witnessed shows only here. A ledger would drop these changes.
    if any(last.version >= version for change in changes if (last := said.get(line_key(change)))):
        generation.condemn("Redis was restored to before changes that have been published")
    return changes


def _differs(line: Line, before: Line | None) -> bool:
    return before is None or line.amount != before.amount or line.quality.status != before.quality.status


def _differences(said: dict[bytes, PositionChanged], lines: Iterable[Line], version: str) -> Iterator[PositionChanged]:
    for line in lines:
        change = PositionChanged(
            participant=line.participant,
            resource=line.resource,
            line=line.line,
            period=line.period,
            subaccount=line.subaccount,
            amount=line.amount,
            increment=line.amount,
            status=line.quality.status,
            version=version,
        )
        before = said.pop(line_key(change), None)
        if before is None:
            yield change
        elif (before.amount, before.status) != (change.amount, change.status):
            yield structs.replace(change, increment=change.amount - before.amount)
    for gone in said.values():
        if gone.amount or gone.status != "final":
            yield structs.replace(gone, amount=cents(ZERO), increment=-gone.amount, status="final", version=version)


def remember(
    generation: Generation, messages: Iterable[bytes], start: int, end: int, versions: Mapping[str, int]
) -> None:
    """Take in the topic's messages from offset `start` to `end`. They bring these periods to these versions."""
    place = generation.key("published")
    commands: list[Command] = []
    periods = {}
    for message in messages:
        change = _CHANGE.decode(message)
        periods[change.period] = _UNCOMPARED
        commands.append(("HSET", generation.key("published", [change.period]), line_key(change), message))
    commands += [("HSET", place, name, number) for name, number in {**periods, **versions}.items()]
    commands.append(("HSET", place, _OFFSET, end or ""))
    generation.note(commands, provided=[("HGET", place, _OFFSET, start or "")])
