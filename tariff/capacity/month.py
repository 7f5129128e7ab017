"""A month's stop-losses, and then the reallocation of what its performance payments leave."""

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.units import Posting
from tallywatt.events.catalog.capacity import OBLIGATIONS_SHELF, SCARCITY_SHELF
from tallywatt.tariff.capacity.lines import REALLOCATION, STOP_LOSS
from tallywatt.tariff.capacity.performance import PERFORMANCE_PAYMENTS, SCARCITY_DURATIONS, DayPayments
from tallywatt.tariff.capacity.proposals import PROPOSALS
from tallywatt.tariff.capacity.reallocation import reallocate
from tallywatt.tariff.capacity.stop_loss import MONTHS_COUNTED, Standing
from tallywatt.tariff.capacity.suppliers import Supplier, Suppliers, open_until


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
    trades = []
    for posting in sheet.read(PERFORMANCE_PAYMENTS, month):
        if (trade := posting.value.trade) is None:
            days.setdefault(posting.value.key, []).append(posting)
        else:  # It has no monthly line, but its payment is part of its zone's fund.
            name = f"{posting.value.key}\t{posting.origin.period}"
            trades.append(Standing(sheet, Supplier(name, trade.participant, None, trade.zone, Evidence()), [posting]))
    standings = [Standing(sheet, suppliers.named(resource), days[resource]) for resource in sorted(days)]
    period = open_until(sheet, month.end)
    for standing in standings:
        _enter_stop_loss(sheet, standing, period)
    sheet.tabulate("stop_loss", lambda: (one.row(period) for one in standings if one.supplier.obligations))
    sheet.offer(lambda: (room for one in standings if one.supplier.obligations for room in one.rooms(period)))
    reallocated = reallocate(sheet, [*standings, *trades], period)
    for standing in standings:
        standing.post(*reallocated.get(standing.supplier.resource, (ZERO, Evidence())))


def _enter_stop_loss(sheet: Sheet, standing: Standing, period: Evidence) -> None:
    supplier = standing.supplier
    if standing.days and (supplier.obligation_mw > 0 or supplier.forgotten or standing.not_charged):
        evidence = Evidence(period, standing.evidence, standing.limit_evidence())
        for parameter in standing.proposals:
            PROPOSALS[parameter].compare(standing.not_charged, standing.supposing(parameter).not_charged, evidence)
        supplier.enter(sheet, STOP_LOSS, standing.not_charged, evidence, standing.working)
