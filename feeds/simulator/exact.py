"""The model's floats as the exact numbers that events carry."""

from decimal import Decimal

_HUNDREDTH, _THOUSANDTH = Decimal("0.01"), Decimal("0.001")


def dollars(value: float) -> Decimal:
    return round(value * 100) * _HUNDREDTH


def thousandths(value: float) -> Decimal:
    """For MW, ratios and capacity prices."""
    return round(value * 1000) * _THOUSANDTH
