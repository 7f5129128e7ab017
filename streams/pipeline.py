"""The steps of one process, with their recovery. The embedded runner and the Faust worker both drive this."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from typing import TypeVar

from redis import RedisError

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.faults import list_faults
from tallywatt.projections.generation import Generation, Overtaken, Stale
from tallywatt.streams.audit import Audit
from tallywatt.streams.keeper import Keeper
from tallywatt.streams.lull import await_lull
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
        self._audit = Audit(membership.store, membership.log)
        self._locks = {step: asyncio.Lock() for step in ("resources", "pools")}
        self._failing: dict[str, str] = {}
        self._listed = False

    async def attempt(self, step: str, work: Callable[[Generation], Awaitable[T]]) -> T | None:
        """Do one piece of a step's work, or give None. No failure moves a cursor, so none can skip an event."""
        generation = None
        try:
            generation = await self.membership.generation()
            result = await work(generation)
            self.clear_fault(step)
        except Overtaken:
            logger.info("%s: another process wrote first", step)
        except Stale as error:
            logger.info("%s: %s", step, error)
            if generation:
                self.membership.lost(generation)
        except (RedisError, Unavailable, BadInput) as error:
            await self._report(step, error, _RETRY_SECONDS)
        except Exception as error:
            logger.exception("%s failed, and will try the same work again", step)
            await self._report(step, error, _FAULT_RETRY_SECONDS)
        else:
            return result
        return None

    async def settle_resources(self, shards: Collection[int]) -> bool:
        """Whether anything was settled, so that the pools have work."""
        if not shards:
            self.clear_fault("resources")
        return bool(shards) and await self._settle("resources", shards)

    async def settle_pools(self) -> None:
        await self._settle("pools", [POOL_SHARD])
        await self._keep("serving", Keeper.after_pools)

    async def pack_idle_books(self) -> None:
        await self._keep("packing", Keeper.pack_idle_books)

    async def audit(self) -> bool:
        """Whether all is well."""
        return bool(await self.attempt("checking", self._audit.run))

    def leave_pools(self) -> None:
        for step in ("pools", "serving", "packing", "checking"):
            self.clear_fault(step)

    def clear_fault(self, step: str) -> None:
        """The step has succeeded, or is another worker's now."""
        if self._failing.pop(step, None):
            logger.info("%s is no longer held up here", step)

    async def show_faults(self) -> None:
        """Call every second or so: the listing lapses unless it is renewed."""
        generation, causes = self.membership.joined, dict(self._failing)
        if generation and (causes or self._listed):
            with suppress(RedisError, Stale):
                await asyncio.to_thread(list_faults, generation, causes)
                self._listed = bool(causes)

    async def _settle(self, step: str, shards: Collection[int]) -> bool:
        def one_pass(generation: Generation) -> bool:
            settler = self._settlers.pop(step, None)
            if settler is None or settler.generation is not generation:
                settler = Settler(generation, self.membership.stamp.scope, lambda: self.stopping)
            worked = settler.settle(shards)
            self._settlers[step] = settler
            return worked

        async def pass_in_thread(generation: Generation) -> bool:
            if not self.membership.alone and POOL_SHARD not in shards:
                await await_lull(generation, self.membership.log, shards)
            return await asyncio.to_thread(one_pass, generation)

        async with self._locks[step]:
            # Faust cancels its agents in a rebalance. The thread would run on, so the pass is seen through first.
            passing = asyncio.ensure_future(self.attempt(step, pass_in_thread))
            try:
                return bool(await asyncio.shield(passing))
            except asyncio.CancelledError:
                if self.stopping:
                    passing.cancel()
                await asyncio.wait([passing])
                raise

    async def _keep(self, step: str, chore: Callable[[Keeper], None]) -> None:
        async def do(generation: Generation) -> None:
            keeper = self._keeper
            if keeper is None or keeper.generation is not generation:
                ends = await self.membership.log.ends()
                keeper = self._keeper = await asyncio.to_thread(Keeper, self.membership.store, generation, ends)
            await asyncio.to_thread(chore, keeper)

        await self.attempt(step, do)

    async def _report(self, step: str, error: Exception, pause: float) -> None:
        cause = " ".join([str(error) or type(error).__name__, *getattr(error, "__notes__", ())])
        if self._failing.get(step) != cause:
            logger.warning("%s is held up: %s", step, cause)
        self._failing[step] = cause
        await asyncio.sleep(pause)


class Pace:
    """Under a backlog, settling after every batch would redo the same days over and over. So it waits a little."""

    def __init__(self, longest_wait_seconds: float = 15.0) -> None:
        self._longest = longest_wait_seconds
        self._held_since: float | None = None

    def recorded(self, more_to_come: bool) -> None:
        self._held_since = (self._held_since or time.monotonic()) if more_to_come else None

    def due(self) -> bool:
        return self._held_since is None or time.monotonic() - self._held_since > self._longest

    def settled(self) -> None:
        self._held_since = self._held_since and time.monotonic()
