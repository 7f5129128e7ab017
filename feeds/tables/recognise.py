"""The tables as a kind of file: finding each on its sheet, reading it, and saying what was understood."""

import logging
import re
from collections.abc import Hashable, Iterator
from itertools import chain, islice

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.grid import Grid, Row
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.mapping import Column, Understood
from tallywatt.feeds.table import Heading, headings_in
from tallywatt.feeds.tables.across import turned
from tallywatt.feeds.tables.blocks import Block, block_at, blocks_from, is_remark, line_of
from tallywatt.feeds.tables.choose import Choice, chosen, fits_by_shape, lacks, nearness, type_column, typed
from tallywatt.feeds.tables.fit import Fit
from tallywatt.feeds.tables.layouts import LAYOUTS
from tallywatt.feeds.tables.records import read_records
from tallywatt.feeds.tables.series import read_series
from tallywatt.feeds.tables.sheet import FittedTable
from tallywatt.feeds.tables.words import aliased, unqualified, words_of

log = logging.getLogger(__name__)

_FIELDS = ("resource", "location", "participant", "market", "product", "reasons", "kind", "quality")
_SHOWN_ROWS, _NEAR_ROWS, _MOST_PARTS = 5, 10, 100


def nearest(grid: Grid) -> str:
    """What to tell the owner of a sheet that is no known table. It is also added to what was understood."""
    blocks = list(
        islice((_block(grid, heading.row) for heading in headings_in(grid) if len(heading.keys) > 1), _NEAR_ROWS)
    )
    best = max((fit for block in blocks for fits in fits_by_shape(block) for fit in fits), key=nearness, default=None)
    if best is None or len(best.used) < 2:
        if blocks:
            _understood(max(blocks, key=lambda block: len(block.header.cells)))
        return "`tallywatt template` lists the tables"
    _understood(best.block, best)
    return f"{lacks(best)}; see `tallywatt template {best.layout.name}`, or give your own headings with --mapping"


def _block(grid: Grid, row: Row) -> Block:
    return block_at(grid, row, list(map(line_of, grid.between(0, row.number))))


def _is_table(heading: Heading) -> bool:
    """A title that stands over some of the columns can pass for the upper of two rows of headings."""
    block = _block(heading.grid, heading.row)
    if not (choice := chosen(block)) or block.header == heading.row:
        return bool(choice)
    lower = chosen(_block(heading.grid, next(heading.grid.between(heading.row.number))))
    return not lower or bool(lower.fault) or (not choice.fault and _used(lower) < _used(choice))


def _used(choice: Choice) -> int:
    return sum(len(fit.used) for fit in choice.fits)


def _read(heading: Heading) -> Iterator[Draft]:
    joined: dict[Hashable, list[FittedTable]] = {}
    for table in _tables(heading):
        joined.setdefault(_series_of(table) if table.fit.is_series else table, []).append(table)
    for parts in joined.values():
        yield from read_series(parts) if parts[0].fit.is_series else read_records(parts[0])


def _series_of(table: FittedTable) -> Hashable:
    """The same for the parts of one table. Each of them may have a date of its own in its title."""
    fit = table.fit
    titled = [(one.name, fit.given[one.at - fit.width]) for one in fit.matches.values() if one.at >= fit.width]
    named = tuple(pair for pair in titled if pair[0] != "date")
    return fit.layout, tuple(fit.block.header.cells), tuple(fit.matches), named, fit.block.titles.section()


def _tables(heading: Heading) -> Iterator[FittedTable]:
    for whole in blocks_from(heading.grid, heading.row, lambda block: bool(chosen(block))):
        for block in _parts(whole):
            if choice := chosen(block):
                yield from _fitted(choice)
            elif block.sample:
                place, first = block.grid.place(block.sample[0].number), cells.quoted(", ".join(block.sample[0].cells))
                if typed(whole):
                    raise BadInput(f"{place}: its type is no table that `tallywatt template` lists. It begins {first}")
                log.warning(
                    "%s: this row and those like it are left out, since they are no known table: %s", place, first
                )


def _fitted(choice: Choice) -> list[FittedTable]:
    block = choice.fits[0].block
    understood = _understood(block, *choice.fits)
    if choice.fault:
        raise BadInput(f"{block.grid.place(block.header.number)}: {choice.fault}")
    understood.table = " and ".join(fit.layout.name for fit in choice.fits)
    used, at = {at for fit in choice.fits for at in fit.used}, type_column(block)
    if at is not None and at not in used and (typed(block) or not block.values([at])[at]):
        used.add(at)
        understood.columns[at].read_as = "type"
    tables = [FittedTable(fit, used, understood) for fit in choice.fits]
    tables[0].warn_of_unused()
    return tables


def _parts(block: Block) -> Iterator[Block]:
    """A column may say, row by row, which table it is or what its value is."""
    if (at := type_column(block)) is not None and typed(block):
        return (block.only(at, text, block.header) for text in _texts(block, at))
    for shape in chain([block], turned(block)):
        headings = shape.header.cells
        bare = [at for at, text in enumerate(headings) if text and words_of(text).stem in ("", "value")]
        if len(bare) != 1:
            continue
        named = [
            at
            for at, text in enumerate(headings)
            if not aliased(words_of(text).stem) and cells.key(text) not in _FIELDS
        ]
        if saying := [at for at in named if any(_heads_values(row.cell(at)) for row in shape.sample)]:
            return (_under_its_own_heading(shape, saying[0], text, bare[0]) for text in _texts(shape, saying[0]))
    return iter([block])


def _texts(block: Block, at: int) -> list[str]:
    texts: dict[str, None] = {}
    for row in (row for row in block.rows() if not is_remark(row)):
        texts[row.cell(at)] = None
        if len(texts) > _MOST_PARTS:
            raise BadInput(f"{block.grid.place(row.number)}: one table may hold {_MOST_PARTS} kinds of row")
    return list(texts)


def _under_its_own_heading(block: Block, at: int, text: str, values: int) -> Block:
    headings = list(block.header.cells)
    unit = "" if words_of(text).unit or not words_of(headings[values]).unit else f" ({headings[values]})"
    headings[at], headings[values] = "", text and text + unit
    return block.only(at, text, Row(block.header.number, headings))


def _heads_values(text: str) -> bool:
    stem = unqualified(words_of(text).stem)[0] if text[:1].isalpha() else ""
    return any(one.headings and one.words and re.fullmatch(one.words, stem) for one in LAYOUTS.values())


def _understood(block: Block, *fits: Fit) -> Understood:
    rows = [row.cells for row in block.sample[:_SHOWN_ROWS]]
    understood = Understood(block.grid.name, "", [Column(heading) for heading in block.header.cells], rows)
    for fit in fits:
        names = (*fit.layout.template.split(","), *(name.replace("#", "1") for name in fit.layout.slots))
        understood.choices = list(dict.fromkeys([*understood.choices, *names]))
        for match in fit.matches.values():
            if match.at < fit.width:
                understood.columns[match.at].read_as = match.name
    block.grid.tables.understood.append(understood)
    return understood


TABLE = Kind("A table", Heading, _is_table, events=_read, general=True)
