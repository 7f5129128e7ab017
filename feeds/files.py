"""Files to events. A file is recognised by its content, never by its extension."""

import logging
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from tallywatt.events.base import Event, Piece
from tallywatt.events.codec import Decoded
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, clearing_prices, eia
from tallywatt.feeds.documents import is_document, read_document
from tallywatt.feeds.drafts import Check, Draft, finished
from tallywatt.feeds.grid import Grid, grids_of
from tallywatt.feeds.isone.ncpc_rates import figures_in, read_ncpc_rates
from tallywatt.feeds.isone.offers import read_offers
from tallywatt.feeds.isone.prices import read_five_minute_prices, read_hourly_prices
from tallywatt.feeds.isone.report import Report, report_in
from tallywatt.feeds.jsonlines import PART_CHARACTERS, read_chunks
from tallywatt.feeds.source import Progress, Source, open_source
from tallywatt.feeds.table import Table, column_key
from tallywatt.feeds.tables.recognise import read_table

log = logging.getLogger(__name__)

_TITLE_ROWS = 50
_EVENTS_PER_PIECE = 20_000
_PIECE_CHARACTERS = 6_000_000
# A stray line above the events is then reported as that, and not as a fault in a table.
_JSON_LINES = re.compile(r'\{|$|[^\r\n]*[\r\n]+\{\s*"')
_UNKNOWN = (
    "it is not JSON Lines, an ISO-NE report or a table with known headings; `tallywatt template` lists the tables"
)


def read_events(path: Path, check: Check | None = None, *, progress: Progress | None = None) -> Iterator[Event]:
    """The events of a file, or of standard input for `-`. Raises `BadInput`, naming the place and the cause.

    `check` may raise `InvalidEvent`, which is reported with the place, like any other.
    `progress` is called with the size of each piece of the stored file as it is read.
    """
    with open_source(path, progress) as source:
        yield from events_of(source, check)


def read_pieces(path: Path, check: Check | None = None) -> Iterator[Piece]:
    """`read_events`, in pieces. Those of JSON Lines raise their errors only when they are iterated."""
    with open_source(path) as source:
        yield from _pieces(source, check, _PIECE_CHARACTERS)


def events_of(source: Source, check: Check | None = None) -> Iterator[Event]:
    return chain.from_iterable(_pieces(source, check, PART_CHARACTERS))


def _pieces(source: Source, check: Check | None, characters: int) -> Iterator[Piece]:
    opening = source.opening
    pieces: Iterator[Piece]
    if _JSON_LINES.match(opening) and not is_document(opening):
        pieces = read_chunks(source, check, characters)
    else:
        events = _recognised(source, opening, check)
        pieces = iter(lambda: Decoded(islice(events, _EVENTS_PER_PIECE)), [])
    empty = True
    for piece in pieces:
        empty = empty and not any(True for _ in piece)
        yield piece
    if empty:
        log.warning("%s: it holds no events", source.name)


def _recognised(source: Source, opening: str, check: Check | None) -> Iterator[Event]:
    if is_document(opening):
        return read_document(source, check)
    if opening.startswith("<"):
        raise BadInput(f"{source.name}: it is XML or a web page; ask ISO-NE's web services for JSON, or download CSV")
    if opening.strip().rstrip(".").lower() == "no data exists for this period":
        return iter(())
    return finished(_drafts(grids_of(source)), check)


def _drafts(grids: list[Grid]) -> Iterator[Draft]:
    filled = [grid for grid in grids if any(grid)]
    unknown = []
    for grid in filled:
        drafts = _read_grid(grid)
        if drafts is None:
            unknown.append(grid)
        else:
            yield from drafts
    if unknown and len(unknown) == len(filled):
        first = cells.quoted(", ".join(next(iter(unknown[0])).cells))
        raise BadInput(f"{unknown[0].name}: {_UNKNOWN}. It begins {first}")
    for grid in unknown:
        log.warning("%s is left out: %s", grid.name, _UNKNOWN)


def _read_grid(grid: Grid) -> Iterator[Draft] | None:
    if report := report_in(grid):
        return _read_report(report)
    titles: list[str] = []
    for row in islice(grid, _TITLE_ROWS):
        if eia.STAMP in map(column_key, row.cells):
            return eia.read_eia_prices(Table(grid, row), titles)
        if clearing_prices.FIRST_DAY in map(column_key, row.cells):
            return clearing_prices.read_clearing_prices(Table(grid, row))
        if (drafts := read_table(grid, row, titles)) is not None:
            return drafts
        titles.append(" ".join(row.cells))
    return None


def _read_report(report: Report) -> Iterator[Draft]:
    table = report.table
    priced = table.has("lmp") or table.has("locationalmarginalprice")
    if table.has("maskedassetid", "economicmaximum"):
        return read_offers(report)
    if priced and table.has("hourending"):
        return read_hourly_prices(report)
    if table.has("lmp", "localtime") and not table.has("localdate"):
        return read_five_minute_prices(report)
    if figures_in(report):
        return read_ncpc_rates(report)
    raise BadInput(
        f"{report.name}: of ISO-NE's reports, only hourly and five-minute prices, historical energy offers and daily "
        "NCPC rates hold events; a settlement report goes to `tallywatt reconcile`"
    )
