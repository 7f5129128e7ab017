"""A month's stop-losses, and then the reallocation of what its performance payments leave."""

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.tariff.capacity.performance import PERFORMANCE_PAYMENTS, DayPayments
from tallywatt.tariff.capacity.reallocation import reallocate
from tallywatt.tariff.capacity.stop_loss import Standing
from tallywatt.tariff.capacity.suppliers import Suppliers, month_end, open_until


def settle_month(sheet: Sheet) -> None:
    month = sheet.unit.period
    suppliers = sheet.get(Suppliers, month)
    days: dict[str, list[Posting[DayPayments]]] = {supplier.resource: [] for supplier in suppliers.obligated()}
    for posting in sheet.read(PERFORMANCE_PAYMENTS, month):
        days.setdefault(posting.value.resource, []).append(posting)
    standings = [Standing(sheet, suppliers.named(resource), days[resource]) for resource in sorted(days)]
    period = open_until(sheet, month_end(month))
    for standing in standings:
        standing.post()
        if standing.days and (standing.supplier.obligation_mw > 0 or standing.not_charged):
            evidence = Evidence(period, standing.evidence, standing.limit_evidence())
            standing.supplier.enter(sheet, "capacity.stop_loss", standing.not_charged, evidence, standing.working)
    sheet.tabulate("stop_loss", lambda: (one.row(period) for one in standings if one.supplier.obligations))
    reallocate(sheet, [standing for standing in standings if standing.days], period)
