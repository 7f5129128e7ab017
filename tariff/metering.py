"""Metered Quantity For Settlement from hourly revenue data."""

from collections.abc import Sequence
from decimal import Decimal

from tallywatt.tariff.money import MW, ZERO

_FLAT_ABOVE_SHARE = Decimal("0.2")
_FLAT_ABOVE_MW = 10


def profiled_hour(revenue_mw: MW, telemetry_mw: Sequence[MW]) -> list[MW]:
    """III.3.2.1.1(c): the hour's telemetry scaled to its revenue reading, or a flat hour if they are far apart."""
    count = len(telemetry_mw)
    total = sum(telemetry_mw, ZERO)
    gap = abs(total - revenue_mw * count)
    far_apart = gap > _FLAT_ABOVE_SHARE * abs(revenue_mw) * count and gap > _FLAT_ABOVE_MW * count
    if far_apart or not total:
        return [revenue_mw] * count
    return [mw * revenue_mw * count / total for mw in telemetry_mw]
