"""The steps of a settlement, and the one function that runs a unit, live or in a batch."""

from collections.abc import Iterator
from decimal import localcontext

from tallywatt.engine.memory import Memory
from tallywatt.engine.money import EXACT
from tallywatt.engine.sheet import Common, Sheet
from tallywatt.engine.steps import Step
from tallywatt.engine.units import Source, Unit
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import day_named
from tallywatt.tariff.capacity import steps as capacity
from tallywatt.tariff.capacity_load import steps as capacity_load
from tallywatt.tariff.demand import steps as demand
from tallywatt.tariff.inventoried_energy import steps as inventoried_energy
from tallywatt.tariff.ncpc import steps as ncpc
from tallywatt.tariff.ncpc_charges import steps as ncpc_charges

RESOURCE_STEP = "resource"

_FAMILIES = (ncpc, ncpc_charges, capacity, capacity_load, demand, inventoried_energy)


def _settle_resource_day(sheet: Sheet) -> None:
    for family in _FAMILIES:
        for rule in family.RESOURCE_RULES:
            rule(sheet)


def _resource_day(book: BookKey) -> list[tuple[str, str]]:
    shelf, resource, day = book
    return [(resource, day)] if shelf == "resource" and day else []


STEPS: dict[str, Step] = {RESOURCE_STEP: Step(RESOURCE_STEP, 0, _resource_day, _settle_resource_day)} | {
    step.name: step for family in _FAMILIES for step in family.POOL_STEPS
}


def units_opened_by(book: BookKey) -> Iterator[Unit]:
    for step in STEPS.values():
        for subject, period in step.opens(book):
            yield Unit(step.name, subject, period)


def first_reads(unit: Unit) -> list[BookKey]:
    """Books that a new unit is likely to read. Only a hint, for loading them in bulk."""
    if unit.step != RESOURCE_STEP:
        return []
    return [("resource", unit.subject, period) for period in ("", unit.period, day_named(unit.period).plus(-1).name)]


def settling_order(unit: Unit) -> tuple[int, str, Unit]:
    return STEPS[unit.step].stage, unit.period, unit


def evaluate(unit: Unit, source: Source, memory: Memory | None = None, common: Common | None = None) -> Sheet:
    if memory:
        memory.begin_pass(source)
    sheet = Sheet(unit, source, memory, common)
    with localcontext(EXACT):
        STEPS[unit.step].settle(sheet)
    return sheet
