"""A generation: one complete set of projections in Redis, built from the start of the log.

Keys, after `<prefix>:<number>:`

    meta                       its stamp, the count of writes, and how far each step has come
    positions                  for each partition of the log, the next offset to record
    witnesses                  for each partition, digests of the first and the last message recorded
    book:*, packed:*           a book's events: the recent ones as JSON Lines, the older ones compressed
    changed-books, -boards     each key, scored with the count at which it last changed
    board:*                    postings, by unit
    lines:*, trace:*           for each period and unit, its lines and what it read
    readers:*, horizons        which units to settle again when a book, a board or the clock changes
    alarms                     which units to settle again when the clock reaches a time
    shard:*                    how far each shard has settled
    versions                   for each period, the count at which its lines last changed
    rejects, heard, faults     data health
    arrivals, latency          batches on their way to the positions, and how long earlier ones took
    published, published:*     what the topic of position changes last said
"""

import secrets
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NoReturn, TypeAlias, cast

from redis import Redis, ResponseError

from tallywatt.events.base import BookKey

Word: TypeAlias = str | bytes | int
Command: TypeAlias = Sequence[Word]

# In a write, this word stands for the write's own count.
COUNT = "\0count"

_SCRIPT = Path(__file__).with_name("atomic.lua").read_text("utf-8")
_SEPARATOR = "\x1f"


class Stale(Exception):
    """The generation was replaced, or Redis lost part of it. Drop every cache and look up the current one."""


class Overtaken(Exception):
    """Another process wrote first, so nothing was written."""


class Generation:
    def __init__(self, redis: Redis, prefix: str, number: int) -> None:
        self.redis, self.number = redis, number
        self.prefix = f"{prefix}:{number}:"
        self._name = secrets.token_hex(6)
        self._last_seen = (0, b"")  # A write's count and author.
        self._script = redis.register_script(_SCRIPT)

    @property
    def seen(self) -> int:
        return self._last_seen[0]

    def key(self, name: str, parts: Iterable[str] | None = None) -> str:
        return self.prefix + name if parts is None else f"{self.prefix}{name}:{joined(parts)}"

    def read(self, commands: Iterable[Command]) -> tuple[int, list[Any]]:
        """The count of writes so far, and the commands' replies, all as of one moment."""
        return self._run("read", (), commands)

    def note(self, commands: Iterable[Command], provided: Sequence[Command] = ()) -> None:
        """A write that changes no fact and no amount, so it is not counted."""
        self._run("note", provided, commands)

    def write(self, commands: Iterable[Command], provided: Sequence[Command] = ()) -> int:
        """Run all the commands or none. Each of `provided` is a command, and then the reply that it must give."""
        return self._run("write", provided, commands)[0]

    def condemn(self, reason: str = "the projections are ahead of the log") -> NoReturn:
        """Stop everyone from using this generation. It is sent as a read, which a frozen one still takes."""
        self.read([("HSET", self.key("meta"), "broken", 1)])
        raise Stale(reason)

    def _run(self, mode: str, provided: Sequence[Command], commands: Iterable[Command]) -> tuple[int, list[Any]]:
        words: list[Word] = [self.prefix, self._name, *self._last_seen, mode, len(provided)]
        for command in (*provided, *commands):
            words.append(len(command))
            words += command
        try:
            count, author, replies = cast(tuple[int, bytes, list[Any]], self._script(args=words))
        except ResponseError as error:
            if "STALE" in str(error):
                raise Stale(str(error).partition("STALE ")[2]) from None
            if "OVERTAKEN" in str(error):
                raise Overtaken from None
            raise
        self._last_seen = max(self._last_seen, (count, author))
        return count, replies


def joined(parts: Iterable[str]) -> str:
    """A book's or unit's key as one string. Identifiers hold no control characters."""
    return _SEPARATOR.join(parts)


def parted(key: bytes) -> tuple[str, str, str]:
    first, second, third = key.decode().split(_SEPARATOR)
    return first, second, third


def book_named(key: bytes) -> BookKey:
    return BookKey(*parted(key))


def pairs(reply: Sequence[bytes]) -> Iterable[tuple[bytes, bytes]]:
    """The flat reply of HGETALL or WITHSCORES."""
    return zip(reply[::2], reply[1::2], strict=True)
