"""What only the energy bill needs: the pools that ISO-NE publishes, or the flows that make a whole market add up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from random import Random

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, day_of, eastern, hour_of, instant
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.catalog.energy import BilateralScheduled, InadvertentMetered
from tallywatt.events.catalog.instructions import DayAheadCleared
from tallywatt.events.catalog.load import LoadObligationReported
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.catalog.stated import PoolTotalPublished
from tallywatt.events.catalog.transactions import TransactionScheduled
from tallywatt.events.fields import Market
from tallywatt.feeds.simulator.day_ahead import Schedule
from tallywatt.feeds.simulator.exact import dollars, thousandths
from tallywatt.feeds.simulator.fleet import Fleet
from tallywatt.feeds.simulator.grid import HUB, WEST_TIE
from tallywatt.feeds.simulator.load import UTILITY
from tallywatt.feeds.simulator.weather import hourly_means

_HEDGED = 0.05  # Of the fleet's firm capacity.
_LOSSES = Decimal("1.01")  # What is generated for each MW of load.
# By line: the pool's dollars as a share of what load pays for energy, from and to, and its MW for each MW of load.
_POOLS = {
    "energy_charge.loss_revenue": (0.004, 0.008, 1),
    "energy_charge.inadvertent": (-0.001, 0.001, 2),
    "energy_charge.demand_reduction": (-0.0004, 0, 0.97),
}


def bilateral_events(fleet: Fleet, schedule: Schedule, at: datetime) -> Iterator[Event]:
    """The utility buys a flat block at the Hub from the first plant's company."""
    day, seller = schedule.weather.day, fleet.plants[0].participant
    mw = (thousandths(fleet.firm_mw * _HEDGED),) * len(day.hours)
    for participant in (UTILITY, seller):
        yield BilateralScheduled(
            participant=participant,
            bilateral="hub-block",
            side="sale" if participant == seller else "purchase",
            location=HUB.name,
            market="day_ahead",
            start=eastern(day.start),
            mw=mw,
            recorded_at=at,
        )


def pool_events(schedule: Schedule, scale: float, at: datetime, rng: Random) -> Iterator[Event]:
    """For a portfolio. `scale` is the size of the pool against that of the simulated market."""
    load_mw = [mw * scale for mw in hourly_means(schedule.weather.load_mw)]
    for line, (least, most, share) in _POOLS.items():
        values = (mw * abs(price) for mw, price in zip(load_mw, schedule.energy_prices, strict=True))
        yield PoolTotalPublished(
            line=line,
            start=eastern(schedule.weather.day.start),
            dollars=tuple(dollars(value * rng.uniform(least, most)) for value in values),
            mw=tuple(thousandths(mw * share) for mw in load_mw),
            recorded_at=at,
        )


class Neighbours:
    """For a whole market: the systems across the ties, which supply or take whatever the participants do not.

    They trade by Coordinated External Transactions, which take no part in NCPC.
    """

    def __init__(self, fleet: Fleet, rng: Random) -> None:
        self._fleet, self._rng = fleet, rng
        self._signs: dict[str, int] = {}
        self._surplus: dict[tuple[Market, Instant], Decimal] = defaultdict(Decimal)

    def joining(self, events: Iterable[Event]) -> Iterator[Event]:
        """The same stream, with each day's day-ahead schedule as it opens, and each hour's flow as it ends."""
        for event in events:
            if isinstance(event, ClockTicked):
                yield from self._schedules(event.at)
            else:
                self._count(event)
            yield event

    def _count(self, event: Event) -> None:
        if isinstance(event, ResourceRegistered):
            self._signs[event.resource] = -1 if event.kind.endswith("dard") else 1
        elif isinstance(event, DayAheadCleared):
            self._add("day_ahead", event.start, event.mw, self._signs[event.resource])
        elif isinstance(event, MeterRead) and event.quality == "telemetry":
            self._add("real_time", event.start, event.mw, Decimal(self._signs[event.resource]) / INTERVALS_PER_HOUR)
        elif isinstance(event, LoadObligationReported) and (event.market, event.quality) != ("real_time", "final"):
            self._add(event.market, event.start, event.mw, -_LOSSES)
        elif isinstance(event, TransactionScheduled):
            sign = 1 if event.kind in ("import", "increment") else -1
            self._add(event.market, event.start, event.mw, Decimal(sign * event.step()) / HOUR)

    def _add(self, market: Market, start: datetime, mw: Iterable[Decimal], weight: Decimal | int) -> None:
        """Each of the simulator's readings lies within one hour."""
        self._surplus[market, hour_of(instant(start))] += sum(mw) * weight

    def _schedules(self, now: datetime) -> Iterator[Event]:
        at = instant(now)
        if ("real_time", at - HOUR) in self._surplus:
            yield self._flow("real_time", at - HOUR, now)
            mw = (thousandths(self._fleet.firm_mw * self._rng.uniform(-0.001, 0.001)),)
            start = eastern(at - HOUR)
            yield InadvertentMetered(location=WEST_TIE.name, start=start, minutes=60, mw=mw, recorded_at=now)
        if ("day_ahead", at) in self._surplus:
            yield from (self._flow("day_ahead", hour, now) for hour in day_of(at).hours)

    def _flow(self, market: Market, hour: Instant, now: datetime) -> Event:
        surplus = round(self._surplus.pop((market, hour)), 3)
        return TransactionScheduled(
            participant="neighbouring-systems",
            transaction="ties",
            kind="export" if surplus > 0 else "import",
            location=WEST_TIE.name,
            market=market,
            start=eastern(hour),
            mw=(abs(surplus),),
            coordinated=True,
            recorded_at=now,
        )
