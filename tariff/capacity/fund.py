"""III.13.7.4: how a fund of deficient or excess performance payments is shared among suppliers."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import CENT, MW, ZERO, Dollars, cents, split
from tallywatt.events.catalog.capacity import Condition


class Sharer(NamedTuple):
    obligation_mw: MW  # Above zero.
    not_charged: Dollars  # By the stop-loss.
    room: Dollars | None  # Under the stop-loss; None where the limit is unknown.


class Share(NamedTuple):
    """`amount` is paid to the resource, or charged if negative: `shared` times its part of `over_mw`, then limited."""

    amount: Dollars
    shared: Dollars
    over_mw: MW
    limited: bool = False


def allocate(fund: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    """III.13.7.4: `fund` is the sum of the zone's payments. The shares fall short of it only if nobody is left."""
    return charge_deficiency(fund, sharers) if fund > 0 else credit_excess(-fund, sharers)


def charge_deficiency(deficiency: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    """III.13.7.4(a): by obligation, sparing those at their stop-loss, and again each time that one more reaches it."""
    shares = {name: Share(ZERO, -deficiency, ZERO, True) for name, sharer in sharers.items() if sharer.not_charged}
    while left := {name: sharer for name, sharer in sharers.items() if name not in shares}:
        total_mw = _total_mw(left)
        capped = {
            name: sharer.room
            for name, sharer in left.items()
            if sharer.room is not None and deficiency * sharer.obligation_mw > sharer.room * total_mw
        }
        if not capped:
            return shares | _by_obligation(-deficiency, left)
        shares |= {name: Share(-room, -deficiency, total_mw, True) for name, room in capped.items()}
        deficiency -= sum(capped.values())
    return shares


def credit_excess(excess: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    """III.13.7.4(b): by obligation, less what the stop-loss spared each resource, which goes to the others."""
    stopped = {
        name: share._replace(amount=max(share.amount - sharers[name].not_charged, ZERO), limited=True)
        for name, share in _by_obligation(excess, sharers).items()
        if sharers[name].not_charged
    }
    others = {name: sharer for name, sharer in sharers.items() if name not in stopped}
    return stopped | _by_obligation(excess - sum(share.amount for share in stopped.values()), others)


def share_of_published(fund: Dollars, total_mw: MW, further_per_mw: Dollars, sharer: Sharer) -> Share:
    """III.13.7.4(a) and (b) for one resource, given the zone's totals and what the further allocations added."""
    if sharer.not_charged and fund > 0:
        return Share(ZERO, -fund, ZERO, True)
    if sharer.not_charged:
        credit = cents(-fund * sharer.obligation_mw / total_mw)
        return Share(max(credit - sharer.not_charged, ZERO), -fund, total_mw, True)
    shared = -fund - (further_per_mw * total_mw).copy_sign(fund)
    amount = cents(shared * sharer.obligation_mw / total_mw)
    if sharer.room is not None and -amount > sharer.room:
        return Share(-sharer.room, shared, total_mw, True)
    return Share(amount, shared, total_mw)


def by_condition(amount: Dollars, intervals: Mapping[Condition, int]) -> dict[Condition, Dollars]:
    """III.13.7.4: each type of condition takes a part in proportion to its duration."""
    return split(amount, {condition: Decimal(count) for condition, count in intervals.items()}) if intervals else {}


def _by_obligation(amount: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    total_mw = _total_mw(sharers)
    # The odd cents go to the shares that are nearest to them, so that a resource's name wins it nothing.
    nearest = sorted(sharers, key=lambda name: -(abs(amount) * sharers[name].obligation_mw % (total_mw * CENT)))
    parts = split(amount, {name: sharers[name].obligation_mw for name in nearest})
    return {name: Share(part, amount, total_mw) for name, part in parts.items()}


def _total_mw(sharers: Mapping[str, Sharer]) -> MW:
    return sum((sharer.obligation_mw for sharer in sharers.values()), ZERO)
