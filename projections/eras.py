"""Which of the log's messages count as events.

That can depend on how the servers were run when a message came. So the log's journal notes each change as an era, and
every reader judges a message by the era of its stamp. All readers then agree, and no later start changes the past.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from typing import TypeAlias

from msgspec import Struct, structs

from tallywatt.events.base import Event
from tallywatt.events.catalog.control import ClockTicked, MessageRejected
from tallywatt.events.errors import InvalidEvent, invalid
from tallywatt.projections.log import Message
from tallywatt.tariff.intake import admit

_TICK_LEEWAY = timedelta(hours=1)
_FRAME_BYTES = 5  # A Schema Registry's serializer puts a zero byte and the schema's four-byte id before the JSON.


class Era(Struct, frozen=True):
    since_ms: int
    live_clock: bool  # False under --no-clock, when a replay brings its own ticks.
    takes_frames: bool = True


Eras: TypeAlias = tuple[Era, ...]  # Oldest first. The first begins with the log.

NEW_LOG: Eras = (Era(0, live_clock=False),)
# What 0.2.0 and earlier releases logged keeps the meaning that they gave it.
OLD_LOG: Eras = (Era(0, live_clock=False, takes_frames=False),)


def admit_logged(message: Message, eras: Eras, gate: Callable[[bytes], Event] = admit) -> tuple[Event, bytes]:
    """The message's event and its bare JSON. Raises `InvalidEvent` if it is a reject."""
    raw = message.raw
    try:
        event = gate(raw)
    except InvalidEvent:
        if not (_is_framed(raw) and _era_of(message, eras).takes_frames):
            raise
        event = gate(raw := raw[_FRAME_BYTES:])
    if type(event) is ClockTicked and _is_early(event, message) and _era_of(message, eras).live_clock:
        raise invalid(
            "at",
            f"{event.at.isoformat()} is more than an hour ahead of the log's own time, and would make open periods "
            "final. To replay events of the future, run with --no-clock",
        )
    return event, raw


def logged_events(messages: Iterable[Message], eras: Eras) -> Iterator[Event]:
    """Messages as events with the log's stamp. One that is no valid event comes as `message_rejected`."""
    for message in messages:
        try:
            yield structs.replace(admit_logged(message, eras)[0], logged_at=message.logged_at)
        except InvalidEvent as error:
            yield from rejected(message.raw, str(error), message.logged_at)


def rejected(raw: bytes, reason: str, logged_at: datetime | None = None) -> Iterator[Event]:
    """In pieces, if the whole would be too large for an event once it is in base64."""
    size = 600_000
    for start in range(0, len(raw) or 1, size):
        yield MessageRejected(message=raw[start : start + size], reason=reason, logged_at=logged_at)


def _is_framed(raw: bytes) -> bool:
    return raw.startswith(b"\0") and raw[_FRAME_BYTES:].lstrip().startswith(b"{")


def _is_early(tick: ClockTicked, message: Message) -> bool:
    """A retraction moves no clock forward, and is the way to take back a wrong tick."""
    return not tick.retracted and tick.at > message.logged_at + _TICK_LEEWAY


def _era_of(message: Message, eras: Eras) -> Era:
    return next((era for era in reversed(eras) if era.since_ms <= message.logged_ms), eras[0])
