"""The Obligation Month of a unit: how far it has come, and which method applies."""

from tallywatt.settlement.capacity.suppliers import first_day, month_end, open_until
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.inputs.parameters import switch
from tallywatt.settlement.sheet import Sheet


def has_begun(sheet: Sheet) -> bool:
    return sheet.is_past(first_day(sheet.unit.period).start + 1)


def terms(sheet: Sheet) -> tuple[bool, Evidence]:
    """Whether the month is charged by cost component, with the evidence that every one of its lines rests on."""
    evidence = open_until(sheet, month_end(sheet.unit.period))
    return switch(sheet, "capacity_load.charge_by_component", first_day(sheet.unit.period), evidence), evidence
