"""What the credits that settle interval by interval share: dispatch, lost opportunity and rapid response."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, TypeVar

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, describe, eastern, hour_of
from tallywatt.events.catalog.instructions import Dispatch
from tallywatt.tariff.market.orders import Reasons
from tallywatt.tariff.ncpc.apportionment import Apportioned, dollars
from tallywatt.tariff.ncpc.entry import Determinants
from tallywatt.tariff.ncpc.intervals import Followed, Intervals, OnLine
from tallywatt.tariff.ncpc.real_time import RealTime


class IntervalCredit(Protocol):
    @property
    def amount(self) -> Dollars: ...
    @property
    def reasons(self) -> Reasons: ...
    def columns(self) -> Row: ...


C = TypeVar("C", bound=IntervalCredit)
# An interval's credit, from its instruction and from the other credit that reduces this one. None if not eligible.
Formula = Callable[[OnLine, Dispatch, Dollars], C | None]


class Accrual(Followed[C]):
    """One credit in each eligible interval. It lasts from pass to pass, and follows the intervals that change."""

    def __init__(self, intervals: Intervals, formula: Formula[C], needs_instruction: Callable[[OnLine], bool]) -> None:
        super().__init__(intervals)
        self._formula, self._needs_instruction = formula, needs_instruction
        self.amounts: Apportioned = {}
        self.uninstructed: set[Instant] = set()  # Where the instruction is missing, and would matter.

    def follow(self, offsets: Mapping[Instant, IntervalCredit]) -> None:
        changed, values = self._cleared_where_changed((self._intervals,)), self.values
        if self.uninstructed:
            self.uninstructed.difference_update(changed)
        for one in map(self._intervals.values.get, changed):
            if one is None or one.ordinary:
                continue
            at = one.start
            if one.instruction is None:
                self.uninstructed.update((at,) if self._needs_instruction(one) else ())
            elif credit := self._formula(one, one.instruction, offsets[at].amount if at in offsets else ZERO):
                values[at] = credit
        if changed and (values or self.amounts):
            hours, by_hour = {at - at % HOUR for at in changed}, self.by_hour()
            rates: Apportioned = {}
            for hour in hours:
                for each in by_hour[hour]:
                    if each and (rate := each.amount):
                        rates[hour, each.reasons] = rates.get((hour, each.reasons), ZERO) + rate
            self.amounts = {key: amount for key, amount in self.amounts.items() if key[0] not in hours}
            self.amounts |= {key: dollars(rate) for key, rate in rates.items()}

    def determinants(self, *names: str) -> Determinants:
        """These figures of the intervals' credits, added up by hour."""
        paid = {hour: list(filter(None, self.by_hour()[hour])) for hour in set(map(hour_of, self.values))}
        return {
            hour: {name: cents(dollars(sum([getattr(one, name) for one in each], ZERO))) for name in names}
            for hour, each in paid.items()
        }

    def working(self, label: str, section: str, formula: str, why_zero: str) -> Working:
        parts = []
        for hour in sorted(set(map(hour_of, self.values))):
            credits = {at: self.values[at] for at in range(hour, hour + HOUR, INTERVAL) if at in self.values}
            rows = [{**_readings(self._intervals.values[at]), **one.columns()} for at, one in credits.items()]
            amount = cents(dollars(sum((one.amount for one in credits.values()), ZERO)))
            parts.append(Working(describe(hour, hour + HOUR), amount, section, formula, rows=rows))
        return Working(label, None, section, "" if parts else why_zero, parts)


_accrual: Any = while_equal(Accrual)


def accrued(
    sheet: Sheet, formula: Formula[C], needs_instruction: Callable[[OnLine], bool], less: Accrual[Any] | None = None
) -> Accrual[C]:
    accrual: Accrual[C] = sheet.get(_accrual, formula, sheet.get(RealTime).intervals, formula, needs_instruction)
    accrual.follow(less.values if less else {})
    return accrual


def evidence_for(real_time: RealTime, credits: Iterable[Any], *more: Evidence) -> Evidence:
    evidence = Evidence(real_time.evidence, *more)
    if uninstructed := {at for credit in credits for at in credit.uninstructed}:
        evidence.need(real_time.dispatch, uninstructed)
    return evidence


def in_cents(**rates: Dollars) -> Row:
    return {name: cents(dollars(rate)) for name, rate in rates.items()}


def _readings(one: OnLine) -> Row:
    return {
        "start": eastern(one.start),
        "dispatch_mw": one.instruction.mw if one.instruction else None,
        "economic_mw": one.point.mw,
        "meter_mw": one.metered_mw,
        "price": one.price,
    }
