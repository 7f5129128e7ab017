"""III.13.7.2.1: when a Capacity Scarcity Condition exists."""

from tallywatt.engine.money import Price


def is_scarcity(constraint_price: Price, penalty_factor: Price, ramp_limited: bool) -> bool:
    """III.13.7.2.1: the requirement is priced at its penalty factor, and not just for want of ramp."""
    return constraint_price >= penalty_factor and not ramp_limited
