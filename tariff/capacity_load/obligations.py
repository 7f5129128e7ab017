"""Capacity Load Obligations."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, figure
from tallywatt.engine.rounding import shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import days_in
from tallywatt.tariff.capacity_load import zones
from tallywatt.tariff.capacity_load.boards import POOL_PLANNED, POSITIONS, Position
from tallywatt.tariff.capacity_load.month import terms
from tallywatt.tariff.capacity_load.obligation import load_obligation, monthly, requirement
from tallywatt.tariff.capacity_load.transfer_rights import netted_mw


@dataclass(frozen=True, slots=True)
class Obligation:
    """One account's in one zone."""

    participant: str
    subaccount: str
    zone: str
    mw: MW
    working: Working
    evidence: Evidence
    zone_evidence: Evidence  # The part of `evidence` that names nothing of this participant's.
    netted_mw: MW = ZERO  # Its part of the participant's Pool-Planned Unit rights, as far as they are netted.
    netted_evidence: Evidence = field(default_factory=Evidence)


def obligations(sheet: Sheet) -> list[Obligation]:
    held: dict[tuple[str, str], list[Obligation]] = {}
    for posting in sheet.get(Sheet.read, POSITIONS, sheet.period):
        one = _obligation(sheet, posting)
        held.setdefault((one.participant, one.zone), []).append(one)
    return [one for own in held.values() for one in _netted(sheet, own)]


def obligations_in(sheet: Sheet, names: Collection[str], evidence: Evidence) -> list[Obligation]:
    """Everyone's in some zones, for a pool total."""
    positions = [p for p in sheet.get(Sheet.read, POSITIONS, sheet.period) if p.value.capacity_zone in names]
    evidence.inherit_pool("the pool's load", positions)
    for zone in names:
        if sum(posting.value.bilateral_mw for posting in positions if posting.value.capacity_zone == zone):
            evidence.legacy_miss(f"load_obligation_adjusted for the other side of a bilateral in {zone}")
    found = [obligation for obligation in sheet.get(obligations) if obligation.zone in names]
    for obligation in found:
        evidence.include(obligation.zone_evidence)
    return found


def _obligation(sheet: Sheet, posting: Posting[Position]) -> Obligation:
    position = posting.value
    zone_evidence = Evidence(sheet.get(terms)[1])
    required = _requirement(sheet, position, zone_evidence)
    required_mw = required.value or ZERO
    mw = load_obligation(required_mw, position.bilateral_mw, position.hqicc_mw, position.self_supply_mw)
    formula = (
        f"{figure(required_mw)} MW required + {figure(position.bilateral_mw)} MW of bilaterals "
        f"− {figure(position.hqicc_mw)} MW of HQICCs − {figure(position.self_supply_mw)} MW of self-supply"
    )
    working = Working(
        f"Capacity Load Obligation in {position.capacity_zone}", mw, "III.13.7.5.1", formula, inputs=(required,)
    )
    evidence = Evidence(zone_evidence)
    evidence.inherit(posting)
    return Obligation(
        position.participant, position.subaccount, position.capacity_zone, mw, working, evidence, zone_evidence
    )


def _netted(sheet: Sheet, own: Sequence[Obligation]) -> list[Obligation]:
    """One participant's obligations in one zone. Its rights are netted from their total, whatever the subaccounts."""
    rights = [
        right
        for right in sheet.get(Sheet.read, POOL_PLANNED, sheet.period)
        if (right.value.participant, right.value.to_zone) == (own[0].participant, own[0].zone)
    ]
    if not rights:
        return list(own)
    evidence = Evidence(*(one.evidence for one in own))
    for right in rights:
        evidence.inherit(right)
    shares_mw = netted_mw([one.mw for one in own], sum((right.value.mw for right in rights), ZERO))
    return [replace(one, netted_mw=mw, netted_evidence=evidence) for one, mw in zip(own, shares_mw, strict=True)]


def _requirement(sheet: Sheet, position: Position, evidence: Evidence) -> Working:
    label = "Capacity Requirement"
    if not any(position.daily_peak_mw):
        return Working(label, ZERO, "III.13.7.5.1", "it has no peak contribution in this zone")
    whole = sheet.get(zones.requirement, position.capacity_zone)
    zone_peak_mw, peak_evidence = sheet.get(zones.daily_peaks, position.capacity_zone)
    evidence.include(whole.evidence)
    evidence.include(peak_evidence)
    inputs = (whole.working,)
    by_component, _ = sheet.get(terms)
    if not by_component:
        own_mw, all_mw = monthly(position.daily_peak_mw), monthly(zone_peak_mw)
        formula = f"{figure(whole.value)} MW × {figure(own_mw)} / {figure(all_mw)} MW of peak contributions"
        return Working(label, requirement(whole.value, own_mw, all_mw), "III.13.7.5.1", formula, inputs=inputs)
    peaks = list(zip(position.daily_peak_mw, zone_peak_mw, strict=True))
    daily_mw = [requirement(whole.value, own_mw, all_mw) for own_mw, all_mw in peaks]
    rows: Sequence[Row] = [
        {"day": day.name, "peak_mw": own_mw, "zone_peak_mw": all_mw, "requirement_mw": shown(mw)}
        for day, (own_mw, all_mw), mw in zip(days_in(sheet.unit.period), peaks, daily_mw, strict=True)
    ]
    formula = f"the mean of each day's share of {figure(whole.value)} MW"
    return Working(label, monthly(daily_mw), "III.13.7.5.2 of 2024", formula, inputs=inputs, rows=rows)
