"""Backups, taken from running servers and restored into them."""

import asyncio
import json
import sqlite3
import subprocess
from contextlib import closing as closed

import pytest
from aiokafka import AIOKafkaProducer

from ops.stack import TALLYWATT, Stack
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.log import closing
from tallywatt.projections.rebuild import open_generation
from tallywatt.projections.store import Stamp, Store
from tallywatt.streams.backup import back_up, check_backup, restore
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.streams.sqlite_log import SqliteLog
from tallywatt.streams.valkey import Valkey
from tests.support.market import credits, one_hour_run, price


def tallywatt(*words):
    return subprocess.run([TALLYWATT, *map(str, words)], capture_output=True, text=True)


def store_run(stack, name):
    return stack.connection.json("/api/runs", body=json.dumps({"name": name}).encode())["run"]


def exported(stack):
    """Without the ticks that a live clock adds."""
    lines = b"".join(stack.connection.chunks("/api/export")).splitlines()
    return sorted(line for line in lines if b"clock_ticked" not in line)


def amount(reply):
    (line,) = reply["lines"]
    return line["amount"]


async def correct_in_transactions(cluster):
    """Their markers, and the one that is aborted, leave offsets with no message."""
    topic = cluster.topic("events")
    async with AIOKafkaProducer(bootstrap_servers=cluster.servers, transactional_id=cluster.prefix) as producer:
        await producer.begin_transaction()
        await producer.send_and_wait(topic, json.dumps(price(5, revision=9)).encode(), partition=3)
        await producer.abort_transaction()
        async with producer.transaction():
            await producer.send(topic, json.dumps(price(30, revision=1)).encode(), partition=3)


async def test_a_log_goes_from_kafka_to_embedded_and_back_with_its_runs_and_stamps(tmp_path, broker):
    def assert_whole(stack):
        ask = stack.connection.json
        assert credits(stack.client) == [("P1", "2023-07-05", "2800.00", "final")]  # 4,000 - 60 x 20
        assert exported(stack) == events
        assert amount(ask("/api/replay", {"as_of": first["stored_at"]})) == "1600.00"  # 4,000 - 60 x 40
        for name, owed in (("first", "1600.00"), ("second", "2200.00")):  # The second is 4,000 - 60 x 30.
            assert (amount(ask(f"/api/runs/{name}")), ask(f"/api/runs/{name}/verify")["verified"]) == (owed, True)
        assert ask("/api/runs/first")["run"] | {"positions": 0} == first | {"positions": 0}
        assert len(ask("/api/rejects")["rows"]) == 1

    def move(source, file, target):
        for done in (
            tallywatt("backup", file, *source.log_options()),
            tallywatt("restore", file, *target.log_options()),
        ):
            assert done.returncode == 0, done.stderr
            assert "2 stored runs" in done.stderr

    with Stack(tmp_path / "a", broker.address, workers=1) as source, Stack(tmp_path / "b") as embedded:
        source.client.publish([*one_hour_run(), price(40)])
        source.connection.json("/api/events", body=b"\xff not an event")
        first = store_run(source, "first")
        await correct_in_transactions(cluster := Cluster(broker.address, source.prefix))
        store_run(source, "second")
        source.client.publish(price(20, revision=2))
        async with closing(KafkaLog(cluster)) as log:
            await log.keep("notes", b"a journal of any name")
        events = exported(source)
        move(source, tmp_path / "kafka.backup", embedded)
        assert_whole(embedded)
        refused = tallywatt("restore", tmp_path / "kafka.backup", *embedded.log_options())
        assert (refused.returncode, "already holds events" in refused.stderr) == (2, True)

        with Stack(tmp_path / "c", broker.address, workers=1, options=()) as target:  # With a live clock.
            target.client.positions()
            move(embedded, tmp_path / "embedded.backup", target)
            assert_whole(target)
            async with closing(KafkaLog(Cluster(broker.address, target.prefix))) as log:
                assert await log.kept("notes") == [b"a journal of any name"]


@pytest.fixture
async def backup(tmp_path):
    async with closing(SqliteLog(tmp_path / "source.sqlite3")) as log:
        await log.append([json.dumps(event).encode() for event in (*one_hour_run(), price(40))])
        await log.keep("notes", b"kept")
        await back_up(log, tmp_path / "backup")
    return tmp_path / "backup"


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        ("UPDATE messages SET raw = CAST(replace(raw, '40', '41') AS BLOB)", "no longer has its digest"),
        ("UPDATE messages SET logged_ms = 0 WHERE position = 2", "no longer has its digest"),
        ("DELETE FROM messages WHERE position = 5", "is damaged"),
        ("DELETE FROM journals WHERE journal = 'notes'", "no longer has its digest"),
        ("DELETE FROM journals WHERE journal = 'backup'", "not made by `tallywatt backup`"),
        ("""UPDATE journals SET record = '{"format": 2}' WHERE journal = 'backup'""", "format 2, from a later release"),
    ],
)
async def test_a_damaged_or_later_backup_is_refused(backup, damage, complaint):
    assert (await check_backup(backup)).messages == 6
    with closed(sqlite3.connect(backup)) as database, database:
        database.execute(damage)
    with pytest.raises(BadInput, match=complaint):
        await check_backup(backup)


async def test_a_restore_that_was_cut_short_is_never_settled(backup, tmp_path):
    def cut_short(_):
        raise asyncio.CancelledError

    (server := Valkey(tmp_path / "snapshot.rdb")).start()
    try:
        async with closing(SqliteLog(tmp_path / "target.sqlite3")) as log:
            with pytest.raises(asyncio.CancelledError):
                await restore(backup, log, cut_short)
            with pytest.raises(Unavailable, match="restore into this log has not finished"):
                await open_generation(Store(server.url), log, Stamp.own("portfolio"), replacing=0)
    finally:
        server.stop()


def test_a_backup_replaces_nothing_and_needs_a_log(backup, tmp_path):
    for file, complaint in ((backup, "already exists"), (tmp_path / "new", "there is no log in")):
        refused = tallywatt("backup", file, "--data-dir", tmp_path / "mistyped")
        assert (refused.returncode, complaint in refused.stderr) == (2, True)
    assert not (tmp_path / "new").exists()
