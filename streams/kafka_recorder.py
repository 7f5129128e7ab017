"""Feeds the record step from Kafka, in whole batches. Faust's agents are too slow to see every reading."""

import asyncio
import time
from contextlib import suppress

from aiokafka import AIOKafkaConsumer, ConsumerRebalanceListener, TopicPartition
from aiokafka.errors import IllegalStateError, KafkaError, OffsetOutOfRangeError

from tallywatt.events.errors import Unavailable
from tallywatt.projections.generation import Generation
from tallywatt.projections.progress import read_progress
from tallywatt.projections.witnesses import require_same_log
from tallywatt.streams.kafka_cluster import stopped
from tallywatt.streams.kafka_log import EVENTS, KafkaLog
from tallywatt.streams.kafka_records import as_messages, trimmed
from tallywatt.streams.recorder import Stretch, record

SESSION_SECONDS = 6
# A group's leader that failed to look its topics up deals out nothing, until it next looks: by default in 5 minutes.
LOOKUP_SECONDS = 5
_BATCH = 20_000
_POLL_MS = 500
_COMMIT_SECONDS = 5
_JOIN_SECONDS = 60


class KafkaRecorder(ConsumerRebalanceListener):  # type: ignore[misc]
    """Redis holds the position of each partition. The group's offsets are committed only for lag monitors."""

    def __init__(self, log: KafkaLog) -> None:
        self.more_to_come = False
        self._log = log
        self._consumer: AIOKafkaConsumer | None = None
        self._generation: Generation | None = None
        self._positions: dict[TopicPartition, int] | None = None  # None: ask Redis before going on.
        self._committed_at = 0.0

    def on_partitions_revoked(self, revoked: object) -> None:
        self._positions = None

    def on_partitions_assigned(self, assigned: list[TopicPartition]) -> None:
        self._positions = None
        assert self._consumer is not None
        self._consumer.pause(*assigned)
        for at in assigned:
            self._consumer.seek(at, 0)  # A place to stand until Redis has been asked.

    async def record_batch(self, generation: Generation) -> bool:
        """Whether anything was recorded. After any failure, reading resumes where Redis stands."""
        self.more_to_come = False
        try:
            return await self._record_batch(await self._started(), generation)
        except BaseException as error:
            self._positions = None
            if isinstance(error, OffsetOutOfRangeError):
                await self._judge_range(generation, error)
            if isinstance(error, KafkaError):
                await self.close()
                raise Unavailable(f"Kafka is not available: {error}") from None
            raise

    async def close(self) -> None:
        consumer, self._consumer = self._consumer, None
        if consumer is not None:
            await stopped(consumer.stop())

    async def _started(self) -> AIOKafkaConsumer:
        if self._consumer is None:
            topic, cluster = await self._log.topic(EVENTS), self._log.cluster
            self._consumer = cluster.consumer(
                group_id=cluster.topic("recorders"),
                session_timeout_ms=SESSION_SECONDS * 1000,
                heartbeat_interval_ms=1000,
                metadata_max_age_ms=LOOKUP_SECONDS * 1000,
                fetch_max_wait_ms=100,
            )
            self._consumer.subscribe([topic], listener=self)
            try:
                async with cluster.reaching(_JOIN_SECONDS):
                    await self._consumer.start()
            except Exception:
                await self.close()  # One that is half started would never deliver, and never fail.
                raise
        return self._consumer

    async def _record_batch(self, consumer: AIOKafkaConsumer, generation: Generation) -> bool:
        if self._positions is None or generation is not self._generation:
            await self._rewind(consumer, generation)
        positions = self._positions
        fetched = await consumer.getmany(timeout_ms=_POLL_MS, max_records=_BATCH)
        if positions is None or positions is not self._positions:
            return False  # A rebalance came between, so these records need not start at our positions.
        try:
            # The fetch position also passes transaction markers and aborted records, which are never delivered.
            ends = {at: await consumer.position(at) for at in positions}
        except IllegalStateError:
            self._positions = None
            return False
        stretches = [
            Stretch(at.partition, positions[at], end, as_messages(fetched.get(at, ())))
            for at, end in ends.items()
            if end > positions[at]
        ]
        if not stretches or positions is not self._positions:
            await asyncio.to_thread(generation.note, [])  # Notices a rebuild even while the log is quiet.
            return False
        self.more_to_come = any(end < (consumer.last_stable_offset(at) or 0) for at, end in ends.items())
        await asyncio.to_thread(record, generation, stretches)
        positions.update(ends)
        await self._commit_now_and_then(consumer, ends)
        return True

    async def _rewind(self, consumer: AIOKafkaConsumer, generation: Generation) -> None:
        await self._log.safeguard(EVENTS)  # A compacted topic reads like a whole one.
        await require_same_log(generation, self._log)
        stored = (await asyncio.to_thread(read_progress, generation)).positions
        self._generation = generation
        self._positions = {at: stored.get(at.partition, 0) for at in consumer.assignment()}
        for at, offset in self._positions.items():
            consumer.seek(at, offset)
        consumer.resume(*self._positions)

    async def _judge_range(self, generation: Generation, error: OffsetOutOfRangeError) -> None:
        await require_same_log(generation, self._log)
        ends = await self._log.ends()
        if any(offset > ends.get(at.partition, 0) for at, offset in error.args[0].items()):
            await asyncio.to_thread(generation.condemn)
        raise trimmed(error) from None

    async def _commit_now_and_then(self, consumer: AIOKafkaConsumer, ends: dict[TopicPartition, int]) -> None:
        if time.monotonic() - self._committed_at > _COMMIT_SECONDS:
            self._committed_at = time.monotonic()
            with suppress(KafkaError, TimeoutError):
                await asyncio.wait_for(consumer.commit(ends), 1)
