"""A cluster to measure. It is fed through Kafka and watched in Redis, so that the API is no part of a timing."""

import asyncio
import re
import time
from collections.abc import Awaitable, Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from aiokafka import AIOKafkaProducer

from ops.bench.meters import LONGEST_SECONDS
from ops.stack import Stack, wait_for
from tallywatt.analysis import statement
from tallywatt.analysis.render import render
from tallywatt.projections.generation import Generation
from tallywatt.projections.live import Live
from tallywatt.projections.positions import PositionReader
from tallywatt.projections.progress import read_progress
from tallywatt.projections.published import read_place
from tallywatt.projections.store import Store
from tallywatt.streams.backlog import shard_key
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import EVENTS, KafkaLog
from tallywatt.streams.keeper import Keeper
from tallywatt.streams.shards import RESOURCE_SHARDS

_SUBJECT = re.compile(rb'"(?:resource|location|participant)":"([^"]*)"')
_MESSAGES_AT_ONCE = 20_000


class Reached(NamedTuple):
    """When, on the monotonic clock, all that was sent was first seen to be in the positions."""

    resources: float
    pools: float


class Rig(Stack):
    def __init__(self, folder: Path, kafka: str, workers: int) -> None:
        super().__init__(folder, kafka, workers)
        self.store = Store(f"redis://127.0.0.1:{self.redis_port}", self.prefix)
        self.sent = 0
        self._log = KafkaLog(Cluster(kafka, self.prefix))
        self.topic = self._log.cluster.topic(EVENTS)
        self._loop = asyncio.Runner()

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        with self._loop:
            self._loop.run(self._log.close())

    def wait_until_ready(self) -> None:
        super().wait_until_ready()
        if self.workers:
            wait_for(lambda: self.store.head().serving, "a worker")

    @property
    def generation(self) -> Generation:
        return self.store.generation(self.store.head().writing)

    def send(self, bursts: Iterable[Sequence[bytes]]) -> None:
        """Append as the API does, and return once Kafka has acknowledged it all."""
        for burst in bursts:
            self._loop.run(self._log.append(burst))
            self.sent += len(burst)

    def send_keyed(self, bursts: Iterable[Sequence[bytes]]) -> None:
        """`send`, with each event's subject as its key, which a counter for each key needs."""
        self._loop.run(self._log.topic(EVENTS))
        messages = (raw for burst in bursts for raw in burst)
        while chunk := list(islice(messages, _MESSAGES_AT_ONCE)):
            self._loop.run(self._send_keyed(chunk))
            self.sent += len(chunk)

    def reached(self, poll_seconds: float = 0.05) -> Reached:
        """Wait until the positions hold all that was sent. Each time is late by up to one poll."""
        generation, resources = self.generation, None
        deadline, recorded, next_check = time.monotonic() + LONGEST_SECONDS, 0, 0.0
        while (now := time.monotonic()) < deadline:
            if not recorded or now > next_check:
                recorded, next_check = self._recorded(generation), now + 1
            if recorded:
                # Plain commands, because on two cores the watcher's own work slows what it watches.
                with self.store.redis.pipeline(transaction=False) as asking:
                    for shard in RESOURCE_SHARDS if resources is None else ():
                        asking.hget(shard_key(generation, shard), "cursor")
                    asking.hget(generation.key("meta"), "settled")
                    *cursors, settled = (int(count or 0) for count in asking.execute())
                if settled >= recorded:
                    return Reached(resources or time.monotonic(), time.monotonic())
                if resources is None and min(cursors) >= recorded:
                    resources = time.monotonic()
            time.sleep(poll_seconds)
        raise TimeoutError("the workers did not catch up")

    def _recorded(self, generation: Generation) -> int:
        """The count at which the books held all that was sent, or 0 while they do not."""
        progress = read_progress(generation)
        if progress.faults or any(worker.popen.poll() is not None for worker in self.workers):
            raise RuntimeError(f"a worker has failed: {progress.faults}\n{self.workers[0].said()[-2000:]}")
        return progress.recorded if sum(progress.positions.values()) == self.sent else 0

    def rest(self) -> None:
        """Wait until the workers have nothing left to do, publishing the changes of position included."""
        self.reached()
        generation = self.generation
        positions = PositionReader(generation)
        wait_for(lambda: read_place(generation)[1] == positions.versions(), "the publisher", LONGEST_SECONDS)

    def pack(self) -> None:
        """Compress every book now, as a worker does once it has been idle for a quarter of an hour."""
        generation = self.generation
        Keeper(self.store, generation).pack_until(read_progress(generation).settled)

    def statement(self) -> bytes:
        """The served positions, as `settle --format csv` writes them."""
        wait_for(lambda: self.store.head().serving, "the positions to be served")
        lines = Live(self.store).ask(lambda view: view.lines(statement.Selection()))
        return render("csv", statement.columns("day"), statement.rows(lines, "day"))

    async def _send_keyed(self, messages: Sequence[bytes]) -> None:
        async def send(producer: AIOKafkaProducer) -> list[Awaitable[Any]]:
            batches = [[producer.create_batch()] for _ in await producer.partitions_for(self.topic)]
            for raw in messages:
                key = found[1] if (found := _SUBJECT.search(raw)) else b"market"
                own = batches[crc32(key) % len(batches)]
                if own[-1].append(key=key, value=raw, timestamp=None) is None:
                    own.append(producer.create_batch())
                    own[-1].append(key=key, value=raw, timestamp=None)
            return [
                await producer.send_batch(batch, self.topic, partition=partition)
                for partition, own in enumerate(batches)
                for batch in own
                if batch.record_count()
            ]

        await self._log.produce(send)
