"""III.13.7.2.1: a day's Capacity Scarcity Conditions, flagged or derived from reserve prices."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import Price
from tallywatt.engine.reuse import common
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import INTERVAL, Day, Instant, instant
from tallywatt.events.catalog.capacity import SCARCITY_SHELF, Condition, ScarcityFlagged
from tallywatt.events.catalog.capacity_performance import ConstraintPrice, ReserveConstraintPriced
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.facts import Fact, Series, Wanted
from tallywatt.tariff.market.parameters import number


class Declared(Struct, frozen=True, eq=False):
    """A condition, as one flag or one reserve price declares it."""

    condition: Condition
    zone: str | None  # None for every zone.
    figures: ScarcityFlagged | ConstraintPrice
    fact: Fact[Any]


@dataclass(frozen=True, slots=True)
class Scarcity:
    """The intervals under a condition anywhere, in time order, whether or not they are due yet."""

    intervals: dict[Instant, list[Declared]]
    doubts: Evidence  # Reserve prices that may or may not mean scarcity.

    def in_zone(self, zone: str) -> dict[Instant, list[Declared]]:
        """The intervals under a condition in one Capacity Zone."""
        if all(one.zone is None for declared in self.intervals.values() for one in declared):
            return self.intervals
        local = ((at, [one for one in all_ if one.zone in (None, zone)]) for at, all_ in self.intervals.items())
        return {at: declared for at, declared in local if declared}

    def evidence(self, zone: str | None = None) -> Evidence:
        """What the conditions of one zone, or of all, rest on."""
        intervals = self.intervals if zone is None else self.in_zone(zone)
        evidence = Evidence(self.doubts)
        for distinct in dict.fromkeys(one for declared in intervals.values() for one in declared):
            evidence.use(distinct.fact)
            if distinct.condition == "zonal" and distinct.zone is None:
                evidence.notice("a zonal scarcity_flagged names no capacity_zone, so it is taken to hold in every zone")
        return evidence

    def durations(self, zone: str) -> dict[Condition, int]:
        """The number of intervals under each type of condition in a zone."""
        types = (sorted({one.condition for one in declared}) for declared in self.in_zone(zone).values())
        return dict(Counter(condition for present in types for condition in present))


def is_scarcity(constraint_price: Price, penalty_factor: Price, ramp_limited: bool) -> bool:
    """III.13.7.2.1: the requirement is priced at its penalty factor, and not just for want of ramp."""
    return constraint_price >= penalty_factor and not ramp_limited


@common
def scarcity_conditions(sheet: Sheet, day: Day) -> Scarcity:
    intervals: dict[Instant, list[Declared]] = {}
    doubts = Evidence()
    for slots, declared in (*_flagged(sheet, day), *_derived(sheet, day, doubts)):
        for at in slots:
            intervals.setdefault(at, []).append(declared)
    return Scarcity(dict(sorted(intervals.items())), doubts)


def due_scarcity(sheet: Sheet, day: Day) -> Scarcity:
    """The conditions of the intervals that have ended."""
    scarcity = sheet.get(scarcity_conditions, day)
    if not scarcity.intervals or sheet.is_past(max(scarcity.intervals) + INTERVAL):
        return scarcity
    due = {at: one for at, one in scarcity.intervals.items() if sheet.is_past(at + INTERVAL)}
    return Scarcity(due, scarcity.doubts)


def _flagged(sheet: Sheet, day: Day) -> Iterator[tuple[Iterable[Instant], Declared]]:
    for fact in sheet.records(ScarcityFlagged, SCARCITY_SHELF.book("", day)):
        flag = fact.value
        slots = range(max(instant(flag.start), day.start), min(instant(flag.end), day.end), INTERVAL)
        yield slots, Declared(flag.condition, flag.capacity_zone, flag, fact)


def _derived(sheet: Sheet, day: Day, doubts: Evidence) -> Iterator[tuple[Sequence[Instant], Declared]]:
    priced = sheet.series(ReserveConstraintPriced, SCARCITY_SHELF.book("", day))
    for _, series in sorted(priced.items(), key=lambda item: str(item[0])):
        for at, fact in _penalty_priced(sheet, day, series, doubts):
            assert isinstance(fact.event, ReserveConstraintPriced)
            yield (at,), Declared(fact.event.condition, fact.event.capacity_zone, fact.value, fact)


def _penalty_priced(
    sheet: Sheet, day: Day, series: Series[ConstraintPrice], doubts: Evidence
) -> Iterator[tuple[Instant, Fact[ConstraintPrice]]]:
    factor: Decimal | None = None
    # Nearly every interval is priced at zero.
    for at in sorted(at for at, value in series.values.items() if value.price > 0 or at in series.conflicts):
        (fact,) = series.facts(at)
        assert isinstance(fact.event, ReserveConstraintPriced)
        name = f"capacity.penalty_factor.{fact.event.condition}"
        factor = number(sheet, name, day, doubts) if factor is None else factor
        if factor is None:
            doubts.miss(Wanted(ParameterSet, name, f"parameter_set for {name} on {day}"), day)
        elif fact.conflict or is_scarcity(fact.value.price, factor, fact.value.ramp_limited):
            # A disputed price counts as scarcity, so that the lines which it could cause are listed as incomplete.
            yield at, fact
