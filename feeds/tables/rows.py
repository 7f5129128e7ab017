"""The rows of a table that hold its values, apart from its remarks and its totals."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, partial

from tallywatt.events.errors import BadInput
from tallywatt.feeds.grid import Row
from tallywatt.feeds.table import Table
from tallywatt.feeds.tables import totals
from tallywatt.feeds.tables.blocks import check_width, is_remark
from tallywatt.feeds.tables.fit import Fit
from tallywatt.feeds.tables.layouts import TIME_COLUMNS
from tallywatt.feeds.tables.titles import says_something
from tallywatt.feeds.units import QUANTITIES

_NAMES = ("resource", "location", "participant", "market", "date")  # Often written once for a run of rows.
_TIMES = {*TIME_COLUMNS, "month", "day"} - {"end_date"}
_mentions_summary = lru_cache(maxsize=4096)(totals.SUMMARY.search)
_is_plain_time = re.compile(r"[\d :/.T+-]*$").match


class Rows:
    """Each has a cell for every heading, then those that the titles give, and the names of its run filled in."""

    def __init__(self, table: Table, fit: Fit) -> None:
        self._table, self._fit, self._block = table, fit, fit.block
        own = [match for match in fit.matches.values() if match.at < fit.width]
        times = [one for one in own if one.slot.name in _TIMES]
        self._times = [one.at for one in times if one.slot.name != "end" or len(times) == 1]
        self._keys = sorted({one.at for one in own if one.slot.name in (*_NAMES, *_TIMES, "product")})
        date, hour = (
            next((one.at for one in own if one.slot.name in names), None)
            for names in (("date",), ("hour", "hour_ending"))
        )
        self._date, self._hour = date or 0, hour if date is not None and hour != fit.block.across else None
        self._words = [one.at for one in own if not one.slot.is_number and one.at != fit.block.across]

    def __iter__(self) -> Iterator[Row]:
        return (row for row, is_summary in self._all() if not is_summary)

    def checked(self) -> Iterator[Row]:
        """The rows, and then a check of the totals among them."""
        found = []
        for row, is_summary in self._all():
            if not is_summary:
                yield row
            elif totals.is_checked(row, self._keys):
                found.append(row)
            else:
                self._table.warn("an average, a peak or the like is passed over", row.number)
        for name, match in self._fit.matches.items():
            if found and match.slot.measure in QUANTITIES and match.at < self._fit.width:
                rows = (one for one in self._all() if not one[1] or totals.is_checked(one[0], self._keys))
                if wrong := totals.first_mismatch(rows, found, self._keys, partial(self.number, match.at)):
                    cause = f"the total is {wrong.stated}, but its values add up to {wrong.added}; mend one of them"
                    raise self._table.error(wrong.row, cause, name)

    def number(self, at: int, row: Row) -> Decimal | None:
        """The number in a cell as it is written, if it holds one."""
        with suppress(BadInput):
            return self._table.parse_number(row.cell(at).rstrip("kKmMwWhH "))
        return None

    def _all(self) -> Iterator[tuple[Row, bool]]:
        """Each row, with whether it is a total or the like."""
        fit, width = self._fit, self._fit.width
        given = [value for _, value in fit.given] if any(one.at >= width for one in fit.matches.values()) else []
        runs = [_Run(name, one.at) for name, one in fit.matches.items() if name in _NAMES and one.at < width]
        for row in self._block.rows():
            if is_remark(row):
                self._pass_over(row, runs)
                continue
            if len(texts := row.cells) > width:
                check_width(self._block.grid, self._block.header, row)
                self._table.warn("the cells to the right of the headings are not used", row.number)
            row = Row(row.number, [*texts[:width], *[""] * (width - len(texts)), *given])
            if not (is_summary := self._is_summary(row)) and fit.is_series:
                for run in runs:
                    if run.fill(row):
                        self._table.warn(f"an empty {run.name} is taken to be the one above it", row.number)
            if is_summary and self._hour is not None and not row.cells[self._date]:
                row.cells[self._hour] = "Total"  # Whoever added up every column added up the hours too.
            yield row, is_summary

    def _pass_over(self, row: Row, runs: list["_Run"]) -> None:
        for run in runs:
            if row.cell(run.at):
                run.last, run.line = row.cell(run.at), row.number  # It may be the name of the rows below it.
        if not says_something(" ".join(row.cells)):
            self._table.warn("a row that holds only a remark is passed over", row.number)

    def _is_summary(self, row: Row) -> bool:
        labels = [text for at in (0, *self._keys) if not _is_plain_time(text := row.cells[at])]
        if not any(map(_mentions_summary, labels)):
            return bool(self._words) and not any(map(row.cells.__getitem__, self._words))
        # A resource may be called "Peak 1", but then its row has its times like any other.
        times = [row.cells[at] for at in self._times]
        if any(map(totals.SUMMARY.search, times)) or (times and not any(times)):
            return True
        return any(map(totals.LABEL.search, labels)) and (self._block.across is not None or not all(times))


class _Run:
    """A column whose name is written once for a run of rows, as merged cells leave it in a CSV file."""

    def __init__(self, name: str, at: int) -> None:
        self.name, self.at = name, at
        self.last, self.line = "", 0
        self._repeats = False

    def fill(self, row: Row) -> bool:
        if text := row.cells[self.at]:
            # Once a row has repeated the name above it, an empty cell is a slip and not a ditto.
            self._repeats |= text == self.last and row.number != self.line
            self.last, self.line = text, row.number
        elif self.last and not self._repeats:
            row.cells[self.at] = self.last
        return text != row.cells[self.at]
