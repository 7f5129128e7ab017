"""The days of the synthetic market, as one stream in order of arrival."""

from collections.abc import Collection, Iterator
from datetime import date
from random import Random
from typing import Literal

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Day, Instant, day_on, eastern
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.catalog.families import FamilySwitched
from tallywatt.events.errors import BadInput
from tallywatt.feeds.simulator import capacity, day_ahead, energy, load, real_time, traders
from tallywatt.feeds.simulator.day_ahead import Schedule, clear_day_ahead
from tallywatt.feeds.simulator.fleet import build_fleet, registrations
from tallywatt.feeds.simulator.incidents import stage_day
from tallywatt.feeds.simulator.metering import Meters
from tallywatt.feeds.simulator.offers import offer_events, real_time_offers
from tallywatt.feeds.simulator.opening import closing_events, opening_events
from tallywatt.feeds.simulator.outbox import Outbox
from tallywatt.feeds.simulator.plan import Plan
from tallywatt.feeds.simulator.products import Products
from tallywatt.feeds.simulator.published import Publisher
from tallywatt.feeds.simulator.weather import draw_weather

DEFAULT_START = date(2025, 6, 24)
FIRST_START = date(2020, 6, 1)  # The first commitment period that the rules cover from its start.

# How long before its Operating Day each thing is known.
_REGISTERED = 24 * HOUR
_OFFERED = 14 * HOUR
_CLEARED = 10 * HOUR + 30 * MINUTE
_REOFFERED = 10 * HOUR

_CLOSED = 12 * HOUR  # After the end of the last month, by when every correction has arrived.

_PRELIMINARY_CHANCE = 0.02
_FINAL_PRICE_DELAY = 2 * HOUR


def simulate(
    resources: int,
    days: int = 1,
    seed: int = 0,
    start: date = DEFAULT_START,
    scope: Literal["portfolio", "market"] = "portfolio",
    families: Collection[str] = (),
) -> Iterator[Event]:
    """A synthetic market's events as they would arrive, with a `clock_ticked` after each five-minute burst.

    One more tick, after the end of the last month, closes the stream.
    `scope` is the one that they are to be settled in: `market` leaves out the pool figures that ISO-NE publishes.
    `families` are the optional families of lines to switch on, and to add the inputs of.
    """
    if resources < 1 or days < 1:
        raise BadInput("a simulation needs at least one resource and one day")
    if start < FIRST_START or days > (date(limits.LAST_YEAR - 1, 12, 31) - start).days:
        raise BadInput(f"a simulation must start on or after {FIRST_START} and end before {limits.LAST_YEAR}")
    return _Market(resources, seed, day_on(start), days, scope == "portfolio", families).events()


class _Market:
    def __init__(
        self, resources: int, seed: int, first: Day, days: int, published: bool, families: Collection[str]
    ) -> None:
        self._families, self._energy = families, "energy" in families
        self._seed, self._first, self._last = seed, first, first.plus(days - 1)
        self._fleet = build_fleet(resources, self._random("fleet"))
        self._outbox = Outbox()
        self._publisher = Publisher(self._fleet, self._outbox) if published else None
        self._meters = Meters(self._fleet.plants, self._outbox, self._random("meters"))

    def events(self) -> Iterator[Event]:
        if self._energy and not self._publisher:
            return energy.Neighbours(self._fleet, self._random("ties")).joining(self._run())
        return self._run()

    def _run(self) -> Iterator[Event]:
        at = self._first.start - _REGISTERED
        yield from (FamilySwitched(family=family, recorded_at=eastern(at)) for family in sorted(self._families))
        since = eastern(self._first.month.start)
        self._outbox.send_all(at, registrations(self._fleet, since, eastern(at)))
        self._outbox.send_all(at, traders.standing_events(self._fleet, since.date(), eastern(at)))
        self._outbox.send_all(at, opening_events(self._fleet, self._first, self._publisher is not None, eastern(at)))
        plan = self._plan(self._schedule(self._first, None), None)
        while (day := plan.schedule.weather.day) != self._last:
            following = self._plan(self._schedule(day.plus(1), plan.schedule), plan)
            yield from self._operate(plan)
            plan = following
        yield from self._operate(plan)
        yield from self._close()

    def _close(self) -> Iterator[Event]:
        """The last tick is past the month's end, so that no later clock can change the statement."""
        at = self._last.month.days[-1].end + _CLOSED
        self._outbox.send_all(at, closing_events(self._fleet, self._last, self._publisher is not None, eastern(at)))
        yield from self._tick(at)

    def _random(self, purpose: str) -> Random:
        return Random(f"{self._seed} {purpose}")

    def _schedule(self, day: Day, before: Schedule | None) -> Schedule:
        fleet, send_all = self._fleet, self._outbox.send_all
        if before is None or day.date.day == 1:
            at = day.start - _REGISTERED
            send_all(at, capacity.obligation_events(fleet, day.month, eastern(at)))
            send_all(at, load.monthly_events(fleet, day.month, eastern(at)))
            if self._publisher:
                self._publisher.open_month(day.month, eastern(at))
            else:
                send_all(at, capacity.charge_rate_events(fleet, day.month, eastern(at)))
        weather = draw_weather(day, fleet.firm_mw, before is None, self._random(f"weather {day.name}"))
        schedule = clear_day_ahead(fleet, weather, before)
        at = day.start - _OFFERED
        for plant, offers in schedule.offers.items():
            send_all(at, offer_events(plant, day, "day_ahead", offers, eastern(at)))
        at = day.start - _CLEARED
        send_all(at, day_ahead.price_events(schedule, fleet.nodes, eastern(at), self._energy))
        send_all(at, day_ahead.award_events(schedule, eastern(at)))
        load.send_load(fleet, weather, at, self._outbox, self._random(f"load {day.name}"))
        if self._energy:
            send_all(at, energy.bilateral_events(fleet, schedule, eastern(at)))
        if self._energy and self._publisher:
            rng = self._random(f"energy {day.name}")
            send_all(day.start, energy.pool_events(schedule, self._publisher.scale, eastern(day.start), rng))
        products = self._products(schedule, "day")
        send_all(at, products.day_ahead(eastern(at)))
        if self._publisher:
            send_all(day.start, products.pools(self._publisher.scale, eastern(day.start)))
        return schedule

    def _products(self, schedule: Schedule, purpose: str) -> Products:
        rng = self._random(f"products {purpose} {schedule.weather.day.name}")
        return Products(self._families, self._fleet, schedule, rng)

    def _plan(self, schedule: Schedule, before: Plan | None) -> Plan:
        day = schedule.weather.day
        rng, at = self._random(f"plan {day.name}"), day.start - _REOFFERED
        offers = {plant: real_time_offers(plant, schedule.weather, old, rng) for plant, old in schedule.offers.items()}
        for plant, hourly in offers.items():
            if hourly is not schedule.offers[plant]:
                self._outbox.send_all(at, offer_events(plant, day, "real_time", hourly, eastern(at)))
        plan = Plan(self._fleet, schedule, offers, self._outbox, self._last.end)
        plan.begin(before)
        stage_day(plan, rng)
        traders.send_transactions(plan, day.start - _CLEARED, self._random(f"traders {day.name}"))
        if self._publisher:
            self._publisher.publish_day(plan, self._random(f"figures {day.name}"))
        return plan

    def _operate(self, plan: Plan) -> Iterator[Event]:
        weather = plan.schedule.weather
        rng = self._random(f"dispatch {weather.day.name}")
        products = self._products(plan.schedule, "intervals")
        if weather.day == self._first:
            yield from self._tick(weather.day.start)
        for at in weather.day.intervals:
            interval, end = real_time.run_interval(plan, at, rng), at + INTERVAL
            now = eastern(end)
            yield from self._outbox.arrivals(end)
            if rng.random() < _PRELIMINARY_CHANCE:
                estimate, later = interval.energy_price * rng.uniform(0.97, 1.03), end + _FINAL_PRICE_DELAY
                yield from real_time.price_events(plan, at, estimate, "preliminary", now, self._energy)
                final = real_time.price_events(plan, at, interval.energy_price, "final", eastern(later), self._energy)
                self._outbox.send_all(later, final)
            else:
                yield from real_time.price_events(plan, at, interval.energy_price, "final", now, self._energy)
            yield from real_time.instruction_events(plan, interval, now, "reserve" in self._families)
            yield from real_time.system_events(plan, interval, now, "reserve" in self._families)
            yield from products.interval(at, now)
            yield from self._meters.read(interval, now)
            if self._publisher:
                yield from self._publisher.ratio_events(interval, weather.scarcity, now)
            elif at in weather.scarcity:
                yield capacity.scarcity_event(interval, now, self._fleet.firm_mw * capacity.RESERVE_REQUIREMENT)
            yield from self._tick(end)

    def _tick(self, at: Instant) -> Iterator[Event]:
        yield from self._outbox.arrivals(at)
        yield ClockTicked(at=eastern(at), recorded_at=eastern(at))
