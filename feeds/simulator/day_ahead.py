"""The Day-Ahead Energy Market: which plants run in each hour, at what output and price."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, Instant, eastern, runs
from tallywatt.events.catalog.instructions import DayAheadCleared
from tallywatt.events.catalog.readings import PricePosted
from tallywatt.feeds.simulator.exact import thousandths
from tallywatt.feeds.simulator.fleet import Fleet, Plant
from tallywatt.feeds.simulator.grid import Node
from tallywatt.feeds.simulator.merit import Conditions, dispatch, worth_starting
from tallywatt.feeds.simulator.offers import Offer, day_ahead_offers
from tallywatt.feeds.simulator.technologies import GAS_TURBINE, ROSTER
from tallywatt.feeds.simulator.weather import Weather

_PROTECTOR_EVERY = 10 * len(ROSTER)


@dataclass(frozen=True)
class Schedule:
    """Lists are by hour of the Operating Day."""

    weather: Weather
    offers: dict[Plant, list[Offer]]
    cleared_mw: dict[Plant, list[float]]
    energy_prices: list[float]
    committed: dict[Plant, set[Instant]]  # With the hours of the next day that a minimum run reaches.

    def price(self, node: Node, hour: int) -> float:
        return node.price(self.energy_prices[hour], self.weather.congestion[hour])


def clear_day_ahead(fleet: Fleet, weather: Weather, before: Schedule | None) -> Schedule:
    day = weather.day
    offers = {plant: day_ahead_offers(plant, weather) for plant in fleet.plants}
    conditions = [
        Conditions(load_mw, fleet.firm_mw, tie_factor, congestion)
        for load_mw, tie_factor, congestion in zip(
            weather.forecast_mw, weather.tie_factors, weather.congestion, strict=True
        )
    ]
    wanted: dict[Plant, set[Instant]] = {plant: set() for plant in fleet.plants}
    for index, hour in enumerate(day.hours):
        able = {p: offers[p][index] for p in fleet.plants if weather.clock_hours[index] in p.technology.hours}
        must_run = {
            plant: offer
            for plant, offer in able.items()
            if _must_run(plant) or _protects(plant, weather.clock_hours[index])
        }
        optional = {plant: offer for plant, offer in able.items() if plant not in must_run}
        for plant in (*must_run, *worth_starting(conditions[index], must_run, optional)):
            wanted[plant].add(hour)
    committed = {
        plant: hours
        if _must_run(plant)
        else _feasible(plant, hours, before.committed[plant] if before else set(), day.start)
        for plant, hours in wanted.items()
    }
    clearings = [
        dispatch(conditions[index], {plant: offers[plant][index] for plant in fleet.plants if hour in committed[plant]})
        for index, hour in enumerate(day.hours)
    ]
    cleared_mw = {plant: [round(clearing.mw.get(plant, 0), 1) for clearing in clearings] for plant in fleet.plants}
    return Schedule(weather, offers, cleared_mw, [clearing.energy_price for clearing in clearings], committed)


def price_events(schedule: Schedule, nodes: Iterable[Node], at: datetime, divided: bool) -> Iterator[Event]:
    starts = [eastern(hour) for hour in schedule.weather.day.hours]
    for node in nodes:
        for index, start in enumerate(starts):
            price = node.posted(schedule.energy_prices[index], schedule.weather.congestion[index], divided)
            yield PricePosted(location=node.name, market="day_ahead", start=start, recorded_at=at, **price)


def award_events(schedule: Schedule, at: datetime) -> Iterator[Event]:
    starts = [eastern(hour) for hour in schedule.weather.day.hours]
    for plant, cleared_mw in schedule.cleared_mw.items():
        for start, mw in zip(starts, cleared_mw, strict=True):
            yield DayAheadCleared(
                resource=plant.resource,
                start=start,
                mw=(thousandths(mw),),
                reasons=("second_contingency",) if _protects(plant, start.hour) else (),
                recorded_at=at,
            )


def _must_run(plant: Plant) -> bool:
    return plant.technology.self_scheduled or plant.technology.fuel == "wind"


def _protects(plant: Plant, clock_hour: int) -> bool:
    """Whether it is one of the few turbines that their areas need, at any price, as the load climbs at dawn."""
    return plant.number % _PROTECTOR_EVERY == ROSTER.index(GAS_TURBINE) and clock_hour in (5, 6)


def _feasible(plant: Plant, wanted: set[Instant], before: set[Instant], midnight: Instant) -> set[Instant]:
    """The wanted hours, with every start held for its minimum run and no stop shorter than that."""
    run_seconds = plant.technology.min_run_hours * HOUR
    hours = wanted | {hour for hour in before if hour >= midnight - HOUR}
    for run in runs(hours, HOUR):
        if run.start >= midnight:
            hours.update(range(run.start, run.start + run_seconds, HOUR))
    for earlier, later in pairwise(runs(hours, HOUR)):
        if later.start - earlier.stop < run_seconds:
            hours.update(range(earlier.stop, later.start, HOUR))
    return {hour for hour in hours if hour >= midnight}
