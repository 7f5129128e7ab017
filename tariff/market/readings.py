"""The series of the resource being settled, on any day. Pass each to `Evidence.need` with the intervals used."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any, TypeVar

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Price
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF, BookKey, Record
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, day_of, hour_of
from tallywatt.events.catalog.instructions import Cleared, DayAheadCleared, Dispatch, DispatchInstructed
from tallywatt.events.facts import Fact, Series, Wanted
from tallywatt.events.fields import Market
from tallywatt.tariff.market import prices
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.meter import metered_quantity

R = TypeVar("R", bound=Record)


def book(sheet: Sheet, day: Day) -> BookKey:
    return RESOURCE_SHELF.book(sheet.unit.subject, day)


def records(sheet: Sheet, kind: type[R], day: Day) -> list[Fact[R]]:
    return sheet.records(kind, RESOURCE_SHELF.book(sheet.unit.subject, day))


def cleared(sheet: Sheet, day: Day) -> Series[Cleared]:
    return sheet.readings(DayAheadCleared, sheet.unit.subject, day, HOUR)


def cleared_mw(sheet: Sheet, at: Instant) -> MW:
    award = sheet.get(cleared, day_of(at)).values.get(hour_of(at))
    return ZERO if award is None else award.mw


def dispatch(sheet: Sheet, day: Day) -> Series[Dispatch]:
    return sheet.readings(DispatchInstructed, sheet.unit.subject, day)


def meter(sheet: Sheet, day: Day) -> Series[MW]:
    return sheet.get(metered_quantity, sheet.unit.subject, day)


def metered_mw(sheet: Sheet, at: Instant) -> MW | None:
    return sheet.get(metered_quantity, sheet.unit.subject, day_of(at)).values.get(at)


def day_ahead_prices(sheet: Sheet, day: Day) -> Series[Price]:
    """By hour, where the resource is registered."""
    return sheet.get(_where_registered, "day_ahead", day)


def real_time_prices(sheet: Sheet, day: Day) -> Series[Price]:
    """By five-minute interval, where the resource is registered."""
    return sheet.get(_where_registered, "real_time", day)


def need(
    sheet: Sheet, evidence: Evidence, series: Callable[[Sheet, Day], Series[Any]], slots: Iterable[Instant]
) -> None:
    """`Evidence.need` for one of the series above, over intervals that may pass midnight."""
    for day, some in groupby(slots, day_of):
        evidence.need(sheet.get(series, day), list(some))


def ended_until(sheet: Sheet, end: Instant) -> Instant:
    """The end of the last interval up to `end` that has ended."""
    due = sheet.due_until(end)
    return due - due % INTERVAL


def interval_of(at: Instant) -> Instant:
    return at - at % INTERVAL


def next_boundary(at: Instant) -> Instant:
    """`at`, rounded up to the start of an interval."""
    return at + -at % INTERVAL


def _where_registered(sheet: Sheet, market: Market, day: Day) -> Series[Price]:
    asset = sheet.get(Asset)
    posted, step = (prices.day_ahead_prices, HOUR) if market == "day_ahead" else (prices.real_time_prices, INTERVAL)
    if asset.registration is None:
        return Series(prices.wanted_price(market, asset.resource), step)
    locations = {fact.value.location for fact in asset.registrations.during(day.start, day.end)}
    if len(locations) <= 1:
        return sheet.get(posted, min(locations, default=asset.registration.location), day)
    places = {at: (asset.registered(at) or asset.registration).location for at in range(day.start, day.end, step)}
    wanted = prices.wanted_price(market, asset.registration.location)
    return _Moved(wanted, step, {at: sheet.get(posted, location, day) for at, location in places.items()})


class _Moved(Series[Price]):
    """The prices of a resource whose location changes during the day."""

    __slots__ = ("_sources",)

    def __init__(self, wanted: Wanted, step: int, sources: dict[Instant, Series[Price]]) -> None:
        super().__init__(wanted, step, {at: one.values[at] for at, one in sources.items() if at in one.values})
        self.conflicts = {at for at, series in sources.items() if at in series.conflicts}
        self.provisional = {at for at, series in sources.items() if at in series.provisional}
        self._sources = sources

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        return self._sources[at].facts(at)
