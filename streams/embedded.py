"""Embedded mode: the log, the projections and all three steps in one process and one folder."""

import asyncio
import logging
import sys
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager, suppress
from pathlib import Path

from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from tallywatt.engine.lines import Scope
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.generation import Generation
from tallywatt.projections.log import Log
from tallywatt.projections.progress import read_progress
from tallywatt.projections.store import Stamp, Store
from tallywatt.projections.witnesses import require_same_log
from tallywatt.streams.membership import Membership
from tallywatt.streams.pipeline import Pace, Pipeline
from tallywatt.streams.recorder import Stretch, record
from tallywatt.streams.shards import RESOURCE_SHARDS
from tallywatt.streams.sqlite_log import SqliteLog
from tallywatt.streams.ticker import Ticker
from tallywatt.streams.valkey import Valkey

logger = logging.getLogger(__name__)

LOG_FILE = "log.sqlite3"
_SWEEP_SECONDS = 0.5
_Chore = Callable[[], Awaitable[object]]


@asynccontextmanager
async def embedded(data_dir: Path, scope: Scope, clock: bool = True) -> AsyncIterator[tuple[Log, Store]]:
    if sys.platform == "win32":
        raise BadInput(
            "embedded mode needs Linux or macOS. On Windows, run `serve` in WSL or with Docker Compose, front a "
            "cluster with --kafka and --redis, or use `tallywatt settle`, which needs no server"
        )
    async with AsyncExitStack() as stack:
        path = log_path(data_dir)
        stack.enter_context(_claimed(data_dir))
        appended = asyncio.Event()
        log = SqliteLog(path, appended.set)
        stack.push_async_callback(log.close)
        server, store = stack.enter_context(_projections(data_dir / "projections.rdb"))
        pipeline = Pipeline(Membership(store, log, Stamp.own(scope), alone=True, clock=clock))
        await pipeline.membership.generation()
        runner = _Runner(log, pipeline, appended)

        async def revive_server() -> None:
            if not server.running:
                logger.warning("the embedded Valkey server has stopped; starting another")
                with suppress(Unavailable):
                    await asyncio.to_thread(server.start)

        chores: list[_Chore] = [revive_server, pipeline.pack_idle_books, pipeline.audit, pipeline.show_faults]
        if clock:
            chores.append(Ticker(log).tick)
            await chores[-1]()
        tasks = [asyncio.create_task(runner.run()), *(asyncio.create_task(_repeat(chore)) for chore in chores)]
        try:
            yield log, store
        finally:
            pipeline.stopping = True
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)


def log_path(data_dir: Path) -> Path:
    """Makes the folder if need be."""
    try:
        data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"cannot use {data_dir}: {error.strerror}") from None
    return data_dir / LOG_FILE


class _Runner:
    """Takes the steps in turn, whenever the log has grown."""

    def __init__(self, log: SqliteLog, pipeline: Pipeline, appended: asyncio.Event) -> None:
        self._log, self._pipeline, self._appended = log, pipeline, appended

    async def run(self) -> None:
        pace = Pace()
        while True:
            self._appended.clear()
            more = bool(await self._pipeline.attempt("recording", self._record))
            pace.recorded(more)
            if pace.due():
                await self._pipeline.settle_resources(RESOURCE_SHARDS)
                await self._pipeline.settle_pools()
                pace.settled()
            if not more:
                with suppress(TimeoutError):
                    async with asyncio.timeout(_SWEEP_SECONDS):
                        await self._appended.wait()

    async def _record(self, generation: Generation) -> bool:
        """Record one batch. True if the log holds more."""
        await asyncio.to_thread(generation.note, [])  # Notices a rebuild even while the log is quiet.
        start = (await asyncio.to_thread(read_progress, generation)).positions.get(0, 0)
        end = (await self._log.ends())[0]
        if start == end:
            return False
        await require_same_log(generation, self._log)  # Or one log's events would be filed after another's.
        messages = await self._log.fetch(start, end)
        await asyncio.to_thread(record, generation, [Stretch(0, start, start + len(messages), messages)])
        return start + len(messages) < end


async def _repeat(chore: _Chore) -> None:
    while True:
        await asyncio.sleep(_SWEEP_SECONDS)
        await chore()


@contextmanager
def _claimed(data_dir: Path) -> Iterator[None]:
    import fcntl  # Not on Windows.

    try:
        lock = (data_dir / "lock").open("a")
    except OSError as error:
        raise BadInput(f"cannot use {data_dir}: {error.strerror}") from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BadInput(f"another `tallywatt serve` is using {data_dir}") from None
        yield


@contextmanager
def _projections(snapshot: Path) -> Iterator[tuple[Valkey, Store]]:
    """A snapshot exists only between a clean stop and the next start, so one that is there has every write."""
    server = Valkey(snapshot)
    try:
        try:
            server.start()
        except Unavailable:
            snapshot.unlink(missing_ok=True)  # It may be damaged or of a later Valkey. The log can replace it.
            server.start()
        snapshot.unlink(missing_ok=True)
        store = Store(server.url)
        store.vouch()
        try:
            yield server, store
        finally:
            _save(server.url)
    finally:
        server.stop()


def _save(url: str) -> None:
    try:
        with Redis.from_url(url, socket_timeout=None, retry=Retry(NoBackoff(), 0)) as redis:
            redis.shutdown(save=True)
    except RedisError as error:
        logger.warning("the positions were not saved, so the next start rebuilds them: %s", error)
