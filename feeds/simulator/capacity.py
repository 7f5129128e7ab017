"""The Forward Capacity Market: auctions, obligations and scarcity conditions."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from tallywatt.events.base import Event
from tallywatt.events.calendar import INTERVAL, Month, eastern
from tallywatt.events.catalog.capacity import CapacityAuctionCleared, CapacityObligationAcquired, ScarcityFlagged
from tallywatt.events.catalog.capacity_load import CapacityChargesPublished, CapacityZoneDefined
from tallywatt.events.fields import years_of
from tallywatt.feeds.simulator.exact import thousandths
from tallywatt.feeds.simulator.fleet import Fleet
from tallywatt.feeds.simulator.load import accounts
from tallywatt.feeds.simulator.real_time import DispatchedInterval

_STARTING_PRICE = Decimal("12.400")
CLEARING_PRICES = {"ROP": Decimal("2.590"), "NNE": Decimal("2.530"), "SENE": Decimal("2.640")}
RESERVE_REQUIREMENT = 0.02  # Of the fleet's firm capacity: the part that the neighbours cannot cover.


def obligation_events(fleet: Fleet, month: Month, at: datetime) -> Iterator[Event]:
    period = years_of(month)
    yield CapacityZoneDefined(
        period=period, capacity_zone="SENE", constraint="import", adjacent_zone="ROP", recorded_at=at
    )
    yield CapacityZoneDefined(
        period=period, capacity_zone="NNE", constraint="export", adjacent_zone="ROP", recorded_at=at
    )
    for zone, price in CLEARING_PRICES.items():
        yield CapacityAuctionCleared(
            period=period,
            capacity_zone=zone,
            starting_price=_STARTING_PRICE,
            clearing_price=price,
            recorded_at=at,
        )
    for plant in fleet.plants:
        if plant.obligation_mw:
            yield CapacityObligationAcquired(
                resource=plant.resource,
                obligation="auction",
                month=month.name,
                mw=thousandths(plant.obligation_mw),
                price=CLEARING_PRICES[plant.zone.capacity_zone],
                recorded_at=at,
            )


def charge_rate_events(fleet: Fleet, month: Month, at: datetime) -> Iterator[Event]:
    """The only pool figures that market scope cannot compute, for a market that is this fleet alone."""
    for zone, price in CLEARING_PRICES.items():
        share = sum(account.share for account in accounts(fleet) if account.zone.capacity_zone == zone)
        supplied = any(plant.obligation_mw and plant.zone.capacity_zone == zone for plant in fleet.plants)
        yield CapacityChargesPublished(
            capacity_zone=zone,
            month=month.name,
            requirement_mw=thousandths(fleet.firm_mw * share),
            net_regional_price=None if supplied else price,
            charge_rates=price,
            recorded_at=at,
        )


def scarcity_event(interval: DispatchedInterval, at: datetime, requirement_mw: float | None = None) -> ScarcityFlagged:
    return ScarcityFlagged(
        condition="minimum_total",
        start=eastern(interval.start),
        end=eastern(interval.start + INTERVAL),
        reserve_requirement_mw=None if requirement_mw is None else thousandths(requirement_mw),
        recorded_at=at,
    )
