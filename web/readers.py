"""Bounds on readers, so that slow or stalled ones neither hold up a write nor fill the memory."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from contextvars import ContextVar
from typing import ParamSpec, TypeVar

from aiohttp import web

from tallywatt.events.errors import Unavailable
from tallywatt.web.routes.changes import EVENT_STREAM
from tallywatt.web.routing import JSON_LINES, Route

P = ParamSpec("P")
T = TypeVar("T")

MOST_READS, MOST_EXPORTS, MOST_STREAMS = 64, 4, 1000  # An export holds a whole batch of the log, and a stream little.
_QUEUE_SECONDS = 30
_STALL_SECONDS, _STALL_SECONDS_WITH_A_QUEUE = 300, 5
_PROBES = ("/ready", "/health", "/metrics")

_READING = ContextVar("reading", default=False)


class Threads(ThreadPoolExecutor):
    """The event loop's executor. Readers get threads of their own, so that no write or step queues behind them."""

    def __init__(self) -> None:
        super().__init__()
        self._for_readers = ThreadPoolExecutor(thread_name_prefix="reader")

    def submit(self, work: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return (self._for_readers.submit if _READING.get() else super().submit)(work, *args, **kwargs)


class _Places:
    """A reader has a place until its reply has been sent. One that stops taking the reply is cut off."""

    def __init__(self, count: int) -> None:
        self._free = asyncio.Semaphore(count)
        self._queued = 0

    @asynccontextmanager
    async def taken(self, request: web.Request) -> AsyncIterator[None]:
        await self._queue()
        watching, reading = asyncio.create_task(self._cut_off_if_stalled(request)), _READING.set(True)
        try:
            yield
        finally:
            _READING.reset(reading)
            watching.cancel()
            self._free.release()

    async def _queue(self) -> None:
        self._queued += 1
        try:
            async with asyncio.timeout(_QUEUE_SECONDS):
                await self._free.acquire()
        except TimeoutError:
            raise Unavailable("the server has too many readers just now; try again") from None
        finally:
            self._queued -= 1

    async def _cut_off_if_stalled(self, request: web.Request) -> None:
        before = stalled_seconds = 0
        while transport := request.transport:
            unsent = transport.get_write_buffer_size()
            before, stalled_seconds = unsent, stalled_seconds + 1 if 0 < unsent == before else 0
            if stalled_seconds >= (_STALL_SECONDS_WITH_A_QUEUE if self._queued else _STALL_SECONDS):
                transport.abort()
            await asyncio.sleep(1)


class Readers:
    def __init__(self) -> None:
        self._reads = _Places(MOST_READS)
        self._by_media_type = {JSON_LINES: _Places(MOST_EXPORTS), EVENT_STREAM: _Places(MOST_STREAMS)}

    async def in_turn(
        self, request: web.Request, route: Route, respond: Callable[[], Awaitable[web.StreamResponse]]
    ) -> web.StreamResponse:
        if route.writes or route.path in _PROBES:
            return await respond()
        places = next((self._by_media_type[kind] for kind in route.gives if kind in self._by_media_type), self._reads)
        async with places.taken(request):
            response = await respond()
            with suppress(ConnectionError):  # aiohttp would send it only after the place had been given up.
                await response.prepare(request)
                await response.write_eof()
            return response
