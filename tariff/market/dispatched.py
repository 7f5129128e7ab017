"""What the schedule takes from instructions and readings. These change at every interval, so use `sheet.observed`."""

from collections.abc import Collection, Sequence

from tallywatt.engine.evidence import Evidence, Finding
from tallywatt.engine.layers import Derived
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, day_of, hour_of, runs
from tallywatt.events.catalog.instructions import Dispatch, DispatchInstructed
from tallywatt.events.facts import Series
from tallywatt.events.fields import Reason
from tallywatt.tariff.market.asset import Asset


def dispatched_at(sheet: Sheet, at: Instant) -> bool:
    sheet.confine(at, at + INTERVAL)
    instruction = _instructions(sheet, day_of(at)).values.get(at)
    return instruction is not None and instruction.mw > 0


def dispatched_hours(sheet: Sheet, day: Day, hours: Collection[Instant]) -> list[range]:
    """Those of these hours with an instruction to run."""
    sheet.confine(min(hours), max(hours) + HOUR)
    known = _instructions(sheet, day).by_hour()
    return runs([hour for hour in hours if sheet.remembered(hour, orders_to_run, known[hour])], HOUR)


def orders_to_run(instructions: Sequence[Dispatch | None]) -> bool:
    return any(one is not None and one.mw > 0 for one in instructions)


def dispatch_reasons(sheet: Sheet) -> dict[Instant, tuple[Reason, ...]]:
    """The day's instructions that give any."""
    return dict(sheet.lasting((), _Reasons, INTERVAL).of(_instructions(sheet, sheet.day)).values)


class _Reasons(Derived[tuple[Reason, ...]]):
    __slots__ = ()

    def of(self, instructions: Series[Dispatch]) -> "_Reasons":
        for at in self._cleared_where_changed([instructions]):
            if (instruction := instructions.values.get(at)) and instruction.reasons:
                self.values[at] = instruction.reasons
        return self


def running(sheet: Sheet, day: Day, start: Instant, end: Instant) -> Finding[list[range]]:
    """By the instruction, or else the meter. An interval with neither is like the one before."""
    asset, evidence = sheet.shared(Asset), Evidence()
    if not asset.is_due(start + INTERVAL):
        return Finding([], evidence.quality(), evidence)
    sheet.confine(start, end)
    dispatch, meter, due = asset.dispatch(day), asset.meter(day).values, asset.due_until(end)
    instructions = dispatch.values
    found: list[Instant] = []
    on = False
    for at in range(start, end, INTERVAL):
        if at < due and at in instructions:
            on = instructions[at].mw > 0
        elif at < due and at in meter:
            # A zero reading alone is no shutdown, if output comes back within the hour.
            rest = range(at, min(hour_of(at) + HOUR, due) if on else at + INTERVAL, INTERVAL)
            on = any(meter.get(later, 0) > 0 for later in rest)
        if on:
            found.append(at)
    ended = range(start, due, INTERVAL)
    evidence.note(f"dispatch_instructed of {asset.resource}", dispatch, ended)
    evidence.need(f"meter_read of {asset.resource}", asset.meter(day), [at for at in ended if at not in instructions])
    return Finding(runs(found, INTERVAL), evidence.quality(), evidence)


def _instructions(sheet: Sheet, day: Day) -> Series[Dispatch]:
    resource = sheet.unit.subject
    return sheet.one_series(DispatchInstructed, ("resource", resource, day.name), (resource,)) or Series(INTERVAL)
