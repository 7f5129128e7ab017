"""Rows under a heading, read by column name, with errors that name the file, the line and the column."""

import logging
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple, TypeVar

from tallywatt.events.calendar import Day, Instant
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, limits
from tallywatt.feeds.grid import Grid, Row

log = logging.getLogger(__name__)

T = TypeVar("T")

NO_VALUE = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|#+)|n/a|nan|null", re.IGNORECASE)
_MOST_TITLE_ROWS = 50
_parse_day = lru_cache(maxsize=1024)(cells.parse_day)


def column_key(heading: str) -> str:
    return cells.key(cells.DATE_HINT.sub("", heading))


class Heading(NamedTuple):
    """A row that may hold a table's headings, with the text of the rows above it."""

    grid: Grid
    row: Row
    titles: list[str]
    keys: set[str]


def headings_in(grid: Grid) -> Iterator[Heading]:
    titles: list[str] = []
    for row in islice(grid, _MOST_TITLE_ROWS):
        if len(row.cells) > limits.HEADINGS:
            raise BadInput(f"{grid.place(row.number)}: a table may have {limits.HEADINGS:,} headings")
        yield Heading(grid, row, titles, set(map(column_key, row.cells)))
        titles = [*titles, " ".join(row.cells)]


class Table:
    """A column may be named in any spelling that has its `cells.key`. One that the table lacks reads as empty.

    `numeric` and `dated` name the columns whose cells may show the decimal mark and the order of day and month.
    Give them for a table that people edit, so that a remark in another column decides nothing.
    """

    def __init__(
        self,
        grid: Grid,
        header: Row,
        rename: Callable[[str], str] = column_key,
        date_order: cells.DateOrder | None = None,
        numeric: Collection[str] | None = None,
        dated: Collection[str] | None = None,
    ) -> None:
        self.grid, self.header = grid, header
        self.columns: dict[str, int] = {}
        self._date_order, self._numeric, self._dated = date_order or grid.mapping.date_order, numeric, dated
        self._blanks = self._first_blank = 0
        for index, heading in enumerate(header.cells):
            if not (column := rename(heading)):
                continue
            if column in self.columns:
                raise self.error(header, f"{self.heading(column)!r} and {heading!r} are the same column; remove one")
            self.columns[column] = index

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
        for row in self.grid.between(self.header.number):
            if row.cells != self.header.cells:
                self.check_width(row)
                yield row

    def check_width(self, row: Row) -> None:
        if len(row.cells) > len(self.header.cells):
            raise self.error(row, too_wide(row, len(self.header.cells)))

    def filled(self, row: Row, column: str) -> bool:
        """Whether the cell has a value. `warn_of_blanks` tells of those that had none."""
        if not (text := self.text(row, column)):
            self.count_blank(row)
        return bool(text)

    def count_blank(self, row: Row) -> None:
        self._blanks, self._first_blank = self._blanks + 1, self._first_blank or row.number

    def warn_of_blanks(self) -> None:
        if self._blanks:
            self.warn(
                f"an empty value is left out as missing, not read as zero ({self._blanks} in all)", self._first_blank
            )

    def warn(self, text: str, line: int = 0) -> None:
        log.warning("%s: %s", self.grid.place(line) if line else self.grid.name, text)

    def text(self, row: Row, column: str) -> str:
        text = "" if (index := self.columns.get(cells.key(column))) is None else row.cell(index)
        if text == cells.UNSAVED:
            cause = "it is a formula with no saved value; open the workbook in a spreadsheet, and save it again"
            raise self.error(row, cause, column)
        return text

    def read(self, row: Row, column: str, parse: Callable[[str], T]) -> T:
        text = self.text(row, column)
        try:
            return parse(text)
        except BadInput as error:
            raise self.error(row, error, column) from None

    def name(self, row: Row, column: str) -> str:
        return self.read(row, column, identifier)

    def number(self, row: Row, column: str) -> Decimal:
        return self.read(row, column, self.parse_number)

    def parse_number(self, text: str) -> Decimal:
        """Whether `1,234` has a decimal comma is taken from the table's other numbers."""
        return cells.parse_number(text, self._mark_for(text) if cells.is_ambiguous(text) else None)

    def date_order(self, column: str) -> cells.DateOrder | None:
        return (
            self.grid.mapping.date_order or cells.hinted_order(self.heading(column)) or self._date_order or self._order
        )

    def order_for(self, column: str, text: str) -> cells.DateOrder | None:
        """`date_order`, which may read the whole table, unless the text begins with its year."""
        return None if text[:4].isdigit() else self.date_order(column)

    def day(self, row: Row, column: str) -> Day:
        return self.read(row, column, lambda text: _parse_day(text, self.order_for(column, text)))

    def hour(self, row: Row, date_column: str, hour_column: str) -> Instant:
        day = self.day(row, date_column)
        return self.read(row, hour_column, lambda text: cells.parse_hour_ending(day, text))

    def _mark_for(self, text: str) -> cells.DecimalMark | None:
        separator = self.grid.separator
        if separator is None and "." in text:
            # A workbook's numbers come with a point in every country. Only text in its cells can have decimal commas.
            return None if "," in self._marks else "."
        if self.grid.mapping.decimal_mark:
            return self.grid.mapping.decimal_mark
        if "," in text:
            return next(iter(self._marks)) if len(self._marks) == 1 else None
        if self._marks == {"."} or (not self._marks and separator != ";"):
            return "."
        # Only where decimal commas are the custom is 1.234 taken for a thousand; one stray comma must not do that.
        return "," if self._marks == {","} and separator == ";" else None

    @cached_property
    def _marks(self) -> set[cells.DecimalMark]:
        return cells.decimal_marks(text for text in self._texts(self._numeric) if "." in text or "," in text)

    @cached_property
    def _order(self) -> cells.DateOrder | None:
        """Month first or day first, if the dates prove one and only one."""
        orders = cells.date_orders(self._texts(self._dated))
        return orders.pop() if len(orders) == 1 else None

    def _texts(self, columns: Collection[str] | None) -> Iterator[str]:
        if columns is None:
            return (text for row in self.grid for text in row.cells)
        indexes = [self.columns[cells.key(column)] for column in columns if self.has(column)]
        return (row.cell(index) for row in self._unchecked_rows() for index in indexes)

    def _unchecked_rows(self) -> Iterator[Row]:
        return self.grid.between(self.header.number)


def too_wide(row: Row, headings: int) -> str:
    return (
        f"it has {len(row.cells)} cells under {headings} headings; "
        "a value that holds the separator needs quotation marks"
    )


def identifier(text: str) -> str:
    if not text:
        raise BadInput("it is empty")
    if NO_VALUE.fullmatch(text):
        raise BadInput(f"{text!r} stands for a missing value, and is not an id")
    if re.fullmatch(r"\d[.,]\d+E\+\d+|\d{1,3}\.\d{3}", text):
        raise BadInput(f"{text!r} is an id that a spreadsheet has formatted as a number; format the column as text")
    # A number format turns the id 4000 into 4000.0 or 4,000.
    if found := re.fullmatch(r"(\d+|\d{1,3}(?:[,\s]\d{3})+)(?:\.0+|,00?)?", text):
        return re.sub(r"\D", "", found[1])
    # These are how a CSV file keeps a spreadsheet from taking text for a number or a formula.
    return re.sub(r"""^="(.+)"$|^'(?=[-=+@\d])""", r"\1", text)
