"""III.13.7.5.1: Capacity Requirements and Capacity Load Obligations."""

from collections.abc import Sequence

from tallywatt.engine.money import MW, ZERO
from tallywatt.events.catalog.capacity_load import PeakContributionAssigned


def peak_contribution(load: PeakContributionAssigned) -> MW:
    """III.13.7.5.1, III.13.7.5.1.3: zero for an exempt load, and at most a DARD's Nominated Consumption Limit."""
    if load.exempt:
        return ZERO
    return load.mw if load.consumption_limit_mw is None else min(load.mw, load.consumption_limit_mw)


def earlier_contribution(load: PeakContributionAssigned) -> MW | None:
    """III.13.7.5.1: two years before the period, when a load with no history had none. None if it is not known."""
    if load.exempt or (load.estimated and load.earlier_mw is None):
        return ZERO
    return load.earlier_mw


def monthly(daily_mw: Sequence[MW]) -> MW:
    """III.13.7.5.1: load that shifts between participants counts for the days that each served it."""
    return sum(daily_mw, ZERO) / len(daily_mw)


def zone_requirement(supply_mw: MW, hqicc_mw: MW, zone_peak_mw: MW, system_peak_mw: MW) -> MW:
    """III.13.7.5.1: the zone's part of all Capacity Supply Obligations and HQICCs, by the earlier year's peak."""
    return (supply_mw + hqicc_mw) * zone_peak_mw / system_peak_mw


def requirement(zone_requirement_mw: MW, peak_mw: MW, zone_peak_mw: MW) -> MW:
    """III.13.7.5.1: a participant's part of its zone's requirement, by the prior year's peak."""
    return zone_requirement_mw * peak_mw / zone_peak_mw if zone_peak_mw else ZERO


def load_obligation(requirement_mw: MW, bilateral_mw: MW, hqicc_mw: MW, self_supply_mw: MW) -> MW:
    """III.13.7.5.1, III.13.7.5.1.1, III.13.7.5.1.2: it may be negative. The two credits are positive MW."""
    return requirement_mw + bilateral_mw - hqicc_mw - self_supply_mw
