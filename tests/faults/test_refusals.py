"""Cases in which the right answer is to give no amount, or to stay out."""

import json
import sqlite3
from contextlib import closing

import pytest
from aiokafka import AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, RecordsToDelete

from ops.chaos.load import PATIENCE_SECONDS
from ops.stack import Stack, wait_for
from tallywatt.client import Unavailable, settle
from tallywatt.projections.progress import read_progress
from tallywatt.projections.store import Store
from tests.support.market import credits, one_hour_run, price

EVENTS = [*one_hour_run(), price(40)]
OWED = [("P1", "2023-07-05", "1600.00", "final")]


@pytest.fixture
def cluster(tmp_path, broker):
    with Stack(tmp_path, broker.address, workers=1) as stack:
        stack.client.publish(EVENTS)
        assert credits(stack.client) == OWED
        yield stack


def assert_refused(stack, path, body=None, **query):
    with pytest.raises(Unavailable, match="has been trimmed"):
        stack.connection.json(path, query, body)


def assert_reported_as_trimmed(stack, lose_positions):
    """Positions that took in the log while it was whole are still right, and are served for as long as they last."""
    assert_refused(stack, "/health")
    assert_refused(stack, "/api/export")
    assert_refused(stack, "/api/replay")
    assert_refused(stack, "/api/rebuild", b"")
    assert credits(stack.client) == OWED
    lose_positions()
    wait_for(lambda: "trimmed" in str(stack.connection.json("/api/generations")["faults"]), "the fault")
    assert_refused(stack, "/api/statement", wait=1)


async def test_a_trimmed_topic_is_reported_and_not_settled(cluster):
    cluster.client.publish(price(40))  # In another partition, which stays whole.
    assert credits(cluster.client) == OWED
    store = Store(f"redis://127.0.0.1:{cluster.redis_port}", cluster.prefix)
    positions = read_progress(store.generation(store.head().serving)).positions
    fullest = TopicPartition(f"{cluster.prefix}.events", max(positions, key=positions.get))
    admin = AIOKafkaAdminClient(bootstrap_servers=cluster.kafka)
    await admin.start()
    await admin.delete_records({fullest: RecordsToDelete(1)})
    await admin.close()
    assert_reported_as_trimmed(cluster, cluster.redis().flushall)


@pytest.mark.parametrize("rows", [1, len(EVENTS)], ids=["first_row", "every_row"])
def test_a_trimmed_file_is_reported_and_not_settled(embedded, rows):
    def crash():
        embedded.server.kill()
        embedded.server.start()

    embedded.client.publish(EVENTS)
    assert credits(embedded.client) == OWED
    with closing(sqlite3.connect(embedded.folder / "data" / "log.sqlite3")) as database, database:
        database.execute("DELETE FROM messages WHERE position < ?", (rows,))
    assert_reported_as_trimmed(embedded, crash)


async def test_events_behind_an_open_transaction_are_waited_for(cluster):
    topic = f"{cluster.prefix}.events"
    async with AIOKafkaProducer(bootstrap_servers=cluster.kafka, transactional_id=cluster.prefix) as producer:
        await producer.begin_transaction()
        for partition in await producer.partitions_for(topic):
            await producer.send_and_wait(topic, json.dumps(price(10, revision=2)).encode(), partition=partition)
        cluster.client.publish(price(30, revision=1))
        with pytest.raises(Unavailable, match="not caught up"):
            cluster.client.positions(wait_seconds=1)
        await producer.abort_transaction()
    assert credits(cluster.client) == [("P1", "2023-07-05", "2200.00", "final")]  # 4,000 - 60 x 30


def test_a_worker_of_another_scope_stays_out_until_the_others_are_gone(cluster):
    portfolio, market = settle(EVENTS), settle(EVENTS, scope="market")
    assert portfolio != market
    (first,) = cluster.workers
    other = cluster.add_worker("--scope", "market")
    wait_for(lambda: "staying out" in other.said(), "the worker to stay out")
    assert cluster.client.positions() == portfolio
    cluster.redis().flushall()
    assert cluster.client.positions() == portfolio
    assert first.stop() == 0
    wait_for(lambda: cluster.client.positions() == market, "the takeover", PATIENCE_SECONDS)
