"""The frame of a settlement report: `C` rows that name it, untitled sections of `H` and `D` rows, and a `T` trailer."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from itertools import islice
from pathlib import PurePath

from tallywatt.events.calendar import Day, Instant
from tallywatt.events.errors import BadInput
from tallywatt.events.statements import Determinant, Measure, StatedAmount, Statement
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Grid, Row
from tallywatt.feeds.table import Table
from tallywatt.feeds.trailer import check_trailer

_FILE_NAME = re.compile(r"\b(S[A-Z]_[A-Z0-9]+)_(\d+)_\d{8,10}_\d{14}", re.IGNORECASE)
_STAMP = re.compile(r"Date:\s*(\S+)\s+and\s+Version:\s*(.+?(?:GMT|$))", re.IGNORECASE)
_MOST_OPENING_ROWS = 60


@dataclass
class Section:
    """Columns are named by their headings in ISO-NE's spelling."""

    table: Table
    day: Day
    rows: list[Row] = field(default_factory=list)

    def has(self, *headings: str) -> bool:
        return self.table.has(*map(cells.key, headings))

    def text(self, row: Row, heading: str) -> str:
        return self.table.text(row, cells.key(heading))

    def name(self, row: Row, heading: str) -> str:
        return self.table.name(row, cells.key(heading))

    def number(self, row: Row, heading: str) -> Decimal | None:
        """None where the report has no value, or no such column."""
        return None if self.text(row, heading).upper() in ("", "NULL") else self.table.number(row, cells.key(heading))

    def amount(self, row: Row, heading: str) -> Decimal:
        """The reports leave an amount blank where it does not apply."""
        self.table.require([heading])
        return self.number(row, heading) or Decimal(0)

    def hour(self, row: Row) -> Instant:
        return self.table.read(row, "tradinginterval", lambda text: cells.parse_hour_ending(self.day, text))

    def determinants(
        self, row: Row, columns: Mapping[str, str], where: Mapping[str, str] | None = None
    ) -> Iterator[Determinant]:
        """`columns` maps a heading, or several joined by ` + `, to the column of our own table."""
        hour = self.hour(row) if self.has("Trading Interval") else None
        for heading, column in columns.items():
            values = [value for part in heading.split(" + ") if (value := self.number(row, part)) is not None]
            if values:
                yield Determinant(heading, column, sum(values, Decimal(0)), hour, where or {})


@dataclass(frozen=True)
class Frame:
    grid: Grid
    kind: str
    customer_id: str
    customer_name: str
    day: Day
    version: datetime
    sections: Sequence[Section]

    def rows(self, *headings: str, without: Sequence[str] = ()) -> Iterator[tuple[Section, Row]]:
        """The rows of the sections that have all of `headings` and none of `without`."""
        for section in self.sections:
            if section.has(*headings) and not any(map(section.has, without)):
                yield from ((section, row) for row in section.rows)

    def has(self, *headings: str) -> bool:
        return any(section.has(*headings) for section in self.sections)

    def require(self, *headings: str) -> None:
        """A section that went unrecognised would pass for a report of zeros."""
        if not self.has(*headings):
            named = ", ".join(map(repr, headings))
            raise BadInput(f"{self.grid.name}: a {self.kind} report has a section with {named}, and this has none")

    def statement(self, amounts: Sequence[StatedAmount], measures: Sequence[Measure]) -> Statement:
        day = self.day.name
        covers = [(measure, day) for measure in measures]
        customer = (self.customer_id, self.customer_name)
        return Statement(self.grid.name, self.kind, amounts, covers, day, self.version, *customer)


def frame_in(grid: Grid) -> Frame | None:
    """The report, if the grid has that frame. What it says of itself counts, not its name on disk."""
    comments: list[str] = []
    for row in islice(grid, _MOST_OPENING_ROWS):
        kind = row.cells[0].upper()
        if kind == "C":
            comments.append(" ".join(row.cells[1:]))
        elif kind == "H" and comments:
            break
    else:
        return None
    names = (*comments, PurePath(grid.name).name)
    named = next(filter(None, map(_FILE_NAME.search, names)), None)
    stamped = next((index for index, comment in enumerate(comments) if _STAMP.match(comment)), None)
    if named is None or stamped is None:
        raise BadInput(
            f"{grid.name}: a settlement report opens with C rows that give its file name and "
            "'Date: mm/dd/yyyy and Version: mm/dd/yyyy hh:mm:ss GMT', and this does not"
        )
    day, version = _stamp(grid, comments[stamped])
    customer = comments[stamped - 1] if stamped and not _FILE_NAME.search(comments[stamped - 1]) else ""
    return Frame(grid, named[1].upper(), named[2], customer, day, version, _sections(grid, row.number, day))


def _stamp(grid: Grid, comment: str) -> tuple[Day, datetime]:
    found = _STAMP.match(comment)
    assert found
    try:
        version = cells.parse_datetime(found[2], "month_first")
        return cells.parse_day(found[1], "month_first"), version.replace(tzinfo=version.tzinfo or UTC)
    except BadInput as error:
        raise BadInput(f"{grid.name}, the row with the report's date and version: {error}") from None


def _sections(grid: Grid, first: int, day: Day) -> list[Section]:
    sections: list[Section] = []
    trailer, awaiting_units = None, False
    for row in grid:
        kind = row.cells[0].upper()
        if row.number < first:
            continue
        if trailer and kind in ("C", "H", "D"):
            raise BadInput(f"{grid.place(row.number)}: more follows the report's end; give each as a file of its own")
        if kind == "H" and not (awaiting_units and _is_units(row)):
            sections.append(Section(Table(grid, _without_repeated_codes(row)), day))
        elif kind == "D":
            sections[-1].table.check_width(row)
            sections[-1].rows.append(row)
        elif kind == "T":
            trailer = row
        elif kind not in ("C", "H") and not trailer:
            raise BadInput(
                f"{grid.place(row.number)}: a row begins with C, H, D or T, not {cells.quoted(row.cells[0])}"
            )
        awaiting_units = kind == "H" and not _is_units(row)
    check_trailer(grid.name, trailer, sum(len(section.rows) for section in sections))
    return sections


def _is_units(row: Row) -> bool:
    """A section's second `H` row gives units, such as `$` and `MWh`. Headings are longer."""
    return all(len(cell) <= len("Hour Ending") for cell in row.cells)


def _without_repeated_codes(header: Row) -> Row:
    """Columns of adjustment codes can share a heading. None of them is read."""
    return Row(header.number, [f"code {n}" if "code" in cell.lower() else cell for n, cell in enumerate(header.cells)])
