"""What the schedule takes from instructions and readings. These change at every interval, so use `sheet.observed`."""

from collections.abc import Collection, Sequence

from tallywatt.engine.evidence import LEGACY_UNNAMED, Evidence, Finding
from tallywatt.engine.layers import Derived
from tallywatt.engine.reuse import kept, while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, day_of, hour_of, runs
from tallywatt.events.catalog.instructions import Dispatch, DispatchInstructed
from tallywatt.events.facts import Series
from tallywatt.events.fields import Reason
from tallywatt.tariff.market.asset import Asset


@kept(compared=True)
def dispatched_at(sheet: Sheet, at: Instant) -> bool:
    sheet.legacy_confine(at, at + INTERVAL)
    instruction = _instructions(sheet, day_of(at)).values.get(at)
    return instruction is not None and instruction.mw > 0


@kept(compared=True)
def dispatched_hours(sheet: Sheet, day: Day, hours: Collection[Instant]) -> list[range]:
    """Those of these hours with an instruction to run."""
    sheet.legacy_confine(min(hours), max(hours) + HOUR)
    known = _instructions(sheet, day).by_hour()
    return runs([hour for hour in hours if sheet.get(orders_to_run, hour, known[hour])], HOUR)


@while_equal
def orders_to_run(instructions: Sequence[Dispatch | None]) -> bool:
    return any(one is not None and one.mw > 0 for one in instructions)


@kept(compared=True)
def dispatch_reasons(sheet: Sheet) -> dict[Instant, tuple[Reason, ...]]:
    """The day's instructions that give any."""
    return dict(
        sheet.get(while_equal(_Reasons), (), LEGACY_UNNAMED, INTERVAL).of(_instructions(sheet, sheet.day)).values
    )


class _Reasons(Derived[tuple[Reason, ...]]):
    __slots__ = ()

    def of(self, instructions: Series[Dispatch]) -> "_Reasons":
        for at in self._cleared_where_changed([instructions]):
            if (instruction := instructions.values.get(at)) and instruction.reasons:
                self.values[at] = instruction.reasons
        return self


@kept(compared=True)
def running(sheet: Sheet, day: Day, start: Instant, end: Instant) -> Finding[list[range]]:
    """By the instruction, or else the meter. An interval with neither is like the one before."""
    asset, evidence = sheet.get(Asset), Evidence()
    if not asset.is_due(start + INTERVAL):
        return Finding([], evidence.quality(), evidence)
    sheet.legacy_confine(start, end)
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
    evidence.legacy_note(f"dispatch_instructed of {asset.resource}", dispatch, ended)
    evidence.legacy_need(
        f"meter_read of {asset.resource}", asset.meter(day), [at for at in ended if at not in instructions]
    )
    return Finding(runs(found, INTERVAL), evidence.quality(), evidence)


def _instructions(sheet: Sheet, day: Day) -> Series[Dispatch]:
    resource = sheet.unit.subject
    return sheet.one_series(DispatchInstructed, ("resource", resource, day.name), (resource,)) or Series(
        LEGACY_UNNAMED, INTERVAL
    )
