"""Telemetry at once and revenue readings later, some of them late and some wrong at first."""

from collections.abc import Iterator
from datetime import datetime
from random import Random
from typing import Literal

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Instant, eastern
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.feeds.simulator.exact import thousandths
from tallywatt.feeds.simulator.fleet import Plant
from tallywatt.feeds.simulator.outbox import Outbox
from tallywatt.feeds.simulator.real_time import DispatchedInterval

_LATE_CHANCE = 0.002
_WRONG_CHANCE = 0.01
_REVENUE_DELAY = HOUR  # Days in reality; shortened so that one simulated day shows amounts becoming final.
_FIVE_MINUTE_METERS = 7  # One plant in this many has a five-minute revenue meter.


class Meters:
    def __init__(self, plants: tuple[Plant, ...], outbox: Outbox, rng: Random) -> None:
        self._outbox, self._rng = outbox, rng
        self._sums_mw = dict.fromkeys(plants, 0.0)

    def read(self, interval: DispatchedInterval, recorded_at: datetime) -> Iterator[Event]:
        """The telemetry that is on time. The rest waits in the outbox."""
        rng, start, end = self._rng, eastern(interval.start), interval.start + INTERVAL
        for plant in self._sums_mw:
            mw = interval.output_mw.get(plant, 0)
            late = rng.random() < _LATE_CHANCE
            telemetry = MeterRead(
                resource=plant.resource,
                start=start,
                mw=(thousandths(mw * rng.uniform(0.997, 1.003)),),
                quality="telemetry",
                recorded_at=eastern(end + rng.randrange(1, 7) * INTERVAL) if late else recorded_at,
            )
            if late:
                self._outbox.send(telemetry)
            else:
                yield telemetry
            if plant.number % _FIVE_MINUTE_METERS == 1:
                self._send_revenue(plant, interval.start, 5, mw, end + _REVENUE_DELAY)
                continue
            self._sums_mw[plant] += mw
            if end % HOUR == 0:
                # Meters are polled in turn, which keeps the bursts even.
                due = end + _REVENUE_DELAY + plant.number % INTERVALS_PER_HOUR * INTERVAL
                self._send_revenue(plant, end - HOUR, 60, self._sums_mw[plant] / INTERVALS_PER_HOUR, due)
                self._sums_mw[plant] = 0

    def _send_revenue(self, plant: Plant, start: Instant, minutes: Literal[5, 60], mw: float, due: Instant) -> None:
        readings = [(mw, due)]
        if mw and self._rng.random() < _WRONG_CHANCE:
            readings = [(mw * self._rng.uniform(0.8, 0.95), due), (mw, due + self._rng.randrange(1, 5) * HOUR)]
        for revision, (read_mw, at) in enumerate(readings):
            reading = MeterRead(
                resource=plant.resource,
                start=eastern(start),
                mw=(thousandths(read_mw),),
                minutes=minutes,
                revision=revision,
                recorded_at=eastern(at),
            )
            self._outbox.send(reading)
