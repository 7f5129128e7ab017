"""Which generation a process should write to."""

import asyncio
import logging
from contextlib import suppress

from tallywatt.projections.generation import Generation, Overtaken, Stale
from tallywatt.projections.log import Log
from tallywatt.projections.progress import read_progress
from tallywatt.projections.rebuild import JOURNAL, open_generation
from tallywatt.projections.store import Origin, Stamp, Store

logger = logging.getLogger(__name__)

_PRESENCE_SECONDS = 8


class Membership:
    """Joins the current generation if it is sound and has this process's stamp; otherwise starts a new one.

    While workers with another stamp are alive, this one stays out, so that two releases never take turns rebuilding.
    """

    def __init__(self, store: Store, log: Log, stamp: Stamp, alone: bool = False) -> None:
        self.store, self.stamp = store, stamp
        self.excluded = asyncio.Event()  # Set while it stays out. A worker that holds shards must then leave.
        self._log = log
        self._alone = alone
        self._generation: Generation | None = None
        self._highest = 0
        self._joining = asyncio.Lock()

    async def generation(self) -> Generation:
        async with self._joining:
            while self._generation is None:
                with suppress(Overtaken):
                    self._generation = await self._join()
            return self._generation

    def lost(self, generation: Generation) -> None:
        if generation is self._generation:
            self._generation = None

    def show_presence(self) -> None:
        """Call more often than every `_PRESENCE_SECONDS`."""
        self.store.redis.set(self._presence(self.stamp), 1, ex=_PRESENCE_SECONDS)

    async def _join(self) -> Generation | None:
        await asyncio.to_thread(self.store.check_eviction)
        number = (await asyncio.to_thread(self.store.head)).writing
        generation = self.store.generation(number)
        origin = await self._sound_origin(generation)
        if origin and origin.stamp == self.stamp:
            self._highest = number
            self.excluded.clear()
            await asyncio.to_thread(self.show_presence)
            return generation
        if origin and not self._alone and await asyncio.to_thread(self._others_present, origin.stamp):
            logger.warning("staying out: the running workers have %s, and this one has %s", origin.stamp, self.stamp)
            self.excluded.set()
            await asyncio.sleep(_PRESENCE_SECONDS / 4)
            return None
        await asyncio.to_thread(self.show_presence)
        number = await open_generation(self.store, self._log, self.stamp, replacing=number)
        logger.info("building generation %d from the start of the log", number)
        self._highest = number
        return None

    async def _sound_origin(self, generation: Generation) -> Origin | None:
        if generation.number < self._highest:
            return None
        try:
            await asyncio.to_thread(generation.note, [])
            origin = (await asyncio.to_thread(read_progress, generation)).origin
        except Stale:
            return None
        journal = await self._log.kept(JOURNAL)
        return origin if journal[generation.number - 1 : generation.number] == [origin.token.encode()] else None

    def _others_present(self, stamp: Stamp) -> bool:
        return bool(self.store.redis.exists(self._presence(stamp)))

    def _presence(self, stamp: Stamp) -> str:
        return f"{self.store.prefix}:present:{stamp.scope}:{stamp.rules}:{stamp.format}"
