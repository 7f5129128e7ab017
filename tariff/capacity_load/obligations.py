"""III.13.7.5.1: each account's Capacity Requirement and Capacity Load Obligation."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, figure, shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Row, Working
from tallywatt.events.catalog.capacity_load import LoadObligationAdjusted
from tallywatt.events.facts import Wanted
from tallywatt.tariff.capacity_load import zones
from tallywatt.tariff.capacity_load.accounts import monthly
from tallywatt.tariff.capacity_load.boards import ACCOUNT_LOADS, POOL_PLANNED, AccountLoad
from tallywatt.tariff.capacity_load.zones import terms


def requirement(zone_requirement_mw: MW, peak_mw: MW, zone_peak_mw: MW) -> MW:
    """III.13.7.5.1: a participant's part of its zone's requirement, by the prior year's peak."""
    return zone_requirement_mw * peak_mw / zone_peak_mw if zone_peak_mw else ZERO


def load_obligation(requirement_mw: MW, bilateral_mw: MW, hqicc_mw: MW, self_supply_mw: MW) -> MW:
    """III.13.7.5.1, III.13.7.5.1.1, III.13.7.5.1.2: it may be negative. The two credits are positive MW."""
    return requirement_mw + bilateral_mw - hqicc_mw - self_supply_mw


def netted_mw(obligations_mw: Sequence[MW], pool_planned_mw: MW) -> list[MW]:
    """III.13.7.5.3.2: the Pool-Planned Unit rights that are netted from a participant's obligation, not to below zero.

    The result has a part for each of its accounts, in proportion to the obligations that are above zero.
    """
    total_mw = min(pool_planned_mw, max(sum(obligations_mw, ZERO), ZERO))
    positive_mw = [max(mw, ZERO) for mw in obligations_mw]
    return [total_mw * mw / sum(positive_mw) if mw else ZERO for mw in positive_mw]


@dataclass(frozen=True, slots=True)
class LoadObligation:
    """One account's Capacity Load Obligation in one zone."""

    participant: str
    subaccount: str
    zone: str
    mw: MW
    daily_mw: Sequence[MW]  # For each day of the month. `mw` is their mean.
    working: Working
    evidence: Evidence
    zone_evidence: Evidence  # The part of `evidence` that names nothing of this participant's.
    netted_mw: MW = ZERO  # Its part of the participant's Pool-Planned Unit rights, as far as they are netted.
    netted_evidence: Evidence = field(default_factory=Evidence)


def obligations(sheet: Sheet) -> list[LoadObligation]:
    held: dict[tuple[str, str], list[LoadObligation]] = {}
    for posting in sheet.get(Sheet.read, ACCOUNT_LOADS, sheet.month):
        one = _obligation(sheet, posting)
        held.setdefault((one.participant, one.zone), []).append(one)
    return [one for own in held.values() for one in _netted(sheet, own)]


def obligations_in(sheet: Sheet, names: Collection[str], evidence: Evidence) -> list[LoadObligation]:
    """Everyone's obligations in the zones with these names, for a pool total."""
    loads = [p for p in sheet.get(Sheet.read, ACCOUNT_LOADS, sheet.month) if p.value.capacity_zone in names]
    evidence.inherit_pool("the pool's load", loads)
    for zone in names:
        if sum(posting.value.bilateral_mw for posting in loads if posting.value.capacity_zone == zone):
            words = f"load_obligation_adjusted for the other side of a bilateral in {zone}"
            evidence.miss(Wanted(LoadObligationAdjusted, "", words), sheet.month)
    found = [obligation for obligation in sheet.get(obligations) if obligation.zone in names]
    for obligation in found:
        evidence.include(obligation.zone_evidence)
    return found


def _obligation(sheet: Sheet, posting: Posting[AccountLoad]) -> LoadObligation:
    load, zone = posting.value, posting.value.capacity_zone
    zone_evidence = Evidence(sheet.get(terms)[1])
    required, daily_required_mw = _requirement(sheet, load, zone_evidence)
    required_mw = required.value or ZERO
    mw = load_obligation(required_mw, load.bilateral_mw, load.hqicc_mw, load.self_supply_mw)
    formula = (
        f"{figure(required_mw)} MW required + {figure(load.bilateral_mw)} MW of bilaterals "
        f"− {figure(load.hqicc_mw)} MW of HQICCs − {figure(load.self_supply_mw)} MW of self-supply"
    )
    working = Working(f"Capacity Load Obligation in {zone}", mw, "III.13.7.5.1", formula, inputs=(required,))
    evidence = Evidence(zone_evidence)
    evidence.inherit(posting)
    daily_mw = [mw - required_mw + of_day for of_day in daily_required_mw] or [mw] * len(sheet.month.days)
    return LoadObligation(load.participant, load.subaccount, zone, mw, daily_mw, working, evidence, zone_evidence)


def _netted(sheet: Sheet, own: Sequence[LoadObligation]) -> list[LoadObligation]:
    """One participant's obligations in one zone. Its rights are netted from their total, whatever the subaccounts."""
    rights = [
        right
        for right in sheet.get(Sheet.read, POOL_PLANNED, sheet.month)
        if (right.value.participant, right.value.to_zone) == (own[0].participant, own[0].zone)
    ]
    if not rights:
        return list(own)
    evidence = Evidence(*(one.evidence for one in own))
    for right in rights:
        evidence.inherit(right)
    shares_mw = netted_mw([one.mw for one in own], sum((right.value.mw for right in rights), ZERO))
    return [replace(one, netted_mw=mw, netted_evidence=evidence) for one, mw in zip(own, shares_mw, strict=True)]


def _requirement(sheet: Sheet, load: AccountLoad, evidence: Evidence) -> tuple[Working, list[MW]]:
    """The month's, and each day's where they can differ."""
    label = "Capacity Requirement"
    if not any(load.daily_peak_mw):
        return Working(label, ZERO, "III.13.7.5.1", "it has no peak contribution in this zone"), []
    whole = sheet.get(zones.requirement, load.capacity_zone)
    zone_peak_mw, peak_evidence = sheet.get(zones.daily_peaks, load.capacity_zone)
    evidence.include(whole.evidence)
    evidence.include(peak_evidence)
    inputs = (whole.working,)
    by_component, _ = sheet.get(terms)
    if not by_component:
        own_mw, all_mw = monthly(load.daily_peak_mw), monthly(zone_peak_mw)
        formula = f"{figure(whole.value)} MW × {figure(own_mw)} / {figure(all_mw)} MW of peak contributions"
        return Working(label, requirement(whole.value, own_mw, all_mw), "III.13.7.5.1", formula, inputs=inputs), []
    peaks = list(zip(load.daily_peak_mw, zone_peak_mw, strict=True))
    daily_mw = [requirement(whole.value, own_mw, all_mw) for own_mw, all_mw in peaks]
    rows: Sequence[Row] = [
        {"day": day.name, "peak_mw": own_mw, "zone_peak_mw": all_mw, "requirement_mw": shown(mw)}
        for day, (own_mw, all_mw), mw in zip(sheet.month.days, peaks, daily_mw, strict=True)
    ]
    formula = f"the mean of each day's share of {figure(whole.value)} MW"
    return Working(label, monthly(daily_mw), "III.13.7.5.2 of 2024", formula, inputs=inputs, rows=rows), daily_mw
