"""The shapes that an event can take, and the books that it is filed in."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import lru_cache
from typing import Annotated, Any, ClassVar, NamedTuple, Protocol, TypeAlias

from msgspec import Meta, Struct, structs

from tallywatt.events import limits
from tallywatt.events.calendar import INTERVAL, Instant, Period, days_between, instant, period_named
from tallywatt.events.errors import InvalidEvent
from tallywatt.events.fields import CHECKED, Text, Time, check_bounds, check_length, check_span, slot
from tallywatt.events.places import translations

Identity: TypeAlias = tuple[Hashable, ...]

ENVELOPE = ("revision", "recorded_at", "source", "retracted", "logged_at")


class BookKey(NamedTuple):
    """The name of a book, as it is stored. Get one from a `Shelf`."""

    shelf: str
    subject: str  # "" where one book holds everyone, as pools need.
    period: str  # "" for an undated book.

    @property
    def dated(self) -> Period | None:
        return period_named(self.period) if self.period else None


# Filing an event asks for a key, and finding one is faster than making it.
_book_key = lru_cache(maxsize=8192)(BookKey)


class Shelf(NamedTuple):
    """The books that hold one sort of event, such as all that is about a resource."""

    name: str

    def book(self, subject: str = "", period: Period | None = None) -> BookKey:
        return _book_key(self.name, subject, period.name if period else "")

    def holds(self, book: BookKey) -> bool:
        return book.shelf == self.name


RESOURCE_SHELF = Shelf("resource")


# An event is in no cycle, so the garbage collector need not track the millions that a worker holds.
class Event(
    Struct, tag_field="type", kw_only=True, frozen=True, forbid_unknown_fields=True, omit_defaults=True, gc=False
):
    """The fields that every event may have. A subclass passes `tag` and repeats `kw_only` and `frozen`."""

    # An event that names no participant or resource is shown to a caller with limited access only if this is set.
    public: ClassVar[bool] = False
    # The optional family of lines that an event of this type switches on, because nothing else would use it.
    switches_on: ClassVar[str] = ""
    # The fields that tell this event's facts from others of its type, apart from the interval: subject first.
    identified_by: ClassVar[tuple[str, ...]]

    revision: Annotated[int, Meta(ge=0, le=limits.REVISION)] = 0
    recorded_at: Time | None = None
    source: Text | None = None
    retracted: bool = False
    logged_at: Time | None = None

    def __post_init__(self) -> None:
        if not CHECKED.get():
            check_bounds("", self)
            self.check()
        self.name_places_by_id()

    def name_places_by_id(self) -> None:
        """Part of decoding, so that every rule and book sees one id for a place, however it was sent."""
        if ids := translations(self):
            given = {field: getattr(self, field) for field in ids}
            self._set(ids)
            try:
                self.check()
            except InvalidEvent:
                # Two of its names are one place, where they must differ. A log that holds it must still open.
                self._set(given)

    def _set(self, fields: Mapping[str, object]) -> None:
        for field, value in fields.items():
            structs.force_setattr(self, field, value)

    def check(self) -> None:
        """Raise `invalid(field, cause)` for what the field types cannot rule out."""

    def books(self) -> Sequence[BookKey]:
        raise NotImplementedError

    def identity(self) -> Identity:
        """The types that make up most of a log spell this out, for speed."""
        return tuple([getattr(self, name) for name in self.identified_by])

    @classmethod
    def type_name(cls) -> str:
        return str(cls.__struct_config__.tag)


class Record(Event, kw_only=True, frozen=True):
    """An event that is one whole fact.

    Every revision must reach `books()[0]`, its home. If a revision can change the other books that the
    record is listed in, as a commitment's days can, set `moves`, and readers will look up the home.
    """

    moves: ClassVar[bool] = False
    book: ClassVar[BookKey]  # For a type whose records all share one.

    def books(self) -> Sequence[BookKey]:
        return (self.book,)


class MonthlyRecord(Record, kw_only=True, frozen=True):
    """A record with a field `month`, filed with everyone's in that month's book."""

    shelf: ClassVar[Shelf]

    def books(self) -> Sequence[BookKey]:
        return (self.shelf.book("", period_named(self.month)),)  # type: ignore[attr-defined]


class Readings(Event, kw_only=True, frozen=True):
    """An event that sets one fact for each interval from `start`. It is filed under each day that it touches."""

    shelf: ClassVar[Shelf] = RESOURCE_SHELF
    one_book_for_all: ClassVar[bool] = False  # As pools need. Otherwise each subject has its own.
    seconds: ClassVar[int] = INTERVAL
    start: Time

    def check(self) -> None:
        slot(self.start, self.step())
        check_length("start", self.step() * len(self.values()))

    def step(self) -> int:
        """The length of one interval, in seconds."""
        return self.seconds

    def values(self) -> Sequence[Any]:
        """One for each interval. Most types have them in `mw`."""
        return self.mw  # type: ignore[attr-defined, no-any-return]

    def details(self) -> Sequence[Any]:
        """A second value for each interval, or none. It is a fact of its own: an event without it leaves it alone."""
        return ()

    def subject(self) -> str:
        return "" if self.one_book_for_all else str(self.identity()[0])

    def books(self) -> Sequence[BookKey]:
        return series_books(self.shelf, self.subject(), self.start, self.step(), len(self.values()))


class Span(Readings, kw_only=True, frozen=True):
    """Readings with the same value, the event itself, in every interval from `start` to `end`."""

    end: Time

    def check(self) -> None:
        check_span(self.start, self.end, self.step())

    def values(self) -> Sequence[Any]:
        return (self,) * ((instant(self.end) - instant(self.start)) // self.step())


class Piece(Protocol):
    """Some events that are cheap to send to another process, such as text that is decoded only when iterated."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Event]: ...

    def spelled(self) -> Iterator[tuple[Event, bytes]]:
        """Each event with its JSON."""


def series_books(shelf: Shelf, subject: str, start: datetime, step: int, count: int) -> Sequence[BookKey]:
    first, day = slot(start, step)
    end = first + step * count
    return (_book_key(shelf.name, subject, day.name),) if end <= day.end else day_books(shelf, subject, first, end)


def day_books(shelf: Shelf, subject: str, start: Instant, end: Instant) -> list[BookKey]:
    return [shelf.book(subject, day) for day in days_between(start, end)]


def content(value: object) -> object:
    """What a fact says, without the envelope that carried it or, for a span, the other intervals it covers."""
    if not isinstance(value, Event):
        return value
    skipped = (*ENVELOPE, "start", "end") if isinstance(value, Span) else ENVELOPE
    return {name: getattr(value, name) for name in value.__struct_fields__ if name not in skipped}
