"""A unit's worksheet: it takes the results of rules, and spares them work that has been done."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar, TypeVarTuple

import msgspec

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Line, Part
from tallywatt.engine.memory import NEVER, Footprint, Kept, Memory
from tallywatt.engine.money import CENT, cents
from tallywatt.engine.reader import Reader
from tallywatt.engine.units import Board, Posted, Source, Unit
from tallywatt.engine.working import Row, Working
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Instant

T = TypeVar("T")
Args = TypeVarTuple("Args")
_ABSENT: Any = object()

# What the units of one pass share: each result, with what it read.
Common: TypeAlias = dict[Hashable, tuple[Any, Footprint]]
Postings: TypeAlias = dict[BookKey, list[tuple[Posted, Evidence]]]
Tables: TypeAlias = dict[str, list[Callable[[], Iterable[Row]]]]


@dataclass(frozen=True, slots=True)
class Entry:
    """A line with what explains it. Only `explain` calls `working`."""

    line: Line
    evidence: Evidence
    working: Callable[[], Working]


class Sheet(Reader):
    def __init__(self, unit: Unit, source: Source, memory: Memory | None = None, common: Common | None = None) -> None:
        super().__init__(unit, source)
        self.entries: list[Entry] = []
        self.postings: Postings = {}
        self.tables: Tables = {}
        self._memory = memory or Memory()
        self._common = {} if common is None else common
        self._shared: dict[Hashable, Any] = {}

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

    def shared(self, prepare: Callable[["Sheet", *Args], T], *arguments: *Args) -> T:
        """`prepare(sheet, *arguments)`, run once however many rules on this sheet ask for it."""
        key = (prepare, arguments) if arguments else prepare
        prepared: T = self._shared.get(key, _ABSENT)
        if prepared is _ABSENT:
            prepared = self._shared[key] = prepare(self, *arguments)
        return prepared

    def common(self, prepare: Callable[["Sheet", *Args], T], *arguments: *Args) -> T:
        """`shared`, among all the units of a pass. `prepare` reads only books, and nobody may change its result."""
        key = (prepare, arguments)
        found = self._common.get(key)
        if found is None:
            own = Sheet(self.unit, self._source, None, self._common)
            found = self._common[key] = (prepare(own, *arguments), own._used)
            own._used.topics |= own._used.common
            assert not (own.horizon or own.alarm or own._used.kept), "what is common to all units reads only books"
        prepared: T
        prepared, used = found
        self._used.books |= used.books
        self._used.common |= used.topics
        return prepared

    def kept(self, prepare: Callable[["Sheet", *Args], T], *arguments: *Args) -> T:
        """`prepare(sheet, *arguments)`, reused in this pass and in later ones until something that it read changes.

        It runs on a sheet of its own, which ends with it, and reads no board. Nobody may change its result.
        """
        prepared: T = self._recalled(prepare, arguments, False)
        return prepared

    def observed(self, prepare: Callable[["Sheet", *Args], T], *arguments: *Args) -> T:
        """`kept`, for a plain value drawn from inputs that change often. While it stays equal, its users are kept."""
        prepared: T = self._recalled(prepare, arguments, True)
        return prepared

    def apply(self, rule: Callable[["Sheet"], None]) -> None:
        """Run a rule that has no use for every new reading. Its results are `kept`."""
        entries, postings, tables = self.kept(_results, rule)
        self.entries += entries
        for key, posts in postings.items():
            self.postings.setdefault(key, []).extend(posts)
        for table, rows in tables.items():
            self.tables.setdefault(table, []).extend(rows)

    def remembered(self, slot: Hashable, pure: Callable[[*Args], T], *arguments: *Args) -> T:
        """`pure(*arguments)`, reused from this unit's last pass if the arguments are equal.

        This keeps a new reading from recomputing the whole day. Neither arguments nor result may change later.
        """
        remembered = self._memory.remembered
        last = remembered.get((pure, slot))
        if last is None or last[0] != arguments:
            last = remembered[pure, slot] = (arguments, pure(*arguments))
        result: T = last[1]
        return result

    def lasting(self, slot: Hashable, kind: Callable[[*Args], T], *arguments: *Args) -> T:
        """One `kind(*arguments)` for all of this unit's passes. It is for an object that brings itself up to date."""
        return self.remembered(slot, kind, *arguments)

    def add(
        self,
        line: str,
        *,
        participant: str,
        amount: Decimal,
        evidence: Evidence,
        working: Callable[[], Working],
        resource: str = "",
        subaccount: str | None = None,
        parts: Sequence[Part] = (),
    ) -> None:
        """Enter a line for this unit's period. Enter a zero too, so that `explain` can say why it is zero."""
        rounded = cents(amount)
        if amount != rounded or (parts and amount != sum([part.amount for part in parts])):
            raise AssertionError(f"{line} of {self.unit}: {amount} is not whole cents, or not the sum of its parts")
        paid = tuple([_in_cents(part) for part in parts if part.amount])
        entered = Line(
            participant, resource, line, self.unit.period, rounded, evidence.quality(), subaccount or "", paid
        )
        self.entries.append(Entry(entered, evidence, working))

    def post(self, board: Board[T], period: str, value: T, evidence: Evidence) -> None:
        posted = Posted(msgspec.msgpack.encode(value), evidence.quality())
        self.postings.setdefault(board.key(period), []).append((posted, evidence))

    def tabulate(self, table: str, rows: Callable[[], Iterable[Row]]) -> None:
        """Offer figures that are no statement line, for reports and the dashboard. `rows` runs only on request.

        A row about one participant has a `participant` column; a row without one is public.
        """
        self.tables.setdefault(table, []).append(rows)

    def discard(self) -> None:
        """Break the cycles through this sheet, so that its inputs are freed without the garbage collector."""
        self.__dict__.clear()

    def _recalled(self, prepare: Callable[..., Any], arguments: tuple[Any, ...], compared: bool) -> Any:
        memory = self._memory
        kept = memory.kept.get((prepare, arguments))
        if kept is None:
            kept = memory.kept[prepare, arguments] = Kept(prepare, arguments, compared)
        if kept.checked != memory.passes:
            memory.bring_up_to_date(kept, self._run, self._source)
        self._used.kept[kept] = kept.version
        return kept.value

    def _run(self, kept: Kept) -> tuple[Any, Footprint]:
        own = Sheet(self.unit, self._source, self._memory, self._common)
        value, used = kept.work(own, *kept.arguments), own._used
        used.topics |= used.common
        own.discard()
        return value, used


def _in_cents(part: Part) -> Part:
    return part if part.amount.same_quantum(CENT) else Part(part.hour, cents(part.amount), part.reason)


def _results(sheet: Sheet, rule: Callable[[Sheet], None]) -> tuple[list[Entry], Postings, Tables]:
    rule(sheet)
    return sheet.entries, sheet.postings, sheet.tables
