"""The rows of a table of intervals, each read by itself: its series, its time as written, and its values."""

from collections.abc import Hashable, Iterator
from datetime import UTC
from decimal import Decimal
from typing import Any, NamedTuple

from tallywatt.events.calendar import EASTERN, HOUR, INTERVAL, MINUTE, Instant
from tallywatt.feeds.cells import parse_hour
from tallywatt.feeds.grid import Row
from tallywatt.feeds.tables.fit import Match
from tallywatt.feeds.tables.layouts import TIME_COLUMNS
from tallywatt.feeds.tables.records import Records
from tallywatt.feeds.tables.sheet import FittedTable
from tallywatt.feeds.tables.times import DAY, When
from tallywatt.feeds.units import QUANTITIES

# With the required names and choices, these tell one series from another.
_SERIES = {"market", "quality", "product", "subaccount", "kind", "capacity_zone", "submitted_at", "revision"}
_MOST_REMEMBERED = 20_000
_NO_ENERGY: dict[str, str] = {}


class Entry(NamedTuple):
    line: int
    when: When
    shared: dict[str, Any]  # The fields of the whole event.
    values: dict[str, Any]  # Those of this interval. Empty if the row has none.
    energy: dict[str, str]  # The values that are MWh. One that may be MW instead has the doubt, to tell if it matters.
    length: int | None  # In seconds, if the row says.
    starts: list[Instant] | None  # What its start can mean, if it has an end as well.
    hour: Instant | None  # The hour that a column of hours ending puts it in.
    label: str  # Its heading, in a table that ran across the page.

    @property
    def row(self) -> Row:
        """Enough of the row to name it in an error."""
        return Row(self.line, [self.label])


class Entries:
    def __init__(self, table: FittedTable) -> None:
        self._table, self._records = table, Records(table, apart=(*TIME_COLUMNS, "minutes", "interval"))
        self.times = self._records.times
        dated = next(filter(table.has, ("date", "start_date")), "")
        stamps = ("start", "time", "end", *[dated] * table.fit.dates_have_times, "hour_ending", "hour")
        self.stamp = next(filter(table.has, stamps))
        # A column that numbers the intervals within each hour has more different values than the hours have.
        intervals, hours = (
            {table.text(row, name) for row in table.block.sample} for name in ("interval", "hour_ending")
        )
        if self.stamp == "hour_ending" and len(intervals) > len(hours):
            self.stamp = "interval"
        self._labelled = table.has("hour_ending") and self.stamp not in ("hour_ending", "interval")
        self._ends, self._minutes = table.has("end") and self.stamp != "end", table.has("minutes")
        # Each column of values that sets other fields, as `da_lmp` and `rt_lmp` do, is a series of its own.
        listed = [match for match in table.matches.values() if match.slot.listed]
        main = [match for match in listed if match.slot is table.layout.values] or listed[:1]
        self._series = {one.fixed: [one, *(other for other in listed if other not in main)] for one in main}
        required = {name for name, slot in table.layout.slots.items() if slot.required and not slot.is_number}
        self._identity = _SERIES | required | {"type"}
        self._naming = [match.at for match in self._records.matches] + list(table.roles.values())
        self._known: dict[tuple[object, ...], tuple[Hashable, dict[str, Any]]] = {}
        self._doubts = {match.name: self._doubt(match) for match in listed}

    def __iter__(self) -> Iterator[tuple[Hashable, Entry]]:
        table, across = self._table, self._table.block.across
        for row in table.body.checked():
            timing = (*self._timing(row), "" if across is None else row.cells[across])
            if not self._series:
                fields = self._records.fields(row)
                shared = {name: fields.pop(name) for name in list(fields) if name in self._identity}
                # A span may have no field of its own, and empty values would mark the row as blank.
                values: dict[str, Any] = {"retracted": False} | fields
                yield tuple(shared.items()), Entry(row.number, timing[0], shared, values, _NO_ENERGY, *timing[1:])
            for fixed, matches in self._series.items():
                key, shared = self._shared(row, fixed)
                values, energy = self._values(row, matches)
                if not values and not (timing[0].repeated or timing[0].form == "25"):
                    table.count_blank(row)
                yield key, Entry(row.number, timing[0], shared, values, energy, *timing[1:])

    def _shared(self, row: Row, fixed: tuple[tuple[str, str], ...]) -> tuple[Hashable, dict[str, Any]]:
        texts = (fixed, *map(row.cell, self._naming))
        if texts not in self._known:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            shared = self._records.fields(row)
            for field, value in fixed:
                shared |= self._table.quality(value) if field == "quality" else {field: value}
            self._known[texts] = tuple(item for item in shared.items() if item[0] in self._identity), shared
        return self._known[texts]

    def _values(self, row: Row, matches: list[Match]) -> tuple[dict[str, Decimal], dict[str, str]]:
        table, values, energy = self._table, {}, _NO_ENERGY
        for match in matches:
            if table.given(row, name := match.name):
                values[match.slot.name], unit = table.measure(row, name)
                is_energy = unit is not None and unit.dimension == "energy"
                doubt = "" if is_energy or "unit" in table.roles else self._doubts[name]
                if match.slot.measure == "power" and (is_energy or doubt):
                    energy = energy | {match.slot.name: doubt}
        if "charge_mw" in values:  # A battery's meter is one signed number.
            values["mw"] = values.get("mw", 0) - abs(values.pop("charge_mw"))
            energy = {"mw": max(energy.values())} if energy else energy
        return (values, energy) if not matches[0].slot.required or matches[0].slot.name in values else ({}, _NO_ENERGY)

    def _doubt(self, match: Match) -> str:
        """Why five minutes' value may be MWh, though no heading says that it is."""
        table, advice = self._table, "end the heading of its values with MW or MWh, and have any title agree"
        if not table.units[match.name]:
            return (
                f"nothing says whether its values are MW or MWh; {advice}" if table.layout.name == "meter-reads" else ""
            )
        titled = {unit.dimension for unit in table.block.titles.units(QUANTITIES, file_too=False)}
        is_told = bool(table.grid.mapping.units)
        return f"its title says MWh and its heading MW; {advice}" if titled == {"energy"} and not is_told else ""

    def _timing(self, row: Row) -> tuple[When, int | None, list[Instant] | None, Instant | None]:
        table = self._table
        if self.stamp == "interval":
            return self._in_hour(row), INTERVAL, None, None
        when = self.times.when(row, self.stamp, "start_date", "date")
        length, starts = self._span(row, when) if self._ends and table.text(row, "end") else (None, None)
        if self._minutes and table.text(row, "minutes"):
            stated = table.measure(row, "minutes")[0] * MINUTE
            if length not in (None, stated):
                raise table.error(row, f"its start and end are not {stated / MINUTE:g} minutes apart")
            length = int(stated)
        return (
            when,
            length,
            starts,
            self._hour(row, when) if self._labelled and table.text(row, "hour_ending") else None,
        )

    def _in_hour(self, row: Row) -> When:
        """An hour ending with the number of its five-minute interval."""
        if (number := self._table.number(row, "interval")) not in range(1, 13):
            raise self._table.error(row, "beside an hour ending, an interval is numbered from 1 to 12", "interval")
        hour = self.times.hour_start(row, "hour_ending", self.times.when(row, "hour_ending", "date"))
        return When(hour + (int(number) - 1) * INTERVAL, UTC)

    def _span(self, row: Row, start: When) -> tuple[int, list[Instant] | None]:
        end = self.times.when(row, "end", "end_date", "start_date", "date")
        if end.form in ("clock", "number") and not self._table.has("end_date") and end.wall < start.wall - HOUR:
            end = end._replace(wall=end.wall + DAY)
        if end.zone == start.zone and 0 < end.wall - start.wall <= HOUR:
            return end.wall - start.wall, None
        lengths = [(last - first, first) for first in start.instants() for last in end.instants() if last > first]
        length, first = min(lengths, default=(end.wall - start.wall, None))
        return length, None if first is None else [first]

    def _hour(self, row: Row, when: When) -> Instant | None:
        table = self._table
        if table.has("date") and self.stamp != "date":
            label = self.times.when(row, "hour_ending", "date")
        elif when.zone != EASTERN or not (found := table.read(row, "hour_ending", parse_hour)):
            return None
        else:
            midnight = (when.wall - (found[0] == 24 or when.closes_day)) // DAY * DAY
            label = When(midnight + found[0] * HOUR, EASTERN, "number", found[0] == 24, found[1])
        return self.times.hour_start(row, "hour_ending", label)
