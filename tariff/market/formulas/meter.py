"""Metered Quantity For Settlement from hourly revenue data."""

from collections.abc import Sequence
from decimal import Decimal

from tallywatt.engine.money import MW, ZERO

_FLAT_ABOVE_SHARE = Decimal("0.2")
_FLAT_ABOVE_MW = 10
_CANCELLED_SHARE = Decimal("1e-6")


def profiled_hour(revenue_mw: MW, telemetry_mw: Sequence[MW]) -> list[MW]:
    """III.3.2.1.1(c): the hour's telemetry scaled to its revenue reading, or a flat hour if they are far apart."""
    count = len(telemetry_mw)
    total = sum(telemetry_mw, ZERO)
    gap = abs(total - revenue_mw * count)
    far_apart = gap > _FLAT_ABOVE_SHARE * abs(revenue_mw) * count and gap > _FLAT_ABOVE_MW * count
    # Telemetry that is zero, or that cancels out, has no shape to scale.
    if far_apart or abs(total) <= _CANCELLED_SHARE * max(map(abs, telemetry_mw)):
        return [revenue_mw] * count
    return [mw * revenue_mw * count / total for mw in telemetry_mw]
