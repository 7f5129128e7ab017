"""The steps of one process, with their recovery. The embedded runner and the Faust worker both drive this."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from typing import TypeVar

from redis import RedisError

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.generation import Generation, Overtaken, Stale
from tallywatt.streams.keeper import Keeper
from tallywatt.streams.membership import Membership
from tallywatt.streams.settler import Settler
from tallywatt.streams.shards import POOL_SHARD

T = TypeVar("T")
logger = logging.getLogger(__name__)

_RETRY_SECONDS = 1.0
_FAULT_RETRY_SECONDS = 5.0


class Pipeline:
    def __init__(self, membership: Membership) -> None:
        self.membership = membership
        self.stopping = False
        self._settlers: dict[str, Settler] = {}
        self._keeper: Keeper | None = None
        self._locks = {step: asyncio.Lock() for step in ("resources", "pools")}
        self._failing: dict[str, str] = {}
        self._clean: dict[str, Generation] = {}

    async def attempt(self, step: str, work: Callable[[Generation], Awaitable[T]]) -> T | None:
        """Do one piece of a step's work, or give None. No failure moves a cursor, so none can skip an event."""
        generation = None
        try:
            generation = await self.membership.generation()
            result = await work(generation)
            await self._clear_fault(step, generation)
        except Overtaken:
            logger.info("%s: another process wrote first", step)
        except Stale as error:
            logger.info("%s: %s", step, error)
            if generation:
                self.membership.lost(generation)
        except (RedisError, Unavailable, BadInput) as error:
            await self._report(step, generation, error, _RETRY_SECONDS)
        except Exception as error:
            logger.exception("%s failed, and will try the same work again", step)
            await self._report(step, generation, error, _FAULT_RETRY_SECONDS)
        else:
            return result
        return None

    async def settle_resources(self, shards: Collection[int]) -> bool:
        """Whether anything was settled, so that the pools have work."""
        return bool(shards) and await self._settle("resources", shards)

    async def settle_pools(self) -> None:
        await self._settle("pools", [POOL_SHARD])
        await self._keep(Keeper.after_pools)

    async def pack_idle_books(self) -> None:
        await self._keep(Keeper.pack_idle_books)

    async def _settle(self, step: str, shards: Collection[int]) -> bool:
        def one_pass(generation: Generation) -> bool:
            settler = self._settlers.pop(step, None)
            if settler is None or settler.generation is not generation:
                settler = Settler(generation, self.membership.stamp.scope, lambda: self.stopping)
            worked = settler.settle(shards)
            self._settlers[step] = settler
            return worked

        async with self._locks[step]:
            # Faust cancels its agents in a rebalance. The thread would run on, so the pass is seen through first.
            passing = asyncio.ensure_future(self.attempt(step, lambda at: asyncio.to_thread(one_pass, at)))
            try:
                return bool(await asyncio.shield(passing))
            except asyncio.CancelledError:
                if self.stopping:
                    passing.cancel()
                await asyncio.wait([passing])
                raise

    async def _keep(self, chore: Callable[[Keeper], None]) -> None:
        def do(generation: Generation) -> None:
            if self._keeper is None or self._keeper.generation is not generation:
                self._keeper = Keeper(self.membership.store, generation)
            chore(self._keeper)

        await self.attempt("housekeeping", lambda generation: asyncio.to_thread(do, generation))

    async def _report(self, step: str, generation: Generation | None, error: Exception, pause: float) -> None:
        cause = " ".join([str(error) or type(error).__name__, *getattr(error, "__notes__", ())])
        if self._failing.get(step) != cause:
            logger.warning("%s is held up: %s", step, cause)
        self._failing[step] = cause
        self._clean.pop(step, None)
        if generation:
            with suppress(RedisError, Stale):
                await asyncio.to_thread(generation.note, [("HSET", generation.key("faults"), step, cause)])
        await asyncio.sleep(pause)

    async def _clear_fault(self, step: str, generation: Generation) -> None:
        """Also on a step's first success, since the process that reported a fault may be gone."""
        if self._clean.get(step) is not generation:
            await asyncio.to_thread(generation.note, [("HDEL", generation.key("faults"), step)])
            self._clean[step] = generation
            if self._failing.pop(step, None):
                logger.info("%s goes on", step)


class Pace:
    """Under a backlog, settling after every batch would redo the same days over and over. So it waits a little."""

    def __init__(self, longest_wait_seconds: float = 5.0) -> None:
        self._longest = longest_wait_seconds
        self._held_since: float | None = None

    def recorded(self, more_to_come: bool) -> None:
        self._held_since = (self._held_since or time.monotonic()) if more_to_come else None

    def due(self) -> bool:
        return self._held_since is None or time.monotonic() - self._held_since > self._longest

    def settled(self) -> None:
        self._held_since = self._held_since and time.monotonic()
