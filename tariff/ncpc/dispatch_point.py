"""The Economic Dispatch Point, and the quantity that a ramp rate leaves eligible."""

from typing import NamedTuple

from tallywatt.engine.money import MW, Price
from tallywatt.events.calendar import INTERVAL, MINUTE
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.effective_offer import EffectiveOffer

_MINUTES = INTERVAL // MINUTE


class EconomicPoint(NamedTuple):
    mw: MW
    costed_mw: MW  # The most that the commitment credit pays for.
    expected_mw: MW | None = None  # Only while a ramp rate holds the point up.


def feasible_range(offer: EffectiveOffer, previous_mw: MW | None) -> tuple[MW, MW]:
    """The operating limits, narrowed to what the offered ramp rate reaches from the last interval's output."""
    low, high, rate = offer.min_mw, offer.max_mw, offer.terms.ramp_mw_per_minute
    if not rate or previous_mw is None:
        return low, high
    reach = rate * _MINUTES
    return min(max(previous_mw - reach, low), high), min(max(previous_mw + reach, low), high)


def economic_point(
    offer: EffectiveOffer, price: Price, given_mw: MW | None, previous_mw: MW | None, expected_mw: MW | None
) -> EconomicPoint:
    """The ISO's own point if given, or else the MW offered at or below the price, within reach and limits.

    III.F.2.2.2.2.1(a) and III.F.2.2.2.2.2(a): while a ramp rate holds the point up, cost is paid only for what the
    resource would produce had it kept ramping down. `expected_mw` is that level in the interval before.
    """
    rate = offer.terms.ramp_mw_per_minute
    if given_mw is not None and not rate:
        return EconomicPoint(given_mw, given_mw)
    unlimited = min(max(curves.offered_mw(offer.dispatch_curve, price), offer.min_mw), offer.max_mw)
    if not rate:
        return EconomicPoint(unlimited, unlimited)
    low, high = feasible_range(offer, previous_mw)
    point = min(max(unlimited, low), high) if given_mw is None else given_mw
    if point <= unlimited:
        return EconomicPoint(point, point)
    expected = point if expected_mw is None else min(point, expected_mw - rate * _MINUTES)
    return EconomicPoint(point, max(expected, unlimited), expected)
