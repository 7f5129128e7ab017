"""A resource's day in real time: each hour's inputs gathered and settled."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, Price
from tallywatt.engine.reuse import kept, while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Instant, hour_of, intervals_of, runs
from tallywatt.events.catalog.instructions import ReserveDesignated
from tallywatt.events.facts import Series
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.dispatched import orders_to_run
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.prices import reserve_prices
from tallywatt.tariff.market.schedule import Schedule, laid_out
from tallywatt.tariff.ncpc.conditions import DayConditions, rapid_response_flags
from tallywatt.tariff.ncpc.hours import Hours, until
from tallywatt.tariff.ncpc.intervals import Interval, IntervalLine, SettledHour
from tallywatt.tariff.ncpc.stances import Stances

_ONLINE, _SETTLED = attrgetter("online"), attrgetter("intervals")
_UNFLAGGED = (False,) * INTERVALS_PER_HOUR


class RealTime:
    """It covers only intervals that have ended."""

    def __init__(self, sheet: Sheet) -> None:
        asset = self._asset = sheet.get(Asset)
        planned = self._planned = sheet.get(Stances)
        self._conditions = sheet.get(DayConditions)
        self.rapid_response, flags = sheet.get(rapid_response_flags, asset.day)
        self.evidence = Evidence(planned.evidence, self._conditions.evidence, flags, laid_out(sheet).evidence)
        self.rules, self.runs, self.lacks_commitment = planned.rules, planned.runs, planned.lacks_commitment
        self.committed_hours = planned.by_hour.keys()  # Those still to come included.
        due = self.due = asset.due_until(asset.day.end)
        if planned.end > due or (planned.always_on_line and planned.by_hour and due < asset.day.end):
            self.evidence.mark_provisional()
        last = hour_of(due)
        self.stances = {hour: each for hour, each in planned.by_hour.items() if hour < last}
        if begun := until(planned.by_hour.get(last, ()), due):
            self.stances[last] = begun
        self.hours: dict[Instant, SettledHour] = {}
        # The few hours with a five-minute credit, or with an input that only some credits need.
        self.notable: dict[Instant, SettledHour] = {}
        if self.stances:
            self._settle()

    @cached_property
    def intervals(self) -> dict[Instant, Interval]:
        return {at: interval for settled in self.hours.values() for at, interval in settled.intervals.items()}

    def evidence_for(self, *lines: IntervalLine) -> Evidence:
        """What the amounts of these five-minute credits rest on."""
        asset, evidence = self._asset, Evidence(self.evidence)
        hours = self.notable.values()
        if slots := {at for hour in hours for line in lines for at in hour.needs_instruction.get(line, ())}:
            evidence.legacy_need(f"dispatch_instructed of {asset.resource}", asset.dispatch(asset.day), slots)
        if lines != ("dispatch",):
            for name, designated, prices in self._reserves:
                evidence.legacy_note(
                    f"reserve_designated of {asset.resource}", designated, _Slots(self.hours, _SETTLED)
                )
                priced = [at for hour in hours for at in hour.needs_reserve_price if designated.values.get(at)]
                evidence.legacy_need(name, prices, priced)
        return evidence

    @cached_property
    def unexplained(self) -> list[range]:
        """Stretches of dispatch that neither touch a commitment nor have another cause: one is probably missing."""
        asset, sheet = self._asset, self._asset.sheet
        offers, orders, schedule = sheet.get(OfferBook), sheet.get(Orders), sheet.get(Schedule)
        instructions, outside = asset.dispatch(asset.day).by_hour(), []
        for hour in range(asset.day.start, self.due, HOUR):
            settled = self.hours.get(hour)
            known = settled.intervals if settled else ()
            if len(known) < INTERVALS_PER_HOUR and sheet.get(orders_to_run, hour, instructions[hour]):
                outside += [
                    at
                    for at, one in zip(intervals_of(hour), instructions[hour], strict=True)
                    if at not in known and at < self.due and one and one.mw > 0 and offers.real_time(hour)
                ]
        if self.lacks_commitment:
            outside.extend(self.intervals)
        ramping_now = self.due if self.runs and self.due < asset.day.end else None
        return [
            span
            for span in runs((at for at in outside if not self._conditions.at(at).postured), INTERVAL)
            if span.stop != ramping_now
            and not any(
                schedule.piece_at(at) or orders.issued_for(at)
                for at in range(span.start - INTERVAL, span.stop + INTERVAL, INTERVAL)
            )
        ]

    def _settle(self) -> None:
        asset, day = self._asset, self._asset.day
        meter, prices, dispatch = asset.meter(day), asset.real_time_prices(day), asset.dispatch(day)
        metered, priced, instructed = meter.by_hour(), prices.by_hour(), dispatch.by_hour()
        reserves = [(designated.by_hour(), posted.by_hour()) for _, designated, posted in self._reserves]
        conditions, hours, settle = (
            self._conditions.by_hour,
            self.hours,
            asset.sheet.get(while_equal(Hours), (), self.rules).settle,
        )
        ramps, previous_mw, expected_mw = self._planned.ramps_from < self.due, None, None
        unknown: list[Instant] = []
        for hour, stances in self.stances.items():
            if ramps:
                previous_mw = metered[hour - HOUR][-1] if hour > day.start else asset.metered_mw(hour - INTERVAL)
                before = hours.get(hour - HOUR)
                expected_mw = before.expected_mw if before and hour - INTERVAL in before.intervals else None
            held = [(mw[hour], posted[hour]) for mw, posted in reserves] if reserves else ()
            readings = (
                metered[hour],
                priced[hour],
                instructed[hour],
                self.rapid_response.get(hour, _UNFLAGGED),
                held,
                conditions.get(hour),
                previous_mw,
                expected_mw,
            )
            settled = hours[hour] = settle(hour, stances, readings)
            if settled.rates or settled.needs_instruction or settled.needs_reserve_price:
                self.notable[hour] = settled
            unknown += settled.unknown
        online = _Slots(hours, _ONLINE)
        for name, series in (f"meter_read of {asset.resource}", meter), (asset.price_name("real-time"), prices):
            self.evidence.legacy_lack(name, series, unknown)
            self.evidence.legacy_note(name, series, online)
        self.evidence.legacy_note(f"dispatch_instructed of {asset.resource}", dispatch, online)
        begun = bisect_left(self._planned.offer_hours, (self.due,))
        self.evidence.include(asset.sheet.get(_offers_needed, begun))

    @cached_property
    def _reserves(self) -> list[tuple[str, Series[MW], Series[Price]]]:
        """Each designated product, with the name and the series of its prices."""
        asset = self._asset
        designated = asset.sheet.series(ReserveDesignated, asset.book(asset.day))
        if not designated or asset.registration is None:
            return []
        zone = asset.registration.reserve_zone or asset.registration.location
        return [
            (
                f"reserve_price_posted at {zone}" + (f" for {key[1]}" if key[1] else ""),
                designated[key],
                asset.sheet.get(reserve_prices, zone, key[1], asset.day),
            )
            for key in (sorted(designated, key=str) if len(designated) > 1 else designated)
        ]


@kept()
def _offers_needed(sheet: Sheet, count: int) -> Evidence:
    """Of the first so many entries in `Stances.offer_hours`."""
    evidence, hours = Evidence(), {hour for _, hour in sheet.get(Stances).offer_hours[:count]}
    sheet.get(OfferBook).need(evidence, "real_time", sorted(hours))
    return evidence


class _Slots(Collection[Instant]):
    """Some intervals of each settled hour, without the cost of listing them."""

    def __init__(
        self, hours: Mapping[Instant, SettledHour], pick: Callable[[SettledHour], Collection[Instant]]
    ) -> None:
        self._hours, self._pick = hours, pick

    def __iter__(self) -> Iterator[Instant]:
        return chain.from_iterable(map(self._pick, self._hours.values()))

    def __len__(self) -> int:
        return sum(len(self._pick(settled)) for settled in self._hours.values())

    def __contains__(self, at: Any) -> bool:
        settled = self._hours.get(hour_of(at))
        return settled is not None and at in self._pick(settled)
