"""What only reserves, ancillary services and regulation need: awards, prices, and the pools that ISO-NE publishes."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from random import Random
from typing import Literal

from tallywatt.events.base import Event
from tallywatt.events.calendar import INTERVAL, Instant, eastern
from tallywatt.events.catalog.ancillary import AncillaryAwarded, AncillaryPricePosted, Product, StrikePricePosted
from tallywatt.events.catalog.operations import RegulationProvided
from tallywatt.events.catalog.regulation import RegulationOffered, RegulationPerformed, RegulationPricePosted
from tallywatt.events.catalog.reserves import ReserveLoadPublished
from tallywatt.events.catalog.stated import PoolTotalPublished
from tallywatt.events.places import LOAD_ZONE
from tallywatt.feeds.simulator.day_ahead import Schedule
from tallywatt.feeds.simulator.exact import dollars, thousandths
from tallywatt.feeds.simulator.fleet import Fleet, Plant
from tallywatt.feeds.simulator.real_time import reserve_price
from tallywatt.feeds.simulator.technologies import BATTERY, COMBINED_CYCLE, GAS_TURBINE, HYDRO, JET
from tallywatt.feeds.simulator.weather import hourly_means

_STRIKE_ADDER = 10  # $/MWh above the expected price.
_SOLD_AS: dict[object, Product] = {COMBINED_CYCLE: "tmsr", HYDRO: "tmnsr", JET: "tmor", GAS_TURBINE: "eir"}
_AWARDED = 0.1  # The most that a plant sells, as a share of its size.
# As shares of the day-ahead energy price.
_PRICES: dict[Literal[Product, "fer"], float] = {"tmsr": 0.2, "tmnsr": 0.15, "tmor": 0.12, "fer": 0.05}
# The MW of each product that the pool buys, for each MW of its load.
_BOUGHT: dict[Literal["tmsr", "tmnsr", "tmor"], float] = {"tmsr": 0.04, "tmnsr": 0.06, "tmor": 0.05}
_IMBALANCE, _REGULATION = 0.03, 0.006  # Likewise.
_REGULATING_HOURS = range(6, 20)  # Of the clock.
_REGULATING = 0.25  # Of a battery's size.
_CAPACITY_OFFER, _SERVICE_OFFER = 14, 0.1


class Products:
    """One day's events, for those of the three families that are switched on."""

    def __init__(self, families: Collection[str], fleet: Fleet, schedule: Schedule, rng: Random) -> None:
        self._families, self._schedule, self._rng = families, schedule, rng
        self._day = schedule.weather.day
        self._start = eastern(self._day.start)
        self._batteries = [plant for plant in fleet.plants if plant.technology is BATTERY]
        self._prices = {name: [abs(one) * share for one in schedule.energy_prices] for name, share in _PRICES.items()}

    def day_ahead(self, at: datetime) -> Iterator[Event]:
        if "ancillary" in self._families:
            for product, prices in self._prices.items():
                yield AncillaryPricePosted(product=product, start=self._start, price=_dollars(prices), recorded_at=at)
            strikes = [max(price, 0) + _STRIKE_ADDER for price in self._schedule.energy_prices]
            yield StrikePricePosted(start=self._start, price=_dollars(strikes), recorded_at=at)
            yield from (self._award(plant, at) for plant in self._schedule.offers if plant.technology in _SOLD_AS)
        for plant in self._batteries if "regulation" in self._families else ():
            yield RegulationOffered(
                resource=plant.resource,
                start=self._start,
                end=eastern(self._day.end),
                capacity_price=dollars(_CAPACITY_OFFER * plant.markup),
                service_price=dollars(_SERVICE_OFFER),
                recorded_at=at,
            )

    def _award(self, plant: Plant, at: datetime) -> Event:
        """Some of the room above its energy. Spinning reserve needs the plant to be on line."""
        product, offers = _SOLD_AS[plant.technology], self._schedule.offers[plant]
        awarded = [
            min(max(offer.maximum_mw - mw, 0), plant.size_mw * _AWARDED) if mw or product != "tmsr" else 0
            for offer, mw in zip(offers, self._schedule.cleared_mw[plant], strict=True)
        ]
        return AncillaryAwarded(
            resource=plant.resource,
            product=product,
            start=self._start,
            mw=tuple(map(thousandths, awarded)),
            offer_price=_dollars([price / 2 for price in self._prices["fer" if product == "eir" else product]]),
            recorded_at=at,
        )

    def interval(self, at: Instant, now: datetime) -> Iterator[Event]:
        if "regulation" not in self._families:
            return
        start, rng = eastern(at), self._rng
        capacity, service = dollars(rng.uniform(10, 40)), dollars(rng.uniform(0.1, 0.3))
        yield RegulationPricePosted(start=start, capacity_price=(capacity,), service_price=(service,), recorded_at=now)
        for plant in self._batteries if start.hour in _REGULATING_HOURS else ():
            mw = plant.size_mw * _REGULATING
            yield RegulationProvided(resource=plant.resource, start=start, end=eastern(at + INTERVAL), recorded_at=now)
            yield RegulationPerformed(
                resource=plant.resource,
                start=start,
                capacity_mw=(thousandths(mw),),
                service_mw=(thousandths(mw * rng.uniform(1, 4)),),
                score=(thousandths(rng.uniform(0.92, 1)),),
                high_limit_mw=(thousandths(plant.size_mw),),
                recorded_at=now,
            )

    def pools(self, scale: float, at: datetime) -> Iterator[Event]:
        """For a portfolio. `scale` is the size of the pool against that of the simulated market."""
        load_mw = [mw * scale for mw in hourly_means(self._schedule.weather.load_mw)]
        for line, part, rates in self._rates():
            if line.partition("_charge")[0] in self._families:
                total = _dollars([mw * rate for mw, rate in zip(load_mw, rates, strict=True)])
                mw = tuple(map(thousandths, load_mw))
                yield PoolTotalPublished(line=line, part=part, start=self._start, dollars=total, mw=mw, recorded_at=at)
        zone_mw = tuple(thousandths(mw / len(LOAD_ZONE.ids)) for mw in load_mw)
        prices = _dollars(self._reserve_prices())
        for zone in sorted(LOAD_ZONE.ids) if "reserve" in self._families else ():
            for product in _BOUGHT:
                yield ReserveLoadPublished(
                    load_zone=zone, product=product, start=self._start, mw=zone_mw, price=prices, recorded_at=at
                )

    def _rates(self) -> Iterator[tuple[str, str | None, Sequence[float]]]:
        """Each pool's line and part, and what a MWh of load receives from it in each hour."""
        reserve_prices, hours = self._reserve_prices(), range(len(self._day.hours))
        for product, share in _BOUGHT.items():
            yield "reserve_charge.real_time", product, [-share * price for price in reserve_prices]
            yield "ancillary_charge.flexible_response", product, [-share * price for price in self._prices[product]]
        for name, share in (*_BOUGHT.items(), ("eir", _IMBALANCE)):
            yield "ancillary_charge.close_out", name, [share * price for price in reserve_prices]
        yield "ancillary_charge.forecast_energy", None, [-price for price in self._prices["fer"]]
        yield "regulation_charge.cost", None, [-_REGULATION * self._rng.uniform(20, 40) for _ in hours]
        yield "regulation_charge.up_reserve", None, [_REGULATION * price / 4 for price in reserve_prices]

    def _reserve_prices(self) -> list[float]:
        weather = self._schedule.weather
        return hourly_means([reserve_price(weather, at, priced_at_peak=True) for at in self._day.intervals])


def _dollars(values: Sequence[float]) -> tuple[Decimal, ...]:
    return tuple(map(dollars, values))
