"""JSON Lines, streamed in bounded memory."""

import io
from collections.abc import Iterator
from dataclasses import dataclass

import msgspec

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.codec import decode, decode_lines
from tallywatt.events.errors import BadInput, InvalidEvent
from tallywatt.feeds.drafts import Check
from tallywatt.feeds.source import Source

PART_CHARACTERS = 262_144
# A byte-order mark is left inside a file by joining two; old Windows tools end a file with Ctrl-Z.
_PADDING = "\ufeff\x1a \t"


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
        # Taken in parts that are each below the size limit of one event, so that none can hide a line above it.
        for part in _chunks(self.name, io.StringIO(self.text), PART_CHARACTERS, self.check, self.first_line):
            events = _at_once(part.text, part.lines, self.check)
            yield from events or _line_by_line(self.name, part.text, part.first_line, self.check)


def read_chunks(source: Source, check: Check | None, characters: int) -> Iterator[Chunk]:
    # Bytes that are not UTF-8 pass through, so that the error can name their line.
    text = io.TextIOWrapper(source.stream, source.encoding, "surrogateescape")
    try:
        yield from _chunks(source.name, text, characters, check, 1)
    except UnicodeError:
        raise BadInput(f"{source.name}: it is not valid {source.encoding.upper()}; save it as UTF-8") from None


def _chunks(name: str, text: io.TextIOBase, size: int, check: Check | None, first_line: int) -> Iterator[Chunk]:
    while chunk := text.read(size) + text.readline(limits.EVENT_BYTES + 1):
        lines = chunk.count("\n") + (not chunk.endswith("\n"))
        yield Chunk(name, chunk, first_line, lines, check)
        first_line += lines


def _at_once(chunk: str, lines: int, check: Check | None) -> list[Event] | None:
    """The chunk's events, or None if anything about it needs a closer look."""
    try:
        raw = chunk.encode()
        if len(raw) > limits.EVENT_BYTES:
            return None
        events = decode_lines(raw)
        if check:
            for event in events:
                check(event)
    except (msgspec.DecodeError, ValueError, RecursionError, ArithmeticError):
        return None
    return events if len(events) == lines else None


def _line_by_line(name: str, chunk: str, first_line: int, check: Check | None) -> list[Event]:
    events = []
    for number, line in enumerate(chunk.split("\n"), first_line):
        try:
            if len(line) > limits.EVENT_BYTES:
                raise InvalidEvent(f"the line is longer than {limits.EVENT_BYTES:,} bytes, the limit for one event")
            if content := line.strip(_PADDING):
                events.append(decode(content.encode()))
                if check:
                    check(events[-1])
        except InvalidEvent as error:
            raise BadInput(f"{name}, line {number}: {error}") from None
        except UnicodeEncodeError:
            raise BadInput(f"{name}, line {number}: the text is not UTF-8; save the file as UTF-8") from None
    return events
