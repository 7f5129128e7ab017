"""Load that fell short of its schedule in a shortage is spared its deviation charge: III.F.3.1.3(d)."""

from collections.abc import Collection, Mapping
from decimal import Decimal

from tallywatt.engine.money import ZERO, MWh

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
