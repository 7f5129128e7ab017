"""Reading the live statement, and the other tables that a server makes of its positions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from tallywatt.analysis.statement import By, Selection
from tallywatt.client.http import CATCH_UP_SECONDS, Connection
from tallywatt.engine.working import Row


@dataclass(frozen=True)
class LiveStatement:
    rows: list[Row]
    lag: str | None  # Why the rows do not hold all of the log, if they were waited for and do not.
    warnings: list[str]


def filters(selection: Selection) -> dict[str, object]:
    """A selection as a query."""
    return {
        "participant": list(selection.participants),
        "resource": list(selection.resources),
        "line": list(selection.lines),
        "period": list(selection.periods),
        "subaccount": list(selection.subaccounts),
        "status": list(selection.statuses),
    }


def live_statement(
    connection: Connection, selection: Selection, by: By, wait_seconds: int, daily: bool = False
) -> LiveStatement:
    query = {**filters(selection), "by": by, "daily": "true" if daily else None, "wait": wait_seconds, "limit": 0}
    page = connection.json("/api/statement", query)
    for row in page["rows"]:
        row["amount"] = Decimal(row["amount"])
        if "hour_start" in row:
            row["hour_start"] = datetime.fromisoformat(row["hour_start"])
    lag = "; ".join([f"the positions have not caught up with the log after {wait_seconds} s", *page["faults"]])
    return LiveStatement(page["rows"], lag if page["caught_up"] is False else None, page.get("warnings", []))


def filter_warnings(connection: Connection, selection: Selection) -> list[str]:
    """What the server says of the names in a filter that nobody has."""
    if not (selection.participants or selection.resources or selection.subaccounts or selection.lines):
        return []
    return list(connection.json("/api/statement", {**filters(selection), "limit": 1}).get("warnings", []))


def live_rows(connection: Connection, path: str, query: Mapping[str, object], numeric: Collection[str]) -> list[Row]:
    """A route's rows, once the positions have caught up. JSON gives the `numeric` columns as text."""
    rows = connection.json(path, {**query, "wait": CATCH_UP_SECONDS})["rows"]
    return [{name: Decimal(cell) if cell and name in numeric else cell for name, cell in row.items()} for row in rows]
