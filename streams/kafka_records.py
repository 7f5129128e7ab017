"""Kafka's records: batching them, fetching them, and reading them as the log's messages."""

import asyncio
from collections.abc import Iterable, Sequence
from typing import Any

from aiokafka import AIOKafkaClient, AIOKafkaConsumer, AIOKafkaProducer, ConsumerRecord, TopicPartition
from aiokafka.errors import OffsetOutOfRangeError, for_code
from aiokafka.protocol.fetch import FetchRequest
from aiokafka.record import MemoryRecords

from tallywatt.projections.log import Message, Trimmed

# A broker stamps whatever it takes, so a restored message carries its first stamp in this header.
_FIRST_STAMP = "tallywatt-logged-ms"

Headers = list[tuple[str, bytes]]


def as_messages(records: Sequence[ConsumerRecord]) -> list[Message]:
    return [as_message(record.partition, record) for record in records]


def as_message(partition: int, record: Any) -> Message:
    return Message(partition, record.offset, _stamp(record), record.value or b"")


def first_stamp(message: Message) -> Headers:
    return [(_FIRST_STAMP, b"%d" % message.logged_ms)]


def _stamp(record: Any) -> int:
    for name, value in record.headers:
        if name == _FIRST_STAMP and value and value.isdigit() and len(value) < 16:
            return min(int(value), int(record.timestamp))
    return int(record.timestamp)


def trimmed(error: OffsetOutOfRangeError) -> Trimmed:
    places = ", ".join(f"{at.topic} partition {at.partition} offset {offset}" for at, offset in error.args[0].items())
    return Trimmed(f"the log has been trimmed: {places} is gone, and amounts settled without it would be wrong")


async def fetch_some(consumer: AIOKafkaConsumer, ends: dict[TopicPartition, int]) -> list[list[ConsumerRecord]]:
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


def batches_of(producer: AIOKafkaProducer, messages: Iterable[tuple[bytes, Headers]]) -> list[Any]:
    batches: list[Any] = []
    for raw, headers in messages:
        if not batches or batches[-1].append(key=None, value=raw, timestamp=None, headers=headers) is None:
            batches.append(producer.create_batch())
            batches[-1].append(key=None, value=raw, timestamp=None, headers=headers)
    return batches


async def fetch_one(client: AIOKafkaClient, place: TopicPartition, offset: int) -> Any:
    """The record at an offset, or None. It takes one request, for one batch, where a consumer would take many."""
    while (leader := client.cluster.leader_for_partition(place)) in (None, -1):
        await asyncio.sleep(0.1)
        await client.force_metadata_update()
    wanted = [(place.topic, [(place.partition, offset, 1)])]  # A broker sends one batch, however low the limit.
    request = FetchRequest(max_wait_time=0, min_bytes=0, max_bytes=1, isolation_level=0, topics=wanted)
    ((_, ((_, code, *_, batches),)),) = (await client.send(leader, request)).topics
    if code == OffsetOutOfRangeError.errno:
        raise trimmed(OffsetOutOfRangeError({place: offset}))
    if code:
        raise for_code(code)(f"{place.topic} partition {place.partition}")
    batch = MemoryRecords(batches).next_batch()
    records = () if batch is None or batch.is_control_batch else batch
    return next((record for record in records if record.offset == offset), None)
