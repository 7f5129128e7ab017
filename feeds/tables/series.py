"""Tables in which each row is one interval of a series."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Instant
from tallywatt.events.catalog.readings import PricePosted
from tallywatt.events.errors import BadInput
from tallywatt.feeds import marks
from tallywatt.feeds.drafts import Draft, Fields, Intervals
from tallywatt.feeds.grid import Row
from tallywatt.feeds.table import Table
from tallywatt.feeds.tables.fields import FieldColumns, whole_number
from tallywatt.feeds.tables.layouts import Layout
from tallywatt.feeds.tables.times import Times

# The columns of values, each with the market that its heading names.
_MW_COLUMNS: dict[str, str | None] = {"mw": None, "mwh": None}
PRICE_COLUMNS = {"lmp": None, "dalmp": "day_ahead", "rtlmp": "real_time"}
# By event type: the quality that is not final, and the pattern that marks it.
_NOT_FINAL = {
    "price_posted": ("preliminary", "prelim"),
    "load_obligation_reported": ("preliminary", "prelim"),
    "meter_read": ("telemetry", "telemetry|scada"),
}


class _Reading(NamedTuple):
    row: Row
    column: str
    shared: Fields
    at: Instant

    @property
    def series(self) -> Hashable:
        return tuple(self.shared.get(name) for name in ("resource", "location", "market", "quality"))


def read_series(table: Table, layout: Layout, titles: list[str]) -> Iterator[Draft]:
    times = Times(table)
    readings = list(_readings(table, layout, titles, times))
    spacing = _spacing(readings)
    intervals = Intervals(table.grid.place)
    for reading in readings:
        row = reading.row
        if not table.filled(row, reading.column):
            continue
        length = _length(table, layout, times, reading, spacing[reading.series])
        # An hour's dispatch or designation holds in each of its intervals.
        step = min(length, max(layout.minutes) * MINUTE)
        start = reading.at - length if times.ending else reading.at
        if start % length:
            raise table.error(row, f"this time is not on the edge of a {length // MINUTE}-minute interval", times.stamp)
        shared = {**reading.shared, **_minutes_field(layout, reading, step)}
        values = _values(table, layout, reading, length)
        for at in range(start, start + length, step):
            intervals.add(row.number, shared, at, step, values, times.label(row))
    table.warn_of_blanks()
    return intervals.lists()


def _readings(table: Table, layout: Layout, titles: list[str], times: Times) -> Iterator[_Reading]:
    known = PRICE_COLUMNS if layout.event is PricePosted else _MW_COLUMNS
    markets = {column: market for column, market in known.items() if table.has(column)}
    if table.has("mw", "mwh"):
        raise table.error(table.header, "it has both MW and MWh; keep one of the two columns")
    fixed = _marked_fields(table, layout, titles, needs_market=None in markets.values())
    apart = ["start", "mw", "lmp", "economic_mw", "minutes"]
    if "market" in fixed or None not in markets.values():
        apart.append("market")
    columns = FieldColumns(table, layout.event, apart)
    extras = ["economicmw"] if "economic_mw" in layout.event.__struct_fields__ else []
    columns.warn_of_unused([*markets, *times.columns, "minutes", *extras])
    for row in table.rows():
        at, shared = times.of(row), {"type": layout.event.type_name(), **fixed, **columns.read(row)}
        for column, market in markets.items():
            yield _Reading(row, column, {**shared, "market": market} if market else shared, at)


def _marked_fields(table: Table, layout: Layout, titles: list[str], needs_market: bool) -> dict[str, str]:
    """What the title or the file's name says, for the fields that have no column."""
    fields, name = {}, table.grid.name
    if needs_market and "market" in layout.event.__struct_fields__ and not table.has("market"):
        if not (market := marks.marked(marks.MARKETS, name, titles)):
            raise table.error(table.header, "nothing says which market it is for; add a column named market")
        fields["market"] = market
    if not table.has("quality") and (not_final := _NOT_FINAL.get(layout.event.type_name())):
        quality, pattern = not_final
        if marks.marked({quality: pattern}, name, titles):
            fields["quality"] = quality
    return fields


def _spacing(readings: list[_Reading]) -> dict[Hashable, int | None]:
    """The shortest time between two rows of each series. A series of one row follows the others, if they agree."""
    times = defaultdict(set)
    for reading in readings:
        times[reading.series].add(reading.at)
    spacing = {key: min((b - a for a, b in pairwise(sorted(ats))), default=None) for key, ats in times.items()}
    seen = {gap for gap in spacing.values() if gap}
    usual = seen.pop() if len(seen) == 1 else None
    return {key: gap or usual for key, gap in spacing.items()}


def _length(table: Table, layout: Layout, times: Times, reading: _Reading, spacing: int | None) -> int:
    """How long the row's interval is, in seconds."""
    row = reading.row
    hourly = not times.stamp or layout.minutes == (60,) or reading.shared.get("market") == "day_ahead"
    stated = times.length(row)
    if table.text(row, "minutes"):
        minutes = table.read(row, "minutes", lambda text: whole_number(table, text))
        if stated not in (None, minutes * MINUTE):
            raise table.error(row, f"its start and end are not {minutes} minutes apart")
        stated = minutes * MINUTE
    if stated is not None:
        if stated not in ((HOUR,) if hourly else (INTERVAL, HOUR)):
            allowed = "an hour ending, a schedule or a day-ahead value is for 60" if hourly else "use 5 or 60"
            raise table.error(row, f"an interval of {stated / MINUTE:g} minutes cannot be read; {allowed}")
        return stated
    if hourly:
        return HOUR
    if spacing in (INTERVAL, HOUR):
        return spacing
    if spacing is None and (reading.at % HOUR or layout.minutes == (5,)):
        return INTERVAL
    seen = f"the closest rows are {spacing / MINUTE:g} minutes apart" if spacing else "one row does not show it"
    raise BadInput(
        f"{table.grid.place(row.number)}: an interval is 5 or 60 minutes long, and {seen}; add a column named minutes"
    )


def _minutes_field(layout: Layout, reading: _Reading, step: int) -> dict[str, int]:
    if len(layout.minutes) > 1 and step == HOUR and reading.shared.get("market") != "day_ahead":
        return {"minutes": 60}
    return {}


def _values(table: Table, layout: Layout, reading: _Reading, length: int) -> dict[str, Decimal]:
    number = table.number(reading.row, reading.column)
    if layout.event is PricePosted:
        return {"lmp": number}
    values = {"mw": number * (HOUR // length) if reading.column == "mwh" else number}
    if "economic_mw" in layout.event.__struct_fields__ and table.text(reading.row, "economicmw"):
        values["economic_mw"] = table.number(reading.row, "economicmw")
    return values
