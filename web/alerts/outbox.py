"""Delivering each message once to one address, across restarts, rebuilds and servers.

A message is written to a journal of the log before it is sent, and again when the receiver has taken it. So only a kill
between the delivery and the second record can repeat it.
"""

import asyncio
import hashlib
import logging
import time
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

import msgspec
from msgspec import Struct

from tallywatt.events.calendar import HOUR, eastern
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.log import ALERTS, Log
from tallywatt.web.alerts.delivery import deliver
from tallywatt.web.alerts.message import Message
from tallywatt.web.alerts.settings import Address

logger = logging.getLogger(__name__)

FORMAT = 1
_GIVE_UP_SECONDS = 24 * HOUR
_LONGEST_PAUSE_SECONDS = 60
# Another server may still be sending what it left undelivered. Apprise waits 4 s to connect, and 4 s for an answer.
_HANDOVER_SECONDS = 10


class Entry(Struct, omit_defaults=True):
    """A record of the journal."""

    format: int
    address: str
    id: str
    state: Literal["queued", "delivered", "abandoned"]
    at: int
    message: Message | None = None


class AddressStatus(Struct):
    """`failure` is that of the last attempt. `abandoned` counts the past week's messages that failed for a day."""

    name: str
    waiting: int
    abandoned: int
    last_delivered: datetime | None
    failing_since: datetime | None
    failure: str | None


class Told(NamedTuple):
    message: Message
    at: float


@dataclass
class _Waiting:
    told: Told
    due: float = 0
    pause: float = 1
    inherited: bool = False


async def read_entries(log: Log) -> list[Entry]:
    records = await log.kept(ALERTS)
    if any(msgspec.json.decode(record)["format"] > FORMAT for record in records):
        raise BadInput("the journal of alerts is in the format of a later release")
    return [msgspec.json.decode(record, type=Entry) for record in records]


class Outbox:
    def __init__(self, address: Address, log: Log, entries: Iterable[Entry]) -> None:
        self.address, self._log = address, log
        self._told: dict[str, Told] = {}
        self._waiting: dict[str, _Waiting] = {}
        self._closed: dict[str, Entry] = {}
        self._failure: tuple[int, str] | None = None
        self._wake, self._stopping = asyncio.Event(), False
        for entry in entries:
            self._take(entry)
        for waiting in self._waiting.values():
            waiting.due, waiting.inherited = time.time() + _HANDOVER_SECONDS, True

    def told(self, kind: str) -> list[Told]:
        """The messages of a kind that have been queued, delivered or not, oldest first."""
        return [told for told in list(self._told.values()) if told.message.kind == kind]

    def has(self, kind: str, key: str) -> bool:
        return self._id(kind, key) in self._told

    async def put(self, message: Message) -> None:
        """Return once the message is safe, whatever the receiver does."""
        if self.has(message.kind, message.key):
            return
        await self._record(self._id(message.kind, message.key), "queued", message)
        for waiting in self._waiting.values():  # So that a receiver which is back gets them in order.
            waiting.due = waiting.due if waiting.inherited else 0
        self._wake.set()

    async def run(self, in_charge: Callable[[], Awaitable[bool]]) -> None:
        """Send until `stop`. A thread of its own keeps a slow receiver from holding up anything else."""
        thread = ThreadPoolExecutor(1, "alerts")
        while not self._stopping:
            self._wake.clear()
            due = next((name for name, one in self._waiting.items() if one.due <= time.time()), None)
            with suppress(Unavailable):
                if due and await in_charge():
                    await self._attempt(due, thread)
                    continue
            with suppress(TimeoutError):
                async with asyncio.timeout(0.5):
                    await self._wake.wait()
        thread.shutdown(wait=False)

    def stop(self) -> None:
        """`run` returns once a delivery that is under way has been recorded."""
        self._stopping = True
        self._wake.set()

    def status(self) -> AddressStatus:
        closed, week_ago = self._closed.values(), time.time() - 7 * _GIVE_UP_SECONDS
        last = max((entry.at for entry in closed if entry.state == "delivered"), default=None)
        abandoned = sum(entry.state == "abandoned" and entry.at > week_ago for entry in closed)
        since, failure = (eastern(self._failure[0]), self._failure[1]) if self._failure else (None, None)
        delivered = eastern(last) if last else None
        return AddressStatus(self.address.name, len(self._waiting), abandoned, delivered, since, failure)

    async def _attempt(self, name: str, thread: ThreadPoolExecutor) -> None:
        waiting = self._waiting[name]
        if waiting.inherited:
            for entry in await read_entries(self._log):
                self._take(entry)
            for other in self._waiting.values():
                other.inherited = False
            return
        if time.time() - waiting.told.at > _GIVE_UP_SECONDS:
            logger.warning("alert %s to %s is given up after a day", name, self.address.name)
            await self._record(name, "abandoned")
            return
        loop = asyncio.get_running_loop()
        failure = await loop.run_in_executor(thread, deliver, self.address.url, waiting.told.message, name)
        if failure is None:
            self._failure = None
            await self._record_delivery(name)
            return
        logger.warning("alert %s to %s will be tried again: %s", name, self.address.name, failure)
        self._failure = (self._failure[0] if self._failure else int(time.time()), failure)
        waiting.due, waiting.pause = time.time() + waiting.pause, min(2 * waiting.pause, _LONGEST_PAUSE_SECONDS)

    async def _record_delivery(self, name: str) -> None:
        """If the log is down, it is the record that is tried again, and not the message."""
        while name in self._waiting:
            try:
                await self._record(name, "delivered")
            except Unavailable:
                await asyncio.sleep(1)

    async def _record(
        self, name: str, state: Literal["queued", "delivered", "abandoned"], message: Message | None = None
    ) -> None:
        entry = Entry(FORMAT, self.address.id, name, state, int(time.time()), message)
        await self._log.keep(ALERTS, msgspec.json.encode(entry))
        self._take(entry)

    def _take(self, entry: Entry) -> None:
        if entry.address != self.address.id:
            return
        if entry.message is None:
            self._closed[entry.id] = entry
            self._waiting.pop(entry.id, None)
        elif entry.id not in self._told:
            told = self._told[entry.id] = Told(entry.message, entry.at)
            self._waiting[entry.id] = _Waiting(told)

    def _id(self, kind: str, key: str) -> str:
        return hashlib.sha256(f"{self.address.id}\n{kind}\n{key}".encode()).hexdigest()[:16]
