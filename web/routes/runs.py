"""Stored runs, the past, differences and what-ifs. All but the list and the stored lines replay the log."""

from collections.abc import Sequence
from typing import Annotated, Literal, TypeAlias

import msgspec
from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.analysis import statement
from tallywatt.analysis.daily import whole_months
from tallywatt.analysis.runs import differences
from tallywatt.analysis.runs.differences import Difference
from tallywatt.analysis.runs.replayer import Replayer, Verification
from tallywatt.analysis.runs.run import NAME_PATTERN, Resettlement, Run
from tallywatt.analysis.runs.what_if import Question
from tallywatt.analysis.scarcity.outlook import Outcome
from tallywatt.analysis.scarcity.plan import Plan
from tallywatt.events.base import Event
from tallywatt.events.errors import BadInput, InvalidEvent
from tallywatt.events.fields import Time
from tallywatt.tariff.intake import accept
from tallywatt.web.history import with_replayer
from tallywatt.web.routes.statement import Daily, Filters, PeriodName
from tallywatt.web.routing import CSV, XLSX, Call, Route, download

Form: TypeAlias = Literal["json", "csv", "xlsx"]
RunName: TypeAlias = Annotated[str, Meta(pattern=NAME_PATTERN)]


class Runs(Struct):
    runs: list[Run]


class NewRun(Struct, forbid_unknown_fields=True):
    name: RunName
    periods: tuple[PeriodName, ...] = ()
    as_of: Time | None = None


class LinesQuery(Filters, kw_only=True):
    format: Form = "json"
    by: Annotated[statement.By, Meta(description="For CSV and xlsx. JSON gives each line with its parts.")] = "day"
    daily: Daily = False


class ReplayQuery(LinesQuery, kw_only=True):
    as_of: Time | None = None


class DifferencesQuery(Filters, kw_only=True):
    format: Form = "json"


class CompareQuery(DifferencesQuery, kw_only=True):
    before: RunName
    after: RunName | None = None


class Supposition(Struct, forbid_unknown_fields=True):
    parameters: dict[str, str] = {}  # As text, so that no number passes through a float: {"name": "3500"}.
    events: list[msgspec.Raw] = []
    plan: Plan = Plan()
    as_of: Time | None = None


class Differences(Struct):
    differences: list[Difference]


async def get_runs(call: Call) -> Runs:
    """List the stored runs, oldest first."""
    return Runs(await with_replayer(call, lambda replayer: replayer.runs(), replays=False))


async def post_run(call: Call, body: NewRun) -> Resettlement:
    """Settle from the log and store the result for good, under a name that is not yet taken.

    With no `periods`, the run is for every month that has events. `as_of` leaves out what was logged later.
    """
    return await with_replayer(call, lambda replayer: replayer.resettle(body.name, body.periods, body.as_of))


async def get_run(call: Call, query: LinesQuery) -> Resettlement | web.Response:
    """A stored run with its lines, exactly as they were stored."""
    name = call.request.match_info["name"]
    return await _statement(await with_replayer(call, lambda replayer: replayer.stored(name), replays=False), query)


async def get_verification(call: Call) -> Verification:
    """Replay a run's events under today's rules, and say whether that gives its digest."""
    return await with_replayer(call, lambda replayer: replayer.verify(call.request.match_info["name"]))


async def get_replay(call: Call, query: ReplayQuery) -> Resettlement | web.Response:
    """The statement as it stood at `as_of`, or else now, settled again from the log. Nothing is stored.

    The digest is that of all lines in the periods asked for, whatever the other filters. With `daily`, those are
    whole months.
    """
    periods = whole_months(query.selection()).periods if query.daily else query.period
    return await _statement(await with_replayer(call, lambda one: one.resettle(None, periods, query.as_of)), query)


async def get_comparison(call: Call, query: CompareQuery) -> Differences | web.Response:
    """The lines that differ between two runs, with their causes. Without `after`, between a run and the log now."""
    found = await with_replayer(call, lambda replayer: replayer.compare(query.before, query.after, query.selection()))
    return await _differences(found, query.format)


async def get_adjustments(call: Call, query: DifferencesQuery) -> Differences | web.Response:
    """Prior-period adjustments: what has changed in each period since the latest run that covers it."""
    return await _differences(
        await with_replayer(call, lambda replayer: replayer.adjustments(query.selection())), query.format
    )


async def post_what_if(call: Call, query: DifferencesQuery, body: Supposition) -> Outcome | web.Response:
    """How the statement would change with other parameters, more events or a plan. The log is not touched.

    The events win over every other source of their quantity. A parameter takes its value on every day.
    Where a trip, a reading or a scarcity lies ahead, both sides are settled that far, at the present output.
    """
    selection = query.selection()

    def answer(replayer: Replayer) -> Outcome:
        return replayer.what_if(Question(_events(body.events), body.parameters, body.plan), selection, body.as_of)

    outcome = await with_replayer(call, answer)
    return outcome if query.format == "json" else await _differences_file(outcome.differences, query.format)


def _events(encoded: Sequence[msgspec.Raw]) -> list[Event]:
    events = []
    for number, raw in enumerate(encoded, 1):
        try:
            events.append(accept(bytes(raw)))
        except InvalidEvent as error:
            raise BadInput(f"event {number}: {error}") from None
    return events


async def _statement(whole: Resettlement, query: LinesQuery) -> Resettlement | web.Response:
    selected = whole.selected(query.selection(), query.daily)
    if query.format == "json":
        return selected
    rows = statement.rows((line.restored() for line in selected.lines), query.by)
    return await download(query.format, "statement", statement.columns(query.by), rows)


async def _differences(found: list[Difference], form: Form) -> Differences | web.Response:
    return Differences(found) if form == "json" else await _differences_file(found, form)


async def _differences_file(found: list[Difference], form: Form) -> web.Response:
    return await download(form, "differences", differences.COLUMNS, differences.rows(found))


ROUTES = (
    Route("GET", "/api/runs", get_runs),
    Route("POST", "/api/runs", post_run, writes=True, about_everyone=True),
    Route("GET", "/api/runs/{name}", get_run, gives=(CSV, XLSX)),
    Route("GET", "/api/runs/{name}/verify", get_verification),
    Route("GET", "/api/replay", get_replay, gives=(CSV, XLSX)),
    Route("GET", "/api/compare", get_comparison, gives=(CSV, XLSX)),
    Route("GET", "/api/adjustments", get_adjustments, gives=(CSV, XLSX)),
    Route("POST", "/api/what-if", post_what_if, gives=(CSV, XLSX)),
)
