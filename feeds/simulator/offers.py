"""What each plant offers or bids."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby
from random import Random
from typing import NamedTuple

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, Day, eastern
from tallywatt.events.catalog.offers import Block, OfferSubmitted, StartUpFees
from tallywatt.events.fields import Market
from tallywatt.feeds.simulator.exact import dollars, thousandths
from tallywatt.feeds.simulator.fleet import Plant
from tallywatt.feeds.simulator.weather import Weather

_REOFFER_CHANCE = 0.15
_CONDENSING_PRICE = 4  # $/h for each MW of size.
_CONDENSING_START = 0.25  # Of the Start-Up Fee.


class Offer(NamedTuple):
    """One hour's offer. `steps` are the widths and prices above the minimum."""

    minimum_mw: float
    minimum_price: float
    steps: tuple[tuple[float, float], ...]
    start_up_fee: float
    no_load_fee: float

    @property
    def maximum_mw(self) -> float:
        return self.minimum_mw + sum(mw for mw, _ in self.steps)

    def entry_price(self, run_hours: int) -> float:
        """The lowest price at which a run of this length pays its fees."""
        mw = self.minimum_mw
        cost = self.start_up_fee / run_hours + self.no_load_fee + mw * self.minimum_price
        averages = [cost / mw] if mw else []
        for width, price in self.steps:
            mw, cost = mw + width, cost + width * price
            averages.append(cost / mw)
        return min(averages, default=self.minimum_price)


def day_ahead_offers(plant: Plant, weather: Weather) -> list[Offer]:
    return _offers(plant, weather, 1, 1)


def real_time_offers(plant: Plant, weather: Weather, day_ahead: list[Offer], rng: Random) -> list[Offer]:
    """Wind and sun follow a newer forecast, and some gas plants pay another price for fuel."""
    fuel = plant.technology.fuel
    if fuel in ("wind", "sun"):
        return _offers(plant, weather, rng.uniform(0.9, 1.05), 1)
    if fuel == "gas" and rng.random() < _REOFFER_CHANCE:
        return _offers(plant, weather, 1, rng.uniform(0.95, 1.08))
    return day_ahead


def offer_events(plant: Plant, day: Day, market: Market, offers: Sequence[Offer], at: datetime) -> Iterator[Event]:
    """One event for each run of hours with the same offer."""
    technology = plant.technology
    start = day.start
    for offer, hours in groupby(offers):
        end = start + HOUR * len(list(hours))
        blocks = [(offer.minimum_mw, offer.minimum_price), *offer.steps]
        fee = offer.start_up_fee
        yield OfferSubmitted(
            resource=plant.resource,
            market=market,
            start=eastern(start),
            end=eastern(end),
            eco_min_mw=thousandths(offer.minimum_mw),
            eco_max_mw=thousandths(offer.maximum_mw),
            blocks=tuple(Block(thousandths(mw), dollars(price)) for mw, price in blocks if mw),
            start_up_fee=(
                StartUpFees(dollars(fee), dollars(fee * 0.8), dollars(fee * 0.7))
                if fee and not technology.fast_start
                else dollars(fee)
            ),
            no_load_fee=dollars(offer.no_load_fee),
            min_run_minutes=technology.min_run_hours * 60,
            notification_minutes=technology.notification_minutes,
            start_up_minutes=technology.start_up_minutes,
            self_scheduled=technology.self_scheduled and offer.maximum_mw > 0,
            max_daily_energy_mwh=thousandths(plant.size_mw * technology.energy_hours) or None,
            condensing_price=dollars(plant.size_mw * _CONDENSING_PRICE * technology.condenses),
            condensing_start_up_fee=dollars(fee * _CONDENSING_START * technology.condenses),
            submitted_at=at,
            recorded_at=at,
        )
        start = end


def _offers(plant: Plant, weather: Weather, size_factor: float, price_factor: float) -> list[Offer]:
    technology = plant.technology
    if technology.fuel in ("wind", "sun"):
        shares = weather.wind if technology.fuel == "wind" else weather.sun
        return [_offer(plant, plant.size_mw * share * size_factor, 1) for share in shares]
    if technology.prices[0] > 0:
        # Storage is priced against the gas plants that it displaces.
        follows_gas = technology.fuel == "gas" or "storage" in technology.kind
        price_factor *= plant.markup * (weather.gas if follows_gas else 1)
    offer = idle_offer = _offer(plant, plant.size_mw, price_factor)
    if technology.kind.startswith("continuous_storage"):
        # A battery is always on, so only its price keeps it to its hours.
        idle_offer = _offer(plant, plant.size_mw, price_factor * (0.4 if technology.consumes else 2.5))
    return [offer if hour in technology.hours else idle_offer for hour in weather.clock_hours]


def _offer(plant: Plant, size_mw: float, price_factor: float) -> Offer:
    technology = plant.technology
    minimum_price, *prices = (round(price * price_factor, 2) for price in technology.prices)
    minimum_mw = round(size_mw * technology.minimum, 1)
    width_mw = round((size_mw - minimum_mw) / len(prices), 1) if prices else 0
    return Offer(
        minimum_mw,
        minimum_price,
        tuple((width_mw, price) for price in prices if width_mw),
        technology.start_up_fee * size_mw * price_factor,
        technology.no_load_fee * size_mw * price_factor,
    )
