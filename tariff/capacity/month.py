"""A month's stop-losses, and then the reallocation of what its performance payments leave."""

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.units import Posting
from tallywatt.events.catalog.capacity import OBLIGATIONS_SHELF, SCARCITY_SHELF
from tallywatt.tariff.capacity.lines import REALLOCATION, STOP_LOSS
from tallywatt.tariff.capacity.performance import PERFORMANCE_PAYMENTS, SCARCITY_DURATIONS, DayPayments
from tallywatt.tariff.capacity.reallocation import reallocate
from tallywatt.tariff.capacity.stop_loss import MONTHS_COUNTED, Standing
from tallywatt.tariff.capacity.suppliers import Suppliers, open_until


@pool_step(
    "capacity.month",
    each_month(OBLIGATIONS_SHELF, SCARCITY_SHELF),
    reads=[PERFORMANCE_PAYMENTS, SCARCITY_DURATIONS, MONTHS_COUNTED],
    posts=[MONTHS_COUNTED],
    enters=[REALLOCATION, STOP_LOSS],
)
def settle_month(sheet: Sheet) -> None:
    month, suppliers = sheet.month, sheet.get(Suppliers)
    days: dict[str, list[Posting[DayPayments]]] = {supplier.resource: [] for supplier in suppliers.obligated()}
    for posting in sheet.read(PERFORMANCE_PAYMENTS, month):
        days.setdefault(posting.value.resource, []).append(posting)
    standings = [Standing(sheet, suppliers.named(resource), days[resource]) for resource in sorted(days)]
    period = open_until(sheet, month.end)
    for standing in standings:
        standing.post()
        if standing.days and (standing.supplier.obligation_mw > 0 or standing.not_charged):
            evidence = Evidence(period, standing.evidence, standing.limit_evidence())
            standing.supplier.enter(sheet, STOP_LOSS, standing.not_charged, evidence, standing.working)
    sheet.tabulate("stop_loss", lambda: (one.row(period) for one in standings if one.supplier.obligations))
    reallocate(sheet, [standing for standing in standings if standing.days], period)
