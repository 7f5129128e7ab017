"""A resource's output against its instructions, hour by hour: Following Dispatch Instructions, III.F.1(i)."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, MWh
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, hour_of, intervals_of
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.fields import Market
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.parameters import switch
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.market.self_schedules import self_scheduled_hours
from tallywatt.tariff.ncpc.conditions import NORMAL, DayConditions
from tallywatt.tariff.ncpc.resource_day import ResourceDay
from tallywatt.tariff.ncpc_charges.parameters import numbers


class OperatedHour(NamedTuple):
    """One resource's hour. The Desired Dispatch Point is the hour's average."""

    metered: MWh
    cleared: MWh
    desired: MWh
    following: bool


class Tolerance(NamedTuple):
    large_above_mw: MW
    large_share: Decimal
    small_mw: MW


def follows_dispatch(intervals: Iterable[tuple[MW, MW]], maximum_mw: MW, tolerance: Tolerance) -> bool:
    """III.F.1(i)(i): whether each (actual, Desired Dispatch Point) of an hour is within the band for its size."""
    if maximum_mw > tolerance.large_above_mw:
        return all(abs(actual - desired) <= tolerance.large_share * abs(desired) for actual, desired in intervals)
    return all(abs(actual - desired) <= tolerance.small_mw for actual, desired in intervals)


def follows_do_not_exceed(intervals: Iterable[tuple[MW, MW]]) -> bool:
    """III.F.1(i)(ii): whether each (actual, Do Not Exceed Dispatch Point) of an hour is at or below the point."""
    return all(actual <= limit for actual, limit in intervals)


class HourlyOperation:
    """Remembers which readings and offers it was asked about, so that `evidence` cites those and no others."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.day = sheet.get(ResourceDay)
        self.asset = self.day.asset
        self._schedule = sheet.get(Schedule)
        self.pieces = self._schedule.pieces
        self.meter = readings.meter(sheet, sheet.day)
        self.dispatch = readings.dispatch(sheet, sheet.day)
        self._readings, self._instructions = self.meter.by_hour(), self.dispatch.by_hour()
        self.cleared = readings.cleared(sheet, sheet.day)
        self._evidence = Evidence(self.asset.evidence, self._schedule.evidence)
        self._offered: dict[Market, list[Instant]] = {"day_ahead": [], "real_time": []}
        self._used: list[Instant] = []
        self._unmetered: list[Instant] = []
        self._uninstructed: list[Instant] = []

    def cleared_mw(self, hour: Instant) -> MW:
        award = self.cleared.values.get(hour)
        return award.mw if award else ZERO

    def self_scheduled_hours(self) -> set[Instant]:
        """Self-Scheduled by a commitment or an offer. A day-ahead Self-Schedule counts only where it cleared."""
        day = self._sheet.day
        marked = {
            market: set(self_scheduled_hours(self._sheet, market, day, self._evidence)) for market in self._offered
        }
        for one in self._sheet.get(Orders, day).issued:
            if one.self_scheduled:
                marked[one.market].update(hour for hour in day.hours if one.start <= hour < one.end)
        cleared = {hour for hour, award in self.cleared.values.items() if award.mw}
        hours = cleared & (marked["day_ahead"] | marked["real_time"])
        for piece in self.pieces:
            span = range(hour_of(piece.start), piece.end, HOUR)
            hours.update(span if piece.commitment.self_scheduled else marked["real_time"].intersection(span))
        return hours

    def was_ordered_to_stop(self) -> bool:
        """Whether the ISO cancelled a commitment, or Postured the resource offline, at any time of the day."""
        day = self._sheet.day
        cancelled = any(one.cancelled_at for one in self._sheet.get(Orders, day).issued)
        return cancelled or any(posturing.offline for posturing in self._schedule.posturings)

    def metered(self, hour: Instant, always_on: bool = False) -> Sequence[MW] | None:
        """None if a reading is missing. A resource that nothing expects to run needs none, and is taken to be off."""
        intervals = intervals_of(hour)
        self._used += intervals
        if whole := self._sheet.get(_whole, hour, self._readings[hour]):
            return whole
        values = self.meter.values
        absent = [at for at in intervals if at not in values and (always_on or self._expected(at))]
        self._unmetered += absent
        return None if absent else [values.get(at, ZERO) for at in intervals]

    def desired(self, hour: Instant, default_mw: MW | None = None) -> Sequence[MW] | None:
        """None if an instruction is missing. With no default, only a resource that is not committed needs none."""
        if whole := self._sheet.get(_whole_desired, hour, self._instructions[hour]):
            return whole
        intervals, values = intervals_of(hour), self.dispatch.values
        absent = [at for at in intervals if at not in values and default_mw is None and self._on_line(at)]
        self._uninstructed += absent
        return None if absent else [values[at].mw if at in values else default_mw or ZERO for at in intervals]

    def summary(self, hour: Instant, metered: Sequence[MW], desired: Sequence[MW]) -> OperatedHour:
        """The hour's averages. It counts as not following dispatch until the caller has asked `following`."""
        return self._sheet.get(_summary, hour, metered, self.cleared_mw(hour), desired)

    def following(self, hour: Instant, metered: Sequence[MW], desired: Sequence[MW]) -> bool | None:
        """III.F.1(i). None if the offer, which gives the resource's size, is missing."""
        conditions = self._conditions.by_hour.get(hour, {})
        pairs = zip(intervals_of(hour), metered, desired, strict=True)
        instructed = [(actual, point) for at, actual, point in pairs if not conditions.get(at, NORMAL).regulating]
        if self.asset.kind == "dne_generator":
            return follows_do_not_exceed(instructed)
        offer = self.offer("real_time", hour)
        if offer is None:
            return None
        return follows_dispatch(instructed, offer.eco_max_mw, self._tolerance)

    @cached_property
    def spares_following(self) -> bool:
        return switch(self._sheet, "ncpc_charge.spare_following_self_schedules", self._sheet.day, self._evidence)

    def offer(self, market: Market, hour: Instant) -> OfferSubmitted | None:
        self._offered[market].append(hour)
        return self.day.offer(market, hour)

    def unavailable(self, hour: Instant) -> bool:
        # Availability can change within an hour only by a trip or a re-offer.
        steady = hour not in self._conditions.by_hour and len(self._sheet.get(OfferBook).real_time(hour)) <= 1
        return any(map(self.day.unavailable, (hour,) if steady else intervals_of(hour)))

    def evidence(self) -> Evidence:
        evidence = Evidence(self._evidence)
        for series, absent in ((self.meter, self._unmetered), (self.dispatch, self._uninstructed)):
            evidence.note(series, self._used)
            evidence.need(series, absent)
        for market, hours in self._offered.items():
            if hours:
                self._sheet.get(OfferBook).need(evidence, market, sorted(set(hours)))
        return evidence

    @cached_property
    def _conditions(self) -> DayConditions:
        conditions = self._sheet.get(DayConditions)
        self._evidence.include(conditions.evidence)
        return conditions

    @cached_property
    def _tolerance(self) -> Tolerance:
        return Tolerance(*numbers(self._sheet, self._evidence, "following", "large_above", "large_share", "small_band"))

    def _on_line(self, at: Instant) -> bool:
        return any(piece.start <= at < piece.end for piece in self.pieces) and not self.day.unavailable(at)

    def _expected(self, at: Instant) -> bool:
        instruction = self.dispatch.values.get(at)
        return (instruction is not None and instruction.mw > 0) or self._on_line(at)


@while_equal
def _whole(values: Sequence[MW | None]) -> list[MW] | None:
    known = [value for value in values if value is not None]
    return known if len(known) == len(values) else None


@while_equal
def _whole_desired(instructions: Sequence[Dispatch | None]) -> list[MW] | None:
    return [one.mw for one in instructions if one] if all(instructions) else None


@while_equal
def _summary(metered: Sequence[MW], cleared: MW, desired: Sequence[MW]) -> OperatedHour:
    return OperatedHour(mean(metered), cleared, mean(desired), following=False)


def mean(mw: Sequence[MW]) -> Decimal:
    return sum(mw, ZERO) / INTERVALS_PER_HOUR
