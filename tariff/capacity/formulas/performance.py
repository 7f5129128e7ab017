"""III.13.7.2.4 to III.13.7.2.6: scores and Capacity Performance Payments."""

from collections.abc import Container, Iterable, Mapping
from decimal import Decimal

from msgspec import Struct

from tallywatt.engine.money import CENT, MW, ZERO, Dollars, Price, cents
from tallywatt.events.calendar import INTERVALS_PER_HOUR, Instant, hour_of


class Score(Struct, frozen=True, gc=False):
    """One resource's five-minute interval."""

    obligation_mw: MW
    owed_mw: MW
    transferred_mw: MW  # Received, or given if negative.
    score_mw: MW
    above_obligation_mw: MW  # The part of the score that the stop-loss leaves out.


def scored_obligation(obligation_mw: MW, excluded_efficiency_mw: MW, wording_2014: bool) -> MW:
    """III.13.7.2.4: the obligation without excluded energy efficiency and, as amended, not less than zero."""
    scored_mw = obligation_mw - excluded_efficiency_mw
    return scored_mw if wording_2014 else max(scored_mw, ZERO)


def efficiency_intervals(intervals: Iterable[Instant], peak_hours: Container[Instant]) -> set[Instant]:
    """III.13.7.2.4, before April 2021: energy efficiency is scored only in its resource's peak hours."""
    return {at for at in intervals if hour_of(at) in peak_hours}


def score(provided_mw: MW, obligation_mw: MW, ratio: Decimal, transferred_mw: MW = ZERO) -> Score:
    """III.13.7.2.4: capacity provided less the obligation times the balancing ratio, moved by any bilaterals."""
    owed_mw = obligation_mw * ratio
    credited_mw = provided_mw + transferred_mw
    above_mw = max(credited_mw - max(obligation_mw, ZERO), ZERO)
    return Score(obligation_mw, owed_mw, transferred_mw, credited_mw - owed_mw, above_mw)


def allowed_transfers(score_mw: MW, requested_mw: Mapping[str, MW]) -> dict[str, MW]:
    """III.13.5.3.1: a resource can give away no more than its positive score. Its bilaterals are cut alike."""
    available_mw, total_mw = max(score_mw, ZERO), sum(requested_mw.values(), ZERO)
    if total_mw <= available_mw:
        return dict(requested_mw)
    return {receiver: mw * available_mw / total_mw for receiver, mw in requested_mw.items()}


def payment(scores_mw: Iterable[MW], rate: Price) -> Dollars:
    """III.13.7.2.6: each five-minute score times the rate of III.13.7.2.5, unrounded."""
    return sum(scores_mw, ZERO) * rate / INTERVALS_PER_HOUR


def by_hour(hourly: Mapping[Instant, Dollars]) -> dict[Instant, Dollars]:
    """Unrounded hourly payments in whole cents that add up to the rounded day, even where they cancel out.

    Among equal hours, the earliest take the odd cents.
    """
    rounded = {hour: cents(amount) for hour, amount in hourly.items()}
    total = cents(sum(hourly.values(), ZERO))
    left = total - sum(rounded.values(), ZERO)
    for hour, amount in sorted(hourly.items(), reverse=left * total < 0):
        if left and (amount - rounded[hour]) * left > 0:
            cent = CENT.copy_sign(left)
            rounded[hour] += cent
            left -= cent
    return rounded
