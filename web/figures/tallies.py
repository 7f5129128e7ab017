"""Lines added up by holder, for a day and for its month."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple, TypeAlias

from msgspec import Struct

from tallywatt.engine.lines import Line, Status, merged
from tallywatt.engine.money import EXACT
from tallywatt.engine.units import Unit
from tallywatt.events.calendar import Month, period_named
from tallywatt.projections.live import View
from tallywatt.projections.positions import PeriodLines
from tallywatt.web.figures.memo import Memo

_NO_CENTS = Decimal("0.00")
_MOST_NOTICES = 10
_CHANGING_PERIODS = 2  # Live, these are today and the month's own lines.


class Amount(Struct, frozen=True, gc=False, omit_defaults=True):
    """Dollars, with the status of the weakest line in them, and their notices: the first ten, if there are more."""

    amount: Decimal
    status: Status
    notices: tuple[str, ...] = ()


class Holder(NamedTuple):
    participant: str
    resource: str
    subaccount: str


Tally: TypeAlias = Mapping[Holder, Mapping[str, Amount]]  # By line.


def total(amounts: Iterable[Amount], at_best: Status = "final") -> Amount:
    dollars, status, add = _NO_CENTS, at_best, EXACT.add
    notices: tuple[str, ...] = ()
    for one in amounts:
        dollars = add(dollars, one.amount)
        if one.status != "final" and status != "incomplete":
            status = one.status
        if one.notices and one.notices != notices:
            notices = tuple(sorted({*notices, *one.notices})[:_MOST_NOTICES])
    return Amount(dollars, status, notices)


@cache
def family(line: str) -> str:
    return line.partition(".")[0]


def within(line: str, names: Sequence[str]) -> bool:
    """Whether a line is one of these, or in one of these families. No names take every line."""
    return not names or line in names or family(line) in names


_PERIODS: Memo[Tally] = Memo(70)
_UNITS: Memo[list[Mapping[Unit, tuple[Sequence[Line], Tally]]]] = Memo(4)  # Each holds a period's latest.
_SUMS: Memo[Tally] = Memo(8)
_MARKS: Memo[Mapping[str, int]] = Memo(4000)


def month_periods(view: View, month: Month) -> dict[str, PeriodLines]:
    """A month's days, and the month itself, as of one moment."""
    return view.positions.periods(name for name in view.positions.versions() if period_named(name).month == month)


def period_tally(view: View, name: str, period: PeriodLines) -> Tally:
    def tally() -> Tally:
        # A burst changes the lines of few units, so the others' tallies are used again.
        latest = _UNITS.get(view, name, None, lambda: [{}])
        last, now = latest[0], {}
        for unit, lines in period.units.items():
            now[unit] = last[unit] if unit in last and last[unit][0] is lines else (lines, _tally(lines))
        latest[0] = now
        return _added([held for _, held in now.values()], listed_only=True)

    return _PERIODS.get(view, name, period.version, tally)


def month_tally(view: View, month: Month, periods: Mapping[str, PeriodLines]) -> Tally:
    """The periods that changed longest ago are summed apart, so that a live change does not add up 31 days again."""

    def tallies(names: Iterable[str]) -> list[Tally]:
        return [period_tally(view, name, periods[name]) for name in names]

    def whole() -> Tally:
        by_age = sorted(periods, key=lambda name: periods[name].version)
        older, newer = by_age[:-_CHANGING_PERIODS], by_age[-_CHANGING_PERIODS:]
        version = {name: periods[name].version for name in older}
        return _added([_SUMS.get(view, (month, "older"), version, lambda: _added(tallies(older))), *tallies(newer)])

    return _SUMS.get(view, month, {name: period.version for name, period in periods.items()}, whole)


def marks(view: View, name: str, version: int) -> Mapping[str, int]:
    """For each participant with lines in a period, a hash that changes when they do, and only then."""

    def hashes() -> Mapping[str, int]:
        found: dict[str, int] = {}
        for line in view.positions.periods([name])[name].lines:
            # As text, because Python gives -1 and -2 the same hash.
            found[line.participant] = hash((found.get(line.participant), line, str(line.amount)))
        return found

    return _MARKS.get(view, name, version, hashes)


def _tally(lines: Iterable[Line]) -> Tally:
    held: dict[Holder, dict[str, Amount]] = {}
    for line in merged(lines):
        holder = Holder(line.participant, line.resource, line.subaccount)
        held.setdefault(holder, {})[line.line] = Amount(line.amount, line.quality.status, line.quality.notices)
    return held


def _added(tallies: Iterable[Tally], listed_only: bool = False) -> Tally:
    """`listed_only` leaves out what adds up to a certain zero, as a period's statement does."""
    sums: dict[Holder, Mapping[str, Amount]] = {}
    for tally in tallies:
        for holder, lines in tally.items():
            if (held := sums.get(holder)) is None:
                sums[holder] = lines
                continue
            both = sums[holder] = {**held, **lines}
            if len(both) < len(held) + len(lines):
                for line in held.keys() & lines.keys():
                    both[line] = total((held[line], lines[line]))
                    if listed_only and not both[line].amount and both[line].status == "final":
                        del both[line]
                if not both:
                    del sums[holder]
    return sums
