"""A resource's day in real time: the inputs of its intervals, gathered, with their evidence."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, Price
from tallywatt.engine.reuse import kept, while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Instant, describe, intervals_of, runs
from tallywatt.events.catalog.instructions import ReserveDesignated
from tallywatt.events.facts import Series
from tallywatt.tariff.market import orders, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.dispatched import orders_to_run
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.prices import reserve_prices
from tallywatt.tariff.market.schedule import piece_at
from tallywatt.tariff.ncpc.conditions import Conditions, DayConditions, rapid_response_flags
from tallywatt.tariff.ncpc.intervals import Doubt, HourInputs, Intervals
from tallywatt.tariff.ncpc.stances import Stance, Stances

_intervals = while_equal(Intervals)

_ASSUMED = {
    "stopped": "{resource} had an instruction of zero and no output in {when}. It counts as off line, not tripped.",
    "no_output": "{resource} had no output in {when}. With no resource_tripped, it is taken as on line.",
    "below_minimum": "{resource} was dispatched below its minimum in an emergency in {when}. Its offer has no"
    " emergency_min_mw, so the usual minimum is used.",
}


class RealTime:
    """It covers only intervals that have ended."""

    def __init__(self, sheet: Sheet) -> None:
        day, conditions = sheet.day, sheet.get(DayConditions)
        planned = self.planned = sheet.get(Stances)
        self.rapid_response, flags = sheet.get(rapid_response_flags, day)
        self.evidence = Evidence(planned.evidence, conditions.evidence, flags)
        due = self.due = readings.ended_until(sheet, day.end)
        if planned.end > due or (planned.always_on_line and planned.by_hour and due < day.end):
            self.evidence.mark_provisional()
        self.stances: dict[Instant, Sequence[Stance | None]] = {
            hour: each if hour + HOUR <= due else begun
            for hour, each in planned.by_hour.items()
            if hour + HOUR <= due or (hour < due and any(begun := each[: (due - hour) // INTERVAL]))
        }
        self.dispatch = readings.dispatch(sheet, day)
        self.reserves = _reserves(sheet) if self.stances else []
        self.intervals = sheet.get(_intervals, (), planned.traits)
        for hour in self.intervals.hours.keys() - self.stances.keys():
            self.intervals.update(hour, HourInputs(()))
        if self.stances:
            self._gather(sheet, conditions.by_hour)
            self.evidence.include(sheet.get(_offers_needed, bisect_left(planned.offer_hours, (due,))))

    def _gather(self, sheet: Sheet, conditions: Mapping[Instant, Mapping[Instant, Conditions]]) -> None:
        day, intervals, flagged = sheet.day, self.intervals, self.rapid_response
        meter, prices = readings.meter(sheet, day), readings.real_time_prices(sheet, day)
        metered, priced, instructed = meter.by_hour(), prices.by_hour(), self.dispatch.by_hour()
        reserves = [(designated.by_hour(), posted.by_hour()) for designated, posted in self.reserves]
        ramps, previous_mw, expected_mw = self.planned.ramps_from < self.due, None, None
        first = instructed[day.start][0] if day.start in self.stances else None
        ran_before_midnight = bool(
            first and not first.mw and (readings.metered_mw(sheet, day.start - INTERVAL) or 0) > 0
        )
        for hour, stances in self.stances.items():
            if ramps:
                before = intervals.values.get(hour - INTERVAL)
                previous_mw = (
                    metered[hour - HOUR][-1] if hour > day.start else readings.metered_mw(sheet, hour - INTERVAL)
                )
                expected_mw = before.point.expected_mw if before else None
            inputs = HourInputs(
                stances=stances,
                meter=metered[hour],
                prices=priced[hour],
                dispatch=instructed[hour],
                rapid_response_pricing=flagged.get(hour, ()),
                reserves=[(mw[hour], posted[hour]) for mw, posted in reserves] if reserves else (),
                conditions=conditions.get(hour),
                previous_mw=previous_mw,
                expected_mw=expected_mw,
                was_on_line=hour - INTERVAL in intervals.values if hour > day.start else ran_before_midnight,
            )
            if hour not in intervals.hours or intervals.hours[hour] != inputs:
                intervals.update(hour, inputs)
        for series in meter, prices:
            self.evidence.lack(series, intervals.unknown)
            self.evidence.note(series, intervals.untripped)
        self.evidence.note(self.dispatch, intervals.untripped)
        if intervals.doubts:
            _tell_doubts(sheet.unit.subject, intervals.doubts, self.evidence)


def _tell_doubts(resource: str, doubts: Mapping[Instant, Doubt], evidence: Evidence) -> None:
    for doubt in set(doubts.values()):
        spans = runs([at for at, each in doubts.items() if each == doubt], INTERVAL)
        when = describe(spans[0].start, spans[0].stop) + (" and later" if spans[1:] else "")
        evidence.notice(_ASSUMED[doubt].format(resource=resource, when=when))


def unexplained_dispatch(sheet: Sheet, evidence: Evidence) -> list[range]:
    """Stretches of dispatch that neither touch a commitment nor have another cause: one is probably missing."""
    real_time, book, day = sheet.get(RealTime), sheet.get(OfferBook), sheet.day
    intervals, due, outside = real_time.intervals, real_time.due, []
    instructions, on_line = real_time.dispatch.by_hour(), intervals.by_hour()
    for hour in range(day.start, due, HOUR):
        if not all(on_line[hour]) and sheet.get(orders_to_run, hour, instructions[hour]):
            outside += [
                at
                for at, known, one in zip(intervals_of(hour), on_line[hour], instructions[hour], strict=True)
                if not (known or at in intervals.offline) and at < due and one and one.mw > 0 and book.real_time(hour)
            ]
    if real_time.planned.lacks_commitment:
        outside += [*intervals.values, *intervals.offline]
    ramping_now = due if real_time.planned.runs and due < day.end else None
    return [
        span
        for span in runs((at for at in outside if not sheet.get(DayConditions).at(at).postured), INTERVAL)
        if span.stop != ramping_now and not _touches_commitment(sheet, span, evidence)
    ]


def _touches_commitment(sheet: Sheet, span: range, evidence: Evidence) -> bool:
    for at in range(span.start - INTERVAL, span.stop + INTERVAL, INTERVAL):
        piece = piece_at(sheet, at, evidence)
        # An implicit commitment passes one midnight only, so yesterday's explains no more than a shutdown.
        lapsed = piece and piece.commitment.implicit and at < sheet.day.start and len(span) > INTERVALS_PER_HOUR
        if (piece and not lapsed) or orders.issued_for(sheet, at, evidence):
            return True
    return False


def _reserves(sheet: Sheet) -> list[tuple[Series[MW], Series[Price]]]:
    """Each designated product, with its prices."""
    designated = sheet.series(ReserveDesignated, readings.book(sheet, sheet.day))
    if not designated or (registration := sheet.get(Asset).registration) is None:
        return []
    zone = registration.reserve_zone or registration.location
    keys = sorted(designated, key=str) if len(designated) > 1 else designated
    return [(designated[key], sheet.get(reserve_prices, zone, key[1], sheet.day)) for key in keys]


@kept()
def _offers_needed(sheet: Sheet, count: int) -> Evidence:
    """Of the first so many entries in `Stances.offer_hours`."""
    evidence, hours = Evidence(), {hour for _, hour in sheet.get(Stances).offer_hours[:count]}
    sheet.get(OfferBook).need(evidence, "real_time", sorted(hours))
    return evidence
