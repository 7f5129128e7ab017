"""III.13.7.2.2: Actual Capacity Provided."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.money import MW, ZERO


class Provided(Struct, frozen=True, array_like=True, gc=False):
    """One interval's capacity: energy, after any losses and limits, and reserves."""

    metered_mw: MW
    energy_mw: MW  # The part that counts as Load in the balancing ratio.
    reserve_mw: MW
    total_mw: MW


NOTHING = Provided(ZERO, ZERO, ZERO, ZERO)


def by_generator(output_mw: MW, reserve_mw: MW, limited_to_mw: MW | None, wording_2014: bool) -> Provided:
    """III.13.7.2.2(a): output plus reserves.

    Under a transmission limit, `limited_to_mw` is the Desired Dispatch Point. It caps the output; in the 2014 wording
    it caps output and reserves together.
    """
    energy_mw = output_mw
    if limited_to_mw is not None:
        energy_mw = min(output_mw, limited_to_mw)
        if wording_2014:
            reserve_mw = min(reserve_mw, limited_to_mw - energy_mw)
    return Provided(output_mw, energy_mw, reserve_mw, energy_mw + reserve_mw)


def less_external_sales(provided: Provided, sold_mw: MW) -> Provided:
    """III.13.7.2.2(a): what the resource delivered outside New England in the hour is not provided here."""
    return Provided(provided.metered_mw, provided.energy_mw - sold_mw, provided.reserve_mw, provided.total_mw - sold_mw)


def by_import(delivered_mw: MW) -> Provided:
    """III.13.7.2.2(b): net energy delivered, and not less than zero."""
    energy_mw = max(delivered_mw, ZERO)
    return Provided(delivered_mw, energy_mw, ZERO, energy_mw)


def pooled_imports(delivered: Mapping[str, Provided], obligations_mw: Mapping[str, MW]) -> dict[str, Provided]:
    """III.13.7.2.2(b): one participant's imports share their surplus or shortfall by obligation, each above zero."""
    total_obligation_mw = sum((obligations_mw[resource] for resource in delivered), ZERO)
    difference_mw = sum((own.total_mw for own in delivered.values()), ZERO) - total_obligation_mw
    pooled = {}
    for resource, own in delivered.items():
        share_mw = obligations_mw[resource] + difference_mw * obligations_mw[resource] / total_obligation_mw
        pooled[resource] = Provided(own.metered_mw, share_mw, ZERO, share_mw)
    return pooled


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


def emergency_part_of_net_supply(net_supply_mw: MW, emergency_output_mw: MW, baseline_mw: MW) -> MW:
    """III.13.7.2.2(f): emergency generation above the baseline at the same delivery point comes off Net Supply."""
    return min(net_supply_mw, max(emergency_output_mw - baseline_mw, ZERO))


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
