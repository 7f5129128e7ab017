"""A resource's day in real time: each hour's inputs gathered and settled."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Instant, hour_of, instant, runs
from tallywatt.events.catalog.instructions import ReserveDesignated
from tallywatt.events.catalog.operations import ResourceStarted
from tallywatt.events.catalog.pricing import ReservePricePosted
from tallywatt.events.facts import Series
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.inputs import parameters
from tallywatt.settlement.inputs.layers import Layered
from tallywatt.settlement.ncpc.asset import Asset
from tallywatt.settlement.ncpc.conditions import DayConditions
from tallywatt.settlement.ncpc.intervals import (
    Interval,
    IntervalLine,
    Readings,
    Rules,
    SettledHour,
    Stance,
    settle_hour,
)
from tallywatt.settlement.ncpc.offers import OfferBook
from tallywatt.settlement.ncpc.orders import Orders
from tallywatt.settlement.ncpc.runs import Run, offers_in_run
from tallywatt.settlement.ncpc.schedule import Schedule, release_of
from tallywatt.settlement.sheet import Sheet
from tallywatt.tariff.money import MW, Price
from tallywatt.tariff.ncpc import designations, effective_offer
from tallywatt.tariff.ncpc.effective_offer import Offers


class RealTime:
    """Ask for it with `sheet.shared(RealTime)`. It covers only intervals that have ended."""

    def __init__(self, sheet: Sheet) -> None:
        asset = self._asset = sheet.shared(Asset)
        self._offers = sheet.shared(OfferBook)
        self._orders = sheet.shared(Orders)
        self._schedule = sheet.shared(Schedule)
        self._conditions = sheet.shared(DayConditions)
        self.evidence = Evidence(asset.evidence, self._schedule.evidence, self._conditions.evidence)
        self.rules = Rules(
            asset.kind,
            asset.floor,
            asset.losses,
            asset.registration is None or asset.registration.dispatchable,
            parameters.switch(sheet, "ncpc.lost_opportunity_to_the_letter", asset.day, self.evidence),
        )
        self.runs: Sequence[Run] = self._schedule.runs if designations.earns_commitment_credit(asset.kind) else ()
        self.due = asset.due_until(asset.day.end)
        self.stances: dict[Instant, list[Stance]] = {}
        self.hours: dict[Instant, SettledHour] = {}
        self.intervals: dict[Instant, Interval] = {}
        self._offer_hours: set[Instant] = set()
        # Dispatch with no commitment in sight may still earn a dispatch credit, but not a sure one.
        self.lacks_commitment = False
        self.committed_hours: set[Instant] = set()  # Those still to come included.
        for stance in self._stances():
            self.committed_hours.add(hour_of(stance.start))
            if stance.end > self.due:
                self.evidence.mark_provisional()
                stance = stance._replace(end=self.due)
            if stance.start < stance.end:
                self.stances.setdefault(hour_of(stance.start), []).append(stance)
        if self.stances:
            self._settle()

    def evidence_for(self, *lines: IntervalLine) -> Evidence:
        """What the amounts of these five-minute credits rest on."""
        asset, evidence = self._asset, Evidence(self.evidence)
        hours = self.hours.values()
        slots = {at for hour in hours for line in lines for at in hour.needs_instruction.get(line, ())}
        evidence.need(f"dispatch_instructed of {asset.resource}", asset.dispatch(asset.day), slots)
        if lines != ("dispatch",):
            priced = [at for hour in hours for at in hour.needs_reserve_price]
            for name, designated, prices in self._reserves:
                evidence.note(f"reserve_designated of {asset.resource}", designated, list(self.intervals))
                evidence.need(name, prices, [at for at in priced if designated.values.get(at)])
        return evidence

    @cached_property
    def unexplained(self) -> list[range]:
        """Stretches of dispatch that neither touch a commitment nor have another cause: one is probably missing."""
        asset, schedule = self._asset, self._schedule
        instructions = asset.dispatch(asset.day).values
        outside = [
            at
            for at in instructions.keys() - self.intervals.keys()
            if at < self.due and instructions[at].mw > 0 and self._offers.real_time(at)
        ]
        if self.lacks_commitment:
            outside.extend(self.intervals)
        ramping_now = self.due if self.runs and self.due < asset.day.end else None
        return [
            span
            for span in runs((at for at in outside if not self._conditions.at(at).postured), INTERVAL)
            if span.stop != ramping_now
            and not any(
                schedule.piece_at(at) or self._orders.issued_for(at)
                for at in range(span.start - INTERVAL, span.stop + INTERVAL, INTERVAL)
            )
        ]

    def _stances(self) -> Iterator[Stance]:
        asset = self._asset
        for run in self.runs:
            yield from self._committed(run)
        instructions = asset.dispatch(asset.day).values
        if not designations.earns_commitment_credit(asset.kind):
            yield from self._uncommitted(list(instructions), online=True)
        elif instructions and not self.runs and not any(map(self._orders.issued, map(asset.day.plus, (-1, 0, 1)))):
            dispatched = [at for at, one in instructions.items() if one.mw > 0 and self._offers.real_time(at)]
            self.lacks_commitment = not all(self._conditions.at(at).postured for at in dispatched)
            yield from self._uncommitted(dispatched, online=False)
        elif asset.consumes:
            postured = [at for at in instructions if self._conditions.at(at).postured]
            yield from self._uncommitted([at for at in postured if not self._schedule.piece_at(at)], online=False)

    def _committed(self, run: Run) -> Iterator[Stance]:
        asset, day = self._asset, self._asset.day
        offers, sources = offers_in_run(self._offers, "real_time", run, day)
        self._offer_hours.update(hour for hour in sources if max(hour, run.start) < self.due)
        if self._reports:
            offers = {hour: self._with_early_release(each, hour) for hour, each in offers.items()}
        awards = {hour: award.reasons for hour, award in asset.cleared(day).values.items() if award.mw}
        named = [one for one in self._orders.issued(day) if one.market == "day_ahead" and not one.cancelled_at]
        day_ahead = {*awards, *(hour for one in named for hour in offers if hour_of(one.start) <= hour < one.end)}
        self_scheduled = self._schedule.self_scheduled_hours("real_time", day)
        for start, end, commitment in run.on(day):
            if commitment.aborted_release is not None:
                continue
            covered = designations.day_ahead_covers_minimum(asset.designation(start))
            reasons = commitment.reasons if commitment.name else ()
            for hour in range(hour_of(start), end, HOUR):
                yield Stance(
                    max(hour, start),
                    min(hour + HOUR, end),
                    offers[hour],
                    commitment.decided,
                    commitment.end,
                    True,
                    covered and hour in day_ahead,
                    commitment.self_scheduled or hour in self_scheduled,
                    reasons or awards.get(hour, ()),
                )

    def _with_early_release(self, offers: Offers, hour: Instant) -> Offers:
        """III.F.1(a)(vi): before the scheduled start, the lesser of the hour's own offer and the scheduled hour's."""
        for report in self._reports:
            scheduled = instant(report.scheduled_at)
            if hour_of(release_of(report)) <= hour < hour_of(scheduled):
                planned = self._offers.in_place("real_time", scheduled)
                if planned:
                    self._offer_hours.add(hour_of(scheduled))
                    return tuple(effective_offer.lesser(offer, planned) for offer in offers) or (planned,)
        return offers

    @cached_property
    def _reports(self) -> Sequence[ResourceStarted]:
        return self._orders.reports(self._asset.day)

    def _uncommitted(self, intervals: list[Instant], online: bool) -> Iterator[Stance]:
        if online and self.due < self._asset.day.end and intervals:
            self.evidence.mark_provisional()
        for span in runs(intervals, INTERVAL):
            for hour in range(hour_of(span.start), span.stop, HOUR):
                start, end = max(hour, span.start), min(hour + HOUR, span.stop)
                if start < self.due:
                    self._offer_hours.add(hour)
                yield Stance(start, end, self._offers.real_time(hour), None, hour + HOUR, online)

    def _settle(self) -> None:
        asset, day = self._asset, self._asset.day
        meter, prices, dispatch = asset.meter(day), asset.real_time_prices(day), asset.dispatch(day)
        columns: list[Series[Any]] = [
            meter,
            prices,
            dispatch,
            *(series for _, *both in self._reserves for series in both),
        ]
        slots = range(min(self.stances), max(self.stances) + HOUR, INTERVAL)
        metered, priced, instructed, *reserves = (list(map(series.values.get, slots)) for series in columns)
        ramps = any(
            offer.terms.ramp_mw_per_minute for each in self.stances.values() for one in each for offer in one.offers
        )
        online: list[Instant] = []
        for hour, stances in sorted(self.stances.items()):
            first = (hour - slots.start) // INTERVAL
            own = slice(first, first + INTERVALS_PER_HOUR)
            before = self.hours.get(hour - HOUR) if ramps else None
            readings = Readings(
                metered[own],
                priced[own],
                instructed[own],
                [(mw[own], posted[own]) for mw, posted in zip(reserves[::2], reserves[1::2], strict=True)]
                if reserves
                else (),
                self._conditions.by_hour.get(hour, {}),
                asset.metered_mw(hour - INTERVAL) if ramps else None,
                before.expected_mw if before and hour - INTERVAL in before.intervals else None,
            )
            settled = self.hours[hour] = asset.sheet.remembered(hour, settle_hour, hour, self.rules, stances, readings)
            self.intervals.update(settled.intervals)
            online += settled.online
        self.evidence.need(f"meter_read of {asset.resource}", meter, online)
        self.evidence.need(asset.price_name("real-time"), prices, online)
        self.evidence.note(f"dispatch_instructed of {asset.resource}", dispatch, online)
        self._offers.need(self.evidence, "real_time", sorted(self._offer_hours))

    @cached_property
    def _reserves(self) -> list[tuple[str, Series[MW], Series[Price]]]:
        """Each designated product, with the name and the series of its prices."""
        asset = self._asset
        designated = asset.sheet.series(ReserveDesignated, asset.book(asset.day))
        if not designated or asset.registration is None:
            return []
        zone = asset.registration.reserve_zone or asset.registration.location
        posted = asset.sheet.series(ReservePricePosted, ("location", zone, asset.day.name))
        return [
            (
                f"reserve_price_posted at {zone}" + (f" for {key[1]}" if key[1] else ""),
                designated[key],
                Layered(
                    INTERVAL, [(posted.get((zone, key[1], each)), each == "final") for each in ("final", "preliminary")]
                ),
            )
            for key in sorted(designated, key=str)
        ]
