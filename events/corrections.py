"""Making new events win over those that the log already holds."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from msgspec import structs

from tallywatt.events.base import BookKey, Event, Identity, Readings, Record
from tallywatt.events.book import Book
from tallywatt.events.catalog.instructions import REUSED_ID_ADVICE, reused_id
from tallywatt.events.errors import BadInput
from tallywatt.events.facts import Fact, rank, same_claim

Lookup: TypeAlias = Callable[[BookKey], Book]


def revision_lift(events: Iterable[Event], held: Lookup) -> int:
    """What to add to every revision for all these events to win. Zero if the log already says what they do."""
    lift = 0
    for new, old in _meetings(events, held):
        if rank(new.event) <= rank(old.event):
            if reused := reused_id([new.event, old.event, *old.rivals]):
                raise BadInput(f"{reused}: a correction would erase one day's credit. {REUSED_ID_ADVICE}")
            if old.conflict or not same_claim(new.event, new.value, old.event, old.value):
                lift = max(lift, old.event.revision - new.event.revision + 1)
    return lift


def lifted(event: Event, lift: int) -> Event:
    return structs.replace(event, revision=event.revision + lift) if lift else event


def _meetings(events: Iterable[Event], held: Lookup) -> Iterator[tuple[Fact[Any], Fact[Any]]]:
    """Each fact that both the events and the log set, with the log's version of it."""
    for key, own in by_home(events).items():
        kinds = list(dict.fromkeys(map(type, own)))
        old = facts_in(held(key), kinds)
        for identity, fact in facts_in(Book(key, own), kinds).items():
            if identity in old:
                yield fact, old[identity]


def by_home(events: Iterable[Event]) -> dict[BookKey, list[Event]]:
    """The events by the books that decide their facts: a record's home, or each day of a series."""
    filed: dict[BookKey, list[Event]] = {}
    for event in events:
        for key in event.books()[: 1 if isinstance(event, Record) else None]:
            filed.setdefault(key, []).append(event)
    return filed


def facts_in(book: Book, kinds: Sequence[type[Event]]) -> dict[Identity, Fact[Any]]:
    """Records by (type, identity), and intervals by (type, 0 for the value or 1 for its details, identity, time)."""
    facts: dict[Identity, Fact[Any]] = {}
    for kind in kinds:
        if issubclass(kind, Record):
            facts.update(((kind, identity), fact) for identity, fact in book.records(kind).items())
        elif issubclass(kind, Readings):
            for layer, by_identity in enumerate((book.series(kind), book.details(kind))):
                for identity, series in by_identity.items():
                    found = ((at, fact) for at in series.winners for fact in series.facts(at))
                    facts.update(((kind, layer, identity, at), fact) for at, fact in found)
    return facts
