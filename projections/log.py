"""The log, as its readers and writers see it. `streams` has one on SQLite and one on Kafka."""

from collections.abc import AsyncIterator, Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Protocol, TypeAlias

from msgspec import Struct, structs

from tallywatt.events.base import Event
from tallywatt.events.catalog.control import MessageRejected
from tallywatt.events.errors import InvalidEvent
from tallywatt.tariff.intake import admit

# For each partition, the offset of the next message.
Positions: TypeAlias = Mapping[int, int]

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Message(Struct, frozen=True, gc=False):
    partition: int
    offset: int
    logged_ms: int
    raw: bytes

    @property
    def logged_at(self) -> datetime:
        return from_milliseconds(self.logged_ms)


class Log(Protocol):
    """Each method raises `Unavailable` if the log cannot be reached or written."""

    async def append(self, messages: Sequence[bytes]) -> None:
        """Return once the log holds these durably."""

    async def ends(self) -> Positions:
        """Where the log ends now."""

    def read(self, until: Positions) -> AsyncIterator[Sequence[Message]]:
        """Every message before `until`, in batches. Raises `Unavailable` if the log's start has been trimmed."""

    async def keep(self, journal: str, record: bytes) -> None:
        """Add a record of any size to a named, durable, append-only journal beside the log."""

    async def kept(self, journal: str) -> list[bytes]:
        """A journal's records, oldest first."""


def from_milliseconds(milliseconds: int) -> datetime:
    return _EPOCH + timedelta(milliseconds=milliseconds)


def logged_events(messages: Iterable[Message]) -> Iterator[Event]:
    """Messages as events with the log's stamp. One that is no valid event comes as `message_rejected`."""
    for message in messages:
        try:
            yield structs.replace(admit(message.raw), logged_at=message.logged_at)
        except InvalidEvent as error:
            yield from rejected(message.raw, str(error), message.logged_at)


def rejected(raw: bytes, reason: str, logged_at: datetime | None = None) -> Iterator[Event]:
    """In pieces, if the whole would be too large for an event once it is in base64."""
    size = 600_000
    for start in range(0, len(raw) or 1, size):
        yield MessageRejected(message=raw[start : start + size], reason=reason, logged_at=logged_at)
