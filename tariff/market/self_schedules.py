"""Treatment of Self-Schedules: III.F.1(b)."""

from collections.abc import Callable, Collection

from tallywatt.engine.money import MW, ZERO, Price
from tallywatt.events.calendar import HOUR, MINUTE, Instant, runs
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.effective_offer import EffectiveOffer


def day_ahead(offer: EffectiveOffer, floor: Price, price: Price) -> EffectiveOffer:
    """III.F.1(b)(i): no fees, and the minimum at the lower of the floor and the price.

    For a DARD, `floor` is the negated Demand Bid Cap, here and below.
    """
    return _priced(offer, offer.min_mw, min(floor, price))._replace(self_scheduled=True)


def real_time(offer: EffectiveOffer, floor: Price, consumes: bool) -> EffectiveOffer:
    """III.F.1(b)(ii): no fees, and the minimum at $0, or a DARD's at the cap."""
    return _priced(offer, offer.min_mw, floor if consumes else ZERO)._replace(self_scheduled=True)


def self_dispatched(offer: EffectiveOffer, requested_mw: MW, floor: Price) -> EffectiveOffer:
    """III.F.1(b)(ii): no fees, and the requested amount at the floor."""
    dispatch_curve = curves.joined(curves.flat(floor), requested_mw, offer.dispatch_curve)
    return _priced(offer, requested_mw, floor)._replace(dispatch_curve=dispatch_curve, self_dispatch_mw=requested_mw)


def treated_hours(
    offered: Collection[Instant],
    committed: Callable[[Instant], bool],
    min_run_minutes: Callable[[Instant], int],
    min_down_minutes: Callable[[Instant], int],
) -> set[Instant]:
    """III.F.1(b)(iii): the hours offered as a Self-Schedule, and those that its run and down times add.

    Committed hours just before a Self-Schedule count toward its Minimum Run Time first.
    """
    hours = set(offered)
    previous: range | None = None
    for schedule in runs(offered, HOUR):
        min_run = min_run_minutes(schedule.start) * MINUTE
        began = schedule.start
        while schedule.stop - began < min_run and (began - HOUR in hours or committed(began - HOUR)):
            began -= HOUR
        hours.update(range(schedule.stop, began + min_run, HOUR))
        if previous and schedule.start - previous.stop < min_down_minutes(previous.start) * MINUTE:
            hours.update(range(previous.stop, schedule.start, HOUR))
        previous = schedule
    return hours


def _priced(offer: EffectiveOffer, mw: MW, price: Price) -> EffectiveOffer:
    return offer._replace(curve=curves.joined(curves.flat(price), mw, offer.curve), no_load_fee=ZERO)
