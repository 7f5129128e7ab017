"""Apportionment to hours and designation by reason: III.F.2.4 and III.F.2.5."""

from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

from tallywatt.engine.money import ZERO, Dollars, cents, split
from tallywatt.events.calendar import INTERVALS_PER_HOUR, Instant
from tallywatt.events.fields import Reason
from tallywatt.tariff.market.orders import Reasons

Apportioned: TypeAlias = dict[tuple[Instant, Reasons], Dollars]  # Unrounded, by hour and the reasons given.


def dollars(rates: Dollars) -> Dollars:
    """III.F.1(c): a sum of five-minute rates in $/h, as dollars; or a sum of MW, as MWh."""
    return rates / INTERVALS_PER_HOUR


def to_losses(credit: Dollars, nets: Sequence[Dollars]) -> list[Dollars]:
    """III.F.2.4: a credit goes to the hours or intervals with negative net revenue, in proportion to it."""
    if not credit:
        return [ZERO] * len(nets)
    ratio = credit / sum(net for net in nets if net < ZERO)
    return [net * ratio if net < ZERO else ZERO for net in nets]


def designated(amounts: Apportioned) -> dict[tuple[Instant, Reason], Dollars]:
    """III.F.2.5: the credit, rounded once, by hour and reason. Several reasons share equally."""
    weights: dict[tuple[Instant, Reason], Decimal] = {}
    for (hour, reasons), amount in amounts.items():
        if amount:
            distinct: set[Reason] = set(reasons) or {"first_contingency"}
            for reason in distinct:
                weights[hour, reason] = weights.get((hour, reason), ZERO) + amount / len(distinct)
    total = cents(sum(amounts.values(), ZERO))
    return split(total, dict(sorted(weights.items()))) if total else {}
