"""The log on Kafka."""

import asyncio
import itertools
import logging
import re
import secrets
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Sequence
from contextlib import asynccontextmanager
from typing import Any, NamedTuple

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, ConsumerRecord, TopicPartition
from aiokafka.errors import LeaderNotAvailableError, OffsetOutOfRangeError

from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.journal import JOURNAL
from tallywatt.projections.log import ALERT_FINALS, ALERTS, RUN_LINES, RUNS, UPLOADS, Message, Positions, Trimmed
from tallywatt.streams import kafka_topics
from tallywatt.streams.kafka_cluster import Cluster, stopped
from tallywatt.streams.kafka_noise import hush_retries
from tallywatt.streams.kafka_records import (
    Headers,
    as_message,
    as_messages,
    batches_of,
    fetch_one,
    fetch_some,
    first_stamp,
    trimmed,
)

logger = logging.getLogger(__name__)

EVENTS, POSITIONS = "events", "positions"
_JOURNALS = (JOURNAL, RUNS, RUN_LINES, ALERTS, ALERT_FINALS, UPLOADS)
_EVENT_PARTITIONS = 8
_BATCH_BYTES = 256_000
_PIECE_BYTES = 800_000
_JOURNAL_FORMAT = "v1"
_ANY_JOURNAL_KEY = re.compile(rb"v\d+:")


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
            try:
                for danger in await self.safeguard(name):
                    logger.warning("%s", danger)
            except kafka_topics.Compacted as error:
                raise BadInput(str(error)) from None
        return self.cluster.topic(name)

    async def append(self, messages: Sequence[bytes]) -> None:
        await self._append((raw, []) for raw in messages)

    async def put(self, messages: Sequence[Message]) -> None:
        await self._append((message.raw, first_stamp(message)) for message in messages)

    async def ends(self) -> Positions:
        return await self.ends_of(await self.topic(EVENTS))

    async def read(self, until: Positions, start: Positions | None = None) -> AsyncIterator[Sequence[Message]]:
        await self.safeguard(EVENTS)  # A compacted topic reads like a whole one.
        async for records in self.records(self.cluster.topic(EVENTS), until, start or 0):
            yield as_messages(records)

    async def at(self, partition: int, offset: int) -> Message | None:
        place = TopicPartition(await self.topic(EVENTS), partition)
        record = await self._record_at(place, offset)
        return as_message(partition, record) if record else None

    async def journals(self) -> list[str]:
        return [name for name in await self.cluster.topics() if await self._is_journal(name)]

    async def check(self) -> None:
        dangers = []
        for name in sorted({EVENTS, POSITIONS, *_JOURNALS, *self._topics} & {*await self.cluster.topics()}):
            dangers += await self.safeguard(name)
            firsts = await self._firsts_of(topic := self.cluster.topic(name))
            if gone := {TopicPartition(topic, partition): 0 for partition, first in firsts.items() if first}:
                dangers.append(str(trimmed(OffsetOutOfRangeError(gone))))
        if dangers:
            raise Unavailable("; ".join(dangers))

    async def safeguard(self, name: str) -> list[str]:
        """Create the topic if need be, mend its settings, and return the dangers that remain."""
        topic, partitions = self.cluster.topic(name), _EVENT_PARTITIONS if name == EVENTS else 1
        async with self.cluster.admin() as admin:
            await kafka_topics.ensure(admin, topic, partitions, kafka_topics.KEPT_FOREVER)
            dangers = await kafka_topics.safeguard(admin, topic)
        self._topics.add(name)
        return dangers

    async def keep(self, journal: str, record: bytes) -> None:
        """A record goes in pieces that fit a message. It counts from when its last piece is in."""
        topic, name = await self.topic(journal), secrets.token_hex(8)
        await self._partitions(topic)  # In case it has been deleted.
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
        partitions = await self._partitions(topic)
        async with self._connected() as clients:
            return {at.partition: end for at, end in (await clients.watcher.end_offsets(partitions)).items()}

    async def records(
        self, topic: str, until: Positions, start: Positions | int = 0
    ) -> AsyncIterator[list[ConsumerRecord]]:
        """A topic's committed records, from `start`, which may be one offset for all partitions."""
        starts = {at: start if isinstance(start, int) else start.get(at, 0) for at in until}
        ends = {TopicPartition(topic, partition): end for partition, end in until.items() if end > starts[partition]}
        if not ends:
            return
        consumer = self.cluster.consumer(fetch_max_wait_ms=20)
        try:
            async with self.cluster.reaching():
                await consumer.start()
                consumer.assign(list(ends))
                for at in ends:
                    consumer.seek(at, starts[at.partition])
                # Before any record goes out, since a reader that has begun to answer can no longer say why it stops.
                firsts = await consumer.beginning_offsets(list(ends))
            if gone := {at: starts[at.partition] for at, first in firsts.items() if first > starts[at.partition]}:
                raise trimmed(OffsetOutOfRangeError(gone))
            while ends:
                async with self.cluster.reaching():
                    fetched = await fetch_some(consumer, ends)
                for records in fetched:
                    yield records
        finally:
            await stopped(consumer.stop())

    async def close(self) -> None:
        clients, self._clients = self._clients, None
        if clients is not None:
            await clients.stop()

    async def _is_journal(self, name: str) -> bool:
        """Other topics share the prefix, so a journal that is not listed here is known by its first key."""
        if name in (*_JOURNALS, EVENTS, POSITIONS):
            return name in _JOURNALS
        firsts = await self._firsts_of(topic := self.cluster.topic(name))
        first = await self._record_at(TopicPartition(topic, 0), firsts[0])
        return bool(first and _ANY_JOURNAL_KEY.match(first.key or b""))

    async def _partitions(self, topic: str) -> list[TopicPartition]:
        """Asked afresh, since a client's own list can be minutes old. A topic that has been deleted is made again."""
        while True:
            async with self._connected() as (producer, _):
                await producer.client.add_topic(topic)
                if not await producer.client.force_metadata_update():
                    raise LeaderNotAvailableError(topic)
                if numbers := producer.client.cluster.partitions_for_topic(topic):
                    return [TopicPartition(topic, number) for number in sorted(numbers)]
            await self.safeguard(topic.removeprefix(self.cluster.topic("")))

    async def _append(self, messages: Iterable[tuple[bytes, Headers]]) -> None:
        topic = await self.topic(EVENTS)
        partitions = [at.partition for at in await self._partitions(topic)]

        async def send(producer: AIOKafkaProducer) -> list[Awaitable[Any]]:
            return [
                await producer.send_batch(batch, topic, partition=partitions[next(self._turns) % len(partitions)])
                for batch in batches_of(producer, messages)
            ]

        await self.produce(send)

    async def _firsts_of(self, topic: str) -> Positions:
        partitions = await self._partitions(topic)
        async with self._connected() as clients:
            return {at.partition: first for at, first in (await clients.watcher.beginning_offsets(partitions)).items()}

    async def _record_at(self, place: TopicPartition, offset: int) -> Any:
        async with self._connected() as (producer, _):
            return await fetch_one(producer.client, place, offset)

    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[_Clients]:
        """After a failure the clients are made anew, since an idempotent producer may not recover by itself."""
        clients = None
        try:
            async with self.cluster.reaching():
                async with self._connecting:
                    clients = self._clients = self._clients or await self._connect()
                yield clients
        except Unavailable as error:
            # A trimmed log is no failure of the clients. And another call may have replaced them already.
            if clients is self._clients and not isinstance(error, Trimmed):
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
