"""A plain table of amounts, such as an invoice typed in, or a statement from another system."""

import re
from dataclasses import replace
from decimal import Decimal

from tallywatt.events.calendar import day_named
from tallywatt.events.errors import BadInput
from tallywatt.events.statements import Measure, StatedAmount, Statement
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Row
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.table import Heading, Table, column_key

_ALIASES = {"assetid": "asset", "isoassetid": "asset", "he": "hourending", "date": "period", "day": "period"}
_REQUIRED = {"line", "period", "amount"}
_MONTH = re.compile(r"\d{4}[/.-]\d\d?|20\d{4}|(\d\d?|[a-z]+)[ /.-]\d{4}|[a-z]{3}-\d\d", re.IGNORECASE)
_LINE = re.compile(r"[a-z_]+(\.[a-z0-9_]+)*")


def _read(heading: Heading) -> Statement:
    """Rows with the same names are added. The table covers each line that it names, in the periods it names it for."""
    table = Table(heading.grid, heading.row, _column, numeric=["amount"], dated=["period"])
    amounts: dict[tuple[object, ...], StatedAmount] = {}
    undivided = set()
    for row in table.rows():
        if row.cells[0].strip().lower() == "total" and not table.text(row, "period"):
            continue  # The last row of the page's exports.
        one = _stated(table, row)
        key = (one.measure, one.period, one.asset, one.resource, one.participant, one.subaccount)
        held = amounts.setdefault(key, replace(one, amount=Decimal(0), hours={}))
        held.amount += one.amount
        for hour, amount in one.hours.items():
            held.hours[hour] = held.hours.get(hour, 0) + amount
        if not one.hours:
            undivided.add(key)
    for key in undivided:
        amounts[key].hours.clear()
    if not amounts:
        raise table.error(heading.row, "there are no amounts under the heading")
    covers = dict.fromkeys((stated.measure, stated.period) for stated in amounts.values())
    return Statement(table.grid.name, "amounts", list(amounts.values()), list(covers))


def _column(heading: str) -> str:
    key = column_key(heading)
    return _ALIASES.get(key, key)


def _stated(table: Table, row: Row) -> StatedAmount:
    def name(column: str) -> str:
        # Our own CSV puts an apostrophe before a name that a spreadsheet would take for a formula.
        return re.sub(r"^'(?=[-=+@])", "", table.name(row, column)) if table.text(row, column) else ""

    line = table.read(row, "line", _line)
    order = table.date_order("period")
    period = table.read(row, "period", lambda text: _period(text, order))
    asset, resource, amount = name("asset"), name("resource"), table.number(row, "amount")
    measure = Measure(line, (line,), by_resource=bool(asset or resource))
    subaccount = name("subaccount") if table.has("subaccount") else None
    stated = StatedAmount(measure, period, amount, "" if resource else asset, resource, name("participant"), subaccount)
    if table.text(row, "hourending"):
        if len(period) == len("2025-06"):
            raise table.error(row, "an hour needs a day as its period, not a month", "hourending")
        hour = table.read(row, "hourending", lambda text: cells.parse_hour_ending(day_named(period), text))
        stated.hours[hour] = amount
    return stated


def _line(text: str) -> str:
    if not _LINE.fullmatch(text.lower()):
        raise BadInput(f"{cells.quoted(text)} is not the name of a line, such as ncpc.dispatch, or of a family")
    return text.lower()


def _period(text: str, order: cells.DateOrder | None) -> str:
    return cells.parse_month(text, order) if _MONTH.fullmatch(text) else cells.parse_day(text, order).name


AMOUNTS = Kind("A table of amounts", Heading, lambda row: set(map(_column, row.keys)) >= _REQUIRED, amounts=_read)
