"""The Faust app. Kafka's consumer group deals out the shards, and notices wake the agents that own them.

A wake-up says only "there is work": what changed is in Redis, written in the same step as the change. So it does not
matter that Faust may acknowledge a wake-up whose agent failed, or that a wake-up is lost: the sweep finds the work.
"""

import asyncio
import logging
import os
import threading
from collections.abc import AsyncIterable, Awaitable, Callable, Iterable
from contextlib import suppress
from typing import Any

import faust
from redis import RedisError

from tallywatt.engine.lines import Scope
from tallywatt.events.errors import Unavailable
from tallywatt.projections.store import Stamp, Store
from tallywatt.streams.kafka_cluster import Cluster, stopped
from tallywatt.streams.kafka_log import EVENTS, KafkaLog
from tallywatt.streams.kafka_recorder import LOOKUP_SECONDS, SESSION_SECONDS, KafkaRecorder
from tallywatt.streams.membership import Membership
from tallywatt.streams.pipeline import Pace, Pipeline
from tallywatt.streams.publisher import Publisher
from tallywatt.streams.shards import RESOURCE_SHARDS
from tallywatt.streams.ticker import Ticker

logger = logging.getLogger(__name__)

RESOURCE_WAKE_UPS, POOL_WAKE_UPS = "resource-notices", "pool-notices"
WAKE_UP_PARTITIONS = {RESOURCE_WAKE_UPS: len(RESOURCE_SHARDS), POOL_WAKE_UPS: 1}
_WAKE_UPS_KEPT = {"retention.ms": "600000", "segment.ms": "600000"}
_SWEEP_SECONDS = 1.0
_AUDIT_SECONDS = 4
_MOST_SENDS_UNDER_WAY = 20
_STOP_SECONDS = 8
_GAVE_UP = 3  # The exit code of `Unavailable`.


class Worker:
    def __init__(self, cluster: Cluster, store: Store, scope: Scope, clock: bool = True) -> None:
        self._cluster = cluster
        self._log = KafkaLog(cluster)
        self._membership = Membership(store, self._log, Stamp.own(scope), clock=clock)
        self._pipeline = Pipeline(self._membership)
        self._recorder = KafkaRecorder(self._log)
        self._ticker = Ticker(self._log) if clock else None
        self._publisher = Publisher(self._log, store)
        self._pace = Pace()
        self._app = self._app_with_agents()
        self._sending: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        """Work until cancelled. Raises `Unavailable` if Faust gives up. Either way, the process must then end."""
        tasks: list[asyncio.Task[None]] = []
        exit_code = _GAVE_UP
        try:
            await self._await_topics()
            chores = (self._show_presence, self._sweep_resources, self._sweep_pools, self._keep_house, self._tick)
            more = (self._publish, self._audit, self._pipeline.show_faults)
            tasks = [asyncio.create_task(_repeat(chore)) for chore in (*chores, *more)]
            tasks += map(asyncio.create_task, (self._record(), self._leave_if_excluded(), self._run_faust()))
            ended, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            if not (first := ended.pop()).cancelled():  # A library's stray cancellation is no clean stop.
                first.result()
            raise Unavailable(f"the Faust app stopped: {self._app.crash_reason!r}")
        except asyncio.CancelledError:
            exit_code = 0
            raise
        finally:
            _end_process_soon(exit_code)
            self._pipeline.stopping = True
            for task in (*tasks, *self._sending):
                task.cancel()
            closing = (self._recorder.close(), self._publisher.close(), self._log.close(), self._app.stop())
            await asyncio.gather(*closing, return_exceptions=True)

    def _app_with_agents(self) -> faust.App:
        app = _app(self._cluster)
        for name, agent in ((RESOURCE_WAKE_UPS, self._resource_agent), (POOL_WAKE_UPS, self._pool_agent)):
            app.agent(app.topic(self._cluster.topic(name), value_serializer="raw"), name=name)(agent)
        return app

    async def _start_faust(self) -> bool:
        """An app that failed to connect cannot be started again, so another takes its place."""
        try:
            async with self._cluster.reaching(seconds=None):
                await self._app.start()
        except Unavailable as error:
            if self._app.topics.started:  # It may have joined the group, and would keep its shards.
                raise
            logger.warning("Faust could not start, and will try again: %s", error)
            await stopped(self._app.stop())
            self._app = self._app_with_agents()
            return False
        return True

    async def _run_faust(self) -> None:
        while not await self._start_faust():
            await asyncio.sleep(_SWEEP_SECONDS)
            await self._await_topics()
        logger.info("worker started with %s", self._membership.stamp)
        await self._app.wait_until_stopped()

    async def _resource_agent(self, wake_ups: AsyncIterable[bytes]) -> None:
        async for _ in wake_ups:
            await self._sweep_resources()

    async def _pool_agent(self, wake_ups: AsyncIterable[bytes]) -> None:
        async for _ in wake_ups:
            await self._sweep_pools()

    async def _record(self) -> None:
        while True:
            recorded = await self._pipeline.attempt("recording", self._recorder.record_batch)
            self._pace.recorded(self._recorder.more_to_come)
            if recorded and self._pace.due():
                self._wake(RESOURCE_WAKE_UPS, RESOURCE_SHARDS)

    async def _sweep_resources(self) -> None:
        if self._pace.due() and await self._pipeline.settle_resources(self._owned(RESOURCE_WAKE_UPS)):
            self._pace.settled()
            self._wake(POOL_WAKE_UPS, [0])

    async def _sweep_pools(self) -> None:
        if self._owned(POOL_WAKE_UPS):
            await self._pipeline.settle_pools()
        else:
            self._pipeline.leave_pools()

    async def _keep_house(self) -> None:
        if self._owned(POOL_WAKE_UPS):
            await self._pipeline.pack_idle_books()

    async def _audit(self) -> None:
        if self._owned(POOL_WAKE_UPS) and await self._pipeline.audit():
            await asyncio.sleep(_AUDIT_SECONDS)

    async def _publish(self) -> None:
        if self._owned(POOL_WAKE_UPS):
            await self._pipeline.attempt("publishing", self._publisher.publish)
        else:
            self._pipeline.clear_fault("publishing")
            await self._publisher.close()

    async def _tick(self) -> None:
        if self._ticker and self._owned(POOL_WAKE_UPS):
            await self._ticker.tick()

    async def _leave_if_excluded(self) -> None:
        await self._membership.excluded.wait()
        raise Unavailable("workers of another scope or release have taken over, so this one gives up its shards")

    async def _show_presence(self) -> None:
        with suppress(RedisError):
            await asyncio.to_thread(self._membership.show_presence)

    def _owned(self, wake_ups: str) -> list[int]:
        topic = self._cluster.topic(wake_ups)
        return sorted(at.partition for at in self._app.assignor.assigned_actives() if at.topic == topic)

    def _wake(self, wake_ups: str, partitions: Iterable[int]) -> None:
        """Send in the background, so that a slow broker holds nothing up."""
        topic = self._cluster.topic(wake_ups)

        async def send(producer: Any) -> list[Awaitable[Any]]:
            return [await producer.send(topic, b"1", partition=partition) for partition in partitions]

        async def deliver() -> None:
            with suppress(Unavailable):
                await self._log.produce(send)

        if len(self._sending) < _MOST_SENDS_UNDER_WAY:
            self._sending.add(task := asyncio.create_task(deliver()))
            task.add_done_callback(self._sending.discard)

    async def _await_topics(self) -> None:
        while not await self._pipeline.attempt("starting", lambda _: self._ensure_topics()):
            pass

    async def _ensure_topics(self) -> bool:
        await self._log.topic(EVENTS)
        for name, partitions in WAKE_UP_PARTITIONS.items():
            if await self._cluster.ensure_topic(name, partitions, _WAKE_UPS_KEPT) != partitions:
                raise Unavailable(f"the topic {self._cluster.topic(name)} must have {partitions} partitions; delete it")
        return True


class _App(faust.App):
    def _create_directories(self) -> None:
        """Faust would make folders for tables where the worker was started, which may be read-only. There are none."""


def _app(cluster: Cluster) -> faust.App:
    context = cluster.ssl_context()
    credentials: Any = context and faust.SSLCredentials(context)
    if cluster.username:
        credentials = faust.SASLCredentials(
            username=cluster.username, password=cluster.password, ssl_context=context, mechanism=cluster.sasl_mechanism
        )
    return _App(
        cluster.topic("workers"),
        broker=[f"kafka://{server}" for server in cluster.servers.split(",")],
        broker_credentials=credentials,
        broker_session_timeout=SESSION_SECONDS,
        broker_heartbeat_interval=1,
        consumer_auto_offset_reset="latest",
        consumer_metadata_max_age_ms=LOOKUP_SECONDS * 1000,
        store="memory://",
        topic_allow_declare=False,
        topic_disable_leader=True,
        web_enabled=False,
        loop=asyncio.get_running_loop(),
    )


def _end_process_soon(exit_code: int) -> None:
    """Faust's thread can outlive a stop in a rebalance or an outage. A worker holds nothing that needs saving."""

    def end() -> None:
        logger.warning("not stopped after %d s; ending the process", _STOP_SECONDS)
        os._exit(exit_code)

    timer = threading.Timer(_STOP_SECONDS, end)
    timer.daemon = True
    timer.start()


async def _repeat(chore: Callable[[], Awaitable[None]]) -> None:
    while True:
        await chore()
        await asyncio.sleep(_SWEEP_SECONDS)
