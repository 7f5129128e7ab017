"""The frame of ISO-NE's CSV reports: `C` rows of comments, `H` rows of headings, `D` rows of data and a `T` trailer."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from tallywatt.events.calendar import Day, Instant, day_of, eastern
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Grid, Row
from tallywatt.feeds.table import Table
from tallywatt.feeds.trailer import check_trailer

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Report:
    table: Table
    comments: list[str]

    def hour(self, row: Row, date_column: str, hour_column: str) -> Instant:
        """The start of a row's hour, which must fall in the days that the report is for."""
        at = self.table.hour(row, date_column, hour_column)
        if self.days and not self.days[0].start <= at < self.days[-1].end:
            cause = f"{day_of(at).name} is outside the days that the report is for; write the dates as 2025-06-24"
            raise self.table.error(row, cause, date_column)
        return at

    @cached_property
    def days(self) -> list[Day]:
        """The first and last day that the report is for, if it says."""
        try:
            dates = re.findall(r"\d+/\d+/\d+", self.comment("Report for") or "")
            return [cells.parse_day(date, "month_first") for date in dates]
        except BadInput as error:
            raise BadInput(f"{self.name}, 'Report for': {error}") from None

    def comment(self, label: str) -> str | None:
        """What follows a label such as `Report for`."""
        for comment in self.comments:
            if comment.lower().startswith(label.lower()):
                return comment[len(label) :].lstrip(" :")
        return None

    def envelope(self) -> dict[str, object]:
        """The fields of every event from this report. Its own stamp lets a re-issue win, in any order of loading."""
        return {"source": "ISO-NE report", "recorded_at": self._generated()}

    @property
    def name(self) -> str:
        return self.table.grid.name

    @property
    def titles(self) -> list[str]:
        """The title and the name that ISO-NE gave the file."""
        return [*self.comments[:1], self.comment("Filename") or ""]

    def rows(self) -> Iterator[Row]:
        """The `D` rows, checked against the trailer."""
        count, trailer = 0, None
        for row in self.table.grid:
            kind = row.cells[0].upper()
            if row.number <= self.table.header.number or (kind in ("C", "H") and not count):
                continue
            if trailer or kind in ("C", "H"):
                raise self.table.error(row, "more follows the report's data; give each report as a file of its own")
            if kind == "T":
                trailer = row
            elif kind == "D":
                self.table.check_width(row)
                count += 1
                yield row
            else:
                raise self.table.error(row, f"a row of data begins with D, not {cells.quoted(row.cells[0])}")
        check_trailer(self.name, trailer, count)
        if not count:
            log.warning("%s: the report has no rows of data", self.name)

    def _generated(self) -> datetime | None:
        stamp = self.comment("Report generated")
        if not stamp:
            return None
        try:
            return eastern(cells.instants(cells.parse_datetime(stamp, "month_first"))[0])
        except BadInput as error:
            raise BadInput(f"{self.name}, 'Report generated': {error}") from None


def report_in(grid: Grid) -> Report | None:
    """The report, if the grid has that frame. A title that someone typed above it is passed over."""
    comments: list[str] = []
    for index, row in enumerate(grid):
        kind = row.cells[0].upper()
        if kind == "C":
            comments.append(row.cell(1))
        elif kind == "H" and len(row.cells) > 2:
            # ISO-NE writes the month first. Only a spreadsheet that rewrote every date can have changed that.
            day_first = "day_first" in cells.date_orders(_first_data(grid))
            return Report(Table(grid, row, date_order="day_first" if day_first else "month_first"), comments)
        elif index > 20:
            break
    return None


def _first_data(grid: Grid) -> list[str]:
    return next((row.cells for row in grid if row.cells[0].upper() == "D"), [])
