"""A generation as the source of a unit's inputs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import msgspec

from tallywatt.engine.clock import Clock
from tallywatt.engine.lines import Scope
from tallywatt.engine.units import Posted, Unit
from tallywatt.events.base import BookKey
from tallywatt.events.book import Book
from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.catalog.control import CLOCK
from tallywatt.projections.aging import Aging
from tallywatt.projections.books import Books
from tallywatt.projections.generation import Generation, pairs, parted
from tallywatt.tariff.rules import RULES

_POSTINGS = msgspec.msgpack.Decoder(list[Posted])
_BYTES_PER_AGE = 16_000_000
_SECONDS_PER_AGE = 3 * HOUR


@dataclass(slots=True)
class _Board:
    postings: dict[Unit, Sequence[Posted]] = field(default_factory=dict)
    stored: dict[bytes, tuple[bytes, Unit, Sequence[Posted]]] = field(default_factory=dict)
    current: bool = False


class RedisSource:
    """Holds copies of what it has read. `advance` tells it what has changed since. Not for two threads at once."""

    def __init__(self, generation: Generation, scope: Scope) -> None:
        self.rules, self.scope = RULES, scope
        self.count = generation.read([])[0]
        self.books = Books(generation)
        self._generation = generation
        self._boards: Aging[BookKey, _Board] = Aging()
        self._clock = Clock()
        self._now = self._aged_at = self._clock.now(self.book(CLOCK))
        self._board_bytes = 0

    def now(self) -> Instant | None:
        return self._now

    def wall_clock(self) -> Instant | None:
        """What is stored follows from the log alone. The wall clock comes in when positions are read."""
        return None

    def book(self, key: BookKey) -> Book:
        return self.books.get(key)

    def board(self, key: BookKey) -> Mapping[Unit, Sequence[Posted]]:
        return self._board(key).postings

    def advance(self, count: int, books: Sequence[BookKey], boards: Iterable[BookKey] | None) -> None:
        """Take note of what changed between `self.count` and `count`. None stands for every board."""
        self.count = count
        self.books.expire(books)
        for board in self._boards.values() if boards is None else map(self._boards.peek, boards):
            if board is not None:
                board.current = False
        if CLOCK in books:
            self._now = self._clock.now(self.book(CLOCK))

    def repost(self, key: BookKey, unit: Unit, postings: Sequence[Posted]) -> None:
        """Show later units a result that is not in Redis yet."""
        if postings:
            self._board(key).postings[unit] = postings
        else:
            self._board(key).postings.pop(unit, None)

    @property
    def grown(self) -> bool:
        """Whether enough has been loaded since the last `age` for another to be worth it."""
        return self.books.loaded_bytes + self._board_bytes > _BYTES_PER_AGE

    @property
    def dated(self) -> bool:
        """Whether the clock has moved far enough for that. A small fleet would take weeks to have `grown`."""
        return abs((self._now or 0) - (self._aged_at or 0)) >= _SECONDS_PER_AGE

    def age(self) -> None:
        """Forget the copies that went unused since the last call."""
        self.books.age()
        self._boards.age()
        self._aged_at, self._board_bytes = self._now, 0

    def _board(self, key: BookKey) -> _Board:
        board = self._boards.get(key) or self._boards.put(key, _Board())
        if not board.current:
            _, (reply,) = self._generation.read([("HGETALL", self._generation.key("board", key))])
            known, board.stored = board.stored, {}
            for name, encoded in pairs(reply):
                same = known.get(name)
                if same is None or same[0] != encoded:
                    same = (encoded, Unit(*parted(name)), _POSTINGS.decode(encoded))
                    self._board_bytes += len(encoded)
                board.stored[name] = same
            board.postings = {unit: postings for _, unit, postings in board.stored.values()}
            board.current = True
        return board
