"""The pool figures of a market the size of New England, of which the simulated participants are a part.

They are drawn at a believable size. They are not sums of what the simulated resources are paid.
"""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from random import Random

from msgspec import structs

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Month, eastern, hour_of
from tallywatt.events.catalog.capacity_load import CapacityChargesPublished
from tallywatt.events.catalog.capacity_months import BalancingFundPublished
from tallywatt.events.catalog.pool_figures import DIVIDED_BY, MONTHLY, Figure, PoolFigurePublished
from tallywatt.events.catalog.ratio_terms import ReserveRequirementPosted, SystemLoadPosted, TotalObligationPublished
from tallywatt.feeds.simulator.capacity import CLEARING_PRICES, RESERVE_REQUIREMENT, scarcity_event
from tallywatt.feeds.simulator.exact import dollars, thousandths
from tallywatt.feeds.simulator.fleet import Fleet
from tallywatt.feeds.simulator.grid import EXTERNAL_NODES, ZONES
from tallywatt.feeds.simulator.load import MONTHLY_PEAK
from tallywatt.feeds.simulator.outbox import Outbox
from tallywatt.feeds.simulator.plan import Plan
from tallywatt.feeds.simulator.real_time import DispatchedInterval

_NEW_ENGLAND_MW = 30_000
_POOL_PER_FLEET = 1.25
_POSTED_LOAD = 0.98  # Of the load in the published ratio, so that an estimate of the ratio is a little low.
_RATIO_DELAY = HOUR  # After the condition's end.
_EXCESS_PER_MW_HOUR = 150  # Dollars left in the balancing fund by an hour of scarcity, for each MW of obligation.

# A day's dollars in New England, and what they are charged on as a share of the day's load.
_DAILY: dict[Figure, tuple[float, float]] = {
    "day_ahead_economic": (14_000, 1),
    "day_ahead_storage": (300, 0.98),
    "real_time_economic": (45_000, 0.15),
    "audit": (2_500, 1),
    "posturing": (5_000, 1),
    "rapid_response": (8_000, 1),
    "lost_opportunity": (7_000, 1),
}
_REGIONAL: dict[Figure, float] = {"day_ahead_second_contingency": 2_000, "real_time_second_contingency": 9_000}
_ON_NETWORK_LOAD: dict[Figure, float] = {"day_ahead_voltage": 500, "real_time_voltage": 4_000}


class Publisher:
    def __init__(self, fleet: Fleet, outbox: Outbox) -> None:
        self._fleet, self._outbox = fleet, outbox
        self._pool_mw = max(_NEW_ENGLAND_MW, fleet.firm_mw * _POOL_PER_FLEET)
        self._scarce_intervals = 0

    @property
    def scale(self) -> float:
        """The size of the pool against that of the simulated market."""
        return self._pool_mw / self._fleet.firm_mw

    def open_month(self, month: Month, at: datetime) -> None:
        self._scarce_intervals = 0
        for zone, price in CLEARING_PRICES.items():
            charges = CapacityChargesPublished(
                capacity_zone=zone,
                month=month.name,
                requirement_mw=thousandths(self._zone_mw(zone)),
                peak_mw=thousandths(self._zone_mw(zone) * MONTHLY_PEAK),
                net_regional_price=price,
                transfer_fund_rate=Decimal(0),
                charge_rates=price,
                recorded_at=at,
            )
            self._outbox.send(charges)
        for figure in MONTHLY:
            self._outbox.send(PoolFigurePublished(figure=figure, period=month.name, credits=Decimal(0), recorded_at=at))
        self._send_balancing_fund(month, at)
        self._outbox.send(TotalObligationPublished(month=month.name, mw=thousandths(self._pool_mw), recorded_at=at))

    def ratio_events(self, interval: DispatchedInterval, scarcity: range, at: datetime) -> Iterator[Event]:
        """What is public as an interval ends. The balancing ratio of a scarce one follows later, as a revision."""
        supply_mw = sum(mw for plant, mw in interval.output_mw.items() if not plant.technology.consumes)
        start, load_share = eastern(interval.start), max(supply_mw, 0) / self._fleet.firm_mw
        load_mw = thousandths(load_share * self._pool_mw * _POSTED_LOAD)
        requirement_mw = thousandths(self._pool_mw * RESERVE_REQUIREMENT)
        yield SystemLoadPosted(start=start, mw=(load_mw,), recorded_at=at)
        yield ReserveRequirementPosted(requirement="minimum_total", start=start, mw=(requirement_mw,), recorded_at=at)
        if interval.start in scarcity:
            yield (flag := scarcity_event(interval, at))
            ratio, later = thousandths(load_share + RESERVE_REQUIREMENT), eastern(scarcity.stop + _RATIO_DELAY)
            self._outbox.send(structs.replace(flag, balancing_ratio=ratio, revision=1, recorded_at=later))

    def publish_day(self, plan: Plan, rng: Random) -> None:
        """An estimate as the day opens, so that charges can be followed through it, and the last word as it ends."""
        weather = plan.schedule.weather
        day = weather.day
        for at in (day.start, day.end):
            self._outbox.send_all(at, list(self._daily_figures(plan, eastern(at), rng)))
        self._outbox.send_all(day.start, list(self._hourly_figures(plan, eastern(day.start), rng)))
        if weather.scarcity:
            self._scarce_intervals += len(weather.scarcity)
            self._send_balancing_fund(day.month, eastern(weather.scarcity.stop))

    def _zone_mw(self, capacity_zone: str) -> float:
        return self._pool_mw * sum(zone.load_share for zone in ZONES if zone.capacity_zone == capacity_zone)

    def _send_balancing_fund(self, month: Month, at: datetime) -> None:
        for zone in CLEARING_PRICES:
            mw = self._zone_mw(zone)
            amount = -mw * _EXCESS_PER_MW_HOUR * self._scarce_intervals / INTERVALS_PER_HOUR
            fund = BalancingFundPublished(
                capacity_zone=zone,
                month=month.name,
                amount=dollars(amount),
                obligation_mw=thousandths(mw),
                recorded_at=at,
            )
            self._outbox.send(fund)

    def _daily_figures(self, plan: Plan, at: datetime, rng: Random) -> Iterator[Event]:
        weather = plan.schedule.weather
        load_mwh = sum(weather.load_mw) / INTERVALS_PER_HOUR * self._pool_mw / self._fleet.firm_mw

        def published(figure: Figure, credits: float, quantity: float, region: str | None = None) -> Event:
            return PoolFigurePublished(
                figure=figure,
                period=weather.day.name,
                credits=dollars(credits * self._pool_mw / _NEW_ENGLAND_MW * rng.uniform(0.8, 1.2)),
                quantity=thousandths(quantity),
                region=region,
                recorded_at=at,
            )

        for figure, (credits, share) in _DAILY.items():
            yield published(figure, credits, load_mwh * share)
        for figure, credits in _ON_NETWORK_LOAD.items():
            yield published(figure, credits, self._pool_mw * MONTHLY_PEAK)
        for figure, credits in _REGIONAL.items():
            yield published(figure, credits, load_mwh * ZONES[0].load_share, ZONES[0].name)
        scarce_hours = len({hour_of(start) for start in weather.scarcity})
        yield published("scarcity_reallocation", 600 * scarce_hours, self._pool_mw * MONTHLY_PEAK * scarce_hours)
        for figure in DIVIDED_BY:
            if figure not in MONTHLY:
                yield published(figure, 0, 0)

    def _hourly_figures(self, plan: Plan, at: datetime, rng: Random) -> Iterator[Event]:
        day = plan.schedule.weather.day
        figures: tuple[Figure, ...] = ("day_ahead_import", "day_ahead_export")
        for figure in figures:
            for node in EXTERNAL_NODES:
                yield PoolFigurePublished(
                    figure=figure,
                    period=day.name,
                    credits=dollars(self._pool_mw * rng.uniform(0.005, 0.03)),
                    quantity=thousandths(self._pool_mw * rng.uniform(0.025, 0.04)),
                    location=node.name,
                    hour=eastern(rng.choice(day.hours)),
                    recorded_at=at,
                )
        for plant, hour in plan.special_constraints:
            offer = plan.offer(plant, hour)
            loss = offer.minimum_price - plan.schedule.price(plant.node, plan.hour(hour))
            yield PoolFigurePublished(
                figure="real_time_special_constraint",
                period=day.name,
                credits=dollars(max(0, offer.start_up_fee + offer.no_load_fee + offer.minimum_mw * loss)),
                quantity=Decimal(1),
                resource=plant.resource,
                hour=eastern(hour),
                recorded_at=at,
            )
