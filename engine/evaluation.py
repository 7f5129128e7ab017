"""The one function that runs a unit, live or in a batch."""

from decimal import localcontext

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.families import switched_on
from tallywatt.engine.memory import Memory
from tallywatt.engine.money import EXACT
from tallywatt.engine.sheet import Common, Entry, Sheet
from tallywatt.engine.units import RESOURCE_STEP, Source, Unit
from tallywatt.events.base import RESOURCE_SHELF, BookKey
from tallywatt.events.calendar import day_named


def evaluate(unit: Unit, source: Source, memory: Memory | None = None, common: Common | None = None) -> Sheet:
    if memory:
        memory.begin_pass(source)
    sheet = Sheet(unit, source, memory, common)
    with localcontext(EXACT):
        rules, on = source.rules, sheet.get(switched_on)
        if unit.step != RESOURCE_STEP:
            if rules.runs(step := rules.pool_steps[unit.step], on):
                sheet.run(step)
        else:
            for rule in rules.resource_rules:
                if rules.runs(rule, on) and (rule.when is None or sheet.get(rule.when)):
                    sheet.run(rule)
    if on:
        # The switch is among a line's sources, so that a comparison can say why the line has appeared.
        for index, entry in enumerate(sheet.entries):
            if switch := rules.lines[entry.line.line].family.switch:
                sheet.entries[index] = Entry(entry.line, Evidence(entry.evidence, on[switch]), entry.working)
    return sheet


def first_reads(unit: Unit) -> list[BookKey]:
    """Books that a new unit is likely to read. Only a hint, for loading them in bulk."""
    if unit.step != RESOURCE_STEP:
        return []
    day = day_named(unit.period)
    return [RESOURCE_SHELF.book(unit.subject, period) for period in (None, day, day.plus(-1))]
