"""The live statement."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Literal

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.analysis import statement
from tallywatt.analysis.daily import selected, whole_months
from tallywatt.analysis.names import registrations, unknown_names
from tallywatt.engine.lines import Line, Status
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.errors import Unavailable
from tallywatt.projections.live import View
from tallywatt.web.access import Access
from tallywatt.web.routing import CSV, XLSX, Call, Route, download
from tallywatt.web.waiting import NOT_CAUGHT_UP, Wait, settled_up_to_now

PeriodName = Annotated[str, Meta(pattern=r"^20[0-9]{2}-(0[1-9]|1[0-2])(-[0-3][0-9])?$")]


Daily = Annotated[bool, Meta(description="List by day the monthly lines that ISO-NE bills by the day.")]


class Filters(Struct, kw_only=True, forbid_unknown_fields=True):
    participant: tuple[str, ...] = ()
    resource: tuple[str, ...] = ()
    line: tuple[str, ...] = ()
    period: tuple[PeriodName, ...] = ()
    subaccount: tuple[str, ...] = ()
    status: tuple[Status, ...] = ()

    def selection(self) -> statement.Selection:
        return statement.Selection(
            self.participant, self.resource, self.line, self.period, self.subaccount, self.status
        )


class StatementQuery(Filters, kw_only=True):
    by: statement.By = "day"
    daily: Daily = False
    format: Literal["json", "csv", "xlsx"] = "json"
    wait: Wait = 0
    offset: Annotated[int, Meta(ge=0)] = 0
    limit: Annotated[int, Meta(ge=0, description="The most rows to give as JSON. 0 gives all.")] = 1000


class StatementRow(Struct, omit_defaults=True):
    participant: str
    resource: str
    line: str
    period: str
    amount: Decimal
    status: Status
    subaccount: str
    missing: str
    notices: str
    hour_ending: str | None = None
    hour_start: datetime | None = None
    reason: str | None = None


class StatementPage(Struct):
    rows: list[StatementRow]
    total: int
    caught_up: bool | None  # With the log as it was at the request; null unless `wait` was given.
    faults: list[str]
    warnings: list[str]  # Of the names in the filters that nobody has.


async def get_statement(call: Call, query: StatementQuery) -> StatementPage | web.Response:
    """The statement, from the live positions.

    Filters repeat. `line=ncpc` takes the whole family, and a month takes its days. A line that is not listed is zero.
    """
    caught_up = await settled_up_to_now(call, query.wait) if query.wait else None
    faults = await _faults(call) if caught_up is False else []

    def visible(view: View) -> list[Line]:
        selection = query.selection()
        lines = selected(view.lines(whole_months(selection)), selection, True) if query.daily else view.lines(selection)
        return [line for line in lines if call.access.sees(line.participant)]

    def page(view: View) -> StatementPage:
        lines, window = visible(view), slice(query.offset, query.offset + query.limit if query.limit else None)
        if query.by == "day":
            rows, total = list(statement.rows(lines[window])), len(lines)
        else:
            every = list(statement.rows(lines, query.by))
            rows, total = every[window], len(every)
        warnings = _unknown_names(view, call.access, query.selection(), lines)
        return StatementPage([StatementRow(**row) for row in rows], total, caught_up, faults, warnings)  # type: ignore[arg-type]

    try:
        if query.format == "json":
            return await call.ask(page)
        if caught_up is False:
            raise Unavailable(NOT_CAUGHT_UP)
        rows = statement.rows(await call.ask(visible), query.by)
    except Unavailable as error:
        raise Unavailable("; ".join([str(error), *faults])) from None
    return await download(query.format, "statement", statement.columns(query.by), rows)


def _unknown_names(view: View, access: Access, selection: statement.Selection, lines: list[Line]) -> list[str]:
    if not any(unknown_names(selection, lines)):
        return []
    with view.glance() as books:
        holders: list[Line | ResourceRegistered] = [*registrations(books)]
    holders += view.lines(statement.Selection(periods=selection.periods))
    return list(unknown_names(selection, holders, access.participants))


async def _faults(call: Call) -> list[str]:
    progress = await call.building()
    # A fault can name anyone's resource.
    return sorted(set(progress.faults.values())) if progress and call.access.participants is None else []


ROUTES = (Route("GET", "/api/statement", get_statement, gives=(CSV, XLSX)),)
