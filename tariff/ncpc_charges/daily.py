"""A day's charges, III.F.3.1."""

from collections.abc import Mapping
from dataclasses import replace

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.events.catalog.pricing import MinimumGenerationDeclared
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market.boards import NCPC_CREDITS, TRANSACTION_CREDITS
from tallywatt.tariff.ncpc_charges import lines, pro_rata
from tallywatt.tariff.ncpc_charges.allocation import Allocation, allocate, holdings
from tallywatt.tariff.ncpc_charges.boards import RESOURCE_REASONS, SECOND_CONTINGENCY, SHELVES, WITH_STATED, RegionTotal
from tallywatt.tariff.ncpc_charges.entries import enter, offer_figures
from tallywatt.tariff.ncpc_charges.flows import due_hours, minimum_generation_hours
from tallywatt.tariff.ncpc_charges.pools import Cost, Pool, costs


@pool_step(
    "ncpc_charges.day",
    each_day(*SHELVES),
    reads=[NCPC_CREDITS, TRANSACTION_CREDITS, RESOURCE_REASONS, WITH_STATED, *(line.basis for line in lines.DAILY)],
    enters=lines.DAILY,
    posts=[SECOND_CONTINGENCY],
)
def settle_day(sheet: Sheet) -> None:
    pooled = costs(sheet) if sheet.scope == "market" else {}
    _check_emergencies(sheet, pooled)
    charged = {line: _charge(sheet, line, pooled) for line in lines.RECOVERING}
    relief = [cost for each in charged[lines.REAL_TIME_ECONOMIC] if (cost := _relieve(sheet, each))]
    _charge(sheet, lines.SCARCITY_REALLOCATION, {Pool(lines.SCARCITY_REALLOCATION.figure): cost for cost in relief})
    if sheet.scope == "market":
        for each in (*charged[lines.DAY_AHEAD_SECOND_CONTINGENCY], *charged[lines.REAL_TIME_SECOND_CONTINGENCY]):
            if each.pool.place:
                total = RegionTotal(each.pool.place, sum(each.amounts.values(), ZERO))
                sheet.post(SECOND_CONTINGENCY, sheet.day, total, each.evidence)


def _charge(sheet: Sheet, line: lines.ChargeLine, pooled: Mapping[Pool, Cost]) -> list[Allocation]:
    is_open = not sheet.is_past(sheet.day.end)
    stated = [posting for posting in sheet.read(WITH_STATED, sheet.day) if posting.value.figure == line.figure]
    covered = {posting.value.account[0] for posting in stated}
    own = [posting for posting in sheet.read(line.basis, sheet.day) if posting.value.account[0] not in covered]
    allocations = allocate(sheet, line.figure, pooled, [*own, *stated], is_open)
    enter(sheet, line, allocations)
    offer_figures(sheet, line.figure, allocations, "provisional" if is_open else "final")
    return allocations


def _relieve(sheet: Sheet, economic: Allocation) -> Cost | None:
    """III.F.3.1.3(d): pays back the relieved MWh at the day's rate for deviations. Load is charged the total."""
    relieved = holdings(economic.pool, sheet.read(lines.SCARCITY_RELIEF.basis, sheet.day))
    if not relieved:
        return None
    relief = replace(economic, holdings=relieved, amounts={}, cost=None)
    relief.share_out(pro_rata.shares(economic.credits or ZERO, relief.quantities, economic.pool_quantity))
    enter(sheet, lines.SCARCITY_RELIEF, [relief])
    evidence = Evidence(economic.evidence, relief.pool_wide()) if economic.credits else economic.evidence
    return Cost(sum(relief.amounts.values(), ZERO), evidence)


def _check_emergencies(sheet: Sheet, pooled: Mapping[Pool, Cost]) -> None:
    """Generation is counted only in the hours of a known emergency, so a credit outside them has nobody to charge."""
    for pool, cost in pooled.items():
        ended = pool.figure == "minimum_generation" and pool.hour in due_hours(sheet)
        if ended and pool.hour not in sheet.get(minimum_generation_hours):
            cost.evidence.miss(Wanted(MinimumGenerationDeclared), sheet.day)
