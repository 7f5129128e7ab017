"""The shape of a table on its sheet: headings of one or two rows, remarks, and further tables below it."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Grid, Row
from tallywatt.feeds.table import too_wide
from tallywatt.feeds.tables.split_dates import with_dates_joined
from tallywatt.feeds.tables.titles import Titles, says_something, zone_named
from tallywatt.feeds.tables.words import aliased, words_of
from tallywatt.feeds.units import unit_named

_SAMPLE_ROWS, _MOST_VALUES = 30, 40
_TITLE_CHARACTERS = 1_000
_DATED = re.compile(r"\d[/.-]\w+[/.-]\d|^\d{5}(\.\d+)?$")
_FORM = re.compile(r"[(\[]?(-+|=+|text|string|id|name|date|time|number|he|hh:mm(:ss)?|[dmy]+[/.-][dmy/. :h-]+)[)\]]?")
_ABOUT_ALL = re.compile(r"\b(all|values|times|data|note)\b.* |^prelim", re.IGNORECASE)
_REMARK = re.compile(r"#(?![A-Z#])|\*|(notes?|source|generated|exported|prepared|printed|end of)\b.*[ :]|.*:$", re.I)


@dataclass(frozen=True)
class Block:
    """The rows under one row of headings."""

    grid: Grid
    header: Row
    titles: Titles
    rows: Callable[[], Iterator[Row]]
    across: int | None = None  # The column whose cells were headings, if the table ran across the page.

    @cached_property
    def sample(self) -> list[Row]:
        return list(islice(self.rows(), _SAMPLE_ROWS))

    def values(self, indexes: Sequence[int]) -> dict[int, list[str]]:
        """The first few different values of some columns."""
        found: dict[int, dict[str, None]] = {index: {} for index in indexes}
        for row in self.rows() if indexes else ():
            for index, texts in found.items():
                if len(texts) < _MOST_VALUES and (text := row.cell(index)) and not is_remark(row):
                    texts[text] = None
        return {index: list(texts) for index, texts in found.items()}

    def only(self, index: int, text: str, header: Row) -> "Block":
        """The rows that have this text in a column."""
        return replace(self, header=header, rows=lambda: (row for row in self.rows() if row.cell(index) == text))


def block_at(grid: Grid, row: Row, *titles: Sequence[str], after: int = 0, before: int = sys.maxsize) -> Block:
    """The block whose headings begin in this row."""
    heading_rows = [row]
    for lower in islice(grid.between(row.number, before), 2):
        if not _continues(row, lower):
            break
        heading_rows.append(lower)
        row = _joined(row, lower)
    repeated = [one.cells for one in heading_rows]

    def rows() -> Iterator[Row]:
        # Joining two files repeats the headings.
        return (one for one in grid.between(max(after, heading_rows[-1].number), before) if one.cells not in repeated)

    # A remark may stand beside the headings, with nothing under it.
    widest = max((len(one.cells) for one in islice(rows(), _SAMPLE_ROWS)), default=len(row.cells))
    beside = list(filter(_ABOUT_ALL.search, row.cells[widest:]))
    row = Row(row.number, [text[:_TITLE_CHARACTERS] for text in row.cells])
    header, dated_rows = with_dates_joined(row, rows)
    return Block(grid, header, Titles(grid, beside, *titles), dated_rows)


def blocks_from(grid: Grid, header: Row, is_table: Callable[[Block], bool]) -> Iterator[Block]:
    """The table with these headings, and each one below it. A remark that may change the reading begins one too."""
    top = [line_of(row) for row in grid.between(0, header.number)]
    starts: list[tuple[Row, list[str], int]] = [(header, [], header.number)]
    remarks: list[Row] = []
    previous, ends = header.number, []
    for row in grid.between(header.number):
        follows_gap, previous = bool(remarks) or row.number > previous + 1, row.number
        if is_remark(row) and row.cells != header.cells:
            remarks.append(row)
        elif follows_gap:
            lines = [line_of(remark) for remark in remarks]
            is_new = row.cells != header.cells and sum(map(_is_column, row.cells)) > any(map(_DATED.search, row.cells))
            is_new = is_new and is_table(block_at(grid, row, lines, top))
            if is_new or any(says_something(line, row.cells == header.cells) for line in lines):
                header = row if is_new else header
                ends.append(remarks[0].number if remarks else row.number)
                starts.append((header, lines, row.number - 1))
            remarks = []
    foot = [line_of(remark) for remark in remarks]
    for (header, lines, after), before in zip(starts, [*ends, sys.maxsize], strict=True):
        # The titles at the top may be the first table's own, so a table with other headings does not get them.
        above = top if header.cells == starts[0][0].cells else []
        yield block_at(grid, header, lines, above, foot, after=after, before=before)


def is_remark(row: Row) -> bool:
    """A row of one cell of words, or one that opens like a footnote."""
    if row.cells[0] and len(row.cells) > 2 and row.cells[1]:
        return (
            row.cells[0][0] in "#*" and bool(_REMARK.match(row.cells[0])) and not any(map(_DATED.search, row.cells[1:]))
        )
    filled = [text for text in row.cells if text]
    if len(set(filled)) == 1:
        return bool(re.search(r"[^\W\d_]{2}|^[-=_*`]+$", filled[0])) and filled[0] != cells.UNSAVED
    # A comma in a sentence splits it in two.
    is_sentence = len(row.cells) == 2 and " " in filled[0] and all(text[0].isalpha() for text in filled)
    return is_sentence or bool(_REMARK.match(filled[0]))


def check_width(grid: Grid, header: Row, row: Row) -> None:
    """Cells beyond the headings are jottings in the margin, unless a separator in a value may have put them there."""
    if grid.separator and row.cell(len(header.cells)) and not is_remark(row):
        raise BadInput(f"{grid.place(row.number)}: {too_wide(row, len(header.cells))}")


def line_of(row: Row) -> str:
    return "\t".join(dict.fromkeys(filter(None, row.cells)))[:_TITLE_CHARACTERS]


def _continues(upper: Row, lower: Row) -> bool:
    """Whether the lower row is more of the headings: their units, or the parts of a heading that spans columns."""
    if len(set(filter(None, upper.cells))) < 2 and not (len(upper.cells) > 1 and lower.cell(0)):
        return False
    pairs = [(above, text) for above, text in zip_longest(upper.cells, lower.cells, fillvalue="") if text != above]
    below = [text for _, text in pairs if text]
    if below and all(unit_named(text) or zone_named(text) or _FORM.fullmatch(text.lower()) for text in below):
        return True
    first = next(index for index, text in enumerate(lower.cells + upper.cells) if text or upper.cell(index))
    if upper.cell(first) and lower.cell(first) not in ("", upper.cell(first)):
        return False
    hours = [int(found[1]) for text in below if (found := re.fullmatch(r"([0-9]{1,2})(:00){0,2}", text))]
    counts = len(hours) > 2 and hours == list(range(hours[0], hours[0] + len(hours)))
    return len(below) > 1 and not any(map(_DATED.search, below)) and (counts or all(map(_is_words, below)))


def _is_column(text: str) -> bool:
    """A quick test for a row of headings: nearly every table has one of the columns that have other names."""
    return not text[:1].isdigit() and (
        cells.key(text) in ("type", "participant", "location") or bool(aliased(words_of(text).stem))
    )


def _is_words(text: str) -> bool:
    return bool(re.search(r"[^\W\d_]|[$%]", text))


def _joined(upper: Row, lower: Row) -> Row:
    headings, spanning = [], ""
    for above, text in zip_longest(upper.cells, lower.cells, fillvalue=""):
        spanning = above or (spanning if text else "")
        if (
            _FORM.fullmatch(text.lower())
            and spanning
            and not cells.hinted_order(text)
            and text.lower() not in ("date", "time", "he")
        ):
            text = ""
        headings.append(text if cells.key(spanning) in cells.key(text) and text else f"{spanning} {text}".strip())
    return Row(upper.number, headings)
