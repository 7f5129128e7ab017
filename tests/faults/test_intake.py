"""Ticks from the future, and messages framed for a Schema Registry. Every reader of the log must judge them alike."""

import asyncio
import json
from datetime import UTC, datetime, timedelta

import pytest

from ops.stack import Stack
from tallywatt.events.errors import InvalidEvent
from tallywatt.projections.eras import Era, admit_logged
from tallywatt.projections.log import Message, closing
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.streams.sqlite_log import SqliteLog
from tests.support.market import credits, one_hour_run, price

FRAME = b"\0\0\0\0\n"  # Schema 10, whose last byte is a line break.
FAR = datetime.now(UTC).replace(microsecond=0) + timedelta(days=9000)


def tick(at, **more):
    return json.dumps({"type": "clock_ticked", "at": at.isoformat(), **more}).encode()


def encoded(*events):
    return [json.dumps(event).encode() for event in events]


def write(stack, *messages, journal=()):
    """Straight to the log, as a producer or an earlier release would."""

    async def append():
        path = stack.folder / "data" / "log.sqlite3"
        async with closing(KafkaLog(Cluster(stack.kafka, stack.prefix)) if stack.kafka else SqliteLog(path)) as log:
            await log.append(messages)
            for record in journal:
                await log.keep("generations", record)

    asyncio.run(append())


def verdicts(stack, run):
    """Whether `FAR` is now: for the live positions, an export, a replay and a new run."""
    stack.client.positions()
    ask, exported = stack.connection.json, b"".join(stack.connection.chunks("/api/export")).splitlines()
    ticks = [event["at"] for event in map(json.loads, exported) if event["type"] == "clock_ticked"]
    nows = (
        ask("/api/overview")["now"],
        max(ticks, key=datetime.fromisoformat),
        ask("/api/replay", {"as_of": FAR.isoformat()})["run"]["now"],
        ask("/api/runs", body=json.dumps({"name": run}).encode())["run"]["now"],
    )
    return {datetime.fromisoformat(now) >= FAR for now in nows}


def restart(stack, *options):
    assert stack.server.stop() == 0
    stack.server.command = [*(word for word in stack.server.command if word != "--no-clock"), *options]
    stack.server.start()
    stack.wait_until_ready()


def test_on_kafka_a_future_tick_is_a_reject_and_a_framed_event_counts(tmp_path, broker):
    with Stack(tmp_path, broker.address, workers=1, options=()) as stack:
        past = tick(datetime(2023, 7, 7, tzinfo=UTC))
        write(stack, tick(FAR), past, *(FRAME + raw for raw in encoded(*one_hour_run(), price(40))))
        assert credits(stack.client) == [("P1", "2023-07-05", "1600.00", "final")]  # 4,000 - 60 x 40
        assert verdicts(stack, "first") == {False}
        assert stack.connection.json("/api/runs/first")["lines"][0]["amount"] == "1600.00"
        (reject,) = stack.connection.json("/api/rejects")["rows"]
        assert "more than an hour ahead" in reject["reason"]
        assert stack.connection.json("/api/events", body=tick(FAR + timedelta(days=1)))["rejected"] == 1


def test_no_change_of_the_clock_option_changes_what_was_logged_before(tmp_path):
    with Stack(tmp_path, options=()) as stack:
        stack.client.publish([*one_hour_run(), price(40)])
        assert stack.connection.json("/api/events", body=tick(FAR))["rejected"] == 1
        restart(stack, "--no-clock")
        assert verdicts(stack, "refused") == {False}
        assert stack.connection.json("/api/events", body=tick(FAR))["rejected"] == 0
        restart(stack)
        assert verdicts(stack, "taken") == {True}
        assert stack.connection.json("/api/runs/refused/verify")["verified"]


def test_an_earlier_releases_messages_keep_their_meaning(tmp_path):
    stack = Stack(tmp_path, options=())
    (tmp_path / "data").mkdir()
    framed = FRAME + json.dumps(price(30, revision=1)).encode()
    write(stack, *encoded(*one_hour_run(), price(40)), tick(FAR), framed, journal=[b"v1:0123456789abcdef"])
    with stack:
        assert verdicts(stack, "first") == {True}
        assert credits(stack.client) == [("P1", "2023-07-05", "1600.00", "final")]  # 4,000 - 60 x 40
        write(stack, framed, tick(FAR, revision=1, retracted=True))
        assert credits(stack.client) == [("P1", "2023-07-05", "2200.00", "final")]  # 4,000 - 60 x 30
        assert datetime.fromisoformat(stack.connection.json("/api/overview")["now"]) < FAR
        assert stack.connection.json("/api/runs/first/verify")["verified"]


def test_a_tick_may_be_an_hour_ahead_and_no_more():
    logged = datetime(2025, 6, 24, tzinfo=UTC)

    def admitted(ahead):
        return admit_logged(Message(0, 0, int(logged.timestamp()) * 1000, tick(logged + ahead)), (Era(0, True),))[0]

    assert admitted(timedelta(hours=1)).at == logged + timedelta(hours=1)
    with pytest.raises(InvalidEvent, match="more than an hour ahead"):
        admitted(timedelta(hours=1, seconds=1))
