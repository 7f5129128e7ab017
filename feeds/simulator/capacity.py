"""The Forward Capacity Market: auctions, obligations and scarcity conditions."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from tallywatt.events.base import Event
from tallywatt.events.calendar import INTERVAL, Month, eastern
from tallywatt.events.catalog.capacity import CapacityAuctionCleared, CapacityObligationAcquired, ScarcityFlagged
from tallywatt.feeds.simulator.exact import thousandths
from tallywatt.feeds.simulator.fleet import Fleet
from tallywatt.feeds.simulator.real_time import Interval

_STARTING_PRICE = Decimal("12.400")
_CLEARING_PRICES = {"ROP": Decimal("2.590"), "NNE": Decimal("2.530"), "SENE": Decimal("2.640")}
_RESERVE_REQUIREMENT = 0.08  # Of the fleet's firm capacity.


def obligation_events(fleet: Fleet, month: Month, at: datetime) -> Iterator[Event]:
    year = int(month[:4]) - (month[5:] < "06")
    for zone, price in _CLEARING_PRICES.items():
        yield CapacityAuctionCleared(
            period=f"{year}-{(year + 1) % 100:02}",
            capacity_zone=zone,
            starting_price=_STARTING_PRICE,
            clearing_price=price,
            recorded_at=at,
        )
    for plant in fleet.plants:
        if plant.technology.qualified:
            yield CapacityObligationAcquired(
                resource=plant.resource,
                obligation="auction",
                month=month,
                mw=thousandths(plant.size_mw * plant.technology.qualified),
                price=_CLEARING_PRICES[plant.zone.capacity_zone],
                recorded_at=at,
            )


def scarcity_event(fleet: Fleet, interval: Interval, published: bool, at: datetime) -> Event:
    requirement_mw = fleet.firm_mw * _RESERVE_REQUIREMENT
    supply_mw = sum(mw for plant, mw in interval.output_mw.items() if not plant.technology.consumes)
    return ScarcityFlagged(
        condition="minimum_total",
        start=eastern(interval.start),
        end=eastern(interval.start + INTERVAL),
        balancing_ratio=thousandths((supply_mw + requirement_mw) / fleet.firm_mw) if published else None,
        reserve_requirement_mw=thousandths(requirement_mw),
        recorded_at=at,
    )
