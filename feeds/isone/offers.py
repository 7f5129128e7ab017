"""The day-ahead and real-time Historical Offer Reports."""

from collections.abc import Iterator

from tallywatt.events.calendar import HOUR
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, marks
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.grid import Row
from tallywatt.feeds.isone.report import Report
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.table import Table

_REQUIRED = (
    *("Day", "Trading Interval", "Masked Asset ID", "Economic Maximum", "Economic Minimum", "No Load Price"),
    *("Cold Startup Price", "Intermediate Startup Price", "Hot Startup Price"),
    *("Segment 1 Price", "Segment 1 MW", "Unit Status"),
)
_SEGMENTS = [(f"segment{n}price", f"segment{n}mw") for n in range(1, 11)]
_CLAIMS = {"claim_10_mw": "claim10", "claim_30_mw": "claim30"}


def read_offers(report: Report) -> Iterator[Draft]:
    table = report.table
    table.require(_REQUIRED)
    shared = {"type": "offer_submitted", "market": marks.market(report.grid.name, report.titles), **report.envelope()}
    hours = Intervals(table.grid.place)
    for row in report.data():
        series = {**shared, "resource": table.name(row, "maskedassetid")}
        at = report.hour(row, "day", "tradinginterval")
        hours.add(row.number, series, at, HOUR, _offer(table, row), table.text(row, "tradinginterval"))
    return hours.spans()


def status_fields(text: str) -> dict[str, bool]:
    status = cells.key(text)
    if status not in ("economic", "mustrun", "unavailable"):
        raise BadInput(f"{cells.quoted(text)} is not ECONOMIC, MUST_RUN or UNAVAILABLE")
    return {"self_scheduled": status == "mustrun", "available": status != "unavailable"}


def _offer(table: Table, row: Row) -> dict[str, object]:
    offer: dict[str, object] = {
        "eco_min_mw": table.number(row, "economicminimum"),
        "eco_max_mw": table.number(row, "economicmaximum"),
        "blocks": [
            {"mw": table.number(row, width), "price": table.number(row, price)}
            for price, width in _SEGMENTS
            if table.text(row, price) or table.text(row, width)
        ],
        "start_up_fee": {state: table.number(row, f"{state}startupprice") for state in ("cold", "intermediate", "hot")},
        "no_load_fee": table.number(row, "noloadprice"),
        **table.read(row, "unitstatus", status_fields),
    }
    if table.text(row, "maximumdailyenergyavailable"):
        # The report writes 0 for an asset that has no daily limit.
        offer["max_daily_energy_mwh"] = table.number(row, "maximumdailyenergyavailable") or None
    return offer | {field: table.number(row, column) for field, column in _CLAIMS.items() if table.text(row, column)}


OFFERS = Kind("Historical offers", Report, lambda r: r.table.has("maskedassetid", "economicmaximum"), read_offers)
