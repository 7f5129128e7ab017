"""Rows under a heading, read by column name, with errors that name the file, the line and the column."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeVar

from tallywatt.events.calendar import Day, Instant
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Grid, Row

log = logging.getLogger(__name__)

T = TypeVar("T")

_DATE_HINT = re.compile(r"[(\[]? ?\b(m+/d+|d+/m+)/y+\b ?[)\]]?", re.IGNORECASE)
_NO_VALUE = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|#+)|n/a|nan|null", re.IGNORECASE)
_MOST_TITLE_ROWS = 50
_parse_day = lru_cache(maxsize=1024)(cells.parse_day)


def column_key(heading: str) -> str:
    return cells.key(_DATE_HINT.sub("", heading))


class Heading(NamedTuple):
    """A row that may hold a table's headings, with the text of the rows above it."""

    grid: Grid
    row: Row
    titles: list[str]
    keys: set[str]


def headings_in(grid: Grid) -> Iterator[Heading]:
    titles: list[str] = []
    for row in islice(grid, _MOST_TITLE_ROWS):
        yield Heading(grid, row, titles, set(map(column_key, row.cells)))
        titles = [*titles, " ".join(row.cells)]


class Table:
    """A column may be named in any spelling that has its `cells.key`. One that the table lacks reads as empty."""

    def __init__(
        self,
        grid: Grid,
        header: Row,
        rename: Callable[[str], str] = column_key,
        date_order: cells.DateOrder | None = None,
    ) -> None:
        self.grid, self.header = grid, header
        self.columns: dict[str, int] = {}
        self._orders: dict[str, cells.DateOrder | None] = {}
        self._blanks: list[int] = []
        for index, heading in enumerate(header.cells):
            if not (column := rename(heading)):
                continue
            if column in self.columns:
                raise self.error(header, f"{self.heading(column)!r} and {heading!r} are the same column; remove one")
            self.columns[column] = index
            hint = _DATE_HINT.search(heading)
            self._orders[column] = ("day_first" if hint[1][0] in "dD" else "month_first") if hint else date_order

    def has(self, *columns: str) -> bool:
        return all(cells.key(column) in self.columns for column in columns)

    def require(self, headings: Iterable[str]) -> None:
        if lacking := [heading for heading in headings if not self.has(heading)]:
            raise self.error(self.header, f"the heading lacks {', '.join(map(repr, lacking))}")

    def heading(self, column: str) -> str:
        return self.header.cells[self.columns[cells.key(column)]] if self.has(column) else column

    def error(self, row: Row, cause: object, column: str | None = None) -> BadInput:
        where = f", column {cells.quoted(self.heading(column))}" if column else ""
        return BadInput(f"{self.grid.place(row.number)}{where}: {cause}")

    def rows(self) -> Iterator[Row]:
        """The rows under the heading, which joining two files may have repeated."""
        for row in self.grid:
            if row.number > self.header.number and row.cells != self.header.cells:
                self.check_width(row)
                yield row

    def check_width(self, row: Row) -> None:
        if len(row.cells) > len(self.header.cells):
            raise self.error(
                row,
                f"it has {len(row.cells)} cells under {len(self.header.cells)} headings; "
                "a value that holds the separator needs quotation marks",
            )

    def filled(self, row: Row, column: str) -> bool:
        """Whether the cell has a value. `warn_of_blanks` tells of those that had none."""
        if not (text := self.text(row, column)):
            self._blanks.append(row.number)
        return bool(text)

    def warn_of_blanks(self) -> None:
        if self._blanks:
            first, count = self.grid.place(self._blanks[0]), len(self._blanks)
            log.warning("%s: an empty value is left out as missing, not read as zero (%d in all)", first, count)

    def text(self, row: Row, column: str) -> str:
        return "" if (index := self.columns.get(cells.key(column))) is None else row.cell(index)

    def read(self, row: Row, column: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(self.text(row, column))
        except BadInput as error:
            raise self.error(row, error, column) from None

    def name(self, row: Row, column: str) -> str:
        return self.read(row, column, identifier)

    def number(self, row: Row, column: str) -> Decimal:
        return self.read(row, column, self.grid.number)

    def date_order(self, column: str) -> cells.DateOrder | None:
        return self._orders.get(cells.key(column)) or self.grid.date_order

    def day(self, row: Row, column: str) -> Day:
        order = self.date_order(column)
        return self.read(row, column, lambda text: _parse_day(text, order))

    def hour(self, row: Row, date_column: str, hour_column: str) -> Instant:
        day = self.day(row, date_column)
        return self.read(row, hour_column, lambda text: cells.parse_hour_ending(day, text))


def identifier(text: str) -> str:
    if not text:
        raise BadInput("it is empty")
    if _NO_VALUE.fullmatch(text):
        raise BadInput(f"{text!r} stands for a missing value, and is not an id")
    if re.fullmatch(r"\d[.,]\d+E\+\d+|\d{1,3}\.\d{3}", text):
        raise BadInput(f"{text!r} is an id that a spreadsheet has formatted as a number; format the column as text")
    # A number format turns the id 4000 into 4000.0 or 4,000.
    if found := re.fullmatch(r"(\d+|\d{1,3}(?:[,\s]\d{3})+)(?:\.0+)?", text):
        return re.sub(r"\D", "", found[1])
    return text
