"""Why a line has its amount."""

from typing import Annotated, Literal

from aiohttp import web
from msgspec import Meta

from tallywatt.analysis.explain import explain
from tallywatt.analysis.explain_json import Explanations, as_json
from tallywatt.analysis.explain_text import as_text
from tallywatt.engine.settled import Settled
from tallywatt.events.fields import Time
from tallywatt.web.history import ask_position
from tallywatt.web.routes.statement import Filters
from tallywatt.web.routing import Call, Route
from tallywatt.web.waiting import Wait


class ExplainQuery(Filters, kw_only=True):
    run: str | None = None
    as_of: Time | None = None
    events: Annotated[bool, Meta(description="Give the source events themselves, not only their groups.")] = False
    format: Literal["json", "text"] = "json"
    full: Annotated[bool, Meta(description="In text, do not cut long tables short.")] = False
    figure: Annotated[
        str | None,
        Meta(description="A figure beside the line: `monthly_room`, `annual_room`, or a scarce interval's start."),
    ] = None
    worksheet: Annotated[bool, Meta(description="In JSON, add `why`, `worksheet` and `source_tables`.")] = False
    wait: Wait = 0


async def get_explanation(call: Call, query: ExplainQuery) -> Explanations | web.Response:
    """Explain the selected lines: tariff sections, formulas, determinants and source events.

    `period` is required. For a named `resource`, lines that are zero are explained too. With `run` or `as_of`,
    the log is replayed; otherwise the live positions answer.
    """

    def explained(settled: Settled) -> Explanations | web.Response:
        found = explain(
            settled,
            query.selection(),
            call.access.participants,
            with_events=query.events,
            figure=query.figure,
            as_worksheet=query.worksheet,
        )
        return as_json(found) if query.format == "json" else web.Response(text=as_text(found, full=query.full))

    return await ask_position(call, explained, query.period, run=query.run, as_of=query.as_of, wait_seconds=query.wait)


ROUTES = (Route("GET", "/api/explain", get_explanation, gives=("text/plain",)),)
