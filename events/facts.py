"""Facts, and which event wins each one. The outcome never depends on the order of arrival."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, Generic, TypeVar

from msgspec import Struct, structs

from tallywatt.events.base import Event, Identity, Readings, content
from tallywatt.events.calendar import HOUR, Instant, describe
from tallywatt.events.sense import nonsense

T_co = TypeVar("T_co", covariant=True)
T = TypeVar("T")

_UNSTAMPED = datetime.min.replace(tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class Fact(Generic[T_co]):
    """One whole record, or one interval of a series, with the event that won it."""

    event: Event
    value: T_co
    at: Instant | None = None
    conflict: bool = False  # Two events tie for it.
    rivals: tuple[Event, ...] = field(default=(), compare=False)  # For a record in conflict: all that tie.

    @property
    def key(self) -> Identity:
        return (self.event.type_name(), *self.event.identity(), self.at)

    @property
    def name(self) -> str:
        parts = [
            part.isoformat() if isinstance(part, datetime) else str(part)
            for part in self.event.identity()
            if part not in (None, "")
        ]
        return " ".join([self.event.type_name(), *parts, *([] if self.at is None else ["at", describe(self.at)])])


class Wanted(Struct, frozen=True, gc=False):
    """An input that a rule looks for: the type of event that supplies it, and whose it is."""

    kind: type[Event] | None  # None if no one event would supply it, as for a total over others.
    subject: str = ""
    words: str = ""  # How a statement names it, where that is not "TYPE of SUBJECT".

    def __str__(self) -> str:
        if self.words or self.kind is None:
            return self.words
        return f"{self.kind.type_name()} of {self.subject}" if self.subject else self.kind.type_name()


class _Hours(dict[Instant, tuple[T | None, ...]]):
    __slots__ = ("_step", "_values", "changes_seen")

    def __init__(self, values: Mapping[Instant, T], step: int, changes_seen: int) -> None:
        self._values, self._step, self.changes_seen = values, step, changes_seen

    def __missing__(self, hour: Instant) -> tuple[T | None, ...]:
        found = self[hour] = tuple(map(self._values.get, range(hour, hour + HOUR, self._step)))
        return found


class Series(Generic[T_co]):
    """Values by the start of their interval. An interval that nobody reported is absent, never zero."""

    __slots__ = ("_hours", "changes", "conflicts", "provisional", "step", "values", "wanted")

    def __init__(self, wanted: Wanted, step: int, values: Mapping[Instant, T_co] | None = None) -> None:
        self.wanted = wanted  # What is missing where an interval has no value.
        self.step = step
        self.values: Mapping[Instant, T_co] = values or {}
        self.conflicts: Collection[Instant] = ()  # Where two events tie, or the value cannot be meant.
        self.provisional: Collection[Instant] = ()
        self.changes: list[Instant] = []  # For a series that changes in place: each interval, each time that it did.
        self._hours: _Hours[T_co] | None = None

    def by_hour(self) -> Mapping[Instant, tuple[T_co | None, ...]]:
        """Any hour's values, None where there is none. An unchanged hour gives the same tuple, which compares fast."""
        hours = self._hours
        if hours is None:
            hours = self._hours = _Hours(self.values, self.step, len(self.changes))
        elif hours.changes_seen < len(self.changes):
            for at in self.changes[hours.changes_seen :]:
                hours.pop(at - at % HOUR, None)
            hours.changes_seen = len(self.changes)
        return hours

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        """The facts that the value at `at` came from."""
        return ()


class Reported(Series[T]):
    """A series as its events report it: one type, one identity, one Operating Day."""

    __slots__ = ("ties", "winners")
    values: dict[Instant, T]
    conflicts: set[Instant]

    def __init__(self, wanted: Wanted, step: int) -> None:
        super().__init__(wanted, step)
        self.conflicts = set()
        self.ties: set[Instant] = set()
        self.winners: dict[Instant, tuple[Readings, T]] = {}

    def copy(self) -> "Reported[T]":
        other: Reported[T] = Reported(self.wanted, self.step)
        other.values, other.winners, other.changes = dict(self.values), dict(self.winners), list(self.changes)
        other.conflicts, other.ties = set(self.conflicts), set(self.ties)
        return other

    def set(self, at: Instant, event: Readings, value: T, senseless: bool = False) -> None:
        self.changes.append(at)
        held = self.winners.get(at)
        if held is not None:
            wins, tied = contest(event, value, *held, at in self.ties)
            if tied:
                self.ties.add(at)
                self.conflicts.add(at)
            elif wins:
                self.ties.discard(at)
                self.conflicts.discard(at)
            if not wins:
                return
        if senseless:
            self.conflicts.add(at)
        self.winners[at] = (event, value)
        if event.retracted:
            self.values.pop(at, None)
        else:
            self.values[at] = value

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        held = self.winners.get(at)
        return () if held is None else (Fact(*held, at, at in self.ties),)


def rank(event: Event) -> tuple[int, datetime]:
    return event.revision, event.recorded_at or _UNSTAMPED


def same_claim(event: Event, value: object, other: Event, other_value: object) -> bool:
    """Whether two events say the same of one fact."""
    if event.retracted or other.retracted:
        return event.retracted == other.retracted
    return content(value) == content(other_value)


def contest(event: Event, value: object, holder: Event, held: object, in_conflict: bool) -> tuple[bool, bool]:
    """Whether `event` takes a fact from its holder, and whether the fact is in conflict afterwards."""
    challenger, defender = rank(event), rank(holder)
    if challenger != defender:
        return challenger > defender, in_conflict and challenger < defender
    if same_claim(event, value, holder, held):
        # The same value can be senseless in one event and not in another, and the order must not choose between them.
        return bool(nonsense(holder)) and not nonsense(event), in_conflict
    # Any fixed order would do. A value beats a retraction, so that the line stays listed, as incomplete.
    return (not event.retracted, canonical(value)) > (not holder.retracted, canonical(held)), True


def canonical(value: object) -> str:
    """A spelling that equal values share: 60 and 60.0, or one time at two offsets."""
    value = content(value)
    if isinstance(value, Decimal):
        return str(value.as_integer_ratio())
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    if isinstance(value, Struct):
        value = structs.astuple(value)
    if isinstance(value, dict):
        value = tuple(value.values())
    if isinstance(value, tuple):
        return f"({','.join(map(canonical, value))})"
    return repr(value)
