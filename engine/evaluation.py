"""The one function that runs a unit, live or in a batch."""

from decimal import localcontext

from tallywatt.engine.memory import Memory
from tallywatt.engine.money import EXACT
from tallywatt.engine.sheet import Common, Sheet
from tallywatt.engine.units import RESOURCE_STEP, Source, Unit
from tallywatt.events.base import RESOURCE_SHELF, BookKey
from tallywatt.events.calendar import day_named


def evaluate(unit: Unit, source: Source, memory: Memory | None = None, common: Common | None = None) -> Sheet:
    if memory:
        memory.begin_pass(source)
    sheet = Sheet(unit, source, memory, common)
    with localcontext(EXACT):
        if unit.step != RESOURCE_STEP:
            sheet.run(source.rules.pool_steps[unit.step])
            return sheet
        for rule in source.rules.resource_rules:
            if rule.when is None or sheet.get(rule.when):
                sheet.run(rule)
    return sheet


def first_reads(unit: Unit) -> list[BookKey]:
    """Books that a new unit is likely to read. Only a hint, for loading them in bulk."""
    if unit.step != RESOURCE_STEP:
        return []
    day = day_named(unit.period)
    return [RESOURCE_SHELF.book(unit.subject, period) for period in (None, day, day.plus(-1))]
