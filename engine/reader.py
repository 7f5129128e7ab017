"""How a rule gets its inputs. Every one that it asks for is noted, so nobody writes down who depends on what."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from tallywatt.engine.memory import Footprint, Topic
from tallywatt.engine.steps import Rule, Undeclared
from tallywatt.engine.units import Board, Posting, Source, Unit
from tallywatt.events.base import BookKey, Identity, Readings, Record
from tallywatt.events.book import Book
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, Month, Period, day_named, hour_of, period_named
from tallywatt.events.facts import Fact, Series, Wanted, canonical, rank

T = TypeVar("T")
R = TypeVar("R", bound=Record)


class Reader:
    def __init__(self, unit: Unit, source: Source) -> None:
        self.unit = unit
        self.scope = source.scope
        self._source = source
        self._used = Footprint()
        self._rule: Rule | None = None  # None on a sheet that only asks about a finished settlement.

    @property
    def period(self) -> Period:
        return period_named(self.unit.period)

    @property
    def day(self) -> Day:
        """The Operating Day of a daily unit."""
        return day_named(self.unit.period)

    @property
    def month(self) -> Month:
        """The month that the unit settles, or that holds its day."""
        return self.period.month

    def due_until(self, end: Instant) -> Instant:
        """`end`, or now if that is earlier. An interval is due once it has ended."""
        if end > self._used.horizon:
            self._used.horizon = end
        now = self._source.now()
        return end if now is None or end < now else now

    def is_past(self, at: Instant) -> bool:
        """Whether now has reached `at`. Unlike `due_until`, this does not settle the unit again at every tick."""
        now, used = self._source.now(), self._used
        if now is None or at <= now:
            used.horizon = max(used.horizon, at)
            return True
        used.alarm = min(used.alarm, at)
        return False

    def is_yet_to_come(self, at: Instant) -> bool:
        """Whether a time that counts as past, for want of a clock, is really still ahead. For statuses only."""
        wall_clock = self._source.wall_clock()
        return wall_clock is not None and wall_clock < at

    def is_over(self, period: Period) -> bool:
        """Whether a figure for this period can be final, by the log's clock or else by the wall clock."""
        return self.is_past(period.end) and not self.is_yet_to_come(period.end)

    def due_hour(self, start: Instant, end: Instant) -> Instant:
        """The last whole hour from `start` to `end` that now has reached. As with `is_past`, ticks between are idle."""
        now = self._source.now()
        reached = end if now is None else max(start, min(end, hour_of(now)))
        if reached > start:
            self.is_past(reached)
        if reached < end:
            self.is_past(reached + HOUR)
        return reached

    def series(self, kind: type[Readings], book: BookKey) -> Mapping[Identity, Series[Any]]:
        """Every series of a type in a day's book, by identity. The order is that of arrival: never rely on it."""
        return self._book(book, (book, kind)).series(kind)

    def one_series(self, kind: type[Readings], book: BookKey, identity: Identity) -> Series[Any] | None:
        """Unlike with `series`, what is kept does not go stale when the type's other identities change."""
        return self._book(book, (book, kind, identity)).series(kind).get(identity)

    def details(self, kind: type[Readings], book: BookKey, identities: Sequence[Identity]) -> list[Series[Any] | None]:
        """`one_series` for each identity, of the type's `Readings.details`."""
        self._used.topics.update([(book, kind, identity) for identity in identities])
        found = self._book(book, (book, kind, identities[0])).details(kind)
        return list(map(found.get, identities))

    def readings(self, kind: type[Readings], subject: str, day: Day, step: int = INTERVAL) -> Series[Any]:
        """The series of a type whose identity is its subject alone. It is empty if nobody has reported any."""
        found = self.one_series(kind, kind.shelf.book(subject, day), (subject,))
        return found or Series(Wanted(kind, subject), step)

    def records(self, kind: type[R], book: BookKey) -> list[Fact[R]]:
        """The records of a type that stand in a book, in a fixed order. Pass each one used to `Evidence.use`."""
        listed = self._book(book, (book, kind)).records(kind)
        if not listed:
            return []
        facts = [self._at_home(fact, book) if kind.moves else fact for fact in listed.values()]
        standing = [fact for fact in facts if fact is not None and not fact.event.retracted]
        if len(standing) > 1:
            standing.sort(key=lambda fact: _spelled(fact.event.identity()))
        return standing

    def read(self, board: Board[T], period: Period) -> list[Posting[T]]:
        """What earlier steps, or this step in earlier periods, posted. The order is fixed."""
        self._check_read(board, period)
        key = board.key(period)
        self._used.books.add(key)
        return [
            board.opened(posted, origin, period, index)
            for origin, postings in sorted(self._source.board(key).items())
            for index, posted in enumerate(postings)
        ]

    def _check_read(self, board: Board[Any], period: Period) -> None:
        """The order of the steps follows from what they declare, so any other read could come too early."""
        if (rule := self._rule) is None:
            return
        if board not in rule.reads:
            raise Undeclared(f"{rule.name} reads the board {board.name}, which is not among its `reads`")
        if board in rule.posts and type(period) is type(self.period) and period.start >= self.period.start:
            raise Undeclared(f"{rule.name} of {self.period} reads its own board {board.name} of {period}")

    def _book(self, key: BookKey, topic: Topic) -> Book:
        self._used.books.add(key)
        self._used.topics.add(topic)
        return self._source.book(key)

    def _at_home(self, listed: Fact[R], book: BookKey) -> Fact[R] | None:
        """The record's latest revision, unless that has moved out of `book`.

        While revisions tie, any of them may be the true one. So each book keeps the one that lies in it, in conflict.
        """
        home = listed.event.books()[0]
        if home == book:
            return listed
        kind = type(listed.value)
        latest = self._book(home, (home, kind)).records(kind).get(listed.event.identity(), listed)
        if book in latest.event.books():
            return latest
        tied = latest.conflict and rank(listed.event) == rank(latest.event)
        return Fact(listed.event, listed.value, None, True, latest.rivals) if tied else None


@lru_cache(maxsize=4096)  # Every resource of a day sorts the same few records.
def _spelled(identity: Identity) -> tuple[str, ...]:
    return tuple(part if type(part) is str else canonical(part) for part in identity)
