"""What a unit keeps from one live pass to the next, and how it knows what still holds."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeAlias

from tallywatt.engine.reuse import Reuse
from tallywatt.engine.units import BOARD_SHELF, Source
from tallywatt.events.base import BookKey, Event, Readings
from tallywatt.events.book import Book
from tallywatt.events.calendar import Instant, Stretch
from tallywatt.events.fields import slot

END_OF_TIME = 2**53 - 1  # With no clock, everything is past.
NEVER = END_OF_TIME + 1

Topic: TypeAlias = tuple[Hashable, ...]  # A book with a type of event, and perhaps with one identity.
ALL_TIME: Stretch = (0, NEVER)


class Footprint:
    """All that one piece of work looked at."""

    __slots__ = ("alarm", "books", "common", "horizon", "kept", "topics", "window")

    def __init__(self) -> None:
        self.books: set[BookKey] = set()
        self.topics: set[Topic] = set()
        self.window: Stretch = ALL_TIME  # Readings outside it played no part.
        self.common: set[Topic] = set()  # The topics that the window does not hold for.
        # The latest time that was compared with now. Once now is past it, the clock cannot change the result.
        self.horizon: Instant = 0
        # The earliest time that was found not yet past. When now reaches it, the result may change.
        self.alarm: Instant = NEVER
        self.kept: dict[Kept, int] = {}  # The results that it used, in order, each with its version.

    def is_touched(self, changed: Mapping[Topic, Stretch]) -> bool:
        start, end = self.window
        for topic, (first, last) in changed.items():
            if topic in self.topics and ((first < end and start < last) or topic in self.common):
                return True
        return False


class Kept:
    """The result of one piece of work."""

    __slots__ = ("arguments", "checked", "footprint", "reuse", "value", "version", "work")

    def __init__(self, work: Callable[..., Any], arguments: tuple[Any, ...], reuse: Reuse) -> None:
        self.work, self.arguments, self.reuse = work, arguments, reuse
        self.value: Any = None
        self.version = 0
        self.footprint: Footprint | None = None  # None while the work has to be done again.
        self.checked = 0  # The last pass in which the value was known to hold.


class Memory:
    """A batch gives each unit a new one, so it runs the same code as the stream."""

    def __init__(self) -> None:
        self.kept: dict[Hashable, Kept] = {}
        self.while_equal: dict[Hashable, tuple[tuple[Any, ...], Any]] = {}
        # Each book behind a kept result, with how many events it then held.
        self.books: dict[BookKey, tuple[Book, int]] = {}
        self.horizon: Instant = 0  # This and `alarm` cover the kept results of this pass.
        self.alarm: Instant = NEVER
        self.passes = 1
        self._now = END_OF_TIME

    def begin_pass(self, source: Source) -> None:
        """Mark the results whose own inputs have changed. Those built on them find out when they are asked for."""
        self.passes += 1
        self.horizon, self.alarm = 0, NEVER
        changed, now = self._new_topics(source), source.now() or END_OF_TIME
        certain = END_OF_TIME if now == self._now else min(now, self._now)
        self._now = now
        topics = set(changed)
        last_pass, unused = self.passes - 1, []
        for kept in self.kept.values():
            used = kept.footprint
            if used is None or kept.checked != last_pass:
                unused.append((kept.work, kept.arguments))
            elif (
                used.horizon > certain
                or used.alarm <= now
                or (not topics.isdisjoint(used.topics) and used.is_touched(changed))
            ):
                kept.footprint = None
        for key in unused:
            del self.kept[key]

    def bring_up_to_date(self, kept: Kept, run: Callable[[Kept], tuple[Any, Footprint]], source: Source) -> None:
        used = kept.footprint
        if used is not None:
            # In the order of use, so that nothing is worked out that a fresh run would not ask for.
            for part, version in used.kept.items():
                if part.checked != self.passes:
                    self.bring_up_to_date(part, run, source)
                if part.version != version:
                    used = None
                    break
        if used is None:
            value, used = run(kept)
            if not (kept.reuse.compared and kept.version and value == kept.value):
                kept.version += 1
            kept.value, kept.footprint = value, used
            for key in used.books:
                if key not in self.books:
                    assert not BOARD_SHELF.holds(key), "a kept result would not notice that a board has changed"
                    book = source.book(key)
                    self.books[key] = (book, len(book.events))
        kept.checked = self.passes
        if used.horizon > self.horizon:
            self.horizon = used.horizon
        if used.alarm < self.alarm:
            self.alarm = used.alarm

    def _new_topics(self, source: Source) -> dict[Topic, Stretch]:
        """Each topic with new events, and a stretch of time that holds them."""
        changed: dict[Topic, Stretch] = {}
        for key, (book, count) in self.books.items():
            if source.book(key) is not book:  # It was loaded again, and nothing says how it differs.
                self.kept, self.books = {}, {}
                break
            if len(book.events) > count:
                self.books[key] = (book, len(book.events))
                for event in book.events[count:]:
                    start, end = stretch = _covered(event)
                    for topic in (key, type(event)), (key, type(event), event.identity()):
                        held = changed.get(topic)
                        changed[topic] = stretch if held is None else (min(held[0], start), max(held[1], end))
        return changed


def _covered(event: Event) -> Stretch:
    if not isinstance(event, Readings):
        return ALL_TIME
    start = slot(event.start, step := event.step())[0]
    return start, start + step * len(event.values())
