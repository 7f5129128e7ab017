"""A unit's worksheet: it hands a rule its inputs, notes every one that was read, and takes the results."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar, TypeVarTuple

import msgspec

from tallywatt.events.base import BookKey, Identity, Readings, Record
from tallywatt.events.book import Book
from tallywatt.events.calendar import Day, Instant, day_named
from tallywatt.events.facts import Fact, Series, canonical
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.lines import Line, Part
from tallywatt.settlement.units import Board, Posted, Posting, Source, Unit
from tallywatt.tariff.money import cents
from tallywatt.tariff.working import Row, Working

T = TypeVar("T")
R = TypeVar("R", bound=Record)
Args = TypeVarTuple("Args")

Memory: TypeAlias = dict[Hashable, tuple[tuple[Any, ...], Any]]
# What the units of one pass share: each result, with the books that it read.
Common: TypeAlias = dict[Hashable, tuple[Any, set[BookKey]]]


@dataclass(frozen=True, slots=True)
class Entry:
    """A line with what explains it. Only `explain` calls `working`."""

    line: Line
    evidence: Evidence
    working: Callable[[], Working]


class Sheet:
    def __init__(self, unit: Unit, source: Source, memory: Memory | None = None, common: Common | None = None) -> None:
        self.unit = unit
        self.scope = source.scope
        self.reads: set[BookKey] = set()
        # The latest time that a rule compared with now. Once now is past it, the clock cannot change the result.
        self.horizon: Instant = 0
        # The earliest time that a rule found not yet past. When now reaches it, the result may change.
        self.alarm: Instant | None = None
        self.entries: list[Entry] = []
        self.postings: dict[BookKey, list[tuple[Posted, Evidence]]] = {}
        self.tables: dict[str, list[Callable[[], Iterable[Row]]]] = {}
        self._source = source
        self._memory = memory
        self._common = {} if common is None else common
        self._shared: dict[Hashable, Any] = {}

    @property
    def day(self) -> Day:
        """The Operating Day of a daily unit."""
        return day_named(self.unit.period)

    def due_until(self, end: Instant) -> Instant:
        """`end`, or now if that is earlier. An interval is due once it has ended."""
        self.horizon = max(self.horizon, end)
        now = self._source.now()
        return end if now is None else min(now, end)

    def is_past(self, at: Instant) -> bool:
        """Whether now has reached `at`. Unlike `due_until`, this does not settle the unit again at every tick."""
        now = self._source.now()
        if now is None or at <= now:
            self.horizon = max(self.horizon, at)
            return True
        self.alarm = at if self.alarm is None else min(self.alarm, at)
        return False

    def series(self, kind: type[Readings], book: BookKey) -> Mapping[Identity, Series[Any]]:
        """Every series of a type in a day's book, by identity. The order is that of arrival: never rely on it."""
        return self._book(book).series(kind)

    def records(self, kind: type[R], book: BookKey) -> list[Fact[R]]:
        """The records of a type that stand in a book, in a fixed order. Pass each one used to `Evidence.use`."""
        listed = self._book(book).records(kind)
        facts = [self._at_home(fact, book) if kind.moves else fact for fact in listed.values()]
        standing = [fact for fact in facts if fact is not None and not fact.event.retracted]
        if len(standing) > 1:
            standing.sort(key=lambda fact: _spelled(fact.event.identity()))
        return standing

    def read(self, board: Board[T], period: str) -> list[Posting[T]]:
        """What earlier steps, or this step in earlier periods, posted. The order is fixed."""
        key = board.key(period)
        self.reads.add(key)
        return [
            board.opened(posted, origin, period, index)
            for origin, postings in sorted(self._source.board(key).items())
            for index, posted in enumerate(postings)
        ]

    def shared(self, prepare: Callable[["Sheet", *Args], T], *arguments: *Args) -> T:
        """`prepare(sheet, *arguments)`, run once however many rules of this unit ask for it."""
        key = (prepare, arguments)
        if key not in self._shared:
            self._shared[key] = prepare(self, *arguments)
        prepared: T = self._shared[key]
        return prepared

    def common(self, prepare: Callable[["Sheet", *Args], T], *arguments: *Args) -> T:
        """`shared`, among all the units of a pass. `prepare` reads only books, and nobody may change its result."""
        key = (prepare, arguments)
        if key not in self._common:
            own = Sheet(self.unit, self._source)
            self._common[key] = (prepare(own, *arguments), own.reads)
            assert not (own.horizon or own.alarm), "what is common to all units cannot depend on the clock"
        prepared: T
        prepared, reads = self._common[key]
        self.reads |= reads
        return prepared

    def remembered(self, slot: Hashable, pure: Callable[[*Args], T], *arguments: *Args) -> T:
        """`pure(*arguments)`, reused from this unit's last live run if the arguments are equal.

        This keeps a new reading from recomputing the whole day. Neither arguments nor result may change later.
        """
        if self._memory is None:
            return pure(*arguments)
        last = self._memory.get((pure, slot))
        if last is None or last[0] != arguments:
            last = self._memory[pure, slot] = (arguments, pure(*arguments))
        result: T = last[1]
        return result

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
        if amount != cents(amount) or (parts and amount != sum(part.amount for part in parts)):
            raise AssertionError(f"{line} of {self.unit}: {amount} is not whole cents, or not the sum of its parts")
        kept = tuple(Part(part.hour, cents(part.amount), part.reason) for part in parts if part.amount)
        entered = Line(
            participant, resource, line, self.unit.period, cents(amount), evidence.quality(), subaccount or "", kept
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

    def _book(self, key: BookKey) -> Book:
        self.reads.add(key)
        return self._source.book(key)

    def _at_home(self, listed: Fact[R], book: BookKey) -> Fact[R] | None:
        """The record's latest revision, unless that has moved out of `book`."""
        home = listed.event.books()[0]
        if home == book:
            return listed
        latest = self._book(home).records(type(listed.value)).get(listed.event.identity(), listed)
        return latest if book in latest.event.books() else None


@lru_cache(maxsize=4096)  # Every resource of a day sorts the same few records.
def _spelled(identity: Identity) -> tuple[str, ...]:
    return tuple(part if type(part) is str else canonical(part) for part in identity)
