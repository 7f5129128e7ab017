"""The present: its time, the scarcity around it, and each resource's output, held where no reading follows."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal, localcontext
from typing import NamedTuple

from msgspec import structs

from tallywatt.analysis.runs.supposed import OUTPUT_READINGS, SOURCE
from tallywatt.engine.money import EXACT
from tallywatt.engine.sheet import Sheet, scratch_sheet
from tallywatt.engine.units import Source
from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, day_of, days_between, eastern, period_named, runs
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.tariff.capacity.scarcity import Declared, scarcity_conditions
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.registrations import registry

STALE_SECONDS = HOUR  # An older reading is still held, but the answer says so.


def present_time(source: Source, periods: Iterable[str]) -> Instant | None:
    """The start of the running interval. With no clock, the end of the last meter read, if there is one."""
    if (now := source.now()) is not None:
        return now - now % INTERVAL
    sheet = scratch_sheet(source)
    resources = list(registry(sheet))
    for day in sorted((period for period in map(period_named, periods) if isinstance(period, Day)), reverse=True):
        if read := [at for resource in resources for at in _metered(sheet, resource, day)]:
            return max(read) + INTERVAL
    return None


def scarce_intervals(source: Source, start: Instant, end: Instant) -> dict[Instant, list[Declared]]:
    """In time order, on all the days that [start, end) touches."""
    sheet = scratch_sheet(source)
    days = (sheet.get(scarcity_conditions, day) for day in days_between(start, end))
    return {at: declared for scarcity in days for at, declared in scarcity.intervals.items()}


class Held(NamedTuple):
    events: list[Event]
    read_at: dict[str, Instant]  # For each resource that is held, the interval whose readings go on.


def held_output(source: Source, present: Instant, intervals: Collection[Instant]) -> Held:
    """Each resource's last readings, of today or yesterday, repeated in those later `intervals` that have none."""
    held, sheet, today = Held([], {}), scratch_sheet(source), day_of(present)
    for resource in registry(sheet):
        days = (today, today.plus(-1))
        lasts = (max((at for at in _metered(sheet, resource, day) if at <= present), default=None) for day in days)
        if (last := next(filter(None, lasts), None)) is None:
            continue
        unread = [at for at in intervals if at > last and at not in _metered(sheet, resource, day_of(at))]
        if unread:
            held.read_at[resource] = last
            held.events.extend(_repeated(sheet, resource, last, unread))
    return held


def _metered(sheet: Sheet, resource: str, day: Day) -> Mapping[Instant, Decimal]:
    with localcontext(EXACT):
        return sheet.get(metered_quantity, resource, day).values


def _repeated(sheet: Sheet, resource: str, last: Instant, unread: Collection[Instant]) -> Iterator[Event]:
    mw = _metered(sheet, resource, day_of(last))[last]
    for run in runs(unread, INTERVAL):
        yield MeterRead(
            resource=resource, start=eastern(run.start), mw=(mw,) * len(run), quality="telemetry", source=SOURCE
        )
    for kind in OUTPUT_READINGS[1:]:
        for identity, series in sheet.series(kind, kind.shelf.book(resource, day_of(last))).items():
            if last not in series.values:
                continue
            (fact,) = series.facts(last)
            later = ((at, sheet.one_series(kind, kind.shelf.book(resource, day_of(at)), identity)) for at in unread)
            for run in runs((at for at, own in later if own is None or at not in own.values), INTERVAL):
                yield structs.replace(fact.event, start=eastern(run.start), mw=(fact.value,) * len(run), source=SOURCE)
