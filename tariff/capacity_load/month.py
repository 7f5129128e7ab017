"""The Obligation Month of a unit: how far it has come, and which method applies."""

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.tariff.capacity.suppliers import first_day, month_end, open_until
from tallywatt.tariff.market.parameters import switch


def has_begun(sheet: Sheet) -> bool:
    return sheet.is_past(first_day(sheet.unit.period).start + 1)


def terms(sheet: Sheet) -> tuple[bool, Evidence]:
    """Whether the month is charged by cost component, with the evidence that every one of its lines rests on."""
    evidence = open_until(sheet, month_end(sheet.unit.period))
    return switch(sheet, "capacity_load.charge_by_component", first_day(sheet.unit.period), evidence), evidence
