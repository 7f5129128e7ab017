"""One resource's facts, on the day being settled and on the days around it."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Any, TypeVar

from tallywatt.engine.evidence import LEGACY_UNNAMED, Evidence
from tallywatt.engine.money import MW, ZERO, Price
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import BookKey, Readings, Record
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, day_of, hour_of
from tallywatt.events.catalog.instructions import Cleared, DayAheadCleared, Dispatch, DispatchInstructed
from tallywatt.events.catalog.resources import Kind, ResourceRegistered
from tallywatt.events.facts import Fact, Series
from tallywatt.tariff.market import parameters
from tallywatt.tariff.market.designations import DARDS, Designation
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.prices import day_ahead_prices, real_time_prices
from tallywatt.tariff.market.registrations import registrations

R = TypeVar("R", bound=Record)

_DEFAULT_MIN_RUN_MINUTES = 60


class Asset:
    """An unregistered resource is taken for a generator with no prices."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.resource = sheet.unit.subject
        self.day = sheet.day
        self.evidence = Evidence()  # What every credit of the asset rests on.
        self.registrations = sheet.get(registrations, self.resource)
        today = [self.evidence.use(fact) for fact in self.registrations.during(self.day.start, self.day.end)]
        self.registration = today[0] if today else None
        self.kind: Kind = today[0].kind if today else "generator"
        self.consumes = self.kind in DARDS
        self.sign = -1 if self.consumes else 1
        self._priced: dict[tuple[object, str], Series[Price]] = {}
        if not today:
            self.evidence.legacy_miss(f"resource_registered of {self.resource}")

    def registered(self, at: Instant) -> ResourceRegistered | None:
        fact = self.registrations.at(at)
        return None if fact is None else fact.value

    def designation(self, at: Instant) -> Designation:
        held = self.registered(at) or self.registration
        if held is None:
            return Designation(self.kind)
        return Designation(self.kind, held.fast_start, held.flexible and self.kind == "dne_generator")

    def by_designation(self, hours: range) -> list[tuple[Designation, Sequence[Instant]]]:
        """Contiguous hours, split wherever the designation changes."""
        if len(self.registrations.during(hours.start, hours.stop)) <= 1:
            return [(self.designation(hours.start), hours)]
        return [(designation, list(period)) for designation, period in groupby(hours, self.designation)]

    def min_run_minutes(self, at: Instant) -> int:
        held = self.registered(at) or self.registration
        return _DEFAULT_MIN_RUN_MINUTES if held is None else held.min_run_minutes

    def book(self, day: Day) -> BookKey:
        return ("resource", self.resource, day.name)

    def records(self, kind: type[R], day: Day) -> list[Fact[R]]:
        return self.sheet.records(kind, self.book(day))

    def series(self, kind: type[Readings], day: Day, step: int = INTERVAL) -> Series[Any]:
        """The series of a type whose identity is the resource alone."""
        return self.sheet.series(kind, ("resource", self.resource, day.name)).get((self.resource,)) or Series(
            LEGACY_UNNAMED, step
        )

    def cleared(self, day: Day) -> Series[Cleared]:
        return self.series(DayAheadCleared, day, HOUR)

    def cleared_mw(self, at: Instant) -> MW:
        cleared = self.cleared(day_of(at)).values.get(hour_of(at))
        return ZERO if cleared is None else cleared.mw

    def dispatch(self, day: Day) -> Series[Dispatch]:
        return self.series(DispatchInstructed, day)

    def meter(self, day: Day) -> Series[MW]:
        return self.sheet.get(metered_quantity, self.resource, day)

    def metered_mw(self, at: Instant) -> MW | None:
        return self.meter(day_of(at)).values.get(at)

    def day_ahead_prices(self, day: Day) -> Series[Price]:
        return self._prices(day_ahead_prices, day, HOUR)

    def real_time_prices(self, day: Day) -> Series[Price]:
        return self._prices(real_time_prices, day, INTERVAL)

    def need_meter(self, evidence: Evidence, intervals: Iterable[Instant]) -> None:
        for day, slots in by_day(intervals):
            evidence.legacy_need(f"meter_read of {self.resource}", self.meter(day), slots)

    def need_real_time_prices(self, evidence: Evidence, intervals: Iterable[Instant]) -> None:
        for day, slots in by_day(intervals):
            evidence.legacy_need(self.price_name("real-time"), self.real_time_prices(day), slots)

    def price_name(self, market: str) -> str:
        return f"{market} price_posted at {self.registration.location if self.registration else self.resource}"

    def is_due(self, end: Instant) -> bool:
        return self.sheet.is_past(end)

    def due_until(self, end: Instant) -> Instant:
        """The end of the last interval up to `end` that has ended."""
        due = self.sheet.due_until(end)
        return due - due % INTERVAL

    @cached_property
    def floor(self) -> Price:
        """The Energy Offer Floor or, for a DARD, the negated Demand Bid Cap."""
        return self.sign * self._number("ncpc.demand_bid_cap" if self.consumes else "ncpc.energy_offer_floor")

    @cached_property
    def losses(self) -> Decimal:
        return self._number("ncpc.distribution_losses") if self.kind == "demand_response" else ZERO

    def _number(self, name: str) -> Decimal:
        return parameters.number(self.sheet, name, self.day, self.evidence) or ZERO

    def _prices(self, posted: Callable[[Sheet, str, Day], Series[Price]], day: Day, step: int) -> Series[Price]:
        key = (posted, day.name)
        if key not in self._priced:
            self._priced[key] = self._prices_where_registered(posted, day, step)
        return self._priced[key]

    def _prices_where_registered(
        self, posted: Callable[[Sheet, str, Day], Series[Price]], day: Day, step: int
    ) -> Series[Price]:
        if self.registration is None:
            return Series(LEGACY_UNNAMED, step)
        locations = {fact.value.location for fact in self.registrations.during(day.start, day.end)}
        if len(locations) <= 1:
            return self.sheet.get(posted, min(locations, default=self.registration.location), day)
        return _Moved(
            step,
            {
                at: self.sheet.get(posted, (self.registered(at) or self.registration).location, day)
                for at in range(day.start, day.end, step)
            },
        )


class _Moved(Series[Price]):
    """The prices of a resource whose location changes during the day."""

    __slots__ = ("_sources",)

    def __init__(self, step: int, sources: dict[Instant, Series[Price]]) -> None:
        super().__init__(
            LEGACY_UNNAMED, step, {at: series.values[at] for at, series in sources.items() if at in series.values}
        )
        self.conflicts = {at for at, series in sources.items() if at in series.conflicts}
        self.provisional = {at for at, series in sources.items() if at in series.provisional}
        self._sources = sources

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        return self._sources[at].facts(at)


def by_day(slots: Iterable[Instant]) -> Iterable[tuple[Day, list[Instant]]]:
    days: dict[str, tuple[Day, list[Instant]]] = {}
    for at in slots:
        day = day_of(at)
        days.setdefault(day.name, (day, []))[1].append(at)
    return days.values()


def interval_of(at: Instant) -> Instant:
    return at - at % INTERVAL


def next_boundary(at: Instant) -> Instant:
    """`at`, rounded up to the start of an interval."""
    return at + -at % INTERVAL
