"""Waiting for the rest of a burst. A pass over its first part would take as long as one over all of it."""

import asyncio
from collections.abc import Collection
from contextlib import suppress

from tallywatt.events.errors import Unavailable
from tallywatt.projections.generation import Generation
from tallywatt.projections.log import Log
from tallywatt.projections.progress import read_progress
from tallywatt.streams.backlog import read_marks

_LONGEST_WAIT_SECONDS = 0.4
_POLL_SECONDS = 0.005


async def await_lull(generation: Generation, log: Log, shards: Collection[int]) -> None:
    """If these shards have work, first let every worker's recorder file what the log holds now."""
    if (await asyncio.to_thread(read_marks, generation)).have_work(shards):
        with suppress(TimeoutError, Unavailable):  # What is in the books can be settled without the log.
            async with asyncio.timeout(_LONGEST_WAIT_SECONDS):
                ends = await log.ends()
                while (await asyncio.to_thread(read_progress, generation)).behind(ends):
                    await asyncio.sleep(_POLL_SECONDS)
