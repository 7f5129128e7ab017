"""Tables in which each row is one interval. The rows go to a spool, and each series is then put in order by itself."""

from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, groupby
from typing import Any, NamedTuple

from tallywatt.events.calendar import EASTERN, HOUR, INTERVAL, MINUTE, Instant, day_of, day_on
from tallywatt.events.errors import BadInput
from tallywatt.feeds import limits
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.spool import Spool
from tallywatt.feeds.tables import clock
from tallywatt.feeds.tables.adjustments import adjusted, by_asset, warn_if_battery
from tallywatt.feeds.tables.entries import Entries, Entry
from tallywatt.feeds.tables.logs import held_between
from tallywatt.feeds.tables.records import with_items_gathered
from tallywatt.feeds.tables.sheet import FittedTable
from tallywatt.feeds.tables.slots import step_of
from tallywatt.feeds.tables.survey import Survey
from tallywatt.feeds.tables.times import DAY, date_of, no_single_instant

_SPREAD = (10 * MINUTE, 15 * MINUTE, 20 * MINUTE, 30 * MINUTE)


class _Placed(NamedTuple):
    start: Instant
    length: int
    entry: Entry


def read_series(parts: Sequence[FittedTable]) -> Iterator[Draft]:
    """The parts of one table, which remarks may have split. Only together do they show what their times mean."""
    table, entries = parts[0], list(map(Entries, parts))
    spool: Spool[Hashable, Entry] = Spool()
    sizes: dict[Hashable, int] = {}
    for key, entry in chain.from_iterable(entries):
        spool.add(key, entry, 3 + len(entry.values))
        sizes[key] = sizes.get(key, 0) + 1
        if sizes[key] > limits.SERIES_ROWS:
            cause = f"one resource or location may have {limits.SERIES_ROWS:,} rows in a table; split it by year"
            raise BadInput(f"{table.grid.place(entry.line)}: {cause}")
    for part in parts:
        part.warn_of_blanks()
    if sizes:
        reader = _Reader(table, entries[0], spool)
        for key in sizes:
            yield from reader.drafts(key)


class _Reader:
    def __init__(self, table: FittedTable, entries: Entries, spool: Spool[Hashable, Entry]) -> None:
        self._table, self._entries, self._spool, self._survey = table, entries, spool, Survey()
        self._column = column = entries.stamp
        self._steps: dict[object, tuple[int, ...]] = {}
        self._ending = column in ("end", "hour_ending")
        for key in spool.offsets:
            rows = self._rows(key)
            self._survey.add(key, [entry.when for entry in rows], [entry.hour for entry in rows])
        if not self._survey.has_times:
            raise table.error(table.header, "it has dates, but no time of day; use date with hour_ending", column)
        self._is_log = self._shows_changes()
        self._ending = not self._is_log and self._survey.edge(table, column) == "ending"
        self._by_label = self._ending and column in ("hour", "hour_ending")
        edge = "ends" if self._ending else "begins"
        table.understood.times = "each holds until the next" if self._is_log else f"each time {edge} its interval"

    def drafts(self, key: Hashable) -> Iterator[Draft]:
        table, rows = self._table, self._rows(key)
        placed = sorted(self._labelled(rows) if self._by_label else self._stamped(rows, key), key=lambda one: one.start)
        warn_if_battery(table, [one.entry for one in placed])
        if self._is_log:
            changes = held_between(table, [(one.start, one.entry) for one in placed])
            days = groupby((_Placed(at, INTERVAL, entry) for at, entry in changes), lambda one: day_of(one.start))
        else:
            days = groupby(placed, lambda one: day_of(one.start))
        for _, of_day in days:
            intervals = Intervals(table.grid.place)
            for one in of_day if table.layout.values else self._with_whole_values(of_day):
                self._add(intervals, one)
            yield from intervals.lists() if table.layout.values else intervals.spans()

    def _rows(self, key: Hashable) -> list[Entry]:
        rows = list(self._spool.items(key))
        ending = self._column in ("end", "hour_ending", "hour") or self._ending
        whens = clock.with_midnights_placed([entry.when for entry in rows], ending)
        return [
            entry if entry.when is when else entry._replace(when=when) for entry, when in zip(rows, whens, strict=True)
        ]

    def _shows_changes(self) -> bool:
        table = self._table
        if table.layout.name != "dispatch" or self._column not in ("start", "time", "date") or table.has("end"):
            return False
        titled = bool(table.block.titles.choice({"log": r"\blogs?\b|instructions"}))
        return not table.has("minutes") and self._survey.is_log(titled)

    def _labelled(self, rows: list[Entry]) -> Iterator[_Placed]:
        """Hours ending. A form made for every day has a row or a column for hours that most days lack."""
        table = self._table
        self._check_midnights(rows)
        rows = [entry for entry in rows if not _is_placeholder(entry, rows)]
        whens, counted = clock.as_iso_labels([entry.when for entry in rows])
        if counted:
            table.warn("on a day that the clocks change, its hours are taken to be counted from 1 to 23 or 25")
        for entry, when in zip(rows, whens, strict=True):
            if entry.values:
                if when.form == "25":
                    raise self._error(
                        entry, "there is no hour ending 25; the repeated hour of the day that the clocks go back is 02X"
                    )
                start = self._entries.times.hour_start(entry.row, self._column, when)
                yield _Placed(start, self._length(entry, None), entry._replace(when=when))

    def _stamped(self, rows: list[Entry], key: Hashable) -> Iterator[_Placed]:
        if self._ending:
            self._check_midnights(rows)
        spacing = self._survey.spacing(key)
        lengths = [0 if self._is_log else self._length(entry, spacing) for entry in rows]
        marked = {entry.when.wall // DAY for entry in rows if entry.when.repeated}
        options = [self._starts(entry, length, marked) for entry, length in zip(rows, lengths, strict=True)]
        for entry, length, found in zip(rows, lengths, clock.by_order(options, min(lengths)), strict=True):
            if entry.values:
                if len(found) != 1:
                    raise self._error(entry, no_single_instant(entry.when, found))
                yield _Placed(found[0], length, entry)

    def _starts(self, entry: Entry, length: int, marked: set[int]) -> list[Instant]:
        if entry.when.form == "25":
            raise self._error(entry, "there is no hour 25")
        found = entry.starts or clock.candidates(entry.when, length, self._ending)
        if entry.hour is not None and not (found := [at for at in found if entry.hour <= at < entry.hour + HOUR]):
            raise self._error(entry, "this time is not in the row's date and hour ending")
        return found[:1] if entry.when.wall // DAY in marked else found

    def _check_midnights(self, rows: list[Entry]) -> None:
        """An end at 00:00 beside a date closes the day before, if that day has rows. Otherwise it may close its own."""
        days = {entry.when.wall // DAY for entry in rows if entry.when.wall % DAY}
        for entry in rows:
            when = entry.when
            if (
                when.form == "clock"
                and not when.wall % DAY
                and not when.closes_day
                and when.wall // DAY - 1 not in days
            ):
                raise self._error(
                    entry, f"it could be either midnight of {date_of(when.wall)}; write 24:00 for the day's end"
                )

    def _steps_for(self, entry: Entry) -> tuple[int, ...]:
        """The lengths that the event's intervals can have, its default first."""
        event, market = self._table.layout.event, entry.shared.get("market")
        if market not in self._steps:
            choices = [{}, *({"minutes": minutes} for minutes in (5, 60) if "minutes" in event.__struct_fields__)]
            self._steps[market] = tuple(dict.fromkeys(step_of(event, entry.shared | one) for one in choices))
        return self._steps[market]

    def _length(self, entry: Entry, spacing: int | None) -> int:
        """How long the row's interval is, in seconds."""
        steps = self._steps_for(entry)
        hourly = self._by_label or INTERVAL not in steps or entry.shared.get("market") == "day_ahead"
        if entry.length is not None:
            if (
                entry.length <= 0
                or entry.length % (HOUR if hourly else INTERVAL)
                or (self._by_label and entry.length != HOUR)
            ):
                allowed = "an hour ending, a schedule or a day-ahead value is for 60" if hourly else "use 5 or 60"
                raise self._error(entry, f"an interval of {entry.length / MINUTE:g} minutes cannot be read; {allowed}")
            return entry.length
        if hourly or entry.when.form == "number":
            return HOUR
        if spacing and (spacing in (INTERVAL, HOUR) or (spacing in _SPREAD and self._survey.is_even)):
            return spacing
        if spacing is None and (entry.when.wall % HOUR or steps == (INTERVAL,)):
            return INTERVAL
        seen = f"the closest rows are {spacing / MINUTE:g} minutes apart" if spacing else "one row does not show it"
        raise self._error(entry, f"an interval is 5 or 60 minutes long, and {seen}; add a column named minutes")

    def _add(self, intervals: Intervals, placed: _Placed) -> None:
        start, length, entry = placed
        steps = self._steps_for(entry)
        if length in (INTERVAL, HOUR) and start % length:
            raise self._error(entry, f"this time is not on the edge of a {length // MINUTE}-minute interval")
        if length > limits.ROW_DAYS * DAY:
            raise self._error(entry, f"one row of a series may cover {limits.ROW_DAYS} days")
        step = max(one for one in steps if one == min(steps) or not (length % one or start % one))
        if length in _SPREAD:
            self._table.warn(
                f"a value for {length // MINUTE} minutes is taken to hold in each five of them", entry.line
            )
        shared = entry.shared if step == steps[0] else entry.shared | {"minutes": step // MINUTE}
        label = f"{entry.when.wall % DAY // HOUR or 24}" if self._by_label else ""
        values = self._in_mw(entry, length) if entry.energy else entry.values
        for fields, own in by_asset(self._table, shared, values):
            for at in range(start, start + length, step):
                intervals.add(entry.line, fields, at, step, own, label)

    def _in_mw(self, entry: Entry, length: int) -> dict[str, Any]:
        if HOUR % length:
            raise self._error(entry, f"MWh for {length // MINUTE} minutes do not show the MW of each interval; give MW")
        if length != HOUR and (doubt := next(filter(None, entry.energy.values()), "")):
            raise self._error(entry, doubt)
        return {
            name: value * (HOUR // length) if name in entry.energy else value for name, value in entry.values.items()
        }

    def _with_whole_values(self, placed: Iterator[_Placed]) -> Iterator[_Placed]:
        """An offer may take a row for each of its blocks."""
        for _, rows in groupby(placed, lambda one: one.start):
            alike = list(rows)
            for line, values in with_items_gathered(self._table, [(one.entry.line, one.entry.values) for one in alike]):
                [whole] = adjusted(self._table, values, line)
                yield alike[0]._replace(entry=alike[0].entry._replace(line=line, values=whole))

    def _error(self, entry: Entry, cause: str) -> BadInput:
        return self._table.error(entry.row, cause, self._column)


def _is_placeholder(entry: Entry, rows: list[Entry]) -> bool:
    when = entry.when
    odd = when.repeated or when.form == "25"
    if not (odd or when.wall % DAY in (2 * HOUR, 3 * HOUR) or when.closes_day) or when.zone != EASTERN:
        return False
    hours = len(day_on(date_of(when.wall - 1)).hours)
    if odd or hours != 23:
        return odd and (not entry.values or (hours != 25 and _is_nothing(entry)))
    if not entry.values or when.closes_day:
        return False
    # The short day's second hour is labelled 02 or 03. Where a full day has both, one of them is not real.
    of_day = {
        one.when.wall % DAY // HOUR: one
        for one in rows
        if (one.when.wall - 1) // DAY == when.wall // DAY and one.values
    }
    other = of_day.get(5 - when.wall % DAY // HOUR)
    if len(of_day) < 24 or other is None:
        return False
    return when.wall % DAY == 2 * HOUR if other.values == entry.values else _is_nothing(entry)


def _is_nothing(entry: Entry) -> bool:
    return all(isinstance(value, Decimal) and not value for value in entry.values.values())
