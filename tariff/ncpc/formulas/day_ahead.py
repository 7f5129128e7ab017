"""Day-Ahead Energy Market NCPC Credits: III.F.2.1."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.events.calendar import Instant
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.designations import CONTINUOUS_STORAGE, Designation
from tallywatt.tariff.market.effective_offer import EffectiveOffer
from tallywatt.tariff.ncpc.apportionment import to_losses

ANCILLARY_SERVICES_FROM = date(2025, 3, 1)


class Hour(NamedTuple):
    """For a Storage DARD, `energy_cost` is what its energy costs at the price, and `revenue` is its bid."""

    start: Instant
    mw: MW
    price: Price
    start_up_cost: Dollars
    no_load_cost: Dollars
    energy_cost: Dollars
    revenue: Dollars

    @property
    def cost(self) -> Dollars:
        return self.start_up_cost + self.no_load_cost + self.energy_cost


class Credit(NamedTuple):
    """One settlement period."""

    hours: Sequence[Hour]
    by_hour: bool
    cost: Dollars
    revenue: Dollars
    amounts: Sequence[Dollars]  # One for each hour.


def supply_hour(
    start: Instant, mw: MW, price: Price, offer: EffectiveOffer, start_up_cost: Dollars, factor: Decimal, no_load: bool
) -> Hour:
    """III.F.2.1.3, III.F.2.1.4(a)-(b) and III.F.2.1.5. `factor` adds the losses of demand response to energy alone."""
    no_load_cost = offer.no_load_fee if no_load else ZERO
    return Hour(
        start, mw, price, start_up_cost, no_load_cost, curves.cost(offer.curve, mw) * factor, price * mw * factor
    )


def storage_dard_hour(start: Instant, mw: MW, price: Price, bid: EffectiveOffer) -> Hour:
    """III.F.2.1.3A and III.F.2.1.4(c)."""
    return Hour(start, mw, price, ZERO, ZERO, price * mw, -curves.cost(bid.curve, mw))


def settles_by_hour(designation: Designation, daily_starts: int, max_daily_starts: int | None) -> bool:
    """III.F.2.1.7: continuous storage always; a resource that starts on dispatch while it has starts to spare."""
    has_spare_start = max_daily_starts is None or daily_starts < max_daily_starts
    return designation.kind in CONTINUOUS_STORAGE or (designation.starts_on_dispatch and has_spare_start)


def credit(hours: Sequence[Hour], by_hour: bool) -> Credit:
    """III.F.2.1.6: the period's cost less its revenue. III.F.2.1.7: the same for each hour alone."""
    cost, revenue = sum((hour.cost for hour in hours), ZERO), sum((hour.revenue for hour in hours), ZERO)
    nets = [hour.revenue - hour.cost for hour in hours]
    amounts = [max(ZERO, -net) for net in nets] if by_hour else to_losses(max(ZERO, -sum(nets, ZERO)), nets)
    return Credit(hours, by_hour, cost, revenue, amounts)
