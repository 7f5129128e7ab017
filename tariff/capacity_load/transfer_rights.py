"""III.13.7.5.3: Capacity Transfer Rights. Prices are in $/kW-month."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.events.catalog.capacity_load import CapacityZoneDefined
from tallywatt.tariff.capacity_load.charge import worth


@dataclass(frozen=True, slots=True)
class Portion:
    """One constrained zone's part of the fund."""

    price_gap: Decimal
    transfer_mw: MW
    amount: Dollars


def right_value(mw: MW, from_clearing_price: Decimal, to_clearing_price: Decimal) -> Dollars:
    """III.13.7.5.3.1, III.13.7.5.3.4: a specifically allocated right earns the gap in Capacity Clearing Prices."""
    return worth(mw, to_clearing_price - from_clearing_price)


def direction(zone: CapacityZoneDefined) -> tuple[str, str]:
    """III.13.7.5.3.1: the zones from which and to which the interface limits transfer."""
    if zone.constraint == "import":
        return zone.adjacent_zone, zone.capacity_zone
    return zone.capacity_zone, zone.adjacent_zone


def behind(zone: str, defined: Mapping[str, CapacityZoneDefined]) -> set[str]:
    """A zone with those nested in it, whose capacity crosses its interface too."""
    inside = {zone}
    while nested := {name for name, other in defined.items() if other.adjacent_zone in inside} - inside:
        inside |= nested
    return inside


def fund_portion(
    zone: CapacityZoneDefined, from_price: Decimal, to_price: Decimal, obligation_mw: MW, supply_mw: MW
) -> Portion:
    """III.13.7.5.2, III.13.7.5.3.1: the gap in Net Regional Clearing Prices, on the MW that cross the interface."""
    load_mw = abs(obligation_mw)
    transfer_mw = load_mw - supply_mw if zone.constraint == "import" else abs(supply_mw) - load_mw
    return Portion(to_price - from_price, transfer_mw, worth(transfer_mw, to_price - from_price))


def sharing_zones(zone: CapacityZoneDefined, inside: Collection[str], zones: Collection[str]) -> list[str]:
    """III.13.7.5.3.2, III.13.7.5.3.3: the balance goes to the load on the import-constrained side."""
    return [name for name in zones if (name in inside) == (zone.constraint == "import")]


def netted_mw(obligations_mw: Sequence[MW], pool_planned_mw: MW) -> list[MW]:
    """III.13.7.5.3.2: the Pool-Planned Unit rights that are netted from a participant's obligation, not to below zero.

    The result has a part for each of its accounts, in proportion to the obligations that are above zero.
    """
    total_mw = min(pool_planned_mw, max(sum(obligations_mw, ZERO), ZERO))
    positive_mw = [max(mw, ZERO) for mw in obligations_mw]
    return [total_mw * mw / sum(positive_mw) if mw else ZERO for mw in positive_mw]
