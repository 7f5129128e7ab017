"""Plays recorded events into a log at a steady pace."""

import asyncio
from collections.abc import Iterable, Iterator

from tallywatt.events.base import Event
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.codec import encode
from tallywatt.projections.log import Log


def bursts(events: Iterable[Event]) -> Iterator[list[bytes]]:
    """The messages up to and including each tick of the clock."""
    burst = []
    for event in events:
        burst.append(encode(event))
        if isinstance(event, ClockTicked):
            yield burst
            burst = []
    if burst:
        yield burst


async def play(events: Iterable[Event], log: Log, seconds_per_tick: float, ticks_at_once: int = 0) -> None:
    """The first `ticks_at_once` bursts go without a pause."""
    waiting, played = bursts(events), 0
    while burst := await asyncio.to_thread(next, waiting, None):
        await log.append(burst)
        if (played := played + 1) > ticks_at_once:
            await asyncio.sleep(seconds_per_tick)
