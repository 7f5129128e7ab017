"""Which generation a process should write to."""

import asyncio
import logging
from contextlib import suppress

from tallywatt.projections.generation import Generation, Overtaken, Stale
from tallywatt.projections.journal import require_vouched
from tallywatt.projections.log import Log
from tallywatt.projections.progress import read_progress
from tallywatt.projections.rebuild import open_generation
from tallywatt.projections.store import Origin, Stamp, Store
from tallywatt.projections.witnesses import require_same_log

logger = logging.getLogger(__name__)

_PRESENCE_SECONDS = 8
_LOOKS_BEFORE_TAKEOVER = 3


class Membership:
    """Joins the current generation if it is sound and has this process's stamp; otherwise starts a new one.

    While workers with another stamp are alive, this one stays out, so that two releases never take turns rebuilding.
    """

    def __init__(self, store: Store, log: Log, stamp: Stamp, alone: bool = False, clock: bool | None = None) -> None:
        self.store, self.log, self.stamp = store, log, stamp
        self.excluded = asyncio.Event()  # Set while it stays out. A worker that holds shards must then leave.
        self.alone = alone
        self._clock = clock  # Whether this process runs the live clock.
        # A clock that runs otherwise than the journal says begins an era, and so a generation. It does so only once,
        # or two workers that differ would take turns rebuilding.
        self._clock_noted = clock is None
        self._generation: Generation | None = None
        self._highest = 0
        self._rival: Stamp | None = None
        self._looks_left = 0
        self._joining = asyncio.Lock()

    async def generation(self) -> Generation:
        async with self._joining:
            while self._generation is None:
                with suppress(Overtaken):
                    self._generation = await self._join()
            return self._generation

    @property
    def joined(self) -> Generation | None:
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
        alike = origin is not None and origin.stamp == self.stamp
        if origin and alike and (self._clock_noted or self._clock == origin.eras[-1].live_clock):
            self._clock_noted = True
            self._highest, self._rival, self._looks_left = number, None, 0
            self.excluded.clear()
            await asyncio.to_thread(self.show_presence)
            return generation
        if not (self.alone or alike) and await asyncio.to_thread(self._must_stay_out, origin):
            self.excluded.set()
            await asyncio.sleep(_PRESENCE_SECONDS / 4)
            return None
        await asyncio.to_thread(self.show_presence)
        number = await open_generation(self.store, self.log, self.stamp, number, self._clock)
        self._clock_noted = True
        logger.info("building generation %d from the start of the log", number)
        self._highest = number
        return None

    async def _sound_origin(self, generation: Generation) -> Origin | None:
        try:
            await asyncio.to_thread(generation.note, [])
            origin = (await asyncio.to_thread(read_progress, generation)).origin
            if generation.number < self._highest:
                await asyncio.to_thread(generation.condemn)  # Or readers would get it until the next is whole.
            await require_same_log(generation, self.log)
            await require_vouched(generation, self.log)
        except Stale:
            return None
        return origin

    def _must_stay_out(self, origin: Origin | None) -> bool:
        """Emptying Redis also wipes the others' presence, so they get time to show it again."""
        rival = origin.stamp if origin else self._rival
        if rival and self.store.redis.exists(self._presence(rival)):
            if rival != self._rival:
                logger.warning("staying out: the running workers have %s, and this one has %s", rival, self.stamp)
            self._rival, self._looks_left = rival, _LOOKS_BEFORE_TAKEOVER
        else:
            self._looks_left -= 1
        return self._looks_left > 0

    def _presence(self, stamp: Stamp) -> str:
        return f"{self.store.prefix}:present:{stamp.scope}:{stamp.rules}:{stamp.format}"
