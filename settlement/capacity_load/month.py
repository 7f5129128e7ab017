"""The Obligation Month of a unit: how far it has come, and which method applies."""

from tallywatt.events.calendar import days_in
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.inputs.parameters import switch
from tallywatt.settlement.sheet import Sheet


def has_begun(sheet: Sheet) -> bool:
    days = days_in(sheet.unit.period)
    return sheet.due_until(days[-1].end) > days[0].start


def terms(sheet: Sheet) -> tuple[bool, Evidence]:
    """Whether the month is charged by cost component, with the evidence that every one of its lines rests on."""
    evidence = Evidence()
    days = days_in(sheet.unit.period)
    if sheet.due_until(days[-1].end) < days[-1].end:
        evidence.mark_provisional()
    return switch(sheet, "capacity_load.charge_by_component", days[0], evidence), evidence
