"""The values of demand resources."""

from typing import Annotated

from msgspec import Meta, Struct

from tallywatt.events.errors import Unavailable
from tallywatt.projections.api.routes.reports import ReportPage
from tallywatt.projections.api.routes.statement import PeriodName
from tallywatt.projections.api.routing import Call, Route
from tallywatt.projections.api.waiting import settled_up_to_now
from tallywatt.projections.live import View
from tallywatt.settlement.demand.report import demand_values
from tallywatt.settlement.demand.values import COLUMNS
from tallywatt.settlement.render import plain
from tallywatt.tariff.working import Row


class DemandValuesQuery(Struct, kw_only=True, forbid_unknown_fields=True):
    period: tuple[PeriodName, ...] = ()
    participant: tuple[str, ...] = ()
    resource: tuple[str, ...] = ()
    wait: Annotated[int, Meta(ge=0, le=3600, description="Seconds to wait for all that the log holds now.")] = 0


async def get_demand_values(call: Call, query: DemandValuesQuery) -> ReportPage:
    """Demand Reduction Values and Capacity Values, in MW by resource and month."""
    if query.wait and not await settled_up_to_now(call, query.wait):
        raise Unavailable("the positions have not caught up with the log")

    def visible(view: View) -> list[Row]:
        with view.settled() as settled:
            rows = demand_values(settled, query.period, query.participant, query.resource)
        return [row for row in rows if call.access.sees(str(row["participant"]))]

    return ReportPage(COLUMNS, [{column: plain(row[column]) for column in COLUMNS} for row in await call.ask(visible)])


ROUTES = (Route("GET", "/api/demand-values", get_demand_values),)
