"""The columns that say which interval a row is for."""

import re
from datetime import UTC, datetime, time
from functools import cached_property

from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Row
from tallywatt.feeds.table import Table

_STARTS = ("start", "intervalstart", "intervalbeginning", "intervalbegin", "starttime", "timestamp", "datetime", "time")
_ENDS = ("end", "intervalend", "intervalending", "endtime")
TIME_ALIASES = {
    **{f"{name}{zone}": "start" for name in _STARTS for zone in ("", "et", "ept", "eastern", "local")},
    **{f"{name}{zone}": "end" for name in _ENDS for zone in ("", "et", "ept", "eastern", "local")},
    **{f"{name}utc": "startutc" for name in _STARTS},
    **{f"{name}utc": "endutc" for name in _ENDS},
    **dict.fromkeys(("day", "operatingday", "localdate"), "date"),
    **dict.fromkeys(("he", "hourend", "hrend"), "hourending"),
}


class Times:
    """A timestamp, a date and a time, or a date and an hour ending."""

    def __init__(self, table: Table) -> None:
        self._table = table
        start = next((column for column in ("startutc", "start") if table.has(column)), "")
        self._end = next((column for column in ("endutc", "end") if table.has(column)), "")
        self._labelled = table.has("date", "hourending")
        self.stamp = start or self._end
        self.ending = bool(self._end and not start)
        if not self.stamp and not self._labelled:
            raise table.error(
                table.header, "no heading gives the time; use interval_start, interval_end, or date with hour_ending"
            )
        self.columns = ("date", start, self._end, "hourending" if self._labelled else "")
        self._known: dict[tuple[str, str], datetime] = {}

    def label(self, row: Row) -> str:
        return "" if self.stamp else self._table.text(row, "hourending")

    def of(self, row: Row) -> Instant:
        """The start of the row's interval, or its end if `ending`."""
        return self._instant(row, self.stamp) if self.stamp else self._table.hour(row, "date", "hourending")

    def length(self, row: Row) -> int | None:
        """The row's length in seconds, if it has both a start and an end."""
        if self.ending or not self._table.text(row, self._end):
            return None
        return self._instant(row, self._end) - self.of(row)

    def _instant(self, row: Row, column: str) -> Instant:
        table = self._table
        day = table.day(row, "date").name if table.has("date") and re.match(r"\d\d?:", table.text(row, column)) else ""
        found = table.read(row, column, lambda text: cells.instants(self._moment(column, day, text)))
        if self._labelled:
            hour = table.hour(row, "date", "hourending") + column.startswith("end")
            if not (found := [at for at in found if hour <= at < hour + HOUR]):
                raise table.error(row, "this time is not in the row's date and hour ending", column)
        return table.read(row, column, lambda text: cells.only_instant(text, found))

    def _moment(self, column: str, day: str, text: str) -> datetime:
        if (column, spelled := f"{day} {text}".strip()) not in self._known:
            # Some programs leave 00:00 off a midnight. That is clear only where other rows have their time.
            moment = cells.parse_datetime(spelled, self._table.date_order(column), not self._some_have_times)
            if day and column.startswith("end") and moment.time() == time() and moment.date().isoformat() == day:
                raise BadInput(f"{cells.quoted(text)} could be either midnight of {day}; write 24:00 for the day's end")
            self._known[column, spelled] = moment.replace(tzinfo=moment.tzinfo or UTC) if "utc" in column else moment
        return self._known[column, spelled]

    @cached_property
    def _some_have_times(self) -> bool:
        return any(":" in self._table.text(row, self.stamp) for row in self._table.rows())
