"""The log on Kafka."""

import asyncio
import itertools
import secrets
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from typing import Any, NamedTuple

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, ConsumerRecord, TopicPartition
from aiokafka.errors import OffsetOutOfRangeError

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.log import Message, Positions
from tallywatt.streams.kafka_cluster import KEPT_FOREVER, Cluster, stopped
from tallywatt.streams.kafka_noise import hush_retries

EVENTS = "events"
_EVENT_PARTITIONS = 8
_BATCH_BYTES = 256_000
_PIECE_BYTES = 800_000
_JOURNAL_FORMAT = "v1"


class _Clients(NamedTuple):
    producer: AIOKafkaProducer
    watcher: AIOKafkaConsumer

    async def stop(self) -> None:
        await asyncio.gather(*(stopped(client.stop()) for client in self))


class KafkaLog:
    def __init__(self, cluster: Cluster) -> None:
        hush_retries()
        self.cluster = cluster
        self._topics: set[str] = set()
        self._clients: _Clients | None = None
        self._connecting = asyncio.Lock()
        self._turns = itertools.count(secrets.randbelow(_EVENT_PARTITIONS))

    async def topic(self, name: str) -> str:
        """The full name of the log's topic or a journal's, created on first use."""
        if name not in self._topics:
            await self.cluster.ensure_topic(name, _EVENT_PARTITIONS if name == EVENTS else 1, KEPT_FOREVER)
            self._topics.add(name)
        return self.cluster.topic(name)

    async def append(self, messages: Sequence[bytes]) -> None:
        topic = await self.topic(EVENTS)

        async def send(producer: AIOKafkaProducer) -> list[Awaitable[Any]]:
            partitions = sorted(await producer.partitions_for(topic))
            return [
                await producer.send_batch(batch, topic, partition=partitions[next(self._turns) % len(partitions)])
                for batch in _batches(producer, messages)
            ]

        await self.produce(send)

    async def ends(self) -> Positions:
        return await self.ends_of(await self.topic(EVENTS))

    async def read(self, until: Positions) -> AsyncIterator[Sequence[Message]]:
        async for records in self.records(await self.topic(EVENTS), until):
            yield as_messages(records)

    async def keep(self, journal: str, record: bytes) -> None:
        """A record goes in pieces that fit a message. It counts from when its last piece is in."""
        topic, name = await self.topic(journal), secrets.token_hex(8)
        pieces = [record[start : start + _PIECE_BYTES] for start in range(0, len(record) or 1, _PIECE_BYTES)]

        async def send(producer: AIOKafkaProducer) -> list[Awaitable[Any]]:
            return [
                await producer.send(topic, piece, f"{_JOURNAL_FORMAT}:{name}:{index}:{len(pieces)}".encode(), 0)
                for index, piece in enumerate(pieces)
            ]

        await self.produce(send)

    async def kept(self, journal: str) -> list[bytes]:
        topic = await self.topic(journal)
        whole = []
        begun: dict[bytes, dict[int, bytes]] = {}
        async for records in self.records(topic, await self.ends_of(topic)):
            for piece in records:
                if not (piece.key or b"").startswith(f"{_JOURNAL_FORMAT}:".encode()):
                    raise BadInput(
                        f"{topic}, offset {piece.offset}: not in format {_JOURNAL_FORMAT}; use a later release"
                    )
                _, name, index, count = piece.key.split(b":")
                pieces = begun.setdefault(name, {})
                pieces[int(index)] = piece.value
                if len(pieces) == int(count):
                    whole.append(b"".join(value for _, value in sorted(begun.pop(name).items())))
        return whole

    async def produce(self, send: Callable[[AIOKafkaProducer], Awaitable[list[Awaitable[Any]]]]) -> None:
        """Wait until the brokers hold all that `send` sends."""
        async with self._connected() as clients:
            await asyncio.gather(*await send(clients.producer))

    async def ends_of(self, topic: str) -> Positions:
        async with self._connected() as (producer, watcher):
            partitions = [TopicPartition(topic, number) for number in await producer.partitions_for(topic)]
            return {at.partition: end for at, end in (await watcher.end_offsets(partitions)).items()}

    async def records(self, topic: str, until: Positions, start: int = 0) -> AsyncIterator[list[ConsumerRecord]]:
        """A topic's committed records, from offset `start` of each partition."""
        ends = {TopicPartition(topic, partition): end for partition, end in until.items() if end > start}
        if not ends:
            return
        consumer = self.cluster.consumer(fetch_max_wait_ms=20)
        try:
            async with self.cluster.reaching():
                await consumer.start()
                consumer.assign(list(ends))
                for at in ends:
                    consumer.seek(at, start)
                # Before any record goes out, since a reader that has begun to answer can no longer say why it stops.
                firsts = await consumer.beginning_offsets(list(ends))
            if gone := {at: start for at, first in firsts.items() if first > start}:
                raise trimmed(OffsetOutOfRangeError(gone))
            while ends:
                async with self.cluster.reaching():
                    fetched = await _fetch_some(consumer, ends)
                for records in fetched:
                    yield records
        finally:
            await stopped(consumer.stop())

    async def close(self) -> None:
        clients, self._clients = self._clients, None
        if clients is not None:
            await clients.stop()

    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[_Clients]:
        """After a failure the clients are made anew, since an idempotent producer may not recover by itself."""
        clients = None
        try:
            async with self.cluster.reaching():
                async with self._connecting:
                    clients = self._clients = self._clients or await self._connect()
                yield clients
        except Unavailable:
            if clients is self._clients:  # Else another call has replaced them already.
                await self.close()
            raise

    async def _connect(self) -> _Clients:
        clients = _Clients(
            AIOKafkaProducer(**self.cluster.connection(), enable_idempotence=True, max_batch_size=_BATCH_BYTES),
            # The end of the committed records would leave out acknowledged ones behind somebody's open transaction.
            self.cluster.consumer(isolation_level="read_uncommitted"),
        )
        try:
            for client in clients:
                await client.start()
        except BaseException:
            await clients.stop()
            raise
        return clients


def as_messages(records: Sequence[ConsumerRecord]) -> list[Message]:
    return [Message(record.partition, record.offset, record.timestamp, record.value or b"") for record in records]


def trimmed(error: OffsetOutOfRangeError) -> Unavailable:
    places = ", ".join(f"{at.topic} partition {at.partition} offset {offset}" for at, offset in error.args[0].items())
    return Unavailable(f"the log has been trimmed: {places} is gone, and amounts settled without it would be wrong")


async def _fetch_some(consumer: AIOKafkaConsumer, ends: dict[TopicPartition, int]) -> list[list[ConsumerRecord]]:
    """Wait for records or for a partition's end, and take finished partitions out of `ends`."""
    while True:
        try:
            fetched = await consumer.getmany(*ends, timeout_ms=50)
        except OffsetOutOfRangeError as error:
            raise trimmed(error) from None
        batches = [[record for record in records if record.offset < ends[at]] for at, records in fetched.items()]
        finished = [at for at, end in ends.items() if await consumer.position(at) >= end]
        for at in finished:
            del ends[at]
            consumer.pause(at)
        if batches or finished:
            return batches


def _batches(producer: AIOKafkaProducer, messages: Sequence[bytes]) -> list[Any]:
    batches: list[Any] = []
    for raw in messages:
        if not batches or batches[-1].append(key=None, value=raw, timestamp=None) is None:
            batches.append(producer.create_batch())
            batches[-1].append(key=None, value=raw, timestamp=None)
    return batches
