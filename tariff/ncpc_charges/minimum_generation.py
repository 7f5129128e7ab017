"""What the credits of a Minimum Generation Emergency are charged on, III.F.3.1.2(g)."""

from tallywatt.engine.money import MW, ZERO


def chargeable_output(metered: MW, eligible_for_dispatch_credit: MW) -> MW:
    """III.F.3.1.2(g): an interval's output or positive reduction, without the MW that earn a dispatch credit."""
    return max(metered - eligible_for_dispatch_credit, ZERO)
