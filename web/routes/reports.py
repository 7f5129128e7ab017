"""The NCPC reports, and the values of demand resources."""

from typing import Literal

from aiohttp import web
from msgspec import Struct

from tallywatt.analysis.render import plain
from tallywatt.analysis.reports import REPORTS, ReportName, demand_values, report
from tallywatt.engine.working import Row
from tallywatt.projections.live import View
from tallywatt.tariff.demand.values import COLUMNS
from tallywatt.web.access import Forbidden
from tallywatt.web.routes.statement import PeriodName
from tallywatt.web.routing import CSV, XLSX, Call, Route, download
from tallywatt.web.waiting import Wait, require_settled


class ReportQuery(Struct, kw_only=True, forbid_unknown_fields=True):
    name: ReportName
    period: tuple[PeriodName, ...] = ()
    format: Literal["json", "csv", "xlsx"] = "json"
    wait: Wait = 0


class ReportPage(Struct):
    columns: tuple[str, ...]
    rows: list[dict[str, str | int | bool | None]]

    @classmethod
    def of(cls, columns: tuple[str, ...], rows: list[Row]) -> "ReportPage":
        return cls(columns, [{column: plain(row[column]) for column in columns} for row in rows])


async def get_report(call: Call, query: ReportQuery) -> ReportPage | web.Response:
    """A report, from the live positions.

    `zonal`, `resources` and `commitments` are those of III.F.4. `charges` lists each share of each pool, and
    `pool-figures` the pools of a market. `energy` has energy's components by location and hour, and `shares` each
    share of an hourly pool. A token that is limited to participants gets only its own `charges` and `shares`.
    """
    if call.access.participants is not None and query.name not in ("charges", "shares"):
        raise Forbidden("this report needs a token that is not limited to participants")
    await require_settled(call, query.wait)

    def visible(view: View) -> list[Row]:
        with view.settled() as settled:
            rows = report(settled, query.name, query.period)
        return [row for row in rows if call.access.sees(str(row.get("participant")))]

    columns, rows = REPORTS[query.name].columns, await call.ask(visible)
    if query.format == "json":
        return ReportPage.of(columns, rows)
    return await download(query.format, query.name, columns, rows)


class DemandValuesQuery(Struct, kw_only=True, forbid_unknown_fields=True):
    period: tuple[PeriodName, ...] = ()
    participant: tuple[str, ...] = ()
    resource: tuple[str, ...] = ()
    wait: Wait = 0


async def get_demand_values(call: Call, query: DemandValuesQuery) -> ReportPage:
    """Demand Reduction Values and Capacity Values, in MW by resource and month."""
    await require_settled(call, query.wait)

    def visible(view: View) -> list[Row]:
        with view.settled() as settled:
            rows = demand_values(settled, query.period, query.participant, query.resource)
        return [row for row in rows if call.access.sees(str(row["participant"]))]

    return ReportPage.of(COLUMNS, await call.ask(visible))


ROUTES = (
    Route("GET", "/api/report", get_report, gives=(CSV, XLSX)),
    Route("GET", "/api/demand-values", get_demand_values),
)
