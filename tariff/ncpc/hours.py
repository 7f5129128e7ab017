"""A resource's settled hours between passes. A burst that only adds an interval costs only that interval."""

from collections.abc import Sequence
from typing import Any

from tallywatt.events.calendar import INTERVAL, Instant
from tallywatt.tariff.ncpc.intervals import Readings, Rules, SettledHour, Stance, settle_hour


class Hours:
    """Get one from `sheet.lasting`."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._last: dict[Instant, tuple[Sequence[Stance], tuple[Any, ...], SettledHour]] = {}

    def settle(self, hour: Instant, stances: Sequence[Stance], readings: tuple[Any, ...]) -> SettledHour:
        """`stances` are in order. `readings` has the fields of `Readings`: a plain tuple is cheaper to build."""
        last, waiting, before = self._last.get(hour), stances, None
        if last:
            old_stances, old_readings, settled = last
            if old_stances == stances and old_readings == readings:
                return settled
            done = old_stances[-1].end
            count = (done - hour) // INTERVAL
            same_readings = Readings(*readings).first(count) == Readings(*old_readings).first(count)
            if same_readings and until(stances, done) == old_stances:
                waiting = [one._replace(start=max(one.start, done)) for one in stances if one.end > done]
                before = settled
        settled = settle_hour(hour, self._rules, waiting, Readings(*readings), before)
        self._last[hour] = (stances, readings, settled)
        return settled


def until(stances: Sequence[Stance], end: Instant) -> list[Stance]:
    return [one._replace(end=min(one.end, end)) for one in stances if one.start < end]
