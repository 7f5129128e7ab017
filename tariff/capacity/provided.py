"""The resource rule: the capacity that one asset provided in a day's scarcity intervals."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.evidence import LEGACY_UNNAMED, Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Board
from tallywatt.events.calendar import INTERVAL, Day, Instant
from tallywatt.events.catalog.capacity_performance import OutputLimitedByTransmission
from tallywatt.events.catalog.instructions import DispatchInstructed, ReserveDesignated
from tallywatt.events.catalog.resources import Kind, ResourceRegistered
from tallywatt.events.facts import Fact, Series
from tallywatt.tariff.capacity.emergency_generation import (
    emergency_share_of_net_supply,
    net_supply_mw,
    require_2014_wording,
)
from tallywatt.tariff.capacity.formulas import provided as rules
from tallywatt.tariff.capacity.formulas.provided import Provided
from tallywatt.tariff.capacity.scarcity import due_scarcity
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.parameters import number, switch
from tallywatt.tariff.market.registrations import Registrations, registrations

LOADS: tuple[Kind, ...] = ("dard", "binary_storage_dard", "continuous_storage_dard")
PASSIVE_DEMAND: tuple[Kind, ...] = ("on_peak_demand", "seasonal_peak_demand", "emergency_generation")
ACTIVE_DEMAND: tuple[Kind, ...] = ("demand_response", "active_demand_capacity")


class AssetProvided(Struct, frozen=True, array_like=True):
    """An interval with no meter read is absent."""

    asset: str
    intervals: dict[Instant, Provided]


CAPACITY_PROVIDED = Board("capacity.provided", AssetProvided)  # By day.


def post_capacity_provided(sheet: Sheet) -> None:
    sheet.legacy_apply(_post_provided)


def _post_provided(sheet: Sheet) -> None:
    asset, day = sheet.unit.subject, sheet.day
    scarcity = due_scarcity(sheet, day)
    if not scarcity.intervals:
        return
    sheet.legacy_confine(min(scarcity.intervals), max(scarcity.intervals) + INTERVAL)
    registration = registration_during(sheet.get(registrations, asset), list(scarcity.intervals))
    if registration and registration.value.kind in LOADS:
        return
    metered = sheet.get(metered_quantity, asset, day)
    local = scarcity.in_zone(registration.value.capacity_zone) if registration else scarcity.intervals
    # Other zones' intervals can enter a system-wide ratio. Posted apart, they leave the asset's own status alone.
    for slots in (local, [at for at in scarcity.intervals if at not in local]):
        if known := [at for at in slots if at in metered.values]:
            evidence = Evidence()
            evidence.legacy_note(f"meter_read of {asset}", metered, known)
            if registration is None:
                evidence.legacy_miss(f"resource_registered for {asset} on {day.name}")
            kind = evidence.use(registration).kind if registration else "generator"
            intervals = _provided(sheet, kind, {at: metered.values[at] for at in known}, evidence)
            sheet.post(CAPACITY_PROVIDED, day, AssetProvided(asset, intervals), evidence)


def registration_during(known: Registrations, intervals: Sequence[Instant]) -> Fact[ResourceRegistered] | None:
    """The registration that gives a resource its kind and zone for a day's scarcity: the first that holds in it."""
    during = known.during(intervals[0], intervals[-1] + INTERVAL)
    return during[0] if during else None


def loss_factor(sheet: Sheet, day: Day, evidence: Evidence) -> Decimal:
    return number(sheet, "capacity.demand_loss_factor", day, evidence) or Decimal(1)


def _provided(sheet: Sheet, kind: Kind, metered: dict[Instant, MW], evidence: Evidence) -> dict[Instant, Provided]:
    day, slots = sheet.day, list(metered)
    if kind == "import_capacity":
        return {at: rules.by_import(mw) for at, mw in metered.items()}
    wording_2014 = switch(sheet, "capacity.wording_2014", day, evidence)
    if kind in PASSIVE_DEMAND:
        if kind == "emergency_generation":
            require_2014_wording(sheet, evidence)
        factor, net_supply = loss_factor(sheet, day, evidence), net_supply_mw(sheet, slots, evidence)
        return {at: rules.by_passive_demand(mw, net_supply.get(at, ZERO), factor) for at, mw in metered.items()}
    if kind in ACTIVE_DEMAND:
        return _by_demand_response(sheet, metered, wording_2014, evidence)
    reserves, limits = _reserves(sheet, slots, evidence), _transmission_limits(sheet, slots, evidence)
    return {
        at: rules.by_generator(mw, reserves.get(at, ZERO), limits.get(at), wording_2014) for at, mw in metered.items()
    }


def _by_demand_response(
    sheet: Sheet, metered: dict[Instant, MW], wording_2014: bool, evidence: Evidence
) -> dict[Instant, Provided]:
    day, slots = sheet.day, list(metered)
    reserves = _reserves(sheet, slots, evidence)
    factor, net_supply = loss_factor(sheet, day, evidence), net_supply_mw(sheet, slots, evidence)
    if wording_2014:
        cuts = emergency_share_of_net_supply(sheet, net_supply, evidence)
        metered = {at: mw - cuts.get(at, ZERO) for at, mw in metered.items()}
        net_supply = {at: mw - cuts.get(at, ZERO) for at, mw in net_supply.items()}
    if switch(sheet, "capacity.losses_on_demand_reserves", day, evidence):
        reserves = {at: mw * factor for at, mw in reserves.items()}
    limits = {} if wording_2014 else _transmission_limits(sheet, slots, evidence)
    provided = {
        at: rules.by_demand_response(mw, net_supply.get(at, ZERO), reserves.get(at, ZERO), limits.get(at), factor)
        for at, mw in metered.items()
    }
    return provided if wording_2014 else {at: rules.not_below_zero(one) for at, one in provided.items()}


def _reserves(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> dict[Instant, MW]:
    """The sum over all products."""
    asset = sheet.unit.subject
    total: dict[Instant, MW] = {}
    designated = sheet.series(ReserveDesignated, ("resource", asset, sheet.unit.period))
    for _, series in sorted(designated.items(), key=lambda item: str(item[0])):
        evidence.legacy_note(f"reserve_designated of {asset}", series, slots)
        for at in slots:
            if at in series.values:
                total[at] = total.get(at, ZERO) + series.values[at]
    return total


def _transmission_limits(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> dict[Instant, MW]:
    """The Desired Dispatch Point of each interval under a transmission limit."""
    asset = sheet.unit.subject
    book = ("resource", asset, sheet.unit.period)
    limits = sheet.series(OutputLimitedByTransmission, book).get((asset,))
    if limits is None:
        return {}
    evidence.legacy_note(f"output_limited_by_transmission of {asset}", limits, slots)
    limited = [at for at in slots if at in limits.values]
    dispatch = sheet.series(DispatchInstructed, book).get((asset,)) or Series(LEGACY_UNNAMED, INTERVAL)
    evidence.legacy_need(f"dispatch_instructed of {asset}", dispatch, limited)
    return {at: dispatch.values[at].mw for at in limited if at in dispatch.values}
