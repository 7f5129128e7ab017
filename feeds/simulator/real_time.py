"""The Real-Time Energy Market: one five-minute interval's dispatch, reserves and prices."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from random import Random
from typing import Literal

from tallywatt.events.base import Event
from tallywatt.events.calendar import INTERVAL, Instant, eastern
from tallywatt.events.catalog.instructions import DispatchInstructed, ReserveDesignated
from tallywatt.events.catalog.load import OperatingProcedureImplemented
from tallywatt.events.catalog.pricing import RapidResponseFlagged, ReservePricePosted
from tallywatt.events.catalog.readings import PricePosted
from tallywatt.feeds.simulator.exact import dollars, thousandths
from tallywatt.feeds.simulator.fleet import Plant
from tallywatt.feeds.simulator.grid import HUB
from tallywatt.feeds.simulator.merit import Clearing, dispatch
from tallywatt.feeds.simulator.offers import Offer
from tallywatt.feeds.simulator.plan import Plan
from tallywatt.feeds.simulator.weather import Weather, hourly_means

RESERVE_PENALTY = 1000  # $/MWh added to the price while reserves are short.
_SCARCE_ENERGY_PRICE = 560  # Above every offer of the fleet.
_PEAK_RESERVE_PRICE, _PEAK_HOURS = 7.5, range(16, 20)  # Only where reserves are settled.
_LAGGING = 0.8  # The share of its dispatch that a lagging plant gives.
_TEN_MINUTE_RAMP = 0.15  # Of a slow plant's size.


@dataclass(frozen=True)
class DispatchedInterval:
    start: Instant
    energy_price: float
    rapid_response: bool
    desired_mw: dict[Plant, float]  # Of the plants that are online.
    output_mw: dict[Plant, float]


def run_interval(plan: Plan, at: Instant, rng: Random) -> DispatchedInterval:
    running = plan.running(at)
    if at in plan.schedule.weather.scarcity:
        # The neighbours have nothing to spare, so everything online gives all that it can.
        mw = {p: offer.minimum_mw if p.technology.consumes else offer.maximum_mw for p, offer in running.items()}
        clearing = Clearing(_SCARCE_ENERGY_PRICE * rng.uniform(1, 1.3) + RESERVE_PENALTY, mw)
    else:
        clearing = Clearing(_energy_price(plan, at, running), dispatch(plan.conditions(at), running).mw)
    desired_mw = {plant: round(abs(mw), 1) for plant, mw in clearing.mw.items()}
    output_mw = {plant: mw * rng.uniform(0.992, 1.004) for plant, mw in desired_mw.items()}
    for plant, span in plan.lagging.items():
        if at in span:
            output_mw[plant] *= _LAGGING
    return DispatchedInterval(at, clearing.energy_price, bool(_rapid(running)), desired_mw, output_mw)


def expected_prices(plan: Plan) -> list[float]:
    """Each hour's mean energy price under the plan, if reserves hold."""
    return hourly_means([_energy_price(plan, at, plan.running(at)) for at in plan.schedule.weather.day.intervals])


def _energy_price(plan: Plan, at: Instant, running: dict[Plant, Offer]) -> float:
    """Rapid response pricing: a fast start that is running may set the price, fees included, at any output."""
    rapid = _rapid(running)
    others = {plant: offer for plant, offer in running.items() if plant not in rapid}
    return dispatch(plan.conditions(at), others, rapid).energy_price


def _rapid(running: dict[Plant, Offer]) -> dict[Plant, Offer]:
    return {plant: offer for plant, offer in running.items() if plant.technology.rapid_response}


def price_events(
    plan: Plan,
    at: Instant,
    energy_price: float,
    quality: Literal["preliminary", "final"],
    recorded_at: datetime,
    divided: bool,
) -> Iterator[Event]:
    start, congestion = eastern(at), plan.conditions(at).congestion
    for node in plan.fleet.nodes:
        price = node.posted(energy_price, congestion, divided)
        yield PricePosted(
            location=node.name, market="real_time", start=start, quality=quality, recorded_at=recorded_at, **price
        )


def instruction_events(
    plan: Plan, interval: DispatchedInterval, recorded_at: datetime, by_product: bool
) -> Iterator[Event]:
    start, holds = eastern(interval.start), plan.holds.get(interval.start, {})
    for plant in plan.fleet.plants:
        yield DispatchInstructed(
            resource=plant.resource,
            start=start,
            mw=(thousandths(interval.desired_mw.get(plant, 0)),),
            reasons=holds[plant].reasons if plant in holds else (),
            recorded_at=recorded_at,
        )
        if plant.technology.holds_reserves:
            mw = (thousandths(reserve_mw(plan, interval, plant)),)
            product = ("tmnsr" if plant.technology.fast_start else "tmsr") if by_product else None
            yield ReserveDesignated(
                resource=plant.resource, product=product, start=start, mw=mw, recorded_at=recorded_at
            )


def system_events(plan: Plan, interval: DispatchedInterval, recorded_at: datetime, by_product: bool) -> Iterator[Event]:
    start, end = eastern(interval.start), eastern(interval.start + INTERVAL)
    scarce = interval.start in plan.schedule.weather.scarcity
    price = (dollars(reserve_price(plan.schedule.weather, interval.start, by_product)),)
    for product in ("tmsr", "tmnsr") if by_product else (None,):
        yield ReservePricePosted(location=HUB.name, product=product, start=start, price=price, recorded_at=recorded_at)
    if interval.rapid_response:
        yield RapidResponseFlagged(start=start, end=end, recorded_at=recorded_at)
    if scarce:
        yield OperatingProcedureImplemented(procedure="op4", start=start, end=end, recorded_at=recorded_at)


def reserve_price(weather: Weather, at: Instant, priced_at_peak: bool) -> float:
    if at in weather.scarcity:
        return RESERVE_PENALTY
    return _PEAK_RESERVE_PRICE if priced_at_peak and eastern(at).hour in _PEAK_HOURS else 0


def reserve_mw(plan: Plan, interval: DispatchedInterval, plant: Plant) -> float:
    """What the plant could add at short notice."""
    room_mw = plan.offer(plant, interval.start).maximum_mw - interval.desired_mw.get(plant, 0)
    if plant.technology.fast_start:
        return room_mw
    return min(room_mw, round(plant.size_mw * _TEN_MINUTE_RAMP, 1)) if plant in interval.desired_mw else 0
