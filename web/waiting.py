"""Waiting for the projections to catch up with the log."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, TypeAlias

from msgspec import Meta

from tallywatt.events.errors import Unavailable
from tallywatt.projections.generation import Stale
from tallywatt.projections.journal import require_vouched
from tallywatt.projections.live import View
from tallywatt.projections.progress import CatchUp, Progress
from tallywatt.projections.store import reaching_redis
from tallywatt.projections.witnesses import require_same_log
from tallywatt.web.routing import Call

Wait: TypeAlias = Annotated[int, Meta(ge=0, le=3600, description="Seconds to wait for all that the log holds now.")]

NOT_CAUGHT_UP = "the positions have not caught up with the log"
_STALLED_SECONDS = 10


async def settled_up_to_now(call: Call, seconds: float) -> bool:
    """Whether the positions came to hold all that the log holds now, within this time."""
    deadline = time.monotonic() + seconds
    return await _until(call, CatchUp(await call.log.ends()).reached, lambda _: time.monotonic() > deadline)


async def require_settled(call: Call, wait_seconds: int) -> None:
    """For an answer that has no way to say that it is behind. A caller who does not wait takes it as it stands."""
    if wait_seconds and not await settled_up_to_now(call, wait_seconds):
        raise Unavailable(NOT_CAUGHT_UP)


async def recorded_up_to_now(call: Call) -> None:
    """Wait until the books hold all that the log holds now, for as long as they are getting there."""
    ends = await call.log.ends()
    changes: dict[int, float] = {}

    def stalled(progress: Progress | None) -> bool:
        since = changes.setdefault(progress.count if progress else -1, time.monotonic())
        return time.monotonic() - since > _STALLED_SECONDS

    if not await _until(call, lambda progress: not progress.behind(ends), stalled):
        raise Unavailable("the books have not caught up with the log; is a worker running?")


async def _until(call: Call, done: Callable[[Progress], bool], give_up: Callable[[Progress | None], bool]) -> bool:
    pause = 0.01
    while True:
        progress = None
        with suppress(Unavailable):
            progress = await call.ask(View.progress)
        if progress and done(progress) and await _of_this_log(call, progress):
            return True
        if give_up(progress):
            return False
        await asyncio.sleep(pause := min(pause * 1.3, 0.2))


async def _of_this_log(call: Call, progress: Progress) -> bool:
    """Positions from another log can have reached the same offsets, and no worker need be running to notice."""
    generation = call.live.store.generation(progress.generation)
    with suppress(Stale, Unavailable), reaching_redis():
        await require_same_log(generation, call.log)
        await require_vouched(generation, call.log)
        return True
    return False
