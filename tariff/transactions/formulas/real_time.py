"""Real-Time External Transaction NCPC Credits, III.F.2.3.3."""

from collections.abc import Sequence
from typing import NamedTuple

from tallywatt.engine.money import MW, ZERO, Price, cents
from tallywatt.events.calendar import INTERVALS_PER_HOUR
from tallywatt.events.catalog.transactions import Scheduled
from tallywatt.tariff.transactions.formulas.day_ahead import EXCLUSION, HourlyCredit, excluded


class Interval(NamedTuple):
    eligible_mw: MW
    price: Price  # Offered or bid.
    real_time_price: Price


def ineligibility(schedule: Scheduled) -> str:
    """III.F.2.3.3.1: why an interval earns nothing, or "" if it is eligible."""
    if excluded(schedule):
        return EXCLUSION
    if schedule.wheel:
        return "a wheel-through"
    if schedule.emergency and schedule.kind == "export":
        return "the ISO's own sale of Emergency energy"
    return "self-scheduled" if schedule.price is None else ""


def eligible_quantity(real_time: Scheduled, day_ahead: Scheduled | None) -> MW:
    """III.F.2.3.3.2: all that flowed, less what cleared day-ahead unless the price was revised since."""
    if day_ahead is None or day_ahead.kind != real_time.kind or day_ahead.price != real_time.price:
        return real_time.mw
    return max(real_time.mw - day_ahead.mw, ZERO)


def credit(importing: bool, intervals: Sequence[Interval]) -> HourlyCredit:
    """III.F.2.3.3.3 to III.F.2.3.3.7: an hour's offer above its revenue, or its cost above its bid."""
    offered = sum((each.eligible_mw * each.price for each in intervals), ZERO) / INTERVALS_PER_HOUR
    at_market = sum((each.eligible_mw * each.real_time_price for each in intervals), ZERO) / INTERVALS_PER_HOUR
    loss = offered - at_market if importing else at_market - offered
    return HourlyCredit(offered, at_market, cents(max(loss, ZERO)))
