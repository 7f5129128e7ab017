"""III.13.7.3: the monthly and the annual stop-loss. Limits are positive dollars."""

from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, cents
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW, CapacityPrice

NINTH_AUCTION_PERIOD = "2018-19"


class StopLoss(NamedTuple):
    limit: Dollars  # The most that the month may take.
    not_charged: Dollars
    room: Dollars  # What the month may still take.


def monthly_limit(price: CapacityPrice, obligation_mw: MW) -> Dollars:
    """III.13.7.3.1: the starting price, or an early election's indexed clearing price, times the obligation."""
    return cents(max(price, ZERO) * KW_PER_MW * max(obligation_mw, ZERO))


def is_early_election(first_period: str | None) -> bool:
    """III.13.7.3.1: a multi-year election made before the ninth Forward Capacity Auction."""
    return first_period is not None and first_period < NINTH_AUCTION_PERIOD


def annual_limit(highest_obligation_mw: MW, clearing_price: CapacityPrice, starting_price: CapacityPrice) -> Dollars:
    """III.13.7.3.2(a): the stop-loss amount, with its sign turned."""
    per_kw = 3 * (clearing_price - starting_price) - 12 * clearing_price
    return cents(-per_kw * KW_PER_MW * max(highest_obligation_mw, ZERO))


def counted_toward_year(payments: Dollars, within_obligation: Dollars, month_limit: Dollars) -> Dollars:
    """III.13.7.3.2(b): a month's payments as the cumulative sum takes them, after the monthly stop-loss alone."""
    return payments + stop_loss(within_obligation, month_limit).not_charged


def annual_room(year_limit: Dollars, cumulative_payments: Dollars) -> Dollars:
    """III.13.7.3.2(c): what the earlier months left of the annual limit."""
    return max(cents(year_limit + cumulative_payments), ZERO)


def least_annual_room(
    year_limit: Dollars, known_payments: Dollars, unknown_months: int, highest_month_limit: Dollars
) -> Dollars:
    """The annual room if every unknown month lost all that it could.

    A higher obligation in those months would raise the annual limit and their losses in the same proportion. So it can
    do more harm only where those losses exceed the limit, and then it could use up any room.
    """
    losses = unknown_months * highest_month_limit
    return ZERO if losses > year_limit else annual_room(year_limit, known_payments - losses)


def stop_loss(within_obligation: Dollars, *limits: Dollars) -> StopLoss:
    """III.13.7.3.1 and III.13.7.3.2(c): the month's charge stops at the lowest limit.

    `within_obligation` is the month's payments without those for capacity above the obligation, which are paid on top.
    """
    limit = min(limits)
    left = limit + within_obligation
    return StopLoss(limit, max(-left, ZERO), max(left, ZERO))
