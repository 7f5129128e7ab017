"""III.13.7.1.3: export capacity."""

from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW, CapacityPrice


def export_charge(interface_price: CapacityPrice, resource_price: CapacityPrice, cleared_mw: MW) -> Dollars:
    """III.13.7.1.3: the price difference between the two zones, which load at the interface is credited.

    The section covers only exports toward a zone that is priced no lower, so the charge is never negative.
    """
    return max(interface_price - resource_price, ZERO) * KW_PER_MW * cleared_mw
