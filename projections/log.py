"""The log, as its readers and writers see it. `streams` has one on SQLite and one on Kafka."""

import time
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta
from typing import Protocol, TypeAlias, TypeVar

from msgspec import Struct

from tallywatt.events.errors import Unavailable

# For each partition, the offset of the next message.
Positions: TypeAlias = Mapping[int, int]

# The journals of stored runs. Lines have one of their own, so that listing the runs stays cheap.
RUNS, RUN_LINES = "runs", "run-lines"
ALERTS, ALERT_FINALS = "alerts", "alert-finals"
UPLOADS = "uploads"  # The journal of the loads that can be taken back.

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Trimmed(Unavailable):
    """The log has lost its start."""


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

    async def put(self, messages: Sequence[Message]) -> None:
        """`append`, for another log's messages, which keep their stamps."""

    async def ends(self) -> Positions:
        """Where the log ends now."""

    def read(self, until: Positions, start: Positions | None = None) -> AsyncIterator[Sequence[Message]]:
        """Every message from `start` or the beginning to before `until`, in batches. May raise `Trimmed`."""

    async def at(self, partition: int, offset: int) -> Message | None:
        """The message at an offset before the log's end, if that offset has one. May raise `Trimmed`."""

    async def keep(self, journal: str, record: bytes) -> None:
        """Add a record of any size to a named, durable, append-only journal beside the log."""

    async def kept(self, journal: str) -> list[bytes]:
        """A journal's records, oldest first."""

    async def journals(self) -> list[str]:
        """The journals' names."""

    async def check(self) -> None:
        """Mend what could lose events, or else raise `Unavailable` or `BadInput` with the cause."""

    async def close(self) -> None: ...


L = TypeVar("L", bound=Log)


@asynccontextmanager
async def closing(log: L) -> AsyncIterator[L]:
    try:
        yield log
    finally:
        await log.close()


def now_ms() -> int:
    return time.time_ns() // 1_000_000


def from_milliseconds(milliseconds: int) -> datetime:
    return _EPOCH + timedelta(milliseconds=milliseconds)
