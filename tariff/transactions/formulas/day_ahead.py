"""Day-ahead credits at an External Node, III.F.2.3.1 and III.F.2.3.2."""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.events.catalog.transactions import Scheduled

K = TypeVar("K")

EXCLUSION = "a Coordinated External Transaction (III.F.1(g))"


class HourlyCredit(NamedTuple):
    offered: Dollars  # The hourly offer, or the hourly bid.
    at_market: Dollars  # The hourly revenue, or the hourly cost.
    credit: Dollars


def supplies(schedule: Scheduled) -> bool:
    return schedule.kind in ("import", "increment")


def excluded(schedule: Scheduled) -> bool:
    """III.F.1(g): a Coordinated External Transaction takes no part in NCPC, as a credit or as a charge."""
    return schedule.coordinated


def ineligibility(schedule: Scheduled, at_external_node: bool) -> str:
    """III.F.2.3.1.1 and III.F.2.3.2.1: why an hour earns nothing, or "" if it is eligible."""
    if excluded(schedule):
        return EXCLUSION
    if not at_external_node:
        return "not at an External Node"
    if schedule.price is None:
        return "self-scheduled"
    return "conditioned on Congestion Costs" if schedule.up_to_congestion else ""


def offsets(eligible: Mapping[K, Scheduled], opposite_mw: MW) -> dict[K, MW]:
    """III.F.2.3.1.4 and III.F.2.3.2.4: the MW of each that Affiliates' flows in the other direction cancel.

    The dearest offers and the cheapest bids go first. All of `eligible` run one way, at one node, in one hour.
    """

    def order(key: K) -> Price:
        price = eligible[key].price or ZERO
        return -price if supplies(eligible[key]) else price

    offset = {}
    for key in sorted(eligible, key=order):
        offset[key] = min(eligible[key].mw, opposite_mw)
        opposite_mw -= offset[key]
    return offset


def import_credit(mw: MW, offer_price: Price, day_ahead_price: Price) -> HourlyCredit:
    """III.F.2.3.1.2 to III.F.2.3.1.4: what the offer exceeds the revenue by, for the MW that are not offset."""
    offer, revenue = mw * offer_price, mw * day_ahead_price
    return HourlyCredit(offer, revenue, cents(max(offer - revenue, ZERO)))


def export_credit(mw: MW, bid_price: Price, day_ahead_price: Price) -> HourlyCredit:
    """III.F.2.3.2.2 to III.F.2.3.2.4: what the cost exceeds the bid by, for the MW that are not offset."""
    bid, cost = mw * bid_price, mw * day_ahead_price
    return HourlyCredit(bid, cost, cents(max(cost - bid, ZERO)))
