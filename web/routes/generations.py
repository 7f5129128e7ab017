"""Rebuilding the projections."""

import asyncio

from msgspec import Struct

from tallywatt.events.errors import Unavailable
from tallywatt.projections.generation import Overtaken
from tallywatt.projections.rebuild import open_generation
from tallywatt.projections.store import reaching_redis
from tallywatt.web.routing import Call, Route


class Generations(Struct):
    """`serving` is 0 while there is no whole generation. `behind` counts the offsets that `building` lacks."""

    building: int
    serving: int
    behind: int
    faults: list[str]


async def get_generations(call: Call) -> Generations:
    """Say which generation of the projections is served, and how far the newest has come."""
    progress, ends = await call.building(), await call.log.ends()
    with reaching_redis():
        head = await asyncio.to_thread(call.live.store.head)
    if progress is None:
        return Generations(head.writing, 0, sum(ends.values()), [])
    return Generations(head.writing, head.serving, progress.behind(ends), sorted(set(progress.faults.values())))


async def post_rebuild(call: Call) -> Generations:
    """Start building all projections anew from the log. Readers get the old ones until the new are whole."""
    progress = await call.building()
    if progress is None:
        raise Unavailable("there is nothing to rebuild yet; is a worker running?")
    try:
        with reaching_redis():
            await open_generation(call.live.store, call.log, progress.origin.stamp, progress.generation)
    except Overtaken:
        raise Unavailable("another rebuild has just begun") from None
    return await get_generations(call)


ROUTES = (
    Route("GET", "/api/generations", get_generations, about_everyone=True),
    Route("POST", "/api/rebuild", post_rebuild, writes=True, about_everyone=True),
)
