"""JSON Lines, streamed in bounded memory."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from operator import itemgetter

import msgspec

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.codec import UNDERSCORED, decode_each, decode_new
from tallywatt.events.errors import BadInput
from tallywatt.feeds.drafts import Check, located
from tallywatt.feeds.source import Source

PART_CHARACTERS = 262_144
# A byte-order mark is left inside a file by joining two; old Windows tools end a file with Ctrl-Z.
_PADDING = "\ufeff\x1a \t"
_NOT_UTF_8 = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Chunk:
    """Whole lines, decoded only when iterated, which another process may do."""

    name: str
    text: str
    first_line: int
    lines: int
    check: Check | None

    def __len__(self) -> int:
        return self.lines

    def __iter__(self) -> Iterator[Event]:
        return map(itemgetter(0), self.spelled())

    def spelled(self) -> Iterator[tuple[Event, bytes]]:
        return chain.from_iterable(map(self._decoded, self._parts()))

    def _parts(self) -> Iterator["Chunk"]:
        """Each is below the size limit of one event, so that ordinary lines cannot hide one above it."""
        start, line = 0, self.first_line
        while start < len(self.text):
            end = self.text.find("\n", start + PART_CHARACTERS) + 1 or len(self.text)
            part = _chunk(self.name, self.text[start:end], line, self.check)
            yield part
            start, line = end, line + part.lines

    def _decoded(self, part: "Chunk") -> Iterable[tuple[Event, bytes]]:
        return _at_once(part.text, self.check) or _line_by_line(self.name, part.text, part.first_line, self.check)


def read_chunks(source: Source, check: Check | None, characters: int) -> Iterator[Chunk]:
    # Bytes that are not UTF-8 pass through, so that the error can name their line.
    text = io.TextIOWrapper(source.stream, source.encoding, "surrogateescape")
    line = 1
    try:
        while read := text.read(characters) + text.readline(limits.EVENT_BYTES + 1):
            yield (chunk := _chunk(source.name, read, line, check))
            line += chunk.lines
    except UnicodeError:
        raise source.undecodable() from None


def _chunk(name: str, text: str, first_line: int, check: Check | None) -> Chunk:
    return Chunk(name, text, first_line, text.count("\n") + (not text.endswith("\n")), check)


def _at_once(text: str, check: Check | None) -> Iterable[tuple[Event, bytes]] | None:
    """The events of some lines, or None if anything about them needs a closer look."""
    try:
        raw = text.encode()
        if len(raw) > limits.EVENT_BYTES:
            return None
        lines = raw.splitlines()
        events = list(map(decode_new, lines)) if UNDERSCORED.search(raw) else decode_each(lines)
        if check:
            for event in events:
                check(event)
    except (msgspec.DecodeError, ValueError, RecursionError, ArithmeticError):
        return None
    return zip(events, lines, strict=True)


def _line_by_line(name: str, chunk: str, first_line: int, check: Check | None) -> list[tuple[Event, bytes]]:
    events = []
    for number, line in enumerate(chunk.split("\n"), first_line):
        with located(f"{name}, line {number}"):
            if len(line) > limits.EVENT_BYTES:
                raise BadInput(f"the line is longer than {limits.EVENT_BYTES:,} bytes, the limit for one event")
            if _NOT_UTF_8.search(line):
                raise BadInput("the text is not UTF-8; save the file as UTF-8")
            if content := line.strip(_PADDING):
                events.append((decode_new(raw := content.encode()), raw))
                if check:
                    check(events[-1][0])
    return events
