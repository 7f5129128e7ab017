"""III.13.7.1.5: energy from Real-Time Emergency Generation Resources."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.events.calendar import INTERVALS_PER_HOUR


class Delivery(NamedTuple):
    metered_mw: MW
    paid_mw: MW
    lmp: Price


def paid_mw(metered_mw: MW, net_supply_mw: MW, shared_baseline_mw: MW | None, losses: Decimal) -> MW:
    """III.13.7.1.5: the metered MW, with avoided losses on the part that reduces demand.

    III.13.7.1.5.1: output above the baseline of demand response at the same delivery point is not paid. That output
    is the Net Supply, so all that is left reduces demand.
    """
    if shared_baseline_mw is not None and metered_mw > shared_baseline_mw:
        return shared_baseline_mw * (1 + losses)
    return metered_mw + (metered_mw - net_supply_mw) * losses


def energy_payment(deliveries: Iterable[Delivery]) -> Dollars:
    """III.13.7.1.5: paid, or charged, at the real-time price. Unrounded."""
    return sum((delivery.paid_mw * delivery.lmp for delivery in deliveries), ZERO) / INTERVALS_PER_HOUR
