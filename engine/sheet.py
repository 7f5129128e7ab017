"""A unit's worksheet: it gives rules their inputs, and takes their lines, postings and tables."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from typing import Any, TypeAlias, TypeVar, TypeVarTuple

import msgspec

from tallywatt.engine.clock import unended
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Line, LineKind, Part
from tallywatt.engine.memory import NEVER, Footprint, Kept, Memory
from tallywatt.engine.money import CENT, EXACT, cents
from tallywatt.engine.reader import Reader
from tallywatt.engine.reuse import DECLARED, Reuse
from tallywatt.engine.steps import Rule, Undeclared
from tallywatt.engine.units import Board, Posted, Source, Unit
from tallywatt.engine.working import Row, Working
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import HOUR, Instant, Period, hour_of

T = TypeVar("T")
Args = TypeVarTuple("Args")

# What the units of one pass share: each result, with what it read.
Common: TypeAlias = dict[Hashable, tuple[Any, Footprint]]
Postings: TypeAlias = dict[BookKey, list[tuple[Posted, Evidence]]]
Tables: TypeAlias = dict[str, list[Callable[[], Iterable[Any]]]]
_FIGURES = ""  # The name under which figures are kept among the tables.


@dataclass(frozen=True, slots=True)
class Entry:
    """A line with what explains it. Only `explain` calls `working`."""

    line: Line
    evidence: Evidence
    working: Callable[[], Working]


@dataclass(frozen=True, slots=True)
class Figure:
    """Dollars that are shown beside a line and are no line themselves, such as the room under a limit."""

    name: str
    line: LineKind
    participant: str
    resource: str
    evidence: Evidence = field(compare=False)  # Each pass makes its own.
    working: Working  # Its value is the figure.


class Sheet(Reader):
    def __init__(self, unit: Unit, source: Source, memory: Memory | None = None, common: Common | None = None) -> None:
        super().__init__(unit, source)
        self.entries: list[Entry] = []
        self.postings: Postings = {}
        self.tables: Tables = {}
        self._memory = memory or Memory()
        self._common = {} if common is None else common
        self._this_pass: dict[Hashable, Any] = {}

    @property
    def reads(self) -> frozenset[BookKey]:
        """The books and boards that the unit depends on."""
        return frozenset(self._used.books).union(self._memory.books)

    @property
    def horizon(self) -> Instant:
        return max(self._used.horizon, self._memory.horizon)

    @property
    def alarm(self) -> Instant | None:
        earliest = min(self._used.alarm, self._memory.alarm)
        return None if earliest == NEVER else earliest

    def run(self, rule: Rule) -> None:
        """Take a rule's lines, postings and tables. They are those of an earlier pass if it is `kept` and they hold."""
        reuse = DECLARED.get(rule.settle)
        if reuse is None:
            self._rule = rule
            rule.settle(self)
            return
        entries, postings, tables = self._recalled(_results, (rule,), reuse)
        self.entries += entries
        for key, posts in postings.items():
            self.postings.setdefault(key, []).extend(posts)
        for table, rows in tables.items():
            self.tables.setdefault(table, []).extend(rows)

    def get(self, prepare: Callable[["Sheet", *Args], T], *arguments: *Args) -> T:
        """The input `prepare(sheet, *arguments)`, reused for as long as its definition declares (see `reuse`)."""
        result: T
        reuse = DECLARED.get(prepare) if arguments else None
        if reuse and reuse.how == "while_equal":
            result = self._while_equal(prepare, arguments)
            return result
        # The first use of a result notes all that it rests on, so a repeat on this sheet needs nothing more.
        key, had = (prepare, arguments) if arguments else prepare, self._this_pass
        if key not in had:
            reuse = reuse if arguments else DECLARED.get(prepare)
            if reuse is None:
                had[key] = prepare(self, *arguments)
            elif reuse.how == "kept":
                had[key] = self._recalled(prepare, arguments, reuse)
            else:
                had[key] = self._common_result(prepare, arguments)
        result = had[key]
        return result

    def add(
        self,
        line: LineKind,
        *,
        participant: str,
        amount: Decimal,
        evidence: Evidence,
        working: Callable[[], Working],
        resource: str = "",
        subaccount: str | None = None,
        parts: Sequence[Part] = (),
        days: Sequence[Decimal] = (),
    ) -> None:
        """Enter a line for this unit's period. Enter a zero too, so that `explain` can say why it is zero."""
        if self._rule is None or line not in self._rule.enters or not isinstance(self.period, line.period):
            raise Undeclared(f"{self.unit.step} enters {line.name} for {self.period}, which it has not declared")
        rounded = cents(amount)
        if amount != rounded or (parts and amount != sum([part.amount for part in parts])):
            raise AssertionError(f"{line.name} of {self.unit}: {amount} is not whole cents, or not its parts' sum")
        paid = tuple([_in_cents(part) for part in parts if part.amount])
        period, quality = self.unit.period, evidence.quality()
        entered = Line(participant, resource, line.name, period, rounded, quality, subaccount or "", paid, tuple(days))
        if self.is_yet_to_come(self.period.end):
            entered = unended(entered)
        self.entries.append(Entry(entered, evidence, working))

    def post(self, board: Board[T], period: Period, value: T, evidence: Evidence) -> None:
        if self._rule is None or board not in self._rule.posts:
            raise Undeclared(f"{self.unit.step} posts to the board {board.name}, which is not among its `posts`")
        posted = Posted(msgspec.msgpack.encode(value), evidence.quality())
        self.postings.setdefault(board.key(period), []).append((posted, evidence))

    def tabulate(self, table: str, rows: Callable[[], Iterable[Row]]) -> None:
        """Offer figures that are no statement line, for reports and the dashboard. `rows` runs only on request.

        A row about one participant has a `participant` column; a row without one is public.
        """
        self.tables.setdefault(table, []).append(rows)

    def rows(self, table: str) -> list[Row]:
        with localcontext(EXACT):
            return [row for rows in self.tables.get(table, ()) for row in rows()]

    def offer(self, figures: Callable[[], Iterable[Figure]]) -> None:
        """Let `explain` show how some figures come about. `figures` runs only on request."""
        self.tables.setdefault(_FIGURES, []).append(figures)

    def figures(self) -> list[Figure]:
        with localcontext(EXACT):
            return [one for figures in self.tables.get(_FIGURES, ()) for one in figures()]

    def discard(self) -> None:
        """Break the cycles through this sheet, so that its inputs are freed without the garbage collector."""
        self.__dict__.clear()

    def _common_result(self, prepare: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        found = self._common.get((prepare, arguments))
        if found is None:
            own = Sheet(self.unit, self._source, None, self._common)
            found = self._common[prepare, arguments] = (prepare(own, *arguments), own._used)
            own._used.topics |= own._used.common
            assert not (own.horizon or own.alarm or own._used.kept), "what is common to all units reads only books"
        result, used = found
        self._used.books |= used.books
        self._used.common |= used.topics
        return result

    def _while_equal(self, pure: Callable[..., Any], slot_and_arguments: tuple[Any, ...]) -> Any:
        held, key = self._memory.while_equal, (pure, slot_and_arguments[0])
        last = held.get(key)
        if last is None or last[0] != slot_and_arguments:
            last = held[key] = (slot_and_arguments, pure(*slot_and_arguments[1:]))
        return last[1]

    def _recalled(self, prepare: Callable[..., Any], arguments: tuple[Any, ...], reuse: Reuse) -> Any:
        memory = self._memory
        kept = memory.kept.get((prepare, arguments))
        if kept is None:
            kept = memory.kept[prepare, arguments] = Kept(prepare, arguments, reuse)
        if kept.checked != memory.passes:
            memory.bring_up_to_date(kept, self._work_out, self._source)
        self._used.kept[kept] = kept.version
        return kept.value

    def _work_out(self, kept: Kept) -> tuple[Any, Footprint]:
        """On a sheet of its own, which shows what this one result read."""
        own = Sheet(self.unit, self._source, self._memory, self._common)
        used = own._used
        if within := kept.reuse.within:
            start, end = within(own) if kept.work is _results else within(own, *kept.arguments)
            used.window = (hour_of(start), end + -end % HOUR)
        value = kept.work(own, *kept.arguments)
        used.topics |= used.common
        own.discard()
        return value, used


def scratch_sheet(source: Source, period: Period | None = None, subject: str = "") -> Sheet:
    """For reading books and boards the way a rule does, outside any rule."""
    return Sheet(Unit("", subject, period.name if period else ""), source)


def _in_cents(part: Part) -> Part:
    return part if part.amount.same_quantum(CENT) else Part(part.hour, cents(part.amount), part.reason)


def _results(sheet: Sheet, rule: Rule) -> tuple[list[Entry], Postings, Tables]:
    sheet._rule = rule
    rule.settle(sheet)
    return sheet.entries, sheet.postings, sheet.tables
