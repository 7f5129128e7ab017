"""Stage 31: a day's charges, III.F.3.1."""

from collections.abc import Mapping

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.catalog.pool_figures import MONTHLY, Figure
from tallywatt.tariff.ncpc_charges import pro_rata
from tallywatt.tariff.ncpc_charges.allocation import Allocation, allocate, holdings
from tallywatt.tariff.ncpc_charges.boards import QUANTITIES, SECOND_CONTINGENCY, RegionTotal
from tallywatt.tariff.ncpc_charges.categories import ALLOCATORS, Allocator
from tallywatt.tariff.ncpc_charges.emergencies import minimum_generation_hours
from tallywatt.tariff.ncpc_charges.entries import Category, enter, offer_figures
from tallywatt.tariff.ncpc_charges.flows import due_hours
from tallywatt.tariff.ncpc_charges.pools import Cost, Pool, costs

_RELIEF = Category("scarcity_relief", Allocator("III.F.3.1.3(d)", "relieved_deviations"), sign=1)


def settle_day(sheet: Sheet) -> None:
    pooled = costs(sheet) if sheet.scope == "market" else {}
    _check_emergencies(sheet, pooled)
    charged = {
        figure: _charge(sheet, figure, pooled)
        for figure in ALLOCATORS
        if figure not in (*MONTHLY, "scarcity_reallocation")
    }
    relief = {
        Pool("scarcity_reallocation"): cost for each in charged["real_time_economic"] if (cost := _relieve(sheet, each))
    }
    _charge(sheet, "scarcity_reallocation", relief)
    if sheet.scope == "market":
        for each in (*charged["day_ahead_second_contingency"], *charged["real_time_second_contingency"]):
            if each.pool.place:
                total = RegionTotal(each.pool.place, sum(each.amounts.values(), ZERO))
                sheet.post(SECOND_CONTINGENCY, sheet.day, total, each.evidence)


def _charge(sheet: Sheet, figure: Figure, pooled: Mapping[Pool, Cost]) -> list[Allocation]:
    allocator = ALLOCATORS[figure]
    is_open = not sheet.is_past(sheet.day.end)
    allocations = allocate(sheet, figure, pooled, sheet.read(QUANTITIES[allocator.basis], sheet.day.name), is_open)
    enter(sheet, Category(figure, allocator), allocations)
    offer_figures(sheet, figure, allocations, "provisional" if is_open else "final")
    return allocations


def _relieve(sheet: Sheet, economic: Allocation) -> Cost | None:
    """III.F.3.1.3(d): pays back the relieved MWh at the day's rate for deviations. Load is charged the total."""
    relieved = holdings(economic.pool, sheet.read(QUANTITIES["relieved_deviations"], sheet.day.name))
    if not relieved:
        return None
    relief = Allocation(
        economic.pool, relieved, economic.evidence, economic.credits, economic.pool_quantity, economic.published
    )
    relief.share_out(pro_rata.shares(economic.credits or ZERO, relief.quantities, economic.pool_quantity))
    enter(sheet, _RELIEF, [relief])
    evidence = Evidence(economic.evidence, relief.pool_wide()) if economic.credits else economic.evidence
    return Cost(sum(relief.amounts.values(), ZERO), evidence)


def _check_emergencies(sheet: Sheet, pooled: Mapping[Pool, Cost]) -> None:
    """Generation is counted only in the hours of a known emergency, so a credit outside them has nobody to charge."""
    for pool, cost in pooled.items():
        ended = pool.figure == "minimum_generation" and pool.hour in due_hours(sheet)
        if ended and pool.hour not in sheet.get(minimum_generation_hours):
            cost.evidence.legacy_miss("minimum_generation_declared")
