"""Programs written against a release keep working, and what it stored opens whole. See `record_release`.

Each release stored the synthetic month of docs/resettlement.md, then corrections to it.
"""

import asyncio
import base64
import gzip
import json
import secrets
import shutil
import sqlite3
from contextlib import closing
from datetime import date, datetime
from decimal import Decimal

import msgspec
import pytest
from aiokafka import AIOKafkaProducer

from ops.chaos.ledger import Ledger
from ops.stack import Stack
from tallywatt.analysis.runs.folder import Folder
from tallywatt.analysis.runs.replayer import Replayer
from tallywatt.client import settle
from tallywatt.events.changes import PositionChanged
from tallywatt.events.codec import encode
from tallywatt.feeds.poller import state
from tallywatt.feeds.poller.streams import streams_for
from tallywatt.projections.journal import JOURNAL
from tallywatt.projections.published import line_key
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import POSITIONS, KafkaLog
from tallywatt.tariff.intake import admit
from tallywatt.web.history import LogHistory
from tallywatt.web.routing import Call
from tallywatt.web.tokens import Tokens
from tests.project import surface
from tests.project.record_release import MISSPELT, NO_TEXT, RELEASES

INITIAL = {
    "capacity.base": 60 * 1000 * Decimal("2.5"),  # III.13.7.1.1
    "capacity.performance": (50 - 60 * Decimal("1.05")) * 9337 / 2,  # III.13.7.2.6, for half an hour
    "ncpc.commitment": (3000 + (50 + 50) * 40) - (50 * 30 + 50 * 35),  # III.F.2.2.2.5: cost less revenue
}
# The second hour's reading becomes 48 MW, and the first hour's price $32.
RECONCILED = INITIAL | {
    "capacity.performance": (48 - 60 * Decimal("1.05")) * 9337 / 2,
    "ncpc.commitment": (3000 + (50 + 48) * 40) - (50 * 32 + 48 * 35),
}


@pytest.fixture(scope="module", params=sorted(RELEASES.iterdir()), ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """Today's embedded server, on the data folder that the release left."""
    stack = Stack(tmp_path_factory.mktemp("upgraded"))
    (data := stack.folder / "data").mkdir()
    (data / "projections.rdb").write_bytes(gzip.decompress((release / "projections.rdb.gz").read_bytes()))
    with closing(sqlite3.connect(data / "log.sqlite3")) as database:
        database.executescript((release / "log.sql").read_text())
    with stack:
        stack.client.positions()
        yield stack


def amounts(lines):
    rows = [line if isinstance(line, dict) else vars(line) for line in lines]
    assert {(row["participant"], row["resource"], row["status"]) for row in rows} == {("P1", "G1", "final")}
    return {row["line"]: Decimal(row["amount"]) for row in rows}


def json_lines(content):
    return [json.loads(line, parse_float=Decimal) for line in content.splitlines()]


def test_the_public_surface_is_kept(release, upgraded):
    broken = list(surface.breaks((release / "surface.txt").read_text("utf-8"), surface.listing(upgraded.connection)))
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    ("owner", "released", "today", "complaint"),
    [
        ("event x", "a! b:dec=1", "a b:dec|null=1 c", None),
        ("event x", "a b", "a", "b is gone"),
        ("event x", "a", "a!", "a has become a!"),
        ("event x", "a", "a b!", "b is new and required"),
        ("event x", "a=1", "a=2", "a=1 has become a=2"),
        ("event x", "a:csv|json", "a:csv", "a:csv|json has become a:csv"),
        ("reply x", "a:dec|null", "a:dec b:str", None),
        ("reply x", "a:dec", "a:dec|null", "a:dec has become a:dec|null"),
    ],
)
def test_what_breaks_a_program(owner, released, today, complaint):
    found = list(surface.breaks(f"{owner}: {released}", f"{owner}: {today}"))
    assert found == ([f"{owner}: {complaint}"] if complaint else [])


def test_the_embedded_log_and_its_runs_open(release, upgraded):
    assert amounts(upgraded.client.positions()) == RECONCILED
    ask = upgraded.connection.json
    assert [row["text"].encode() for row in ask("/api/rejects")["rows"]] == [MISSPELT]  # The other was dismissed.
    assert [run["name"] for run in ask("/api/runs")["runs"]] == ["initial", "reconciled"]
    for name, expected in (("initial", INITIAL), ("reconciled", RECONCILED)):
        assert amounts(ask(f"/api/runs/{name}")["lines"]) == expected
        assert ask(f"/api/runs/{name}/verify")["verified"]

    exported = json_lines(b"".join(upgraded.connection.chunks("/api/export")))
    for old, new in zip(json_lines((release / "export.jsonl").read_bytes()), exported, strict=True):
        old.pop("reason", None)  # The wording of a message may change.
        assert old.items() <= new.items()
    assert base64.b64encode(NO_TEXT).decode() in [event.get("message") for event in exported]


def test_an_export_gives_the_present_and_the_past(release):
    export = release / "export.jsonl"
    assert amounts(settle(export)) == RECONCILED
    first_logged = datetime.fromisoformat(json_lines(export.read_bytes())[0]["logged_at"])
    assert amounts(settle(export, as_of=first_logged)) == INITIAL


def test_a_folder_of_runs_opens(release, tmp_path):
    folder = Folder(shutil.copytree(release / "runs", tmp_path / "runs"), None)
    (run,) = folder.runs()
    lines = {line.line: line for line in folder.lines(run)}
    assert {name: line.amount for name, line in lines.items()} == INITIAL
    assert sum(part.amount for part in lines["ncpc.commitment"].parts) == INITIAL["ncpc.commitment"]
    assert Replayer(folder).verify("initial").verified


def test_every_type_of_event_is_read_as_it_was_written(release):
    """One that a stricter check refused would become a reject, and its amounts would vanish."""
    stored = (release / "every-type.jsonl").read_bytes().splitlines()
    assert len(stored) > 60
    for raw in stored:
        assert json.loads(raw).items() <= json.loads(encode(admit(raw))).items()


def test_the_poller_keeps_its_place(release):
    loaded = state.load(release / "poller.json")
    assert loaded and loaded.keys() <= {stream.path for stream in streams_for(["prices"], ["4000"])}
    for progress in loaded.values():
        assert (progress.since, progress.watermark) == (date(2025, 6, 1), date(2025, 6, 24))
        assert progress.asked[progress.watermark].facts == 288


def test_a_token_keeps_its_rights(release):
    grant = Tokens(file=release / "tokens").grant_of("no secret")
    assert (grant.name, grant.may_write, grant.participants) == ("desk", True, {"P1", "Example Power, Inc."})


@pytest.fixture
async def topics(release, broker):
    """Today's Kafka log, on the topics that the release wrote."""
    log = KafkaLog(Cluster(broker.address, f"t{secrets.token_hex(4)}"))
    async with AIOKafkaProducer(bootstrap_servers=broker.address) as producer:
        for record in json_lines((release / "kafka.jsonl").read_bytes()):
            value = record["value"].encode() if "value" in record else base64.b64decode(record["base64"])
            key = record["key"] and record["key"].encode()
            await producer.send_and_wait(await log.topic(record["topic"]), value, key, record["partition"])
    yield log
    await log.close()


async def test_the_topics_open(topics):
    history = LogHistory(Call(None, None, topics, None))

    def check_runs():
        for run, expected in zip(history.runs(), (INITIAL, RECONCILED), strict=True):
            assert {line.line: line.amount for line in history.lines(run)} == expected
            assert amounts(settle(history.events(run.positions, None))) == expected

    await asyncio.to_thread(check_runs)

    ledger, topic = Ledger(topics.cluster), await topics.topic(POSITIONS)
    generations = len(await topics.kept(JOURNAL))
    async for records in topics.records(topic, await topics.ends_of(topic)):
        for record in records:
            ledger.post(change := msgspec.json.decode(record.value, type=PositionChanged))
            assert line_key(change) == record.key
            assert int(change.version.partition("-")[0]) <= generations  # So the next generation's versions are higher.
    assert {change.line: change.amount for change in ledger.lines.values()} == RECONCILED
