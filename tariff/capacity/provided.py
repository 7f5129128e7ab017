"""III.13.7.2.2: Actual Capacity Provided, and the rule that posts it for one asset's scarcity intervals."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.units import Board
from tallywatt.events.calendar import INTERVAL, Instant, Stretch
from tallywatt.events.catalog.capacity_performance import OutputLimitedByTransmission
from tallywatt.events.catalog.instructions import DispatchInstructed, ReserveDesignated
from tallywatt.events.catalog.resources import Kind, ResourceRegistered
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.capacity.emergency_generation import (
    emergency_share_of_net_supply,
    net_supply_mw,
    require_emergency_generation,
)
from tallywatt.tariff.capacity.gaps import taken_as_zero
from tallywatt.tariff.capacity.scarcity import due_scarcity, scarcity_conditions
from tallywatt.tariff.capacity.suppliers import no_registration
from tallywatt.tariff.capacity.wordings import Wording, wording_on
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.parameters import number, switch
from tallywatt.tariff.market.registrations import Registrations, registrations
from tallywatt.tariff.market.reserves import reserve_quantities, undesignated

LOADS: tuple[Kind, ...] = ("dard", "binary_storage_dard", "continuous_storage_dard")
PASSIVE_DEMAND: tuple[Kind, ...] = ("on_peak_demand", "seasonal_peak_demand", "emergency_generation")
ACTIVE_DEMAND: tuple[Kind, ...] = ("demand_response", "active_demand_capacity")


class Provided(Struct, frozen=True, array_like=True, gc=False):
    """One interval's capacity: energy, after any losses and limits, and reserves."""

    metered_mw: MW
    energy_mw: MW  # The part that counts as Load in the balancing ratio.
    reserve_mw: MW
    total_mw: MW


NOTHING = Provided(ZERO, ZERO, ZERO, ZERO)


def by_generator(output_mw: MW, reserve_mw: MW, limited_to_mw: MW | None, wording: Wording) -> Provided:
    """III.13.7.2.2(a): output plus reserves.

    Under a transmission limit, `limited_to_mw` is the Desired Dispatch Point. It caps the output, or output
    and reserves together where the wording says so.
    """
    energy_mw = output_mw
    if limited_to_mw is not None:
        energy_mw = min(output_mw, limited_to_mw)
        if wording.limit_caps_reserves:
            reserve_mw = min(reserve_mw, limited_to_mw - energy_mw)
    return Provided(output_mw, energy_mw, reserve_mw, energy_mw + reserve_mw)


def less_external_sales(provided: Provided, sold_mw: MW) -> Provided:
    """III.13.7.2.2(a): what the resource delivered outside New England in the hour is not provided here."""
    return Provided(provided.metered_mw, provided.energy_mw - sold_mw, provided.reserve_mw, provided.total_mw - sold_mw)


def by_import(delivered_mw: MW) -> Provided:
    """III.13.7.2.2(b): net energy delivered, and not less than zero."""
    energy_mw = max(delivered_mw, ZERO)
    return Provided(delivered_mw, energy_mw, ZERO, energy_mw)


def by_passive_demand(reduction_mw: MW, net_supply_mw: MW, loss_factor: Decimal) -> Provided:
    """III.13.7.2.2(c), (d) and (e): output or load reduction, raised by avoided losses except on Net Supply."""
    energy_mw = (reduction_mw - net_supply_mw) * loss_factor + net_supply_mw
    return Provided(reduction_mw, energy_mw, ZERO, energy_mw)


def by_demand_response(
    reduction_mw: MW, net_supply_mw: MW, reserve_mw: MW, limited_to_mw: MW | None, loss_factor: Decimal
) -> Provided:
    """III.13.7.2.2(f): the reduction, raised by avoided losses except on its Net Supply, plus reserves.

    Under a transmission limit, the Desired Dispatch Point caps the reduction, and Net Supply is cut first.
    """
    cut_mw = ZERO if limited_to_mw is None else max(reduction_mw - limited_to_mw, ZERO)
    energy_mw = by_passive_demand(reduction_mw - cut_mw, max(net_supply_mw - cut_mw, ZERO), loss_factor).energy_mw
    return Provided(reduction_mw, energy_mw, reserve_mw, energy_mw + reserve_mw)


def summed(assets: Iterable[Provided]) -> Provided:
    """III.13.7.2.2(a), (e) and (f): a capacity resource provides what its assets do."""
    metered_mw = energy_mw = reserve_mw = total_mw = ZERO
    for asset in assets:
        metered_mw += asset.metered_mw
        energy_mw += asset.energy_mw
        reserve_mw += asset.reserve_mw
        total_mw += asset.total_mw
    return Provided(metered_mw, energy_mw, reserve_mw, total_mw)


def not_below_zero(provided: Provided) -> Provided:
    """III.13.7.2.2, as amended: no resource provides less than nothing, with its reserves or without them."""
    if provided.energy_mw >= 0:
        return provided
    return Provided(provided.metered_mw, ZERO, provided.reserve_mw, max(provided.total_mw, ZERO))


class Trade(Struct, frozen=True, array_like=True):
    """An External Transaction, which has no registration to say whose it is and where."""

    transaction: str
    participant: str
    subaccount: str | None
    zone: str  # "" if it is not known.
    is_export: bool


class AssetProvided(Struct, frozen=True, array_like=True):
    """An interval with no meter read is absent."""

    asset: str
    intervals: dict[Instant, Provided]
    trade: Trade | None = None


CAPACITY_PROVIDED = Board("capacity.provided", AssetProvided)  # By day.
TRADES_PROVIDED = Board("capacity.trades", AssetProvided)  # By day.


def _scarce_stretch(sheet: Sheet) -> Stretch:
    intervals = sheet.get(scarcity_conditions, sheet.day).intervals
    return (min(intervals), max(intervals) + INTERVAL) if intervals else (sheet.day.start, sheet.day.start)


@resource_rule(posts=[CAPACITY_PROVIDED])
@kept(within=_scarce_stretch)
def post_capacity_provided(sheet: Sheet) -> None:
    asset, day = sheet.unit.subject, sheet.day
    scarcity = due_scarcity(sheet, day)
    if not scarcity.intervals:
        return
    registration = registration_during(sheet.get(registrations, asset), list(scarcity.intervals))
    if registration and registration.value.kind in LOADS:
        return
    metered = sheet.get(metered_quantity, asset, day)
    local = scarcity.in_zone(registration.value.capacity_zone) if registration else scarcity.intervals
    # Other zones' intervals can enter a system-wide ratio. Posted apart, they leave the asset's own status alone.
    for slots in (local, [at for at in scarcity.intervals if at not in local]):
        if known := [at for at in slots if at in metered.values]:
            evidence = Evidence()
            evidence.note(metered, known)
            if registration is None:
                evidence.miss(no_registration(asset, f"on {day}"), day)
            kind = evidence.use(registration).kind if registration else "generator"
            intervals = _provided(sheet, kind, {at: metered.values[at] for at in known}, evidence)
            sheet.post(CAPACITY_PROVIDED, day, AssetProvided(asset, intervals), evidence)


def registration_during(known: Registrations, intervals: Sequence[Instant]) -> Fact[ResourceRegistered] | None:
    """The registration that gives a resource its kind and zone for a day's scarcity: the first that holds in it."""
    during = known.during(intervals[0], intervals[-1] + INTERVAL)
    return during[0] if during else None


def loss_factor(sheet: Sheet, evidence: Evidence) -> Decimal:
    return number(sheet, "capacity.demand_loss_factor", sheet.day, evidence) or Decimal(1)


def _provided(sheet: Sheet, kind: Kind, metered: dict[Instant, MW], evidence: Evidence) -> dict[Instant, Provided]:
    day, slots = sheet.day, list(metered)
    if kind == "import_capacity":
        return {at: by_import(mw) for at, mw in metered.items()}
    wording = wording_on(sheet, day, evidence)
    if kind in PASSIVE_DEMAND:
        if kind == "emergency_generation":
            require_emergency_generation(sheet, evidence)
        factor, net_supply = loss_factor(sheet, evidence), net_supply_mw(sheet, slots, evidence)
        return {at: by_passive_demand(mw, net_supply.get(at, ZERO), factor) for at, mw in metered.items()}
    if kind in ACTIVE_DEMAND:
        return _by_demand_response(sheet, metered, wording, evidence)
    reserves, limits = _reserves(sheet, slots, evidence), _transmission_limits(sheet, slots, evidence)
    return {at: by_generator(mw, reserves.get(at, ZERO), limits.get(at), wording) for at, mw in metered.items()}


def _by_demand_response(
    sheet: Sheet, metered: dict[Instant, MW], wording: Wording, evidence: Evidence
) -> dict[Instant, Provided]:
    day, slots = sheet.day, list(metered)
    reserves = _reserves(sheet, slots, evidence)
    factor, net_supply = loss_factor(sheet, evidence), net_supply_mw(sheet, slots, evidence)
    if wording.has_emergency_generation:
        cuts = emergency_share_of_net_supply(sheet, net_supply, evidence)
        metered = {at: mw - cuts.get(at, ZERO) for at, mw in metered.items()}
        net_supply = {at: mw - cuts.get(at, ZERO) for at, mw in net_supply.items()}
    if wording.raises_demand_reserves and switch(sheet, "capacity.losses_on_demand_reserves", day, evidence):
        reserves = {at: mw * factor for at, mw in reserves.items()}
    limits = _transmission_limits(sheet, slots, evidence) if wording.limits_demand_response else {}
    provided = {
        at: by_demand_response(mw, net_supply.get(at, ZERO), reserves.get(at, ZERO), limits.get(at), factor)
        for at, mw in metered.items()
    }
    return {at: not_below_zero(one) for at, one in provided.items()} if wording.floors_provided else provided


def _reserves(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> dict[Instant, MW]:
    """The Reserve Quantity For Settlement, summed over the products."""
    if gaps := undesignated(sheet, slots):
        evidence.notice(taken_as_zero(Wanted(ReserveDesignated, sheet.unit.subject), gaps))
    return {at: sum(by_product.values(), ZERO) for at, by_product in reserve_quantities(sheet, slots, evidence).items()}


def _transmission_limits(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> dict[Instant, MW]:
    """The Desired Dispatch Point of each interval under a transmission limit."""
    asset = sheet.unit.subject
    limits = sheet.readings(OutputLimitedByTransmission, asset, sheet.day)
    evidence.note(limits, slots)
    limited = [at for at in slots if at in limits.values]
    dispatch = evidence.need(sheet.readings(DispatchInstructed, asset, sheet.day), limited) if limited else {}
    return {at: dispatch[at].mw for at in limited if at in dispatch}
