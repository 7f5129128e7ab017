"""A book: the events of one subject and period, folded into facts when someone reads them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from tallywatt.events.base import BookKey, Event, Identity, Readings, Record
from tallywatt.events.calendar import day_named
from tallywatt.events.facts import Fact, Reported, Wanted, contest, rank
from tallywatt.events.fields import slot
from tallywatt.events.sense import nonsense

R = TypeVar("R", bound=Record)
_AllSeries: TypeAlias = dict[type[Readings], dict[Identity, Reported[Any]]]


class Book:
    __slots__ = ("_detailed", "_details", "_folded", "_records", "_series", "events", "key")

    def __init__(self, key: BookKey, events: Iterable[Event] = ()) -> None:
        self.key = key
        # Most price locations are never read, so filing an event is only an append to this list.
        self.events: list[Event] = list(events)
        self._folded = self._detailed = 0
        self._series: _AllSeries = {}
        self._details: _AllSeries = {}
        self._records: dict[type[Event], dict[Identity, Fact[Any]]] = {}

    def series(self, kind: type[Readings]) -> Mapping[Identity, Reported[Any]]:
        """Every series of one event type, by identity, cut to this book's Operating Day."""
        if len(self.events) > self._folded:
            self._fold()
        return self._series.get(kind, {})

    def details(self, kind: type[Readings]) -> Mapping[Identity, Reported[Any]]:
        """The same for `Readings.details`. They are folded apart, so that they cost nothing until a rule asks."""
        if len(self.events) > self._detailed:
            events, self._detailed = self.events[self._detailed :], len(self.events)
            for event in events:
                if isinstance(event, Readings) and (values := event.details()):
                    self._fold_readings(event, values, self._details)
        return self._details.get(kind, {})

    def records(self, kind: type[R]) -> Mapping[Identity, Fact[R]]:
        """The winning revision of every record of one type, retractions included."""
        if len(self.events) > self._folded:
            self._fold()
        return self._records.get(kind, {})

    def extended(self, added: Iterable[Event]) -> "Book":
        """A copy with more events. It starts from the facts folded so far, which is far quicker than a new book."""
        self._fold()
        book = Book(self.key, [*self.events, *added])
        book._folded = self._folded
        book._records = {kind: dict(records) for kind, records in self._records.items()}
        book._series = {kind: {name: one.copy() for name, one in own.items()} for kind, own in self._series.items()}
        return book

    def conflicts(self) -> Iterator[Fact[Any]]:
        self._fold()
        for records in self._records.values():
            yield from (fact for fact in records.values() if fact.conflict and fact.event.books()[0] == self.key)
        for kind, by_identity in self._series.items():
            for identity, series in by_identity.items():
                for at in sorted(series.ties):
                    yield from series.facts(at)
                if details := self.details(kind).get(identity):
                    yield from (fact for at in sorted(details.ties - series.ties) for fact in details.facts(at))

    def standing(self) -> Iterator[Event]:
        """Each event that holds a fact of this book, and is no retraction."""
        self._fold()
        winners = [fact.event for records in self._records.values() for fact in records.values()]
        for by_identity in self._series.values():
            winners += (event for series in by_identity.values() for event, _ in series.winners.values())
        return (event for event in {id(event): event for event in winners}.values() if not event.retracted)

    def _fold(self) -> None:
        events, self._folded = self.events[self._folded :], len(self.events)
        for event in events:
            if isinstance(event, Readings):
                self._fold_readings(event, event.values(), self._series)
            elif isinstance(event, Record):
                self._fold_record(event)

    def _fold_readings(self, event: Readings, values: Sequence[Any], into: _AllSeries) -> None:
        identity = event.identity()
        try:
            series = into[type(event)][identity]
        except KeyError:
            series = Reported(Wanted(type(event), event.subject()), event.step())
            into.setdefault(type(event), {})[identity] = series
        at, day = slot(event.start, series.step)
        senseless = nonsense(event) is not None
        if len(values) == 1 and day.name == self.key[2]:
            series.set(at, event, values[0], senseless)
            return
        day = day_named(self.key[2])
        for value in values:
            if day.start <= at < day.end:
                series.set(at, event, value, senseless)
            at += series.step

    def _fold_record(self, event: Record) -> None:
        records = self._records.setdefault(type(event), {})
        identity = event.identity()
        held = records.get(identity)
        if held is None:
            records[identity] = Fact(event, event)
        else:
            wins, conflict = contest(event, event, held.event, held.value, held.conflict)
            winner = event if wins else held.event
            rivals = [one for one in (*(held.rivals or [held.event]), event) if conflict and rank(one) == rank(winner)]
            records[identity] = Fact(winner, winner, None, conflict, tuple(rivals))
