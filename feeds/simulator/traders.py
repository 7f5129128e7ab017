"""Imports, exports and virtual transactions. They are part of the flow on the ties, so they move no price."""

from collections.abc import Iterator
from datetime import date, datetime
from random import Random
from typing import NamedTuple

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, Instant, eastern
from tallywatt.events.catalog.transactions import (
    AffiliationDeclared,
    ExternalNodeMapped,
    Tie,
    TransactionKind,
    TransactionScheduled,
)
from tallywatt.events.fields import Market
from tallywatt.feeds.simulator.exact import dollars, thousandths
from tallywatt.feeds.simulator.fleet import Fleet
from tallywatt.feeds.simulator.grid import EXTERNAL_NODES, HUB, NORTH_TIE, WEST_TIE, Node
from tallywatt.feeds.simulator.plan import Plan
from tallywatt.feeds.simulator.real_time import expected_prices


class Deal(NamedTuple):
    participant: str
    kind: TransactionKind
    node: Node
    share: float  # Of the fleet's firm capacity.
    market: Market = "day_ahead"  # Where it is first offered.


_AFFILIATES = ("meridian-trading", "meridian-virtuals")
_DEALS = (
    Deal("borealis-energy", "import", NORTH_TIE, 0.02),
    Deal("borealis-energy", "import", WEST_TIE, 0.004, "real_time"),
    Deal("kestrel-commodities", "export", NORTH_TIE, 0.004),
    Deal("kestrel-commodities", "increment", WEST_TIE, 0.003),
    Deal("kestrel-commodities", "export", WEST_TIE, 0.002, "real_time"),
    Deal("meridian-trading", "import", WEST_TIE, 0.008),
    Deal("meridian-virtuals", "decrement", WEST_TIE, 0.003),
    Deal("meridian-virtuals", "increment", HUB, 0.005),
)
_OUT_OF_MERIT_HOURS = 2


def standing_events(fleet: Fleet, first_day: date, at: datetime) -> Iterator[Event]:
    if fleet.has_ties:
        for node, zone in EXTERNAL_NODES.items():
            yield ExternalNodeMapped(location=node.name, first_day=first_day, ties=(Tie(zone.name),), recorded_at=at)
        for participant in _AFFILIATES:
            yield AffiliationDeclared(participant=participant, first_day=first_day, group="meridian", recorded_at=at)


def send_transactions(plan: Plan, cleared_at: Instant, rng: Random) -> None:
    """Each is priced a little inside the market, but for a few hours in which it is scheduled all the same."""
    fleet, weather, outbox = plan.fleet, plan.schedule.weather, plan.outbox
    energy_prices = {"day_ahead": plan.schedule.energy_prices, "real_time": expected_prices(plan)}
    for deal in _DEALS if fleet.has_ties else ():
        selling = deal.kind in ("import", "increment")
        out_of_merit = rng.sample(
            [hour for hour in weather.day.hours if not weather.is_scarce(hour)], _OUT_OF_MERIT_HOURS
        )
        for index, hour in enumerate(weather.day.hours):
            margin = -rng.uniform(0.03, 0.1) if hour in out_of_merit else rng.uniform(0.02, 0.2)
            price = deal.node.price(energy_prices[deal.market][index], weather.congestion[index])
            price *= 1 - margin if selling else 1 + margin
            mw = round(fleet.firm_mw * deal.share * rng.uniform(0.7, 1), 1)
            if deal.market == "day_ahead":
                outbox.send(_scheduled(deal, "day_ahead", hour, mw, price, cleared_at))
            if deal.kind in ("import", "export"):
                curtailed = not selling and weather.is_scarce(hour)
                outbox.send(_scheduled(deal, "real_time", hour, 0 if curtailed else mw, price, hour - HOUR, curtailed))


def _scheduled(
    deal: Deal, market: Market, hour: Instant, mw: float, price: float, at: Instant, curtailed: bool = False
) -> Event:
    return TransactionScheduled(
        participant=deal.participant,
        transaction=f"{deal.kind}-{deal.node.name.lower()}",
        kind=deal.kind,
        location=deal.node.name,
        market=market,
        start=eastern(hour),
        mw=(thousandths(mw),),
        price=dollars(price),
        curtailed=curtailed,
        recorded_at=eastern(at),
    )
