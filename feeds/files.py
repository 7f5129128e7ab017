"""Files to events. A file is recognised by its content, never by its extension."""

import logging
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from tallywatt.events.base import Event, Piece
from tallywatt.events.codec import Decoded
from tallywatt.events.errors import BadInput, NotRead
from tallywatt.feeds import cells
from tallywatt.feeds.documents import is_document
from tallywatt.feeds.drafts import Check, Draft, Encoded, finished
from tallywatt.feeds.forms import filled_in
from tallywatt.feeds.grid import Grid, grids_of
from tallywatt.feeds.jsonlines import PART_CHARACTERS, read_chunks
from tallywatt.feeds.kinds import recognised
from tallywatt.feeds.mapping import TableReading
from tallywatt.feeds.source import Progress, Source, open_source
from tallywatt.feeds.tables.batteries import note_batteries
from tallywatt.feeds.tables.recognise import nearest

log = logging.getLogger(__name__)

_EVENTS_PER_PIECE = 20_000
_PIECE_CHARACTERS = 6_000_000
# A stray line above the events is then reported as that, and not as a fault in a table.
_JSON_LINES = re.compile(r'\{|$|[^\r\n]*[\r\n]+\{\s*"')
_UNKNOWN = "it is not JSON Lines, an ISO-NE report or a table with known headings"


def read_events(
    path: Path, check: Check | None = None, *, progress: Progress | None = None, tables: TableReading | None = None
) -> Iterator[Event]:
    """The events of a file, or of standard input for `-`. Raises `BadInput`, naming the place and the cause.

    `check` may raise `InvalidEvent`, which is reported with the place, like any other.
    `progress` is called with the size of each piece of the stored file as it is read.
    `tables` brings the mapping. Give the same one for all the files of a load.
    """
    with open_source(path, progress, tables) as source:
        yield from events_of(source, check)


def pieces_of(source: Source, check: Check | None = None) -> Iterator[Piece]:
    """`events_of`, in pieces. Those of JSON Lines raise their errors only when they are iterated."""
    return _pieces(source, check, _PIECE_CHARACTERS)


def events_of(source: Source, check: Check | None = None) -> Iterator[Event]:
    return chain.from_iterable(_pieces(source, check, PART_CHARACTERS))


def _pieces(source: Source, check: Check | None, characters: int) -> Iterator[Piece]:
    pieces: Iterator[Piece]
    if _JSON_LINES.match(source.opening) and not is_document(source):
        pieces = read_chunks(source, check, characters)
    else:
        events = finished(_drafts(source), check)
        pieces = iter(lambda: Decoded(islice(events, _EVENTS_PER_PIECE)), [])
    empty = True
    for piece in pieces:
        empty = empty and not any(True for _ in piece)
        yield piece
    if empty:
        log.warning("%s: it holds no events", source.name)


def _drafts(source: Source) -> Iterator[Draft | Encoded]:
    if whole := recognised(source, "events"):
        found = [whole]
    elif source.opening.startswith("<"):
        raise NotRead(
            f"{source.name}: it is a web page, or XML other than meter readings and eMarket's; use JSON or CSV"
        )
    else:
        sheets = {grid: recognised(grid, "events") for grid in filled_in(grids_of(source)) if any(grid)}
        found = list(filter(None, sheets.values()))
        for grid in sheets if len(found) > 1 else ():
            note_batteries(grid)
        for grid in (grid for grid, kind in sheets.items() if not kind):
            if not found:
                raise _unknown(grid)
            log.warning("%s is left out: %s; %s", grid.name, _UNKNOWN, nearest(grid))
    return chain.from_iterable(kind.events(part) for kind, part in found if kind.events)


def _unknown(grid: Grid) -> BadInput:
    first = next(iter(grid)).cells
    if first[0] == "C" and all(row.cells[0] in ("C", "T") for row in grid):
        return BadInput(f"{grid.name}: the report ends before its headings, so it may be cut short; fetch it again")
    if recognised(grid, "amounts"):
        return NotRead(
            f"{grid.name}: it is a table of amounts, which gives no inputs; `tallywatt reconcile` compares it"
        )
    return NotRead(f"{grid.name}: {_UNKNOWN}. It begins {cells.quoted(', '.join(first))}; {nearest(grid)}")
