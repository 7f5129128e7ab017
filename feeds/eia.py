"""The U.S. Energy Information Administration's files of ISO-NE's prices, with one column for each location."""

import logging
from collections.abc import Iterator
from datetime import UTC

from tallywatt.events.calendar import HOUR, INTERVAL, Instant, describe, instant, runs
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, marks
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.locations import location_id
from tallywatt.feeds.isone.prices import price_fields
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.table import Heading, Table

log = logging.getLogger(__name__)

# The local stamps repeat when the clocks go back, so only this one is used.
STAMP = "utctimestampintervalending"


def _read(heading: Heading) -> Iterator[Draft]:
    table, name, titles = Table(heading.grid, heading.row), heading.grid.name, heading.titles
    length = marks.marked({"hour": r"hourly|_hr_", "interval": r"(?<!\d)(5|five).?min"}, name, titles)
    if length is None:
        raise BadInput(f"{name}: nothing says how long its intervals are; put hourly or 5min in the file's name")
    step = HOUR if length == "hour" else INTERVAL
    market, quality = marks.market(name, titles), marks.marked(marks.QUALITIES, name, titles)
    if quality is None and market == "real_time":
        log.warning("%s: its prices are taken as final; if they are not, put prelim in the file's name", name)
    shared = price_fields(market, step, name, titles, quality or "final") | {"source": "EIA"}
    locations = _locations(table)
    intervals, times = Intervals(table.grid.place), set()
    for row in table.rows():
        times.add(at := _end(table, row) - step)
        for column, location in locations.items():
            if table.filled(row, column):
                price = {"lmp": table.number(row, column)}
                intervals.add(row.number, {**shared, "location": location}, at, step, price)
    table.warn_of_blanks()
    _warn_of_gaps(name, runs(times, step))
    return intervals.lists()


def _end(table: Table, row: Row) -> Instant:
    moment = table.read(row, STAMP, lambda text: cells.parse_datetime(text, table.date_order(STAMP)))
    return instant(moment.replace(tzinfo=moment.tzinfo or UTC))


def _locations(table: Table) -> dict[str, str]:
    locations = {}
    for column in table.columns:
        if column.endswith("lmp"):
            if not (location := location_id(column.removesuffix("lmp"))):
                raise table.error(table.header, "it names neither ISO-NE's Hub nor one of its Load Zones", column)
            locations[column] = location
    if not locations:
        raise table.error(table.header, "no heading names a price, as 'Internal Hub LMP' does")
    return locations


def _warn_of_gaps(name: str, present: list[range]) -> None:
    if len(present) > 1:
        missing = len(range(present[0].start, present[-1].stop, present[0].step)) - sum(map(len, present))
        first = describe(present[0].stop, present[1].start)
        log.warning("%s: %d intervals have no row, in %d gaps; the first is %s", name, missing, len(present) - 1, first)


EIA = Kind("The EIA's prices", Heading, lambda heading: STAMP in heading.keys, events=_read)
