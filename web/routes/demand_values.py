"""The values of demand resources."""

from msgspec import Struct

from tallywatt.analysis.demand_values import demand_values
from tallywatt.engine.working import Row
from tallywatt.projections.live import View
from tallywatt.tariff.demand.values import COLUMNS
from tallywatt.web.routes.reports import ReportPage
from tallywatt.web.routes.statement import PeriodName
from tallywatt.web.routing import Call, Route
from tallywatt.web.waiting import Wait, require_settled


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


ROUTES = (Route("GET", "/api/demand-values", get_demand_values),)
