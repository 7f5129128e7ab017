"""Events in the making: their JSON fields, and the place in a file that they came from."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from tallywatt.events.calendar import HOUR, Instant, day_of, describe, eastern, hour_ending, runs
from tallywatt.feeds.grid import Row
from tallywatt.feeds.table import Table


class Draft(NamedTuple):
    place: str
    fields: Mapping[str, object]


class _Entry(NamedTuple):
    line: int
    label: str
    values: Mapping[str, Any]


class Intervals:
    """Gathers rows that each hold one interval, and joins neighbours into one event for each run within a day."""

    def __init__(self, table: Table, hour_column: str = "") -> None:
        self._table, self._hour_column = table, hour_column
        self._series: dict[tuple[int, tuple[tuple[str, object], ...]], dict[Instant, _Entry]] = {}

    def add(self, row: Row, shared: Mapping[str, object], at: Instant, step: int, values: Mapping[str, Any]) -> None:
        """`shared` holds the fields that are the same all through a series, and `values` those of this interval."""
        if at % step:
            raise self._table.error(row, f"{eastern(at).isoformat()} does not begin a {step // 60}-minute interval")
        entry = _Entry(row.number, self._table.text(row, self._hour_column).lstrip("0"), values)
        held = self._series.setdefault((step, tuple(shared.items())), {}).setdefault(at, entry)
        if held is not entry and (cause := _clash(at, held, entry)):
            raise self._table.error(row, cause)

    def lists(self) -> Iterator[Draft]:
        """Events whose values are lists."""
        for shared, run, entries in self._runs():
            lists = {name: [entry.values[name] for entry in entries] for name in entries[0].values}
            yield Draft(self._place(entries), {**shared, "start": eastern(run.start), **lists})

    def spans(self) -> Iterator[Draft]:
        """Events with a `start` and an `end`, one for each run of equal values."""
        for shared, run, entries in self._runs():
            start = run.start
            for values, group in groupby(entries, lambda entry: entry.values):
                equal = list(group)
                end = start + len(equal) * run.step
                yield Draft(self._place(equal), {**shared, "start": eastern(start), "end": eastern(end), **values})
                start = end

    def _runs(self) -> Iterator[tuple[dict[str, object], range, list[_Entry]]]:
        for (step, shared), series in self._series.items():
            for _, alike in groupby(sorted(series.items()), lambda item: (day_of(item[0]).name, *item[1].values)):
                for run in runs((at for at, _ in alike), step):
                    yield dict(shared), run, [series[at] for at in run]

    def _place(self, entries: list[_Entry]) -> str:
        first, last = min(entry.line for entry in entries), max(entry.line for entry in entries)
        return self._table.grid.place(first) + (f" to {last}" if last > first else "")


def _clash(at: Instant, held: _Entry, entry: _Entry) -> str | None:
    """Why two rows cannot both stand for one interval. A row that is merely repeated does no harm."""
    day = day_of(at)
    if entry.label and at - day.start in range(HOUR, 2 * HOUR):
        if len(day.hours) == 25:
            return f"hour ending 02 of {day.name} is also on line {held.line}; mark the repeated hour as 02X"
        if len(day.hours) == 23 and held.label != entry.label:
            return (
                f"{day.name} has 23 hours, so it cannot have both hour ending 02 and 03 (line {held.line}); "
                "label its hours by the clock: 01, 03, 04 and so on to 24"
            )
    if held.values == entry.values:
        return None
    when = f"hour ending {hour_ending(at)} of {day.name}" if entry.label else describe(at)
    return f"{when} is also on line {held.line}, with another value; keep one of the two"
