"""Engineering estimates and audits, which stand in where a demand resource was not measured."""

from datetime import date
from typing import TypeAlias

from msgspec import structs

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Month
from tallywatt.events.catalog.demand import (
    SUPPLEMENTS,
    DemandResourceAudited,
    DemandResourceEnrolled,
    DemandValueEstimated,
)
from tallywatt.events.facts import Fact, Wanted

Supplement: TypeAlias = DemandValueEstimated | DemandResourceAudited

_STAND_INS = {
    "on_peak": "demand_value_estimated",
    "critical_peak": "demand_value_estimated or demand_resource_audited",
    "real_time": "demand_resource_audited",
}


def audit_serves(audited_on: date, before: Month, valued: Month) -> bool:
    """Audits: whether one came ahead of the month `before`, and at most twelve months ahead of the one valued."""
    return valued.plus(-12).first_day.date <= audited_on < before.first_day.date


def has_host(enrolled: DemandResourceEnrolled) -> bool:
    """Whether its output is compared with its host's load, which is done over on-peak and critical peak hours only."""
    return enrolled.distributed_generation and enrolled.measure != "real_time"


def stand_in(sheet: Sheet, enrolled: DemandResourceEnrolled, month: Month, evidence: Evidence) -> Supplement | None:
    """For the part of a month before a new resource was in service. An audit may be as late as the month valued."""
    if enrolled.measure != "real_time":
        for fact in sheet.get(Sheet.records, DemandValueEstimated, SUPPLEMENTS):
            if fact.value.identity() == (enrolled.resource, month.name):
                return _used(fact, enrolled, evidence)
    found = None
    if enrolled.measure != "on_peak":
        found = latest_audit(sheet, enrolled, sheet.month.plus(1), evidence)
    if found is None:
        kind = DemandResourceAudited if enrolled.measure == "real_time" else DemandValueEstimated
        evidence.miss(
            Wanted(kind, enrolled.resource, f"{_STAND_INS[enrolled.measure]} of {enrolled.resource} for {month}"), month
        )
    return found


def latest_audit(
    sheet: Sheet, enrolled: DemandResourceEnrolled, before: Month, evidence: Evidence
) -> Supplement | None:
    """The last one ahead of the month `before` that is recent enough for the month being valued."""
    serving = [
        fact
        for fact in sheet.get(Sheet.records, DemandResourceAudited, SUPPLEMENTS)
        if fact.value.resource == enrolled.resource and audit_serves(fact.value.day, before, sheet.month)
    ]
    return _used(max(serving, key=lambda fact: fact.value.day), enrolled, evidence) if serving else None


def _used(fact: Fact[Supplement], enrolled: DemandResourceEnrolled, evidence: Evidence) -> Supplement:
    supplement = evidence.use(fact)
    if not has_host(enrolled):
        return structs.replace(supplement, host_load_mw=None)
    if supplement.host_load_mw is None:
        evidence.miss(Wanted(type(supplement), enrolled.resource, f"host_load_mw in {fact.name}"))
    return supplement
