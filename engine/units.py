"""Units of work, and the boards through which they pass results on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

import msgspec

from tallywatt.engine.lines import Quality, Scope
from tallywatt.events.base import BookKey, Shelf
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant, Period

if TYPE_CHECKING:
    from tallywatt.engine.registry import Registry

T = TypeVar("T")

BOARD_SHELF = Shelf("board")
RESOURCE_STEP = "resource"


class Unit(NamedTuple):
    """What is settled, and replaced, in one piece: a resource's day, or a pool's day or month."""

    step: str
    subject: str
    period: str  # By name, as it is stored.


class Posted(msgspec.Struct, array_like=True, dict=True):
    """One posting as it is stored. Batch and stream both pass it encoded, so they cannot differ."""

    payload: bytes
    quality: Quality


@dataclass(frozen=True, slots=True)
class Posting(Generic[T]):
    """One posting as a later unit reads it."""

    value: T
    quality: Quality
    origin: Unit
    board: BookKey
    index: int  # Among the postings of `origin` to this board.


class Board(Generic[T]):
    """A named place, one for each period, where units post values of one type for later steps."""

    def __init__(self, name: str, kind: type[T]) -> None:
        self.name = name
        self._decoder = msgspec.msgpack.Decoder(kind)

    def key(self, period: Period) -> BookKey:
        return BOARD_SHELF.book(self.name, period)

    def opened(self, posted: Posted, origin: Unit, period: Period, index: int) -> Posting[T]:
        # A live pool reads the same postings on every pass, and few of them change.
        cache: dict[str, Any] = posted.__dict__
        if "posting" not in cache:
            cache["posting"] = Posting(
                self._decoder.decode(posted.payload), posted.quality, origin, self.key(period), index
            )
        posting: Posting[T] = cache["posting"]
        return posting


class Source(Protocol):
    """Where a unit's inputs come from: memory in a batch, Redis in the stream."""

    @property
    def rules(self) -> "Registry": ...

    @property
    def scope(self) -> Scope: ...

    def now(self) -> Instant | None: ...

    def wall_clock(self) -> Instant | None:
        """The real time, if it was handed in and there is no `now`."""

    def book(self, key: BookKey) -> Book: ...

    def board(self, key: BookKey) -> Mapping[Unit, Sequence[Posted]]: ...
