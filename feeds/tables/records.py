"""Tables in which each row is one event, or one item of an event's list."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from tallywatt.events.calendar import HOUR, Instant, describe, eastern
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.grid import Row
from tallywatt.feeds.tables.adjustments import adjusted
from tallywatt.feeds.tables.layouts import TIME_COLUMNS
from tallywatt.feeds.tables.sheet import FittedTable
from tallywatt.feeds.tables.times import DAY, Times

_Fields = dict[str, Any]


class Records:
    """Reads a row's fields, but for its lists of values and the columns that are `apart`."""

    def __init__(self, table: FittedTable, apart: Collection[str] = ()) -> None:
        self._table, self.times, self._defaults = table, Times(table), table.defaults()
        slots = table.layout.slots
        unread = {*apart, *(name for name in TIME_COLUMNS if name in slots and not slots[name].path)}
        self.matches = [one for one in table.matches.values() if not one.slot.listed and one.slot.name not in unread]
        self._plain = [one for one in self.matches if not one.slot.is_time]
        self._timed = [slot for name, slot in slots.items() if slot.is_time and name not in apart]
        is_span = "start" not in apart and table.has("start", "end") and table.layout.slots["end"].required
        self._in_hours_ending = is_span and table.block.titles.say(r"hours?.ending(?! ?\d)")
        self._fees = [
            one for one in self._plain if one.slot.name in ("start_up_fee", "no_load_fee") and one.slot.default == 0
        ]

    def fields(self, row: Row) -> _Fields:
        table = self._table
        fields = self._defaults | table.fields(row, self._plain)
        for fee in self._fees:
            if fee.slot.name not in fields:
                table.warn(f"an empty {fee.slot.name} is taken as 0", row.number)
        found = {slot.name: self.times.instants(row, slot.name) for slot in self._timed}
        if found.get("start") and found.get("end"):
            if self._in_hours_ending and not found["start"][0] % HOUR:
                table.warn("as its title says, a start is read as the end of the first hour")
                found["start"] = [at - HOUR for at in found["start"]]
            found["start"], found["end"] = self._span(row, found["start"], found["end"])
        for slot in self._timed:
            if len(found[slot.name]) > 1:
                cause = f"{describe(found[slot.name][0])[:-4]} comes twice, because the clocks go back that night"
                raise table.error(row, f"{cause}; add -04:00 for the first and -05:00 for the second", slot.name)
            if found[slot.name]:
                fields[slot.name] = eastern(found[slot.name][0])
            elif slot.required:
                raise table.error(row, "it is empty, and needs a date", slot.name)
        return fields

    def _span(self, row: Row, starts: list[Instant], ends: list[Instant]) -> tuple[list[Instant], list[Instant]]:
        """An end comes after its start, which may settle a time that comes twice, or put a time of day on the next."""
        table = self._table
        column = next(filter(table.has, ("end", "last_hour_ending")), "")
        if ends[-1] <= starts[0] and column and not table.text(row, "end_date"):
            when = self.times.when(row, column, "date", "start_date")
            if when.form in ("clock", "number") and (ends[-1] < starts[0] or not when.wall % DAY):
                ends = when.instants(DAY) or ends
        pairs = [(start, end) for start in starts for end in ends if start < end]
        return ([pairs[0][0]], [pairs[0][1]]) if len(pairs) == 1 else (starts, ends)


def read_records(table: FittedTable) -> Iterator[Draft]:
    records = Records(table)
    for line, fields in with_items_gathered(table, ((row.number, records.fields(row)) for row in table.body.checked())):
        yield from (Draft(table.grid.place(line), each) for each in adjusted(table, fields, line))


def with_items_gathered(table: FittedTable, rows: Iterable[tuple[int, _Fields]]) -> Iterable[tuple[int, _Fields]]:
    """Where a list's columns have no numbers, as `owner` and `share`, rows that agree in all else are one event."""
    lists = {one.slot.path[0] for one in table.matches.values() if "#" in one.slot.path and not one.numbers}
    if len(lists) != 1:
        return rows
    name = lists.pop()
    events: dict[str, tuple[int, _Fields, dict[Any, list[object]]]] = {}
    for line, fields in rows:
        place, items = fields.pop("block", line), fields.pop(name, [])
        held = events.setdefault(repr(fields), (line, fields, {}))[2]
        if held.setdefault(place, items) != items:
            raise table.error(Row(line, []), f"block {place} is given twice, with other values")
    return [
        (line, fields | {name: [item for place in sorted(held) for item in held[place]]})
        for line, fields, held in events.values()
    ]
