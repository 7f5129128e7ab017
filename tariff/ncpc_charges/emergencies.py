"""The hours in which the state of the system changes who pays."""

from dataclasses import dataclass, field

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant, hour_of, instant
from tallywatt.events.catalog.load import OperatingProcedureImplemented
from tallywatt.events.catalog.pool_figures import EMERGENCY_SHELF, PoolFigurePublished
from tallywatt.events.catalog.pricing import MinimumGenerationDeclared, system_book
from tallywatt.tariff.capacity.scarcity import Declared, due_scarcity
from tallywatt.tariff.market.registrations import registry
from tallywatt.tariff.ncpc_charges.flows import due_hours
from tallywatt.tariff.ncpc_charges.formulas.scarcity import LOAD_ZONES_OF_CAPACITY_ZONE

EVERYWHERE = ""


@dataclass(frozen=True)
class Shortages:
    """The affected Load Zones of each hour with a Capacity Scarcity Condition, OP-4 or OP-7."""

    evidence: Evidence
    zones: dict[Instant, set[str]] = field(default_factory=dict)


def shortages_of(sheet: Sheet) -> Shortages:
    scarcity = due_scarcity(sheet, sheet.day)
    shortages = Shortages(Evidence(scarcity.evidence()))
    for at, conditions in scarcity.intervals.items():
        for declared in conditions:
            shortages.zones.setdefault(hour_of(at), set()).update(_load_zones(sheet, declared, shortages.evidence))
    procedures = sheet.series(OperatingProcedureImplemented, ("procedures", "", sheet.day.name))
    for (zone, _), series in procedures.items():
        shortages.evidence.legacy_note("operating_procedure_implemented", series, sorted(series.values))
        for at in series.values:
            shortages.zones.setdefault(hour_of(at), set()).add(str(zone or EVERYWHERE))
    return Shortages(shortages.evidence, dict(sorted(shortages.zones.items())))


@kept()
def minimum_generation_hours(sheet: Sheet) -> set[Instant]:
    """The ended hours that were declared an emergency, or that have a published pool."""
    declared = sheet.series(MinimumGenerationDeclared, system_book(sheet.day)).values()
    hours = {hour_of(at) for series in declared for at in series.values}
    published = sheet.records(PoolFigurePublished, (EMERGENCY_SHELF.name, "", sheet.day.name))
    hours.update(instant(fact.value.hour) for fact in published if fact.value.hour and fact.value.credits)
    return hours.intersection(due_hours(sheet)) if hours else hours


def _load_zones(sheet: Sheet, declared: Declared, evidence: Evidence) -> tuple[str, ...]:
    if declared.condition != "zonal" or declared.zone is None:
        return (EVERYWHERE,)
    if declared.zone in LOAD_ZONES_OF_CAPACITY_ZONE:
        return LOAD_ZONES_OF_CAPACITY_ZONE[declared.zone]
    evidence.notice(f"The Load Zones of Capacity Zone {declared.zone} are taken from the resources registered in it.")
    zones = sheet.get(_registered_zones, declared.zone)
    if not zones:
        evidence.legacy_miss(f"the Load Zones of Capacity Zone {declared.zone}")
    return zones


def _registered_zones(sheet: Sheet, capacity_zone: str) -> tuple[str, ...]:
    held = (fact.value for each in registry(sheet).values() for fact in each.during(sheet.day.start, sheet.day.end))
    return tuple({each.load_zone for each in held if each.capacity_zone == capacity_zone})
