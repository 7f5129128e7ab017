"""Hourly Shortfall NCPC Credits: III.F.2.3.7."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Dollars, Price
from tallywatt.events.calendar import Instant
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.designations import Designation
from tallywatt.tariff.market.effective_offer import EffectiveOffer
from tallywatt.tariff.ncpc.apportionment import to_losses


class Terms(NamedTuple):
    """One market's offer for the hour."""

    offer: EffectiveOffer
    start_up_fee: Dollars


class Hour(NamedTuple):
    start: Instant
    eligible_mw: MW
    day_ahead_min_mw: MW
    day_ahead_price: Price
    real_time_price: Price


class Credit(NamedTuple):
    """One settlement period. Each list has an amount for each hour."""

    hours: Sequence[Hour]
    at_minimum: Sequence[Dollars]
    hourly: Sequence[Dollars]


def exclusion(postured: bool, limited_and_postured_earlier: bool, intermittent_without_dne: bool) -> str | None:
    """III.F.2.3.7.1(a)-(c)."""
    if postured:
        return "(a) it was Postured in the hour"
    if limited_and_postured_earlier:
        return "(b) it is a Limited Energy Resource that was Postured earlier in the day"
    return "(c) it is an Intermittent Power Resource without DNE dispatch" if intermittent_without_dne else None


def eligible_quantity(designation: Designation, cleared_mw: MW, day_ahead: Terms, real_time: Terms) -> MW:
    """III.F.2.3.7.3: a resource that made itself dearer in real time loses what it repriced."""
    if designation.starts_on_dispatch:
        if _total(designation, real_time, cleared_mw) > _total(designation, day_ahead, cleared_mw):
            return ZERO  # (a), and (b) in mirror image.
    else:
        min_mw = day_ahead.offer.min_mw
        if _above(real_time, min_mw, cleared_mw) > _above(day_ahead, min_mw, cleared_mw):
            return min_mw  # (c)
    limit_mw = real_time.offer.terms.energy_limit_mw
    return min(cleared_mw, real_time.offer.max_mw, cleared_mw if limit_mw is None else limit_mw)  # (d)


def slow_start_credit(hours: Sequence[Hour], factor: Decimal) -> Credit:
    """III.F.2.3.7.4: (a) the minimum nets over the period, and (b) above it each hour stands alone.

    III.F.2.4 apportions (a) to the hours in which the real-time price is the higher.
    """
    spreads = [(hour.real_time_price - hour.day_ahead_price) * factor for hour in hours]
    nets = [-spread * hour.day_ahead_min_mw for spread, hour in zip(spreads, hours, strict=True)]
    above = [
        max(ZERO, spread) * max(ZERO, hour.eligible_mw - hour.day_ahead_min_mw)
        for spread, hour in zip(spreads, hours, strict=True)
    ]
    return Credit(hours, to_losses(max(ZERO, -sum(nets, ZERO)), nets), above)


def fast_start_credit(hours: Sequence[Hour], factor: Decimal) -> Credit:
    """III.F.2.3.7.5: each hour's rise in price, on the eligible quantity."""
    amounts = [max(ZERO, hour.real_time_price - hour.day_ahead_price) * hour.eligible_mw * factor for hour in hours]
    return Credit(hours, [ZERO] * len(hours), amounts)


def storage_dard_credit(hours: Sequence[Hour]) -> Credit:
    """III.F.2.3.7.6: each hour's fall in price, on the eligible quantity."""
    amounts = [max(ZERO, hour.day_ahead_price - hour.real_time_price) * hour.eligible_mw for hour in hours]
    return Credit(hours, [ZERO] * len(hours), amounts)


def _total(designation: Designation, terms: Terms, mw: MW) -> Dollars:
    energy = curves.cost(terms.offer.curve, mw)
    if designation.kind == "binary_storage_dard":
        return energy
    return energy + terms.start_up_fee + (ZERO if designation.kind == "demand_response" else terms.offer.no_load_fee)


def _above(terms: Terms, min_mw: MW, mw: MW) -> Dollars:
    return curves.cost(terms.offer.curve, max(mw, min_mw)) - curves.cost(terms.offer.curve, min_mw)
