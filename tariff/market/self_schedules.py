"""Treatment of Self-Schedules: III.F.1(b)."""

from collections.abc import Callable, Collection
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Price
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, MINUTE, Day, Instant, day_of, hour_of, runs
from tallywatt.events.fields import Market
from tallywatt.tariff.market import curves, parameters
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.dispatched import dispatched_at
from tallywatt.tariff.market.effective_offer import EffectiveOffer
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment, Orders, is_scheduled
from tallywatt.tariff.market.runs import Piece, offered_min_run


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


def floor(sheet: Sheet, evidence: Evidence) -> Price:
    """The Energy Offer Floor or, for a DARD, the negated Demand Bid Cap."""
    asset = sheet.get(Asset)
    name = "ncpc.demand_bid_cap" if asset.consumes else "ncpc.energy_offer_floor"
    return asset.sign * (parameters.number(sheet, name, asset.day, evidence) or ZERO)


def self_scheduled_hours(sheet: Sheet, market: Market, day: Day, evidence: Evidence) -> frozenset[Instant]:
    """The hours that the offers make a Self-Schedule, and those that III.F.1(b)(iii) adds to any Self-Schedule."""
    hours, orders = sheet.get(_treated_hours, market, day)
    evidence.include(orders)
    return hours


def is_self_scheduled(sheet: Sheet, market: Market, at: Instant, evidence: Evidence) -> bool:
    return hour_of(at) in self_scheduled_hours(sheet, market, day_of(at), evidence)


@kept()
def _treated_hours(sheet: Sheet, market: Market, day: Day) -> tuple[frozenset[Instant], Evidence]:
    book, evidence = sheet.get(OfferBook), Evidence()
    continues = is_scheduled(sheet, day.start, evidence) or sheet.get(dispatched_at, day.start)
    days = (day.plus(-1), day) if continues else (day,)
    offered = {hour for each in days for hour in book.self_scheduled_hours(market, each)}
    named = {
        hour
        for each in days
        for one in sheet.get(Orders, each).issued
        if one.self_scheduled and not one.cancelled_at and market in (one.market, "real_time")
        for hour in range(hour_of(max(one.start, days[0].start)), min(one.end, day.end), HOUR)
    }

    def min_run_minutes(hour: Instant) -> int:
        piece = Piece(hour, hour, Commitment(hour, hour, market, hour))
        return offered_min_run(sheet.get(Asset), book.of(market, hour), piece)

    def min_down_minutes(hour: Instant) -> int:
        offer = book.in_place(market, hour)
        return (offer.terms.min_down_minutes or 0) if offer else 0

    committed = partial(is_scheduled, sheet, evidence=evidence)
    added = treated_hours(offered | named, committed, min_run_minutes, min_down_minutes) - named
    # A commitment marks its own time, which may be part of an hour. Its last hour is whole if more are added to it.
    return frozenset(offered | added | {hour for hour in named if hour + HOUR in added - offered}), evidence.condensed()
