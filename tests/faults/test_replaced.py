"""The log is replaced by another with the same offsets."""

import asyncio
import json
import re
import shutil
import signal

import pytest
from aiokafka import AIOKafkaProducer

from ops.stack import Stack
from tallywatt.client import Unavailable
from tallywatt.projections.log import closing
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.streams.sqlite_log import SqliteLog
from tests.support import kafka
from tests.support.market import credits, one_hour_run, price


def owed(amount):
    return [("P1", "2023-07-05", amount, "final")]


def replaced_at(stack):
    metrics = b"".join(stack.connection.chunks("/metrics"))
    return float(re.search(rb"^tallywatt_log_replaced_timestamp_seconds (.*)", metrics, re.M)[1])


def test_a_file_that_is_put_back_is_settled_anew(embedded, tmp_path):
    def run_with(*events):
        embedded.server.start()
        embedded.wait_until_ready()
        embedded.client.publish(events)

    data = embedded.folder / "data"
    embedded.client.publish([*one_hour_run(), price(40)])
    assert embedded.server.stop() == 0
    shutil.copy(data / "log.sqlite3", tmp_path / "old.sqlite3")
    run_with(price(10, revision=1))
    assert (credits(embedded.client), replaced_at(embedded)) == (owed("3400.00"), 0)  # 4,000 - 60 x 10
    assert embedded.server.stop() == 0

    shutil.copy(tmp_path / "old.sqlite3", data / "log.sqlite3")
    grow(data / "log.sqlite3", price(30, revision=1))
    run_with()
    assert credits(embedded.client) == owed("2200.00")  # 4,000 - 60 x 30
    assert replaced_at(embedded)

    (tmp_path / "old.sqlite3").replace(data / "log.sqlite3")
    for path, body in (("/health", None), ("/api/events", b"{}")):
        with pytest.raises(Unavailable, match="replaced while in use"):
            embedded.connection.json(path, body=body)


def grow(path, event):
    async def append():
        async with closing(SqliteLog(path)) as log:
            await log.append([json.dumps(event).encode()])

    asyncio.run(append())


async def test_a_topic_that_is_deleted_and_reloaded_is_settled_anew(tmp_path, broker):
    async def load(lmp):
        async with closing(KafkaLog(cluster)) as log, AIOKafkaProducer(bootstrap_servers=broker.address) as producer:
            topic = await log.topic("events")
            for event in (*one_hour_run(), price(lmp)):
                await producer.send_and_wait(topic, json.dumps(event).encode(), partition=0)

    async def emptied():
        async with closing(KafkaLog(cluster)) as log:
            return not any((await log.ends()).values())

    with Stack(tmp_path, broker.address, workers=1) as stack:
        cluster, (worker,) = kafka.Cluster(broker.address, stack.prefix), stack.workers
        await load(10)
        assert credits(stack.client) == owed("3400.00")  # 4,000 - 60 x 10
        worker.popen.send_signal(signal.SIGSTOP)  # So that it never sees the topic shorter than it was.
        await kafka.delete(cluster, "events")
        await kafka.soon(emptied)
        await load(30)
        with pytest.raises(Unavailable):
            stack.client.positions(wait_seconds=1)
        worker.popen.send_signal(signal.SIGCONT)
        assert credits(stack.client) == owed("2200.00")  # 4,000 - 60 x 30

        await kafka.delete(cluster, "events")  # And under a worker that is awake.
        await kafka.soon(emptied)
        await load(40)
        assert credits(stack.client) == owed("1600.00")  # 4,000 - 60 x 40
        assert replaced_at(stack)
