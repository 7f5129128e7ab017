"""The days before and after the simulated ones. Monthly and annual rules must find that nothing happened then."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from tallywatt.events.base import Event
from tallywatt.events.calendar import Day, eastern
from tallywatt.events.catalog.capacity_months import StopLossBalanceOpened
from tallywatt.events.catalog.load import LoadObligationReported
from tallywatt.events.catalog.pool_figures import Figure, PoolFigurePublished
from tallywatt.feeds.simulator.exact import thousandths
from tallywatt.feeds.simulator.fleet import Fleet
from tallywatt.feeds.simulator.load import UTILITY

_ZERO = Decimal(0)
_ON_NETWORK_LOAD: tuple[Figure, ...] = (
    "day_ahead_voltage",
    "day_ahead_high_voltage",
    "real_time_voltage",
    "real_time_high_voltage",
)


def opening_events(fleet: Fleet, first: Day, published: bool, at: datetime) -> Iterator[Event]:
    for back in range(12, 0, -1):
        period = first.month.plus(-back).name
        yield PoolFigurePublished(figure="second_contingency_history", period=period, credits=_ZERO, recorded_at=at)
    yield from _empty_days(fleet, [day for day in first.month.days if day < first], published, at)
    if first.month.number != 6:
        for plant in fleet.plants:
            if plant.obligation_mw:
                yield StopLossBalanceOpened(
                    resource=plant.resource,
                    month=first.month.name,
                    performance_payments=_ZERO,
                    highest_obligation_mw=thousandths(plant.obligation_mw),
                    recorded_at=at,
                )


def closing_events(fleet: Fleet, last: Day, published: bool, at: datetime) -> Iterator[Event]:
    return _empty_days(fleet, [day for day in last.month.days if day > last], published, at)


def _empty_days(fleet: Fleet, days: list[Day], published: bool, at: datetime) -> Iterator[Event]:
    """A stream with published figures needs the load too, since it can be settled in either scope."""
    yield from _no_load(fleet, days, at)
    if published:
        yield from _empty_pools(days, at)


def _empty_pools(days: list[Day], at: datetime) -> Iterator[Event]:
    for day in days:
        for figure in _ON_NETWORK_LOAD:
            yield PoolFigurePublished(figure=figure, period=day.name, credits=_ZERO, recorded_at=at)


def _no_load(fleet: Fleet, days: list[Day], at: datetime) -> Iterator[Event]:
    zone = fleet.zones[0].name
    for day in days:
        for market in ("day_ahead", "real_time"):
            yield LoadObligationReported(
                participant=UTILITY,
                location=zone,
                load_zone=zone,
                market=market,
                start=eastern(day.start),
                mw=(_ZERO,) * len(day.hours),
                recorded_at=at,
            )
