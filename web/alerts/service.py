"""Watches the positions and fills the outboxes. Of the servers in front of one cluster, one is in charge at a time."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import cast

import msgspec
from msgspec import Struct
from redis.exceptions import LockError

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.live import Live, View
from tallywatt.projections.log import Log
from tallywatt.projections.progress import CatchUp, Progress
from tallywatt.projections.store import Store, reaching_redis
from tallywatt.web.alerts.delivery import TIMEOUT_SECONDS
from tallywatt.web.alerts.finals import FinalAlerts
from tallywatt.web.alerts.message import Message
from tallywatt.web.alerts.outbox import AddressStatus, Outbox, read_entries
from tallywatt.web.alerts.scarcity import ScarcityAlerts
from tallywatt.web.alerts.settings import Settings
from tallywatt.web.alerts.silence import SilenceAlerts
from tallywatt.web.alerts.topic import Look, Topic

logger = logging.getLogger(__name__)

_POLL_SECONDS = 0.1
_IDLE_SECONDS = 0.5  # Between looks while nothing arrives.
_BUSY_SECONDS = 1  # How long a look waits for a pause in the log.
_LEASE_SECONDS = 5


class AlertStatus(Struct):
    """No addresses means that no server is sending alerts. `fault` is what keeps alerts from being worked out."""

    addresses: list[AddressStatus] = []
    fault: str | None = None


def read_status(store: Store) -> AlertStatus:
    with reaching_redis():
        stored = cast(bytes | None, store.redis.get(_status_key(store)))
    return msgspec.json.decode(stored, type=AlertStatus) if stored else AlertStatus()


def topics_for(settings: Settings) -> list[Topic]:
    finals = [FinalAlerts(settings.final_moves_by)] if settings.final_moves_by else []
    return [ScarcityAlerts(), SilenceAlerts(), *finals]


@asynccontextmanager
async def alerting(log: Log, store: Store, settings: Settings, address: str) -> AsyncIterator[None]:
    """Send alerts meanwhile, if there is anyone to tell. `address` is the server's own, for links."""
    if not settings.addresses:
        yield
        return
    task = asyncio.create_task(_Service(log, store, replace(settings, link=settings.link or address)).run())
    try:
        yield
    finally:
        task.cancel()
        await asyncio.wait([task])


class _Service:
    def __init__(self, log: Log, store: Store, settings: Settings) -> None:
        self._log, self._store, self._settings = log, store, settings
        self._live, self._topics = Live(store), topics_for(settings)
        self._lease = store.redis.lock(f"{store.prefix}:alerts:lease", _LEASE_SECONDS, thread_local=False)
        self._faults: dict[object, str] = {}
        self._torn: set[Topic] = set()

    async def run(self) -> None:
        while True:
            try:
                if await asyncio.to_thread(self._take_charge):
                    await self._be_in_charge()
            except (Unavailable, BadInput) as error:
                self._note("journal", str(error))
            except Exception as error:  # If this task ended, nobody would ever be told again.
                self._note("journal", f"they failed with {type(error).__name__}", error)
            await asyncio.sleep(_IDLE_SECONDS)

    def _take_charge(self) -> bool:
        with reaching_redis():
            return bool(self._lease.owned() or self._lease.acquire(blocking=False))

    async def _in_charge(self) -> bool:
        """Renews the lease. Once it has lapsed, another server may have sent anything, so the journal is read anew."""

        def renew() -> bool:
            with reaching_redis(), suppress(LockError):
                return bool(self._lease.reacquire())
            return False

        return await asyncio.to_thread(renew)

    async def _be_in_charge(self) -> None:
        outboxes: list[Outbox] = []
        senders: list[asyncio.Task[None]] = []

        async def work() -> None:
            entries = await read_entries(self._log)
            for topic in self._topics:
                await topic.resume(self._log)
            outboxes.extend(Outbox(address, self._log, entries) for address in self._settings.addresses)
            senders.extend(asyncio.create_task(outbox.run(self._in_charge)) for outbox in outboxes)
            self._faults.clear()
            await self._watch(outboxes)

        working = asyncio.create_task(work())
        try:
            while await self._in_charge():
                await asyncio.to_thread(self._show, [outbox.status() for outbox in outboxes])
                for ended in (await asyncio.wait([working, *senders], timeout=_IDLE_SECONDS))[0]:
                    return ended.result()
        finally:
            working.cancel()
            await self._hand_over(outboxes, [working, *senders])

    async def _hand_over(self, outboxes: Sequence[Outbox], tasks: Sequence[asyncio.Task[None]]) -> None:
        for outbox in outboxes:
            outbox.stop()
        for task in (await asyncio.wait(tasks, timeout=TIMEOUT_SECONDS + 1))[1]:
            task.cancel()
        with suppress(Unavailable), reaching_redis(), suppress(LockError):
            await asyncio.to_thread(self._lease.release)

    async def _watch(self, outboxes: Sequence[Outbox]) -> None:
        looked: tuple[int, float] = (-1, 0)
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            try:
                progress = await self._caught_up()
                if progress.settled != looked[0] or time.monotonic() - looked[1] >= _IDLE_SECONDS:
                    looked = (progress.settled, time.monotonic())
                    for topic in self._topics:
                        await self._consult(topic, outboxes, progress)
                self._faults.pop("positions", None)
            except Unavailable as error:
                self._note("positions", str(error))
                await asyncio.sleep(_IDLE_SECONDS)

    async def _caught_up(self) -> Progress:
        """Wait until all of the log is settled, since part of a burst looks like missing readings.

        A log that never pauses is looked at once it is settled as far as it went a while ago.
        """
        ends = await self._log.ends()
        catch_up, began = CatchUp(ends), time.monotonic()
        while True:
            progress = await asyncio.to_thread(self._live.ask, View.progress)
            paused = not progress.behind(ends) and progress.settled >= progress.recorded
            if paused or (catch_up.reached(progress) and time.monotonic() - began > _BUSY_SECONDS):
                return progress
            if progress.faults:
                raise Unavailable("the settlement has halted")
            await asyncio.sleep(_POLL_SECONDS / 2)
            ends = await self._log.ends()

    async def _consult(self, topic: Topic, outboxes: Sequence[Outbox], progress: Progress) -> None:
        try:
            said = await asyncio.to_thread(self._live.ask, partial(self._messages, topic, outboxes))
        except Unavailable:
            raise
        except Exception as error:  # One topic's fault must not silence the others.
            self._note(topic, f"{type(topic).__name__} failed with {type(error).__name__}", error)
            return
        self._faults.pop(topic, None)
        new = [(outbox, message) for outbox, message in said if not outbox.has(message.kind, message.key)]
        if new and (await self._was_torn(topic, progress) or not await self._in_charge()):
            return
        for outbox, message in new:
            await outbox.put(message)
        await topic.queued(self._log)

    async def _was_torn(self, topic: Topic, before: Progress) -> bool:
        """Whether a burst arrived during the look. Never twice in a row, or a busy log would say nothing."""
        torn = (
            topic not in self._torn
            and (await asyncio.to_thread(self._live.ask, View.progress)).recorded != before.recorded
        )
        self._torn = self._torn | {topic} if torn else self._torn - {topic}
        return torn

    def _messages(self, topic: Topic, outboxes: Sequence[Outbox], view: View) -> list[tuple[Outbox, Message]]:
        return list(topic.messages(Look(view, self._settings, outboxes)))

    def _note(self, origin: object, fault: str, error: Exception | None = None) -> None:
        if self._faults.get(origin) != fault:
            logger.warning("alerts are held up: %s", fault, exc_info=error)
        self._faults[origin] = fault

    def _show(self, addresses: list[AddressStatus]) -> None:
        """In Redis, so that every server's Data health has it."""
        status = AlertStatus(addresses, "; ".join(list(self._faults.values())) or None)
        with reaching_redis():
            self._store.redis.set(_status_key(self._store), msgspec.json.encode(status), ex=2 * _LEASE_SECONDS)


def _status_key(store: Store) -> str:
    return f"{store.prefix}:alerts:status"
