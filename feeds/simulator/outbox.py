"""Events that wait for their time to arrive."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count

from tallywatt.events.base import Event
from tallywatt.events.calendar import Instant, instant


class Outbox:
    def __init__(self) -> None:
        self._waiting: list[tuple[Instant, int, Iterable[Event]]] = []
        self._order = count()

    def send(self, event: Event) -> None:
        """It arrives at its `recorded_at`."""
        assert event.recorded_at is not None
        self.send_all(instant(event.recorded_at), (event,))

    def send_all(self, at: Instant, events: Iterable[Event]) -> None:
        """The events are all recorded at `at`. They are not read until then, so a generator takes no memory."""
        heappush(self._waiting, (at, next(self._order), events))

    def arrivals(self, until: Instant) -> Iterator[Event]:
        while self._waiting and self._waiting[0][0] <= until:
            yield from heappop(self._waiting)[2]
