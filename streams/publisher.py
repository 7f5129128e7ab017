"""Writes the topic of position changes. Whoever owns the pools does it, as Kafka's one transactional writer."""

import asyncio

import msgspec
from aiokafka import AIOKafkaProducer

from tallywatt.events.changes import PositionChanged
from tallywatt.projections.generation import Generation, Overtaken
from tallywatt.projections.positions import PositionReader
from tallywatt.projections.published import changes_in, line_key, read_place, remember
from tallywatt.projections.store import Store
from tallywatt.streams.kafka_cluster import stopped
from tallywatt.streams.kafka_log import POSITIONS, KafkaLog

_CHANGES_PER_TRANSACTION = 20_000
_PERIODS_CACHED = 4  # Live, only the last two days and their months change.


class Publisher:
    def __init__(self, log: KafkaLog, store: Store) -> None:
        self._log, self._store = log, store
        self._producer: AIOKafkaProducer | None = None
        self._generation: Generation | None = None
        self._offset = 0

    async def publish(self, generation: Generation) -> None:
        if (await asyncio.to_thread(self._store.head)).serving != generation.number:
            return  # A generation that is not whole has partial totals.
        try:
            topic = await self._log.topic(POSITIONS)
            if self._producer is None or generation is not self._generation:
                await self._take_over(topic, generation)
            changes, versions = await asyncio.to_thread(self._unpublished, generation)
            if versions:
                messages = [msgspec.json.encode(change) for change in changes]
                end = await self._send(topic, changes, messages) if changes else self._offset
                await asyncio.to_thread(remember, generation, messages, self._offset, end, versions)
                self._offset = end
        except Exception:
            await self.close()  # Whatever did or did not reach the topic, the next takeover reads it back.
            raise

    async def close(self) -> None:
        producer, self._producer = self._producer, None
        if producer is not None:
            await stopped(producer.stop())

    async def _take_over(self, topic: str, generation: Generation) -> None:
        """Fence off the last writer, then read what it published after the last that Redis knows of."""
        await self.close()
        cluster = self._log.cluster
        self._generation, self._positions = generation, PositionReader(generation, _PERIODS_CACHED)
        self._producer = AIOKafkaProducer(**cluster.connection(), transactional_id=topic, max_batch_size=256_000)
        async with cluster.reaching():
            await self._producer.start()
        self._offset, _ = await asyncio.to_thread(read_place, generation)
        async for records in self._log.records(topic, await self._log.ends_of(topic), self._offset):
            if records:
                end = records[-1].offset + 1
                await asyncio.to_thread(remember, generation, [r.value for r in records], self._offset, end, {})
                self._offset = end

    def _unpublished(self, generation: Generation) -> tuple[list[PositionChanged], dict[str, int]]:
        (offset, published), current = read_place(generation), self._positions.versions()
        if offset != self._offset:  # Increments from any other point of the topic would not add up.
            raise Overtaken
        changes: list[PositionChanged] = []
        versions = {}
        for name in sorted(published.keys() | current.keys()):
            if published.get(name) != current.get(name, 0) and len(changes) < _CHANGES_PER_TRANSACTION:
                last, period = self._positions.cached(name), self._positions.periods([name])[name]
                known = last if last and last.version == published.get(name) else None
                changes += changes_in(generation, name, period, known)
                versions[name] = period.version
        return changes, versions

    async def _send(self, topic: str, changes: list[PositionChanged], messages: list[bytes]) -> int:
        """The offset after the last message."""
        assert self._producer is not None
        # A failed transaction is left to the next takeover: aborting it here would block while the broker is away.
        async with self._log.cluster.reaching():
            await self._producer.begin_transaction()
            sent = [
                await self._producer.send(topic, message, line_key(change), partition=0)
                for change, message in zip(changes, messages, strict=True)
            ]
            last = (await asyncio.gather(*sent))[-1]
            await self._producer.commit_transaction()
        return int(last.offset) + 1
