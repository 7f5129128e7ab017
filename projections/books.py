"""Books in Redis: appending to them, compressing them, and reading only what is new."""

import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import zstandard

from tallywatt.events.base import BookKey
from tallywatt.events.book import Book
from tallywatt.events.codec import decode_filed
from tallywatt.projections.aging import Aging
from tallywatt.projections.generation import Command, Generation, Overtaken, Word, joined

_BOOKS_PER_READ = 500
_WORTH_PACKING_BYTES = 512


def appending(books: Mapping[BookKey, Sequence[bytes]]) -> Command:
    words: list[Word] = ["FILE"]
    for key, messages in books.items():
        words += (joined(key), b"\n".join(messages) + b"\n")
    return words


def pack(generation: Generation, keys: Sequence[BookKey]) -> None:
    """Move these books' recent events to their compressed parts. One that changes meanwhile is left for later."""
    names = [(generation.key("book", key), generation.key("packed", key)) for key in keys]
    _, replies = generation.read(read for recent, packed in names for read in (("GET", recent), ("STRLEN", packed)))
    commands: list[Command] = []
    unchanged: list[Command] = []
    for (recent, packed), lines, packed_bytes in zip(names, replies[::2], replies[1::2], strict=True):
        if lines and len(lines) >= _WORTH_PACKING_BYTES:
            commands += (("APPEND", packed, zstandard.compress(lines)), ("DEL", recent))
            unchanged += (("STRLEN", recent, len(lines)), ("STRLEN", packed, packed_bytes))
    try:
        generation.note(commands, unchanged)
    except Overtaken:
        for key in keys if len(keys) > 1 else ():
            pack(generation, [key])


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

    def held(self) -> list[BookKey]:
        return list(self._copies)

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
            words = [word for key, copy in batch for word in (joined(key), copy.recent_bytes if copy else "")]
            _, (replies,) = self._generation.read([("LOAD", *words)])
            for (key, copy), packed, recent in zip(batch, replies[::2], replies[1::2], strict=True):
                if copy is None:
                    lines = _unpacked(packed) + recent if packed else recent
                    self._copies.put(key, _Copy(Book(key, decode_filed(lines)), len(packed or b""), len(recent)))
                    self.loaded_bytes += len(lines)
                elif packed == copy.packed_bytes:
                    copy.book.events += decode_filed(recent)
                    copy.recent_bytes += len(recent)
                    copy.current = True
                    self.loaded_bytes += len(recent)
                else:  # It was packed since, which moved the part that the copy has not seen.
                    self._copies.forget(key)


def _unpacked(frames: bytes) -> bytes:
    return zstandard.ZstdDecompressor().stream_reader(io.BytesIO(frames), read_across_frames=True).read()
