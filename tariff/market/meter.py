"""Metered Quantity For Settlement, III.3.2.1.1."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from tallywatt.engine.layers import Derived, layered
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, hour_of, intervals_of
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.facts import Fact, Series, Wanted
from tallywatt.tariff.market.meter_doubts import with_doubts

_FLAT_ABOVE_SHARE = Decimal("0.2")
_FLAT_ABOVE_MW = 10
_CANCELLED_SHARE = Decimal("1e-6")


def profiled_hour(revenue_mw: MW, telemetry_mw: Sequence[MW]) -> list[MW]:
    """III.3.2.1.1(c): the hour's telemetry scaled to its revenue reading, or a flat hour if they are far apart."""
    count = len(telemetry_mw)
    total = sum(telemetry_mw, ZERO)
    gap = abs(total - revenue_mw * count)
    far_apart = gap > _FLAT_ABOVE_SHARE * abs(revenue_mw) * count and gap > _FLAT_ABOVE_MW * count
    # Telemetry that is zero, or that cancels out, has no shape to scale.
    if far_apart or abs(total) <= _CANCELLED_SHARE * max(map(abs, telemetry_mw)):
        return [revenue_mw] * count
    return [mw * revenue_mw * count / total for mw in telemetry_mw]


def metered_quantity(sheet: Sheet, resource: str, day: Day) -> Series[Decimal]:
    """MW by five-minute interval: five-minute revenue data, or else the hourly reading, or else telemetry."""
    book, wanted = MeterRead.shelf.book(resource, day), Wanted(MeterRead, resource)
    reads = sheet.series(MeterRead, book)
    telemetry, hourly = reads.get((resource, "telemetry", 5)), reads.get((resource, "revenue", 60))
    if hourly and telemetry:
        hourly = sheet.get(_profiled, book, wanted, INTERVAL).of(hourly, telemetry)
    layers = [(reads.get((resource, "revenue", 5)), True), (hourly, True), (telemetry, False)]
    layers.append((reads.get((resource, "telemetry", 60)), False))
    return with_doubts(sheet, resource, day, sheet.get(layered, book, wanted, INTERVAL).of(layers, shaped=hourly))


class _Profiled(Derived[Decimal]):
    """Hourly revenue readings in the shape of the telemetry.

    An hour with only some of its telemetry is flat, and provisional, since the rest would change its shape.
    """

    __slots__ = ("_hourly", "_telemetry")

    def of(self, hourly: Series[Decimal], telemetry: Series[Decimal]) -> "_Profiled":
        self._hourly, self._telemetry = hourly, telemetry
        for hour in self._cleared_where_changed((hourly, telemetry), HOUR):
            if hour not in hourly.values:
                continue
            intervals, revenue_mw = intervals_of(hour), hourly.values[hour]
            shape = [mw for mw in map(telemetry.values.get, intervals) if mw is not None]
            whole = len(shape) == len(intervals)
            if whole:
                self.values.update(zip(intervals, profiled_hour(revenue_mw, shape), strict=True))
            else:
                self.values.update(dict.fromkeys(intervals, revenue_mw))
                self.provisional.update(intervals if shape else ())
            if hour in hourly.conflicts or (whole and any(at in intervals for at in telemetry.conflicts)):
                self.conflicts.update(intervals)
        return self

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        yield from self._hourly.facts(hour_of(at))
        for interval in intervals_of(hour_of(at)):
            yield from self._telemetry.facts(interval)


_profiled = while_equal(_Profiled)
