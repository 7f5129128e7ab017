"""Books in Redis: appending to them, compressing them, and reading only what is new."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import zstandard

from tallywatt.events.base import BookKey
from tallywatt.events.book import Book
from tallywatt.events.codec import decode_lines
from tallywatt.projections.aging import Aging
from tallywatt.projections.generation import COUNT, Command, Generation, Overtaken, joined

_BOOKS_PER_READ = 500
_WORTH_PACKING_BYTES = 512


def appending(generation: Generation, key: BookKey, messages: Sequence[bytes]) -> Iterator[Command]:
    name = joined(key)
    yield "APPEND", f"{generation.prefix}book:{name}", b"\n".join(messages) + b"\n"
    yield "ZADD", f"{generation.prefix}changed-books", COUNT, name


def pack(generation: Generation, key: BookKey) -> None:
    """Move a book's recent events to its compressed part, unless it changes meanwhile."""
    recent, packed = generation.key("book", key), generation.key("packed", key)
    _, (lines, packed_bytes) = generation.read([("GET", recent), ("STRLEN", packed)])
    if lines and len(lines) >= _WORTH_PACKING_BYTES:
        with suppress(Overtaken):
            generation.note(
                [("APPEND", packed, zstandard.compress(lines)), ("DEL", recent)],
                provided=[("STRLEN", recent, len(lines)), ("STRLEN", packed, packed_bytes)],
            )


@dataclass(slots=True)
class _Copy:
    book: Book
    packed_bytes: int
    recent_bytes: int
    current: bool = True


class Books:
    """Local copies. The owner says which books have changed, and they catch up when next read."""

    def __init__(self, generation: Generation) -> None:
        self.loaded_bytes = 0
        self._generation = generation
        self._copies: Aging[BookKey, _Copy] = Aging()

    def get(self, key: BookKey) -> Book:
        while (copy := self._copies.get(key)) is None or not copy.current:
            self.fetch([key])
        return copy.book

    def expire(self, keys: Iterable[BookKey]) -> None:
        for key in keys:
            if copy := self._copies.peek(key):
                copy.current = False

    def age(self) -> None:
        self._copies.age()
        self.loaded_bytes = 0

    def fetch(self, keys: Iterable[BookKey]) -> None:
        """Bring many books up to date in few round trips."""
        wanted = [(key, copy) for key in keys if (copy := self._copies.get(key)) is None or not copy.current]
        for start in range(0, len(wanted), _BOOKS_PER_READ):
            batch = wanted[start : start + _BOOKS_PER_READ]
            _, replies = self._generation.read(command for key, copy in batch for command in self._reading(key, copy))
            for (key, copy), packed, recent in zip(batch, replies[::2], replies[1::2], strict=True):
                if copy is None:
                    lines = _unpacked(packed) + recent if packed else recent
                    self._copies.put(key, _Copy(Book(key, decode_lines(lines)), len(packed or b""), len(recent)))
                    self.loaded_bytes += len(lines)
                elif packed == copy.packed_bytes:
                    copy.book.unfolded += decode_lines(recent)
                    copy.recent_bytes += len(recent)
                    copy.current = True
                    self.loaded_bytes += len(recent)
                else:  # It was packed since, which moved the part that the copy has not seen.
                    self._copies.forget(key)

    def _reading(self, key: BookKey, copy: _Copy | None) -> tuple[Command, Command]:
        name = joined(key)
        return (
            ("GET" if copy is None else "STRLEN", f"{self._generation.prefix}packed:{name}"),
            ("GETRANGE", f"{self._generation.prefix}book:{name}", copy.recent_bytes if copy else 0, -1),
        )


def _unpacked(frames: bytes) -> bytes:
    return zstandard.ZstdDecompressor().stream_reader(io.BytesIO(frames), read_across_frames=True).read()
