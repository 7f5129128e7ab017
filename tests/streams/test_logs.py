"""One contract for both logs."""

import secrets
import time

import pytest

from tallywatt.events import limits
from tallywatt.events.errors import BadInput
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.streams.sqlite_log import SqliteLog


@pytest.fixture(params=["sqlite", "kafka"])
def open_log(request, tmp_path):
    if request.param == "sqlite":
        return lambda: SqliteLog(tmp_path / "log.sqlite3")
    cluster = Cluster(request.getfixturevalue("broker").address, f"t{secrets.token_hex(4)}")
    return lambda: KafkaLog(cluster)


@pytest.fixture
async def log(open_log):
    log = open_log()
    yield log
    await log.close()


async def read(log, until=None):
    return [message async for batch in log.read(until or await log.ends()) for message in batch]


async def test_a_new_log_is_empty(log):
    assert (await read(log), sum((await log.ends()).values()), await log.kept("runs")) == ([], 0, [])


async def test_another_process_reads_back_every_byte(log, open_log):
    messages = [b"\xff\x00 not text", b"x" * limits.EVENT_BYTES, *(b"%d" % number for number in range(30_000))]
    await log.append(messages)
    other = open_log()
    assert sorted(message.raw for message in await read(other)) == sorted(messages)
    await other.close()


async def test_reading_stops_at_the_positions_given(log):
    await log.append([b"early"])
    positions = await log.ends()
    for _ in range(9):  # Enough to come round to the same partition.
        await log.append([b"late"])
    assert [message.raw for message in await read(log, positions)] == [b"early"]


async def test_the_log_stamps_each_message(log):
    before = time.time_ns() // 1_000_000
    await log.append([b"a"])
    (message,) = await read(log)
    assert before <= message.logged_ms <= time.time_ns() // 1_000_000


async def test_a_journal_keeps_records_of_any_size_in_order(log):
    records = [b"first", secrets.token_bytes(2_500_000), b"last"]
    for record in records:
        await log.keep("runs", record)
    assert (await log.kept("runs"), await log.kept("other")) == (records, [])


def test_a_log_from_a_later_release_is_refused(tmp_path):
    log = SqliteLog(tmp_path / "log.sqlite3")
    log._database.execute("PRAGMA user_version = 2")
    with pytest.raises(BadInput, match="format 2, from a later release"):
        SqliteLog(tmp_path / "log.sqlite3")


async def test_a_journal_of_a_later_format_is_refused(broker):
    log = KafkaLog(Cluster(broker.address, f"t{secrets.token_hex(4)}"))
    topic = await log.topic("runs")

    async def send(producer):
        return [await producer.send(topic, b"record", b"v2:name:0:1", 0)]

    await log.produce(send)
    with pytest.raises(BadInput, match="offset 0: not in format v1"):
        await log.kept("runs")
    await log.close()
