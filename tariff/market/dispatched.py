"""What the schedule takes from instructions and readings. Each is compared, since most readings leave it as it was."""

from collections.abc import Collection, Sequence

from tallywatt.engine.evidence import Evidence, Finding
from tallywatt.engine.layers import Derived
from tallywatt.engine.reuse import kept, while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, day_of, hour_of, runs
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.events.facts import Series, Wanted
from tallywatt.events.fields import Reason
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.offers import OfferBook


@kept(compared=True, within=lambda _, at: (at, at + INTERVAL))
def dispatched_at(sheet: Sheet, at: Instant) -> bool:
    instruction = readings.dispatch(sheet, day_of(at)).values.get(at)
    return instruction is not None and instruction.mw > 0


@kept(compared=True, within=lambda _, day, hours: (min(hours), max(hours) + HOUR))
def dispatched_hours(sheet: Sheet, day: Day, hours: Collection[Instant]) -> list[range]:
    """Those of these hours with an instruction to run."""
    known = readings.dispatch(sheet, day).by_hour()
    return runs([hour for hour in hours if sheet.get(orders_to_run, hour, known[hour])], HOUR)


@while_equal
def orders_to_run(instructions: Sequence[Dispatch | None]) -> bool:
    return any(one is not None and one.mw > 0 for one in instructions)


@kept(compared=True)
def dispatch_reasons(sheet: Sheet) -> dict[Instant, tuple[Reason, ...]]:
    """The day's instructions that give any."""
    return dict(sheet.get(_reasons, (), Wanted(None), INTERVAL).of(readings.dispatch(sheet, sheet.day)).values)


class _Reasons(Derived[tuple[Reason, ...]]):
    __slots__ = ()

    def of(self, instructions: Series[Dispatch]) -> "_Reasons":
        for at in self._cleared_where_changed([instructions]):
            if (instruction := instructions.values.get(at)) and instruction.reasons:
                self.values[at] = instruction.reasons
        return self


_reasons = while_equal(_Reasons)


@kept(compared=True, within=lambda _, day, start, end: (start, end))
def running(sheet: Sheet, day: Day, start: Instant, end: Instant) -> Finding[list[range]]:
    """By the instruction, or else the meter. An interval with neither is like the one before."""
    evidence = Evidence()
    if not sheet.is_past(start + INTERVAL):
        return Finding([], evidence.quality(), evidence)
    dispatch, metered, due = readings.dispatch(sheet, day), readings.meter(sheet, day), readings.ended_until(sheet, end)
    instructions, meter = dispatch.values, metered.values
    found: list[Instant] = []
    on = False
    for at in range(start, end, INTERVAL):
        if at < due and at in instructions:
            on = instructions[at].mw > 0
        elif at < due and at in meter:
            # A zero reading alone is no shutdown, if output comes back within the hour.
            on = meter[at] > 0 or (
                on and any(meter.get(later, 0) > 0 for later in range(at, min(hour_of(at) + HOUR, due), INTERVAL))
            )
        if on:
            found.append(at)
    ended = range(start, due, INTERVAL)
    evidence.note(dispatch, ended)
    evidence.need(metered, [at for at in ended if at not in instructions])
    return Finding(runs(found, INTERVAL), evidence.quality(), evidence)


@kept(compared=True, within=lambda _, start, end: (start - INTERVAL, end))
def kept_on_line(sheet: Sheet, start: Instant, end: Instant) -> Finding[Instant]:
    """Until when, from the end of a commitment, the ISO goes on dispatching the resource at its minimum or above.

    Instructions that only fall from there until they leave that range are a shutdown.
    """
    day, book, evidence = day_of(start), sheet.get(OfferBook), Evidence()
    dispatch, at, until = readings.dispatch(sheet, day), start, start
    while at < end and (now := dispatch.values.get(at)) and now.mw > 0:
        offer, metered = book.in_place("real_time", at), readings.metered_mw(sheet, at)
        if (offer and now.mw < offer.terms.eco_min_mw) or (metered is not None and metered <= 0):
            break
        before = dispatch.values.get(at - INTERVAL)
        at += INTERVAL
        if at == end or not (before and now.mw < before.mw):
            until = at
    evidence.note(dispatch, range(start, min(at + INTERVAL, end), INTERVAL))
    return Finding(until, evidence.quality(), evidence)
