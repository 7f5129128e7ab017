"""The inputs that the statement lacks, where to get them, and a workbook to fill in."""

import asyncio
from collections.abc import Iterator
from typing import Annotated, Literal

from aiohttp import web
from msgspec import Meta, Struct, structs

from tallywatt.analysis.render import workbook
from tallywatt.analysis.statement import Selection
from tallywatt.engine.lines import Line, Missing, Status
from tallywatt.events.errors import BadInput
from tallywatt.feeds.needs import Need, needs_of, sheets_for
from tallywatt.feeds.tables.layouts import LAYOUTS, layout_named
from tallywatt.projections.live import View
from tallywatt.web.routing import XLSX, Call, Route, download
from tallywatt.web.waiting import Wait, require_settled


class NeedsQuery(Struct, forbid_unknown_fields=True):
    participant: tuple[str, ...] = ()
    resource: tuple[str, ...] = ()
    line: tuple[str, ...] = ()
    period: Annotated[tuple[str, ...], Meta(description="Days or months. With none, all.")] = ()
    subaccount: tuple[str, ...] = ()
    status: tuple[Status, ...] = ()
    format: Literal["json", "xlsx"] = "json"
    wait: Wait = 0


class Needs(Struct):
    rows: list[Need]


class TemplateQuery(Struct, forbid_unknown_fields=True):
    table: str | None = None


class Templates(Struct):
    tables: list[str]


async def get_needs(call: Call, query: NeedsQuery) -> Needs | web.Response:
    """The inputs that these lines lack, each with where to get it.

    `format=xlsx` gives a workbook with a row for each resource and time that is lacking, which loads once filled in.
    """
    selection = Selection(query.participant, query.resource, query.line, query.period, query.subaccount, query.status)

    def found(view: View) -> list[Need]:
        periods = view.positions.periods(filter(selection.takes_period, view.positions.versions()))
        lines = (line for period in periods.values() for line in period.lines if line.quality.missing)
        own = (line for line in lines if call.access.sees(line.participant) and selection.takes(line))
        return needs_of(missing for line in own for missing in _lacked_by(line, call.access.participants is not None))

    await require_settled(call, query.wait)
    needs = await call.ask(found)
    if query.format == "json":
        return Needs(needs)
    headers = {"Content-Disposition": 'attachment; filename="needed.xlsx"'}
    return web.Response(body=await asyncio.to_thread(workbook, sheets_for(needs)), content_type=XLSX, headers=headers)


async def get_template(call: Call, query: TemplateQuery) -> Templates | web.Response:
    """An empty table to fill in, as a workbook. With no `table`, the names of the tables."""
    if query.table is None:
        return Templates(list(LAYOUTS))
    if (layout := layout_named(query.table)) is None:
        raise BadInput(f"query: there is no table {query.table!r}")
    return await download("xlsx", layout.name, layout.template.split(","), [])


def _lacked_by(line: Line, limited: bool) -> Iterator[Missing]:
    """A limited token learns no name that its statement does not show."""
    for one in line.quality.missing:
        shown = one.subject in one.text or one.subject in (line.participant, line.resource)
        yield one if shown or not limited else structs.replace(one, subject="")


ROUTES = (
    Route("GET", "/api/needs", get_needs, gives=(XLSX,)),
    Route("GET", "/api/template", get_template, gives=(XLSX,)),
)
