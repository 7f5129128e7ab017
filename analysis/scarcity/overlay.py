"""A settlement with more events laid over it. Only a few units are settled again, however long the log is."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, TypeAlias

from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.lines import Line, merged
from tallywatt.engine.registry import Registry
from tallywatt.engine.settled import Settled
from tallywatt.engine.sheet import Common, Sheet
from tallywatt.engine.steps import Rule
from tallywatt.engine.units import RESOURCE_STEP, Posted, Source, Unit
from tallywatt.events.base import BookKey, Event
from tallywatt.events.book import Book
from tallywatt.events.calendar import Day, Instant, Month, day_named, period_named
from tallywatt.events.fields import years_of
from tallywatt.tariff.capacity.month import settle_month
from tallywatt.tariff.capacity.performance import PERFORMANCE_PAYMENTS, settle_performance
from tallywatt.tariff.rules import RULES

Figures: TypeAlias = Mapping[str, Any]  # A row of one of the rules' tables.


class Laid:
    """A `Source` with more events in its books, and another clock."""

    def __init__(self, under: Source, events: Iterable[Event], now: Instant | None) -> None:
        self.rules, self.scope = under.rules, under.scope
        self._under, self._now = under, now
        self._added: dict[BookKey, list[Event]] = {}
        self._books: dict[BookKey, Book] = {}
        for event in events:
            for key in event.books():
                self._added.setdefault(key, []).append(event)

    def now(self) -> Instant | None:
        return self._now

    def wall_clock(self) -> Instant | None:
        return self._under.wall_clock() if self._now is None else None

    def book(self, key: BookKey) -> Book:
        if key not in self._books:
            under = self._under.book(key)
            self._books[key] = under.extended(self._added[key]) if key in self._added else under
        return self._books[key]

    def board(self, key: BookKey) -> Mapping[Unit, Sequence[Posted]]:
        return self._under.board(key)


class Overlay(Laid):
    """Pay-for-Performance on some days, and then the stop-losses of their months, settled again.

    With `pools_only`, what the resources provided is taken as it stands. That is right if the events change no
    reading and no condition, and the clock is the same.
    """

    def __init__(
        self,
        under: Settled,
        events: Iterable[Event],
        now: Instant | None,
        days: Collection[Day],
        *,
        pools_only: bool = False,
    ) -> None:
        super().__init__(under, events, now)
        self.rules = _rules_behind_the_stop_loss()
        self._settled, self._days = under, days
        self._sheets: dict[Unit, Sheet] = {}
        self._posted: dict[BookKey, dict[Unit, Sequence[Posted]]] = {}
        self._common: Common = {}
        opened = {unit for key in self._added for unit in self.rules.units_opened_by(key)}
        for day in sorted(days):
            units = {*under.units(day.name), *(unit for unit in opened if unit.period == day.name)}
            steps = {*self.rules.pool_steps, *(() if pools_only else [RESOURCE_STEP])} - {settle_performance.name}
            for unit in sorted((unit for unit in units if unit.step in steps), key=self.rules.settling_order):
                self._settle(unit)
            self._settle(Unit(settle_performance.name, "", day.name))

    def board(self, key: BookKey) -> Mapping[Unit, Sequence[Posted]]:
        standing = {unit: posted for unit, posted in super().board(key).items() if unit not in self._sheets}
        return standing | self._posted.get(key, {})

    def day_rows(self, table: str, day: Day) -> Sequence[Figures]:
        return self._sheets[Unit(settle_performance.name, "", day.name)].rows(table)

    def day_lines(self, day: Day) -> list[Line]:
        """The performance lines of any day, settled again or not."""
        unit = Unit(settle_performance.name, "", day.name)
        if unit not in self._sheets:
            return list(self._settled.units(day.name).get(unit, ()))
        return [entry.line for entry in self._sheets[unit].entries]

    def scarce_days(self, month: Month) -> list[Day]:
        return sorted(day_named(unit.period) for unit in self.board(PERFORMANCE_PAYMENTS.key(month)))

    def month_rows(self, table: str, month: Month) -> Sequence[Figures]:
        return self._month(month).rows(table)

    def month_lines(self, month: Month) -> list[Line]:
        return [entry.line for entry in self._month(month).entries]

    def lines(self) -> list[Line]:
        """Those of the days, of their months, and of the later months whose annual stop-loss counts them."""
        own = {day.month for day in self._days}
        later = {
            month
            for month in self._logged_months()
            if any(first < month and years_of(first) == years_of(month) for first in own)
        }
        of_days = (line for day in self._days for line in self.day_lines(day))
        return merged([*of_days, *(line for month in sorted(own | later) for line in self.month_lines(month))])

    def _logged_months(self) -> set[Month]:
        return {period for period in map(period_named, self._settled.periods()) if isinstance(period, Month)}

    def _month(self, month: Month) -> Sheet:
        """Each month passes its payments on to the next, so they are settled in order."""
        own = {month, *(day.month for day in self._days)}
        for each in sorted(own | self._logged_months()):
            unit = Unit(settle_month.name, "", each.name)
            if min(own) <= each <= month and unit not in self._sheets:
                self._settle(unit)
        return self._sheets[Unit(settle_month.name, "", month.name)]

    def _settle(self, unit: Unit) -> None:
        sheet = self._sheets[unit] = evaluate(unit, self, common=self._common)
        for key, postings in sheet.postings.items():
            self._posted.setdefault(key, {})[unit] = [posted for posted, _ in postings]


@cache
def _rules_behind_the_stop_loss() -> Registry:
    """The month's step, and every rule that posts to a board which one of these reads."""
    needed: list[Rule] = [settle_month]
    for reader in needed:
        posters = (rule for rule in (*RULES.resource_rules, *RULES.pool_steps.values()) if rule.posts & reader.reads)
        needed += [rule for rule in posters if rule not in needed]
    return Registry(needed)
