"""Effective Offers: III.F.1(a), (d) and (e)."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.events.calendar import MINUTE, Day, Instant, day_of, hour_start, instant
from tallywatt.events.catalog.instructions import Temperature
from tallywatt.events.catalog.offers import OfferAdjusted, OfferSubmitted, StartUpFees
from tallywatt.tariff.market import curves
from tallywatt.tariff.market.curves import Curve

ALWAYS: Instant = 0  # When an offer with no time of submission was made.


class Offer(NamedTuple):
    """An offer or bid for one hour. `terms` has what the ISO cannot adjust."""

    submitted: Instant
    curve: Curve
    start_up_fees: StartUpFees
    no_load_fee: Dollars
    terms: OfferSubmitted


Offers: TypeAlias = tuple[Offer, ...]  # All of one hour's, earliest first.


class EffectiveOffer(NamedTuple):
    curve: Curve  # What energy is costed at.
    dispatch_curve: Curve  # What the resource was dispatched on.
    min_mw: MW
    max_mw: MW
    no_load_fee: Dollars
    terms: OfferSubmitted  # Of the offer that it was dispatched on.
    self_scheduled: bool = False
    self_dispatch_mw: MW = ZERO


def submitted(event: OfferSubmitted, sign: int) -> Offer:
    at = ALWAYS if event.submitted_at is None else instant(event.submitted_at)
    return Offer(at, curves.from_blocks(event.blocks, sign), _fees(event.start_up_fee), event.no_load_fee, event)


def cost_verified(offer: Offer, verified: OfferAdjusted, sign: int) -> Offer:
    """III.F.1(a)(viii): verified costs replace those offered."""
    return offer._replace(
        curve=curves.from_blocks(verified.blocks, sign) if verified.blocks else offer.curve,
        start_up_fees=offer.start_up_fees if verified.start_up_fee is None else _fees(verified.start_up_fee),
        no_load_fee=offer.no_load_fee if verified.no_load_fee is None else verified.no_load_fee,
    )


def mitigated(offer: Offer, mitigation: OfferAdjusted, sign: int) -> Offer:
    """III.F.1(a)(iv): mitigation lowers an offer, whenever it was applied."""
    return lesser(offer, cost_verified(offer, mitigation, sign))


def adjusted(offer: Offer, changes: Iterable[OfferAdjusted], sign: int) -> Offer:
    for change in changes:
        offer = (mitigated if change.cause == "mitigation" else cost_verified)(offer, change, sign)
    return offer


def lesser(offer: Offer, other: Offer) -> Offer:
    """III.F.1(a)(vi): the lesser price and fees of two offers, with the limits of the first."""
    own, others = offer.start_up_fees, other.start_up_fees
    return offer._replace(
        curve=curves.lesser(offer.curve, other.curve),
        start_up_fees=StartUpFees(
            min(own.cold, others.cold), min(own.intermediate, others.intermediate), min(own.hot, others.hot)
        ),
        no_load_fee=min(offer.no_load_fee, other.no_load_fee),
    )


def in_place(offers: Offers, decided: Instant) -> Offer:
    """III.F.1(a)(i) and (e): the offer that a decision was made on. If all came later, the first of them."""
    for offer in reversed(offers):
        if offer.submitted <= decided:
            return offer
    return offers[0]


def reductions(offers: Offers, since: Offer, period_end: Instant) -> list[Offer]:
    """III.F.1(a)(v): the later offers that can lower a price or fee. One that withdraws the resource has neither."""
    return [
        offer
        for offer in offers
        if since.submitted < offer.submitted < period_end and offer.terms.available and offer.terms.blocks
    ]


def effective_offer(
    offers: Offers,
    committed_at: Instant,
    dispatched_at: Instant,
    period_end: Instant,
    emergency: bool = False,
    audited: bool = False,
) -> EffectiveOffer:
    """III.F.1(a): the commitment's offer up to the minimum, and the dispatch's offer above it.

    (ii) A raised minimum is costed at the price of the old one, unless an audit raised it: III.F.1(f) ignores that.
    (iii) In a Minimum Generation Emergency, the Emergency Minimum Limit is the minimum.
    (ix) Prices are as submitted, so the Demand Reduction Threshold Price plays no part.
    """
    dispatched = in_place(offers, max(committed_at, dispatched_at))
    committed = in_place(offers, committed_at)
    if not (committed.terms.available and committed.terms.blocks):
        committed = dispatched
    old_min_mw, min_mw = committed.terms.eco_min_mw, dispatched.terms.eco_min_mw
    below = committed.curve
    if min_mw > old_min_mw:
        below = curves.joined(below, old_min_mw, curves.flat(curves.price_at(below, old_min_mw)))
        min_mw = old_min_mw if audited else min_mw
    if emergency and dispatched.terms.emergency_min_mw is not None:
        min_mw = min(min_mw, dispatched.terms.emergency_min_mw)
    later = reductions(offers, committed, period_end)
    below = curves.lesser(below, *(offer.curve for offer in later))
    above = curves.lesser(dispatched.curve, *(offer.curve for offer in reductions(offers, dispatched, period_end)))
    no_load_fee = min(offer.no_load_fee for offer in (committed, *later))
    curve = curves.joined(below, min_mw, above)
    return EffectiveOffer(curve, dispatched.curve, min_mw, dispatched.terms.eco_max_mw, no_load_fee, dispatched.terms)


def start_up_fee(offers: Offers, committed_at: Instant, period_end: Instant, temperature: Temperature) -> Dollars:
    """III.F.1(a)(i) and (v): the fee that the start was decided on, or a later and lower one."""
    committed = in_place(offers, committed_at)
    candidates = (committed, *reductions(offers, committed, period_end))
    fees: list[Dollars] = [getattr(offer.start_up_fees, temperature) for offer in candidates]
    return min(fees)


def temperature_at_start(instructed: Temperature, was_condensing: bool) -> Temperature:
    """III.F.1(a)(vii): a resource that switches over from condensing is hot."""
    return "hot" if was_condensing else instructed


def keeps_last_hours_offer(hour: Instant, start: Instant, min_run_end: Instant, decided_before_day: bool) -> bool:
    """III.F.1(d): whether an hour takes the offer for the last hour of the day on which its run began."""
    return decided_before_day and day_of(start).end <= hour < min_run_end


def carried_over(last_hour: Offers, own_hour: Offers, decided: Instant) -> Offers:
    """III.F.1(d): the last hour's offer, lowered by any that was made for the hour itself after the decision."""
    kept = last_hour[-1]
    later = [
        lesser(kept, offer)._replace(submitted=max(offer.submitted, kept.submitted + 1))
        for offer in own_hour
        if offer.submitted > decided and offer.terms.available and offer.terms.blocks
    ]
    return (*last_hour, *later)


def market_results(day: Day) -> Instant:
    """When the Day-Ahead Energy Market commits for a day: its results are due at 13:30 on the day before."""
    return hour_start(day.plus(-1), "14") + 30 * MINUTE


def _fees(fee: Decimal | StartUpFees) -> StartUpFees:
    return fee if isinstance(fee, StartUpFees) else StartUpFees(fee, fee, fee)
