"""Corrections, rejects, the clock and rebuilds, as a user meets them."""

import json
import os
import shutil
import subprocess
import threading
import time
from datetime import UTC, datetime

from ops.stack import TALLYWATT, Stack, wait_for
from tallywatt.client import settle
from tests.conftest import lacking
from tests.support.market import credits, fields, one_hour_run, price, write_lines

OWED = [("P1", "2023-07-05", "1600.00", "final")]


def test_a_line_follows_every_input_that_it_read(embedded):
    client = embedded.client
    client.publish(one_hour_run())
    assert [status for *_, status in credits(client)] == ["incomplete"]
    client.publish(price(40))  # A book that was empty when it was read.
    assert credits(client) == OWED
    client.publish(price(30, revision=1))  # 4,000 - 60 x 30
    assert credits(client) == [("P1", "2023-07-05", "2200.00", "final")]
    client.publish(fields("resource_registered", resource="G1", participant="P2", revision=1))
    assert credits(client) == [("P2", "2023-07-05", "2200.00", "final")]
    moved = {"resource": "G1", "commitment": "c1", "start": "+3 14:00", "end": "+3 15:00", "revision": 1}
    client.publish(fields("commitment_issued", **moved))
    # The first day is left with dispatch but no commitment, and the new one with no readings.
    assert credits(client) == [("P2", day, "0.00", "incomplete") for day in ("2023-07-05", "2023-07-08")]


def test_the_clock_opens_and_closes_periods_in_either_direction(embedded):
    events = [*one_hour_run(), price(40)]
    embedded.client.publish(events)
    statuses = []
    for tick in ({"at": "14:30"}, {"at": "+9 00:00"}, {"at": "+9 00:00", "revision": 1, "retracted": True}):
        events.append(fields("clock_ticked", **tick))
        embedded.client.publish(events[-1])
        assert embedded.client.positions() == settle(events)
        statuses += [status for *_, status in credits(embedded.client)]
    assert statuses == ["provisional", "final", "provisional"]


def test_the_live_system_logs_the_clock(tmp_path):
    with Stack(tmp_path, options=()) as stack:
        tick = json.loads(stack.run("export").stdout.splitlines()[0])
    assert tick["type"] == "clock_ticked"
    assert 0 <= (datetime.now(UTC) - datetime.fromisoformat(tick["at"])).total_seconds() < 900


def test_a_conflict_is_warned_of_and_settled_by_correct(stack, tmp_path):
    assert (
        stack.run("ingest", write_lines(tmp_path / "day", [*one_hour_run(), price(40)])).stderr.count("conflict") == 0
    )
    other = write_lines(tmp_path / "other", [price(30)])
    assert "conflict: two values tie for price_posted 4000" in stack.run("ingest", other).stderr
    assert [status for *_, status in credits(stack.client)] == ["incomplete"]
    for _ in range(2):
        assert "conflict" not in stack.run("ingest", "--correct", other).stderr
        assert credits(stack.client) == [("P1", "2023-07-05", "2200.00", "final")]
    assert max(json.loads(line).get("revision", 0) for line in stack.run("export").stdout.splitlines()) == 1


def test_a_bad_file_writes_nothing(embedded, tmp_path):
    bad = write_lines(tmp_path / "bad.jsonl", [*one_hour_run(), {**price(40), "lmp": ["forty"]}])
    for flags in ((), ("--check",)):
        refused = embedded.run("ingest", bad, *flags)
        assert refused.returncode == 2
        assert all(part in refused.stderr for part in ("bad.jsonl", "line 6", "lmp"))
    assert embedded.run("export").stdout == ""


def test_rejects_are_kept_and_survive_a_move(stack, tmp_path):
    good = [json.dumps(one).encode() for one in [*one_hour_run(), price(40)]]
    receipt = stack.connection.json("/api/events", body=b"\n".join([b"\xff{", *good, b'{"type": "meter_read"}']))
    assert [rejection["line"] for rejection in receipt["rejections"]] == [1, 8]
    assert credits(stack.client) == OWED
    backup = tmp_path / "backup.jsonl"
    backup.write_text(stack.run("export").stdout)
    assert settle(backup) == stack.client.positions()
    with Stack(tmp_path / "elsewhere") as moved:
        moved.client.publish(backup)
        assert credits(moved.client) == OWED
        for server in (stack, moved):
            assert b"tallywatt_rejects 2.0" in b"".join(server.connection.chunks("/metrics"))


def test_readers_get_whole_answers_throughout_a_rebuild(stack):
    stack.client.publish([price(40), *(one for n in range(150) for one in one_hour_run(f"G{n}"))])
    whole, answers, done = stack.client.positions(), [], threading.Event()

    def keep_reading():
        while not done.is_set():
            answers.append(None)
            answers[-1] = stack.client.positions(wait_seconds=0)
            time.sleep(0.01)

    before = stack.connection.json("/api/generations")["serving"]
    reader = threading.Thread(target=keep_reading)
    reader.start()
    rebuilt = stack.run("rebuild")
    done.set()
    reader.join()
    assert rebuilt.returncode == 0
    assert stack.connection.json("/api/generations")["serving"] > before
    assert answers and all(answer == whole for answer in answers)
    stack.client.publish(price(30, revision=1))
    assert {amount for _, _, amount, _ in credits(stack.client)} == {"2200.00"}


def test_a_clean_restart_keeps_the_positions_and_a_new_scope_rebuilds_them(embedded):
    embedded.client.publish([*one_hour_run(), price(40)])
    assert credits(embedded.client) == OWED
    for options, generation in (([], 1), (["--scope", "market"], 2)):
        assert embedded.server.stop() == 0
        embedded.server.command += options
        embedded.server.start()
        embedded.wait_until_ready()
        assert credits(embedded.client) == OWED
        assert embedded.connection.json("/api/generations")["serving"] == generation


def test_the_systems_own_server_is_preferred_and_loses_nothing(embedded, tmp_path, monkeypatch):
    """Redis stands in for another build. Like an older Valkey, it cannot read the snapshot of the packaged one."""
    if not (redis := shutil.which("redis-server")):
        lacking("redis-server")
    embedded.client.publish([*one_hour_run(), price(40)])
    assert credits(embedded.client) == OWED
    assert embedded.server.stop() == 0
    (program := tmp_path / "valkey-server").write_text(f'#!/bin/sh\ntouch "$0.ran"\nexec "{redis}" "$@"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    embedded.server.start()
    embedded.wait_until_ready()
    assert credits(embedded.client) == OWED
    assert program.with_suffix(".ran").exists()


def test_two_servers_cannot_share_a_folder(embedded):
    second = [TALLYWATT, "serve", "--port", "0", "--data-dir", embedded.folder / "data"]
    refused = subprocess.run(second, capture_output=True, text=True, timeout=60)
    assert (refused.returncode, "another `tallywatt serve`" in refused.stderr) == (2, True)


def test_statement_says_when_it_has_not_caught_up(cluster):
    cluster.client.publish([*one_hour_run(), price(40)])
    assert credits(cluster.client) == OWED
    assert cluster.connection.json("/health") == {"healthy": True}
    wait_for(lambda: b"position_seconds_count" in b"".join(cluster.connection.chunks("/metrics")), "metrics")
    for worker in cluster.workers:
        assert worker.stop() == 0
    cluster.connection.json("/api/events", body=json.dumps(price(30, revision=1)).encode())
    late = cluster.run("statement", "--wait", 1)
    assert (late.returncode, "have not caught up" in late.stderr) == (3, True)
    assert b"tallywatt_lag_events 1.0" in b"".join(cluster.connection.chunks("/metrics"))


def test_a_reused_commitment_id_is_named_and_not_corrected(embedded, tmp_path):
    july = next(one for one in one_hour_run() if one["type"] == "commitment_issued")
    august = {**july, **{edge: july[edge].replace("-07-", "-08-") for edge in ("start", "end")}}
    embedded.run("ingest", write_lines(tmp_path / "july", [*one_hour_run(), price(40)]))
    later = write_lines(tmp_path / "august", [august])
    warned = embedded.run("ingest", later).stderr
    assert "is used on 2023-07-05 and 2023-08-05" in warned and "--correct" not in warned
    refused = embedded.run("ingest", "--correct", later)
    assert refused.returncode and "would erase one day's credit" in refused.stderr
