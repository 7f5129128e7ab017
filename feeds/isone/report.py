"""ISO-NE's CSV reports, public or private: `C` rows of comments, sections of `H` and `D` rows, and a `T` trailer."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from functools import cached_property
from itertools import islice
from pathlib import PurePath

from tallywatt.events.calendar import Day, Instant, day_of, eastern
from tallywatt.events.catalog.pool_figures import PUBLIC_REPORT
from tallywatt.events.errors import BadInput
from tallywatt.events.statements import Determinant, Measure, StatedAmount, Statement
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import located
from tallywatt.feeds.grid import Grid, Row
from tallywatt.feeds.table import Table

log = logging.getLogger(__name__)

_FILE_NAME = re.compile(r"\b(S[A-Z]_[A-Z0-9]+)_(\d+)_\d{8,10}_\d{14}", re.IGNORECASE)
_STAMP = re.compile(r"Date:\s*(\S+)\s+and\s+Version:\s*(.+?(?:GMT|$))", re.IGNORECASE)
_TAG = re.compile(r"(?:\b[A-Z]=)?\((?:[A-Z](?:[=+-][A-Z])*|MLRLO)\)")  # As in "Load Obligation (H=E+F+G)".
_MOST_TITLE_ROWS, _MOST_OPENING_ROWS = 20, 60


class Section(Table):
    def __init__(self, report: "Report", header: Row) -> None:
        # Columns of adjustment codes can share a heading. None of them is read.
        headings = [
            f"code {n}" if "code" in cell.lower() else _TAG.sub("", cell) for n, cell in enumerate(header.cells)
        ]
        super().__init__(report.grid, Row(header.number, headings), date_order=report.date_order)
        self.report = report
        self.data: list[Row] = []

    def figure(self, row: Row, heading: str) -> Decimal | None:
        """None where the report has no value, or no such column."""
        return None if self.text(row, heading).upper() in ("", "NULL") else self.number(row, heading)

    def amount(self, row: Row, heading: str) -> Decimal:
        """The reports leave an amount blank where it does not apply."""
        self.require([heading])
        return self.figure(row, heading) or Decimal(0)

    def trading_hour(self, row: Row) -> Instant:
        return self.read(row, "Trading Interval", lambda text: cells.parse_hour_ending(self.report.day, text))

    def determinants(
        self, row: Row, columns: Mapping[str, str], where: Mapping[str, str] | None = None
    ) -> Iterator[Determinant]:
        """`columns` maps a heading, or several joined by ` + `, to the column of our own table."""
        hour = self.trading_hour(row) if self.has("Trading Interval") else None
        for heading, column in columns.items():
            if values := [value for part in heading.split(" + ") if (value := self.figure(row, part)) is not None]:
                yield Determinant(heading, column, sum(values, Decimal(0)), hour, where or {})


@dataclass(frozen=True)
class Report:
    """What a report says of itself counts, not its name on disk. Its data is read when it is first asked for."""

    grid: Grid
    comments: list[str]
    header: Row

    @cached_property
    def table(self) -> Section:
        """The headings of the first section, which is the only one in a public report."""
        return Section(self, self.header)

    @cached_property
    def sections(self) -> list[Section]:
        sections, trailer, previous = [self.table], None, self.header
        for row in (row for row in self.grid if row.number > self.header.number):
            mark = row.cells[0].upper()
            if trailer and mark in ("C", "H", "D"):
                raise self.table.error(row, "more follows the report's end; give each report as a file of its own")
            if mark == "H" and not (previous.number == sections[-1].header.number and _is_units(row)):
                sections.append(Section(self, row))
            elif mark == "D":
                sections[-1].check_width(row)
                sections[-1].data.append(row)
            elif mark == "T":
                trailer = row
            elif mark not in ("C", "H") and not trailer:
                raise self.table.error(row, f"a row begins with C, H, D or T, not {cells.quoted(row.cells[0])}")
            previous = row
        _check_trailer(self.grid.name, trailer, sum(len(section.data) for section in sections))
        return sections

    def data(self) -> list[Row]:
        """The rows of a report that has one section."""
        if further := self.sections[1:]:
            raise self.table.error(further[0].header, "a second report begins here; give it as a file of its own")
        if not self.table.data:
            log.warning("%s: the report has no rows of data", self.grid.name)
        return self.table.data

    def rows(self, *headings: str, without: Sequence[str] = ()) -> Iterator[tuple[Section, Row]]:
        """The rows of the sections that have all of `headings` and none of `without`."""
        for section in self.sections:
            if section.has(*headings) and not any(map(section.has, without)):
                yield from ((section, row) for row in section.data)

    def require(self, *headings: str) -> Section:
        """The first section with these headings. One that went unrecognised would pass for a report of zeros."""
        if found := [section for section in self.sections if section.has(*headings)]:
            return found[0]
        named = ", ".join(map(repr, headings))
        raise BadInput(f"{self.grid.name}: a {self.code} report has a section with {named}, and this has none")

    @cached_property
    def date_order(self) -> cells.DateOrder:
        """ISO-NE writes the month first. Only a spreadsheet that rewrote every date can have changed that."""
        first = next((row.cells for row in self.grid if row.cells[0].upper() == "D"), [])
        return "day_first" if "day_first" in cells.date_orders(first) else "month_first"

    def hour(self, row: Row, date_column: str, hour_column: str) -> Instant:
        """The start of a row's hour, which must fall in the days that the report is for."""
        at = self.table.hour(row, date_column, hour_column)
        if self.days and not self.days[0].start <= at < self.days[-1].end:
            cause = f"{day_of(at).name} is outside the days that the report is for; write the dates as 2025-06-24"
            raise self.table.error(row, cause, date_column)
        return at

    @cached_property
    def days(self) -> list[Day]:
        """The first and last day that a public report is for, if it says."""
        with located(f"{self.grid.name}, 'Report for'"):
            dates = re.findall(r"\d+/\d+/\d+", self.comment("Report for"))
            return [cells.parse_day(date, "month_first") for date in dates]

    def comment(self, label: str) -> str:
        """What follows a label such as `Report for`."""
        labelled = (comment for comment in self.comments if comment.lower().startswith(label.lower()))
        return next(labelled, "")[len(label) :].lstrip(" :")

    @property
    def titles(self) -> list[str]:
        """The title and the name that ISO-NE gave the file."""
        return [*self.comments[:1], self.comment("Filename")]

    def envelope(self) -> dict[str, object]:
        """The fields of every event from a public report. Its own stamp lets a re-issue win, in any order."""
        with located(f"{self.grid.name}, 'Report generated'"):
            stamp = self.comment("Report generated")
            generated = eastern(cells.instants(cells.parse_datetime(stamp, "month_first"))[0]) if stamp else None
        return {"source": PUBLIC_REPORT, "recorded_at": generated}

    @cached_property
    def _named(self) -> re.Match[str] | None:
        return next(filter(None, map(_FILE_NAME.search, (*self.comments, PurePath(self.grid.name).name))), None)

    @property
    def code(self) -> str:
        """A settlement report's code, such as SD_DANCPCPYMT. A public report has none."""
        return self._named[1].upper() if self._named else ""

    @cached_property
    def stamp(self) -> tuple[Day, datetime, str, str]:
        """A settlement report's day and version, and its customer's id and name."""
        for before, comment in zip(["", *self.comments], self.comments, strict=False):
            if self._named and (found := _STAMP.match(comment)):
                with located(f"{self.grid.name}, the row with the report's date and version"):
                    day, made = cells.parse_day(found[1], "month_first"), cells.parse_datetime(found[2], "month_first")
                customer = "" if _FILE_NAME.search(before) else before
                return day, made.replace(tzinfo=made.tzinfo or UTC), self._named[2], customer
        raise BadInput(
            f"{self.grid.name}: a settlement report opens with C rows that give its file name and "
            "'Date: mm/dd/yyyy and Version: mm/dd/yyyy hh:mm:ss GMT', and this does not"
        )

    @property
    def day(self) -> Day:
        return self.stamp[0]

    def statement(self, amounts: Sequence[StatedAmount], measures: Sequence[Measure]) -> Statement:
        covers = [(measure, self.day.name) for measure in measures]
        return Statement(self.grid.name, self.code, amounts, covers, self.day.name, *self.stamp[1:])


def report_in(grid: Grid) -> Report | None:
    """The report, if the grid has that frame. A title that someone typed above it is passed over."""
    comments: list[str] = []
    for index, row in enumerate(islice(grid, _MOST_OPENING_ROWS)):
        if (mark := row.cells[0].upper()) == "C":
            comments.append(" ".join(row.cells[1:]))
        elif mark == "H" and (comments or len(row.cells) > 2):
            return Report(grid, comments, row)
        elif index > _MOST_TITLE_ROWS:
            break
    return None


def _is_units(row: Row) -> bool:
    """A section's second `H` row gives units, such as `$` and `MWh`. Headings are longer."""
    return "String" in row.cells or all(len(cell) <= len("Hour Ending") for cell in row.cells)


def _check_trailer(name: str, trailer: Row | None, count: int) -> None:
    if trailer is None:
        raise BadInput(
            f"{name}: the last row, which begins with T, is missing, so the download may be cut short; "
            "fetch it again or, if you shortened it yourself, end it with a row that holds only T"
        )
    stated = re.match(r"\d{1,12}\b", trailer.cell(1))
    if stated and int(stated[0]) != count:
        log.warning("%s: its last row counts %s rows of data, but it has %d", name, stated[0], count)
