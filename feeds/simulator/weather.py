"""What a day brings: load, wind, sun, the price of gas and, now and then, scarcity."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Day, Instant, eastern, intervals_of
from tallywatt.feeds.simulator.grid import Congestion

# Load at each hour of the clock, as a share of the day's peak.
_SUMMER = (
    .66, .62, .59, .57, .57, .59, .64, .70, .74, .76, .78, .80,
    .83, .86, .89, .92, .96, .99, 1.0, .98, .94, .89, .81, .73, .66,
)  # fmt: skip
_WINTER = (
    .70, .67, .66, .66, .68, .74, .84, .90, .89, .85, .82, .80,
    .79, .80, .82, .87, .95, 1.0, .99, .96, .92, .86, .79, .74, .70,
)  # fmt: skip
# An ordinary day's peak in each month, as a share of the fleet's firm capacity.
_PEAKS = (0.64, 0.62, 0.56, 0.50, 0.52, 0.63, 0.72, 0.70, 0.60, 0.52, 0.56, 0.62)
_SCARCE_PEAK = 0.86
_SCARCITY_CHANCE = 0.02


@dataclass(frozen=True)
class Weather:
    """Lists are by hour of the Operating Day, but for `load_mw`, which is by five-minute interval."""

    day: Day
    clock_hours: list[int]
    forecast_mw: list[float]
    load_mw: list[float]
    wind: list[float]
    sun: list[float]
    congestion: list[Congestion]
    gas: float  # The price of gas, against that of an ordinary summer day.
    tie_factors: list[float]  # The same for the neighbours' prices, which climb towards a scarce evening.
    scarcity: range  # The five-minute intervals that are short of reserves.

    def at(self, clock_hour: int) -> Instant:
        """The start of an hour of the clock that every day has once."""
        return self.day.hours[self.clock_hours.index(clock_hour)]

    def is_scarce(self, hour: Instant) -> bool:
        return any(at in self.scarcity for at in intervals_of(hour))


def draw_weather(day: Day, firm_mw: float, first: bool, rng: Random) -> Weather:
    scarce = rng.random() < _SCARCITY_CHANCE or first
    month = day.date.month
    shape = _SUMMER if 5 <= month <= 9 else _WINTER
    weekend = 0.93 if day.date.weekday() >= 5 else 1
    peak = _SCARCE_PEAK if scarce else _PEAKS[month - 1] * weekend * rng.uniform(0.94, 1.06)
    clock_hours = [eastern(hour).hour for hour in day.hours]
    forecast = [
        peak * (shape[hour] + (shape[hour + 1] - shape[hour]) * step / INTERVALS_PER_HOUR)
        for hour in clock_hours
        for step in range(INTERVALS_PER_HOUR)
    ]
    miss = 0.035 if scarce else rng.uniform(-0.02, 0.03)
    noise = _wander(len(forecast), 0, 0.002, rng)
    load_mw = [
        firm_mw * share * (1 + miss * math.sin(math.pi * (index / len(forecast)) ** 2) + noise[index])
        for index, share in enumerate(forecast)
    ]
    hourly = hourly_means(forecast)
    mean_wind = 0.2 if scarce else rng.uniform(0.15, 0.55)
    wind = [min(max(share, 0.08), 0.95) for share in _wander(len(hourly), mean_wind, 0.06, rng)]
    clear_sky, daylight = rng.uniform(0.55, 0.9), 12 + 3 * math.cos((month - 6.2) * math.pi / 6)
    sun = [clear_sky * math.cos(min(abs(hour - 12) / daylight, 0.5) * math.pi) for hour in clock_hours]
    congestion = [
        Congestion(north=max(0, breeze - 0.35) * 25, boston=max(0, load - 0.7) * 45)
        for breeze, load in zip(wind, hourly, strict=True)
    ]
    gas = rng.uniform(0.92, 1.1) * (1.9 if month in (12, 1, 2) else 1) * (1.25 if scarce else 1)
    start = day.hours[clock_hours.index(17)] + rng.randrange(4, 10) * INTERVAL
    scarcity = range(start, start + (HOUR + rng.randrange(6, 15) * INTERVAL if scarce else 0), INTERVAL)
    forecast_mw = [firm_mw * share for share in hourly]
    tie_factors = [gas * (1 + scarce * 4 * math.exp(-(((hour - 18) / 2.5) ** 2))) for hour in clock_hours]
    return Weather(day, clock_hours, forecast_mw, load_mw, wind, sun, congestion, gas, tie_factors, scarcity)


def hourly_means(values: Sequence[float]) -> list[float]:
    starts = range(0, len(values), INTERVALS_PER_HOUR)
    return [sum(values[start : start + INTERVALS_PER_HOUR]) / INTERVALS_PER_HOUR for start in starts]


def _wander(length: int, mean: float, step: float, rng: Random) -> list[float]:
    values = [mean]
    while len(values) < length:
        values.append(mean + 0.9 * (values[-1] - mean) + rng.gauss(0, step))
    return values
