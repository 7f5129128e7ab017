"""A resource's output against its instructions, hour by hour."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, hour_of, intervals_of
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.fields import Market
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.parameters import switch
from tallywatt.tariff.market.schedule import laid_out
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.intervals import NORMAL
from tallywatt.tariff.ncpc.resource_day import ResourceDay
from tallywatt.tariff.ncpc_charges.deviations import Hour
from tallywatt.tariff.ncpc_charges.following import Tolerance, follows_dispatch, follows_do_not_exceed
from tallywatt.tariff.ncpc_charges.parameters import tolerance

T = TypeVar("T")


class Operation:
    """Gathers what it is asked about, and `evidence` then cites exactly that."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.day = sheet.get(ResourceDay)
        self.asset = self.day.asset
        self._schedule = laid_out(sheet)
        self.pieces = self._schedule.pieces(sheet.day)
        self.meter = self.asset.meter(sheet.day)
        self.dispatch = self.asset.dispatch(sheet.day)
        self._readings, self._instructions = self.meter.by_hour(), self.dispatch.by_hour()
        self.cleared = self.asset.cleared(sheet.day)
        self._evidence = Evidence(self.asset.evidence, self._schedule.evidence)
        self._offered: dict[Market, list[Instant]] = {"day_ahead": [], "real_time": []}
        self._used: list[Instant] = []
        self._unmetered: list[Instant] = []
        self._uninstructed: list[Instant] = []

    def cleared_mw(self, hour: Instant) -> MW:
        award = self.cleared.values.get(hour)
        return award.mw if award else ZERO

    def self_scheduled_hours(self) -> set[Instant]:
        """By a commitment or an offer of either market. One of the day-ahead market counts where it cleared."""
        day = self._sheet.day
        marked = {market: set(self._schedule.self_scheduled_hours(market, day)) for market in self._offered}
        for one in self._sheet.get(Orders).issued(day):
            if one.self_scheduled:
                marked[one.market].update(hour for hour in day.hours if one.start <= hour < one.end)
        cleared = {hour for hour, award in self.cleared.values.items() if award.mw}
        hours = cleared & (marked["day_ahead"] | marked["real_time"])
        for piece in self.pieces:
            span = range(hour_of(piece.start), piece.end, HOUR)
            hours.update(span if piece.commitment.self_scheduled else marked["real_time"].intersection(span))
        return hours

    def was_ordered_to_stop(self) -> bool:
        """At any time of the day."""
        day = self._sheet.day
        cancelled = any(one.cancelled_at for one in self._sheet.get(Orders).issued(day))
        return cancelled or any(posturing.offline for posturing in self._schedule.posturings(day))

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

    def summary(self, hour: Instant, metered: Sequence[MW], desired: Sequence[MW]) -> Hour:
        """Not following, until `following` shows otherwise."""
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
        evidence, resource = Evidence(self._evidence), self.asset.resource
        evidence.legacy_note(f"meter_read of {resource}", self.meter, self._used)
        evidence.legacy_need(f"meter_read of {resource}", self.meter, self._unmetered)
        evidence.legacy_note(f"dispatch_instructed of {resource}", self.dispatch, self._used)
        evidence.legacy_need(f"dispatch_instructed of {resource}", self.dispatch, self._uninstructed)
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
        return tolerance(self._sheet, self._sheet.day, self._evidence)

    def _on_line(self, at: Instant) -> bool:
        return any(piece.start <= at < piece.end for piece in self.pieces) and not self.day.unavailable(at)

    def _expected(self, at: Instant) -> bool:
        instruction = self.dispatch.values.get(at)
        return (instruction is not None and instruction.mw > 0) or self._on_line(at)


@while_equal
def _whole(values: Sequence[T | None]) -> list[T] | None:
    known = [value for value in values if value is not None]
    return known if len(known) == len(values) else None


@while_equal
def _whole_desired(instructions: Sequence[Dispatch | None]) -> list[MW] | None:
    return _whole([one.mw if one else None for one in instructions])


@while_equal
def _summary(metered: Sequence[MW], cleared: MW, desired: Sequence[MW]) -> Hour:
    return Hour(mean(metered), cleared, mean(desired), following=False)


def mean(mw: Sequence[MW]) -> Decimal:
    return sum(mw, ZERO) / INTERVALS_PER_HOUR
