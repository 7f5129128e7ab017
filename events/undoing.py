"""What some events change in the log's books, and the events that take them back."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from msgspec import structs

from tallywatt.events.base import BookKey, Event, Identity, Readings, Record, Span
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant, eastern, instant, runs
from tallywatt.events.corrections import Lookup, by_home, facts_in
from tallywatt.events.facts import Fact, rank, same_claim

_VALUE, _DETAILS = 0, 1  # The layers of a series, as `facts_in` numbers them.


class Change(NamedTuple):
    outcome: Literal["new", "replaced", "unchanged", "outranked", "conflict"]
    before: Fact[Any] | None
    given: Fact[Any]


def changes(events: Iterable[Event], held: Lookup) -> Iterator[Change]:
    """What becomes of each fact that the events set, if they are logged."""
    for key, own in by_home(events).items():
        kinds, book = list(dict.fromkeys(map(type, own))), held(key)
        before, after = facts_in(book, kinds), facts_in(Book(key, [*book.events, *own]), kinds)
        for identity, given in facts_in(Book(key, own), kinds).items():
            if given.at is not None and identity[1] == _DETAILS:
                continue
            old, new = before.get(identity), after[identity]
            if new.conflict:
                yield Change("conflict", old, given)
            elif not _agree(new, given):
                yield Change("outranked", old, given)
            elif _agree(old, new) and not (old and old.conflict):
                yield Change("unchanged", old, given)
            else:
                yield Change("replaced" if _stands(old) else "new", old, given)


def undoing(book: Book, is_gone: Callable[[Event], bool], now: datetime) -> Iterator[Event]:
    """Events after which the book says what it would if the events that are gone had never come.

    A fact that only they set is retracted, and one that they replaced gets its earlier value back. These events win by
    their `recorded_at` and keep the revision, so that a report which ISO-NE issues later still wins over them.
    """
    kinds = list(dict.fromkeys(type(event) for event in book.events if is_gone(event)))
    remaining = Book(book.key, (event for event in book.events if not is_gone(event)))
    current, wanted = facts_in(book, kinds), facts_in(remaining, kinds)
    steps: dict[tuple[int, bool, int, datetime], tuple[Event, list[Instant]]] = {}
    for layers in _differing(book.key, current, wanted):
        revision, stamp = max(rank(current[identity].event) for identity in layers)
        ranks = [rank(wanted[identity].event) if identity in wanted else None for identity in layers]
        for place, identity in enumerate(layers):
            if place == 0 or ranks[0] != ranks[1]:  # Events that had one rank keep one, and so keep their ties.
                stamp = max(now, stamp + timedelta(seconds=1))
            fact, earlier = current[identity], wanted.get(identity)
            for event in _holders(remaining, identity, earlier) if earlier else [fact.event]:
                slots = steps.setdefault((id(event), earlier is None, revision, stamp), (event, []))[1]
                slots += [] if fact.at is None else [fact.at]
    for (_, retract, revision, stamp), (event, slots) in steps.items():
        for part in _cut(event, slots) if isinstance(event, Readings) else [event]:
            retracted = retract or event.retracted
            yield structs.replace(part, retracted=retracted, revision=revision, recorded_at=stamp, logged_at=None)


def _differing(
    key: BookKey, current: dict[Identity, Fact[Any]], wanted: dict[Identity, Fact[Any]]
) -> Iterator[list[Identity]]:
    """The facts to set again. An event with details sets the value too, so the details go first, and then the value."""

    def differs(identity: Identity) -> bool:
        fact, earlier = current[identity], wanted.get(identity)
        return not _agree(fact, earlier) or fact.conflict != bool(earlier and earlier.conflict)

    for identity, fact in current.items():
        if isinstance(fact.event, Record):
            if fact.event.books()[0] == key and differs(identity):
                yield [identity]
        elif identity[1] == _VALUE:
            details = (identity[0], _DETAILS, *identity[2:])
            if details in current and (differs(details) or differs(identity)):
                yield [details, identity]
            elif differs(identity):
                yield [identity]


def _holders(book: Book, identity: Identity, fact: Fact[Any]) -> Sequence[Event]:
    """The event of a fact, or all that tie for it: a conflict must not come back as a settled value."""
    if not fact.conflict:
        return [fact.event]
    peers = (event for event in book.events if type(event) is type(fact.event) and rank(event) == rank(fact.event))
    return [event for event in peers if identity in facts_in(Book(book.key, [event]), [type(event)])]


def _cut(event: Readings, slots: list[Instant]) -> Iterator[Event]:
    """The event, for these intervals only."""
    start, step, count = instant(event.start), event.step(), len(event.values())
    for run in runs(slots, step):
        part = slice((run.start - start) // step, (run.stop - start) // step)
        if isinstance(event, Span):
            yield structs.replace(event, start=eastern(run.start), end=eastern(run.stop))
        else:
            lists = {name: value[part] for name, value in structs.asdict(event).items() if _is_series(value, count)}
            yield structs.replace(event, start=eastern(run.start), **lists)


def _is_series(value: object, count: int) -> bool:
    return isinstance(value, tuple | list) and len(value) == count and all(isinstance(x, Decimal | None) for x in value)


def _stands(fact: Fact[Any] | None) -> bool:
    return fact is not None and not fact.event.retracted


def _agree(one: Fact[Any] | None, other: Fact[Any] | None) -> bool:
    """A retracted fact is the same as none."""
    if one is None or other is None:
        return _stands(one) == _stands(other)
    return same_claim(one.event, one.value, other.event, other.value)
