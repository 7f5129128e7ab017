"""The record step: check raw messages and file them in their books."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from msgspec import structs

from tallywatt.events.base import BookKey, Event
from tallywatt.events.catalog.control import MessageRejected, RejectDismissed
from tallywatt.events.catalog.families import implied_switches
from tallywatt.events.codec import encode
from tallywatt.events.errors import InvalidEvent
from tallywatt.projections.books import appending
from tallywatt.projections.eras import admit_logged
from tallywatt.projections.generation import COUNT, Command, Generation
from tallywatt.projections.latency import arriving
from tallywatt.projections.log import Message
from tallywatt.projections.progress import read_progress
from tallywatt.projections.rejects import dismissing, rejecting
from tallywatt.projections.witnesses import witnessing


class Stretch(NamedTuple):
    """All the messages of one partition from offset `start` up to `end`. Offsets may skip."""

    partition: int
    start: int
    end: int
    messages: Sequence[Message]


def record(generation: Generation, stretches: Sequence[Stretch]) -> None:
    """Store books, rejects and the log position in one step.

    Raises `Overtaken` unless each stretch starts just where the generation stands: no repeat, and no gap.
    """
    positions = generation.key("positions")
    commands = list(_filing(generation, chain.from_iterable(stretch.messages for stretch in stretches)))
    commands += [("HSET", positions, stretch.partition, stretch.end) for stretch in stretches]
    for messages in filter(None, (stretch.messages for stretch in stretches)):
        commands += (arriving(generation, messages), *witnessing(generation, messages))
    commands.append(("HSET", generation.key("meta"), "recorded", COUNT))
    generation.write(commands, [("HGET", positions, stretch.partition, stretch.start or "") for stretch in stretches])


def _switching_on(generation: Generation, events: Iterable[Event]) -> Iterator[Command]:
    """A new switch settles every unit again, so each family's is filed only once."""
    filed = generation.key("implied-families")
    for switch in implied_switches(events):
        _, (known,) = generation.read([("SISMEMBER", filed, switch.family)])
        if not known:
            yield "SADD", filed, switch.family
            yield appending({switch.book: [encode(switch)]})


def _filing(generation: Generation, messages: Iterable[Message]) -> Iterator[Command]:
    books: dict[BookKey, list[bytes]] = {}
    heard: dict[type[Event], int] = {}
    switching: list[Event] = []
    eras = read_progress(generation).origin.eras
    for message in messages:
        try:
            event, raw = admit_logged(message, eras)
        except InvalidEvent as error:
            yield from rejecting(generation, message, str(error))
            continue
        if type(event) is MessageRejected:
            yield from rejecting(generation, structs.replace(message, raw=event.message), event.reason)
        elif heard.get(type(event), 0) < message.logged_ms:
            heard[type(event)] = message.logged_ms
        if type(event) is RejectDismissed:
            yield dismissing(generation, message, event)
        if event.switches_on:
            switching.append(event)
        for key in event.books():
            try:
                books[key].append(raw)
            except KeyError:
                books[key] = [raw]
    yield appending(books)
    yield from _switching_on(generation, switching)
    for kind, logged_ms in heard.items():
        yield "ZADD", generation.key("heard"), "GT", logged_ms, kind.type_name()
