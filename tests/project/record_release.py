"""Records what the installed release offers and stores, in `releases/VERSION`, for later ones to be tested against.

    python -m tests.project.record_release

Run it once for each release, with that release's Python, and never edit what it wrote. All the data is synthetic.
"""

import asyncio
import base64
import gzip
import json
import re
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from datetime import date
from importlib.metadata import version
from pathlib import Path

from ops.kafka.broker import Broker
from ops.stack import TALLYWATT, Stack, wait_for
from tallywatt.events.codec import encode
from tallywatt.feeds.poller import state
from tallywatt.feeds.poller.streams import streams_for
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.web import tokens
from tests.project import surface
from tests.support.scenarios import scenarios
from tests.support.walkthrough import EXAMPLES

RELEASES = Path(__file__).with_name("releases")
MISSPELT, NO_TEXT = b'{"type":"meter_raed","resource":"G1"}', b"\xff\xfe no text"
_JUNE, _CORRECTIONS = EXAMPLES / "june.jsonl", EXAMPLES / "corrections.jsonl"


def kafka_records(stack, name):
    async def read():
        log = KafkaLog(Cluster(stack.kafka, stack.prefix))
        try:
            topic = await log.topic(name)
            return [record async for batch in log.records(topic, await log.ends_of(topic)) for record in batch]
        finally:
            await log.close()

    return sorted(asyncio.run(read()), key=lambda record: (record.partition, record.offset))


def _tallywatt(*words):
    return subprocess.run([TALLYWATT, *map(str, words)], check=True, stdout=subprocess.PIPE).stdout


def _use(stack):
    """A month and its run; two rejects, one of them dismissed; corrections and their run."""

    def settle(file, name, credit):
        _tallywatt("ingest", file, "--url", stack.url)
        _tallywatt("resettle", "--name", name, "--url", stack.url)
        if stack.kafka:
            wait_for(lambda: any(credit in one.value for one in kafka_records(stack, "positions")), "its changes")

    settle(_JUNE, "initial", b"3750.00")
    stack.connection.json("/api/events", body=NO_TEXT)
    stack.client.positions()
    (reject,) = stack.connection.json("/api/rejects")["rows"]
    stack.connection.json("/api/rejects/dismiss", body=json.dumps({"ids": [reject["id"]]}).encode())
    stack.connection.json("/api/events", body=MISSPELT)
    settle(_CORRECTIONS, "reconciled", b"3640.00")
    stack.client.positions()


def _embedded(folder, scratch):
    with Stack(scratch / "embedded") as stack:
        _use(stack)
        (folder / "surface.txt").write_text(surface.listing(stack.connection), "utf-8")
        (folder / "export.jsonl").write_bytes(_tallywatt("export", "--url", stack.url))
        stack.server.stop()
    snapshot = (stack.folder / "data" / "projections.rdb").read_bytes()
    (folder / "projections.rdb.gz").write_bytes(gzip.compress(snapshot))
    with closing(sqlite3.connect(stack.folder / "data" / "log.sqlite3")) as database:
        (format_,) = database.execute("PRAGMA user_version").fetchone()
        dump = "\n".join([*database.iterdump(), f"PRAGMA user_version = {format_};\n"])
    (folder / "log.sql").write_text(re.sub(r"X'(\w+)'", _legible, dump))


def _legible(literal):
    text = bytes.fromhex(literal[1]).decode("latin-1")
    return f"CAST('{text}' AS BLOB)" if re.fullmatch("[ -&(-~]+", text) else literal[0]


def _cluster(folder, scratch):
    broker = Broker(scratch / "broker")
    broker.start()
    try:
        with Stack(scratch / "cluster", broker.address, workers=1) as stack:
            _use(stack)
            names = ("events", "generations", "runs", "run-lines", "positions")
            rows = [_as_text(name, record) for name in names for record in kafka_records(stack, name)]
    finally:
        broker.kill()
    (folder / "kafka.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))


def _as_text(topic, record):
    row = {"topic": topic, "partition": record.partition, "key": record.key and record.key.decode()}
    try:
        return row | {"value": record.value.decode()}
    except UnicodeDecodeError:
        return row | {"base64": base64.b64encode(record.value).decode()}


def _files(folder):
    _tallywatt("resettle", _JUNE, "--runs-dir", folder / "runs", "--name", "initial")

    # Of each type in the scenarios, the event with the most fields, and of those the shortest.
    encoded = {encode(event) for scenario in scenarios().values() for event in scenario.events}
    ranked = sorted(encoded, key=lambda raw: (len(json.loads(raw)), -len(raw), raw))
    fullest = {json.loads(raw)["type"]: raw for raw in ranked}
    (folder / "every-type.jsonl").write_bytes(b"".join(raw + b"\n" for _, raw in sorted(fullest.items())))

    asked = {date(2025, 6, 24): state.Asked(1_750_824_000, "0" * 32, 288)}
    progress = state.Progress(date(2025, 6, 1), date(2025, 6, 24), asked)
    state.save(folder / "poller.json", {stream.path: progress for stream in streams_for(["prices"], ["4000"])})

    grant = tokens.Grant("desk", True, tokens._digest("no secret"), frozenset(["P1", "Example Power, Inc."]))
    (folder / "tokens").write_text(grant.entry + "\n")


if __name__ == "__main__":
    (release := RELEASES / version("tallywatt")).mkdir()
    _files(release)
    with tempfile.TemporaryDirectory() as temporary:
        _embedded(release, Path(temporary))
        _cluster(release, Path(temporary))
