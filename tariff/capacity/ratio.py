"""III.13.7.2.3: the Capacity Balancing Ratio."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO
from tallywatt.events.catalog.capacity import Condition


class Terms(NamedTuple):
    load_mw: MW
    reserve_requirement_mw: MW
    total_obligation_mw: MW


def balancing_ratio(terms: Terms) -> Decimal:
    """III.13.7.2.3, (a) and (b): load plus reserve requirement, over a total obligation that is above zero."""
    return (terms.load_mw + terms.reserve_requirement_mw) / terms.total_obligation_mw


def zonal_terms(provided_mw: MW, net_import_mw: MW, requirement_mw: MW, support_mw: MW, obligation_mw: MW) -> Terms:
    """III.13.7.2.3(c): imports from outside New England add to load, and reserve support lowers the requirement."""
    return Terms(provided_mw + max(net_import_mw, ZERO), requirement_mw - support_mw, obligation_mw)


def governing_conditions(present: Collection[Condition], wording_2014: bool) -> list[Condition]:
    """III.13.7.2.3(d): the conditions whose ratios count when several apply in a zone.

    The minimum total requirement outranks the ten-minute one. In the 2014 wording the zonal one outranks both.
    """
    zonal: list[Condition] = ["zonal"] if "zonal" in present else []
    if zonal and wording_2014:
        return zonal
    system_wide: tuple[Condition, ...] = ("minimum_total", "ten_minute")
    return [condition for condition in system_wide if condition in present][:1] + zonal


def applicable_ratio(governing: Mapping[Condition, Decimal], capped: bool) -> tuple[Condition, Decimal]:
    """III.13.7.2.3(d), as amended: the higher of the governing ratios, and at most one where the cap applies."""
    condition = max(governing, key=governing.__getitem__)
    return condition, min(governing[condition], Decimal(1)) if capped else governing[condition]
