"""III.F.3.1.3(d): load below its schedule in a shortage is spared its deviation charge, and other load pays instead."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant, hour_of
from tallywatt.events.catalog.load import PROCEDURES_SHELF, OperatingProcedureImplemented
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.facts import Wanted
from tallywatt.tariff.capacity.scarcity import Declared, due_scarcity
from tallywatt.tariff.market.registrations import registry
from tallywatt.tariff.ncpc_charges.boards import Account, Flow, Hourly, Term
from tallywatt.tariff.ncpc_charges.flows import Contribution, Sourced, by_participant, summed, unplaced, zones_of

EVERYWHERE = ""
# The Load Zones of each Capacity Zone whose bounds are the same in every Capacity Commitment Period.
LOAD_ZONES_OF_CAPACITY_ZONE: Mapping[str, tuple[str, ...]] = {
    "8501": ("4004",),
    "8502": ("4008",),
    "8503": ("4001",),
    "8504": ("4005", "4006"),
    "8505": ("4001", "4002", "4003"),
    "8506": ("4005", "4006", "4008"),
}


def affected_share(zones: Collection[str], affected: Collection[str]) -> Decimal:
    """III.F.3.1.3(d): the part of a location that is affected. An External Node lies equally in each of its zones."""
    return Decimal(sum(zone in affected for zone in zones)) / len(zones) if zones else ZERO


def relieved_deviation(in_affected_zones: MWh, everywhere: MWh) -> MWh:
    """III.F.3.1.3(d): an hour's net positive deviation in the affected zones, as far as it was charged at all.

    Load is negative in the tariff, so a positive deviation is consumption below the day-ahead schedule.
    """
    return max(min(in_affected_zones, everywhere), ZERO)


class Shortages(NamedTuple):
    """The affected Load Zones of each hour with a Capacity Scarcity Condition, OP-4 or OP-7."""

    evidence: Evidence
    zones: dict[Instant, set[str]]


def shortages_of(sheet: Sheet) -> Shortages:
    scarcity = due_scarcity(sheet, sheet.day)
    shortages = Shortages(Evidence(scarcity.evidence()), {})
    for at, conditions in scarcity.intervals.items():
        for declared in conditions:
            shortages.zones.setdefault(hour_of(at), set()).update(_load_zones(sheet, declared, shortages.evidence))
    procedures = sheet.series(OperatingProcedureImplemented, PROCEDURES_SHELF.book("", sheet.day))
    for (zone, _), series in procedures.items():
        shortages.evidence.note(series, sorted(series.values))
        for at in series.values:
            shortages.zones.setdefault(hour_of(at), set()).add(str(zone or EVERYWHERE))
    return Shortages(shortages.evidence, dict(sorted(shortages.zones.items())))


def _load_zones(sheet: Sheet, declared: Declared, evidence: Evidence) -> tuple[str, ...]:
    if declared.condition != "zonal" or declared.zone is None:
        return (EVERYWHERE,)
    if declared.zone in LOAD_ZONES_OF_CAPACITY_ZONE:
        return LOAD_ZONES_OF_CAPACITY_ZONE[declared.zone]
    evidence.notice(f"The Load Zones of Capacity Zone {declared.zone} are taken from the resources registered in it.")
    zones = sheet.get(_registered_zones, declared.zone)
    if not zones:
        evidence.miss(Wanted(ResourceRegistered, words=f"the Load Zones of Capacity Zone {declared.zone}"), sheet.day)
    return zones


def _registered_zones(sheet: Sheet, capacity_zone: str) -> tuple[str, ...]:
    held = (fact.value for each in registry(sheet).values() for fact in each.during(sheet.day.start, sheet.day.end))
    return tuple({each.load_zone for each in held if each.capacity_zone == capacity_zone})


def affected_load(
    sheet: Sheet, shortages: Shortages, loads: Iterable[Sourced], postured: Iterable[Sourced]
) -> Iterator[Contribution]:
    for sign, flows in ((1, loads), (-1, postured)):
        for flow, own in flows:
            evidence = Evidence(own, shortages.evidence)
            hourly = {hour: sign * mwh for hour, mwh in _affected(sheet, shortages, flow, evidence).items()}
            yield Contribution(flow.account, "", Term(flow.term.label, hourly), evidence)


def relieved_deviations(sheet: Sheet, shortages: Shortages, deviations: Iterable[Sourced]) -> Iterator[Contribution]:
    for own in by_participant(deviations):
        evidence = Evidence(shortages.evidence, *(each.evidence for each in own))
        affected: dict[Account, Hourly] = {}
        for flow, _ in own:
            hourly = _affected(sheet, shortages, flow, evidence)
            affected[flow.account] = summed((affected.get(flow.account, {}), hourly))
        everywhere = summed(flow.term.hourly for flow, _ in own)
        relieved: dict[Account, Hourly] = {account: {} for account in affected}
        for hour in shortages.zones:
            # Flows count consumption as positive and the tariff counts it as negative.
            short = {account: -hourly.get(hour, ZERO) for account, hourly in affected.items()}
            if mwh := relieved_deviation(sum(short.values(), ZERO), -everywhere.get(hour, ZERO)):
                gross = sum((part for part in short.values() if part > 0), ZERO)
                for account, part in short.items():
                    relieved[account][hour] = mwh * max(part, ZERO) / gross
        for account, hourly in relieved.items():
            yield Contribution(account, "", Term("load below its day-ahead schedule", hourly), evidence)


def _affected(sheet: Sheet, shortages: Shortages, flow: Flow, evidence: Evidence) -> Hourly:
    zones = zones_of(sheet, flow, evidence)
    found: Hourly = {}
    for hour, affected in shortages.zones.items():
        if mwh := flow.term.hourly.get(hour):
            if EVERYWHERE in affected:
                found[hour] = ZERO if zones == () else mwh
            elif zones is None:
                evidence.miss(unplaced(flow), sheet.day)
            else:
                found[hour] = mwh * affected_share(zones, affected)
    return found
