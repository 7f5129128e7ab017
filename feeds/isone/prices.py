"""The hourly and five-minute reports of Locational Marginal Prices."""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from tallywatt.events.calendar import HOUR, INTERVAL, Instant
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, marks
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.locations import location_id
from tallywatt.feeds.isone.report import Report
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.table import Table

log = logging.getLogger(__name__)


def price_fields(market: str, step: int, name: str, titles: list[str], quality: str | None = None) -> dict[str, object]:
    """Day-ahead prices are final. For the others, the titles or the file's name must say, unless `quality` does."""
    quality = quality or ("final" if market == "day_ahead" else marks.quality(name, titles))
    hourly_real_time = market == "real_time" and step == HOUR
    return {"type": "price_posted", "market": market, "quality": quality, "minutes": 60 if hourly_real_time else None}


def read_hourly_prices(report: Report) -> Iterator[Draft]:
    table = report.table
    price = "lmp" if table.has("lmp") else "locationalmarginalprice"
    date, hour = ("Local Date", "Local Time") if _is_rolling(report) else ("Date", "Hour Ending")
    table.require([date, "Location" if table.has("location") else "Location ID"])
    market = marks.market(table.grid.name, report.titles)
    shared = price_fields(market, HOUR, table.grid.name, report.titles) | report.envelope()
    hours, unnumbered = Intervals(table.grid.place), set[str]()
    for row in report.data():
        at, series = report.hour(row, date, hour), {**shared, "location": _location(table, row, unnumbered)}
        if table.filled(row, price):
            hours.add(row.number, series, at, HOUR, _price(table, row, price), table.text(row, hour))
    table.warn_of_blanks()
    if unnumbered:
        log.warning(
            "%s: it gives no location ids, so %d nodes, such as %r, are filed under their names; "
            "a resource that is registered at a node's id does not get these prices",
            *(table.grid.name, len(unnumbered), min(unnumbered)),
        )
    return hours.lists()


def _price(table: Table, row: Row, column: str) -> dict[str, Decimal]:
    """With its components, if the row has all three."""
    loss = "marginallosscomponent" if table.has("marginallosscomponent") else "losscomponent"
    columns = {
        "energy_component": "energycomponent",
        "congestion_component": "congestioncomponent",
        "loss_component": loss,
    }
    divided = all(table.text(row, each) for each in columns.values())
    return {field: table.number(row, each) for field, each in ({"lmp": column} | (columns if divided else {})).items()}


def _location(table: Table, row: Row, unnumbered: set[str]) -> str:
    if table.has("locationid"):
        return table.name(row, "locationid")
    name = table.name(row, "location")
    if not (known := location_id(name)) and not name.isdigit():
        unnumbered.add(name)
    return known or name


def read_five_minute_prices(report: Report) -> Iterator[Draft]:
    table = report.table
    table.require(["Location ID"])
    shared = price_fields("real_time", INTERVAL, table.grid.name, report.titles) | report.envelope()
    intervals = Intervals(table.grid.place)
    for location, row, at in _timed(report):
        if table.filled(row, "lmp"):
            intervals.add(row.number, {**shared, "location": location}, at, INTERVAL, _price(table, row, "lmp"))
    table.warn_of_blanks()
    return intervals.lists()


def _timed(report: Report) -> Iterator[tuple[str, Row, Instant]]:
    """Each row with its location and interval. Only the order of the rows tells the two passes of 01:00 apart."""
    table = report.table
    known: dict[str, list[Instant]] = {}
    repeated: dict[str, list[tuple[Row, Instant]]] = defaultdict(list)
    for row in report.data():
        location, text = table.name(row, "locationid"), table.text(row, "localtime")
        if text not in known:
            known[text] = table.read(row, "localtime", lambda text: _instants(report, text))
        if len(known[text]) == 1:
            yield location, row, known[text][0]
        else:
            repeated[location].append((row, known[text][0]))
    for location, rows in repeated.items():
        turns = [index for index, (before, after) in enumerate(pairwise(rows), 1) if after[1] <= before[1]]
        if len(turns) != 1:
            raise table.error(
                rows[0][0],
                f"the clocks go back this night, and the rows of location {location} do not run from 01:00 to 01:55 "
                "twice in order, so the two hours cannot be told apart; use the report as ISO-NE wrote it",
            )
        for index, (row, at) in enumerate(rows):
            yield location, row, at + HOUR * (index >= turns[0])


def _instants(report: Report, text: str) -> list[Instant]:
    if re.match(r"\d\d?:", text):
        if len(set(report.days)) != 1:
            raise BadInput("it has no date, and no comment row such as 'Report for: 06/24/2025 - 06/24/2025' gives one")
        text = f"{report.days[0].name} {text}"
    return cells.instants(cells.parse_datetime(text, report.table.date_order("localtime")))


def _is_rolling(report: Report) -> bool:
    """The report of the latest hours has the hour ending under `Local Time`, where five-minute reports have a time."""
    table = report.table
    return (
        table.has("Local Date", "Local Time") and not table.has("Hour Ending") and not _titled(report, r"(five|5).?min")
    )


def _titled(report: Report, pattern: str) -> bool:
    return bool(re.search(pattern, " ".join(report.titles), re.IGNORECASE))


def _is_hourly(report: Report) -> bool:
    priced = report.table.has("LMP") or report.table.has("Locational Marginal Price")
    return priced and (report.table.has("Hour Ending") or _is_rolling(report))


def _is_five_minute(report: Report) -> bool:
    hourly = report.table.has("Local Date") or _is_hourly(report) or _titled(report, "hourly")
    return report.table.has("LMP", "Local Time") and not hourly


HOURLY = Kind("Hourly prices", Report, _is_hourly, events=read_hourly_prices)
FIVE_MINUTE = Kind("Five-minute prices", Report, _is_five_minute, events=read_five_minute_prices)
