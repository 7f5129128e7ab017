"""When events were logged, so that a past statement can be asked for as of a moment that matters."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from msgspec import Struct

from tallywatt.projections.log import from_milliseconds
from tallywatt.web.figures.queries import Paged
from tallywatt.web.routing import Call, Route

_PAUSE_MS = 2000
_TICK = b'"clock_ticked"'


class Load(Struct):
    """Messages logged with no pause of two seconds. `as_of=last_logged` takes in all of them."""

    first_logged: datetime
    last_logged: datetime
    messages: int


class Loads(Struct):
    rows: list[Load]
    total: int


class _Burst(NamedTuple):
    first_ms: int
    last_ms: int
    messages: int

    def joined(self, other: "_Burst") -> "_Burst":
        first_ms, last_ms = min(self.first_ms, other.first_ms), max(self.last_ms, other.last_ms)
        return _Burst(first_ms, last_ms, self.messages + other.messages)


async def get_loads(call: Call, query: Paged) -> Loads:
    """The bursts in which the log was written, newest first, without the clock's ticks. It reads the whole log."""
    # Partitions are read one after another, so times come in no order. Slices as long as the pause bound the memory.
    slices: dict[int, _Burst] = {}
    async for batch in call.log.read(await call.log.ends()):
        for message in batch:
            if _TICK not in message.raw:
                one, place = _Burst(message.logged_ms, message.logged_ms, 1), message.logged_ms // _PAUSE_MS
                slices[place] = slices[place].joined(one) if place in slices else one
    bursts = _unbroken(sorted(slices.values()))[::-1]
    rows = [Load(from_milliseconds(x.first_ms), from_milliseconds(x.last_ms), x.messages) for x in query.page(bursts)]
    return Loads(rows, len(bursts))


def _unbroken(in_order: Iterable[_Burst]) -> list[_Burst]:
    bursts: list[_Burst] = []
    for one in in_order:
        continues = bursts and one.first_ms - bursts[-1].last_ms < _PAUSE_MS
        bursts.append(bursts.pop().joined(one) if continues else one)
    return bursts


ROUTES = (Route("GET", "/api/loads", get_loads, about_everyone=True),)
