"""What the credits of a Minimum Generation Emergency are charged on, III.F.3.1.2(g)."""

from tallywatt.tariff.money import MW, ZERO


def chargeable_output(metered: MW, desired: MW, economic: MW) -> MW:
    """III.F.3.1.2(g): an interval's output, without what the ISO dispatched above the Economic Dispatch Point."""
    return max(metered, ZERO) - max(min(metered, desired) - economic, ZERO)
