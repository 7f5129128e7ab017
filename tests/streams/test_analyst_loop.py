"""The analyst's commands against a server, embedded and on Kafka. tests/support/walkthrough.py has the arithmetic."""

import base64
import json
from datetime import UTC, datetime

import openpyxl
import pytest
from click.testing import CliRunner

from ops.stack import Stack
from tallywatt.cli.main import main
from tallywatt.client import Client
from tallywatt.client.http import Connection
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput
from tallywatt.web.tokens import issue
from tests.support.walkthrough import DAY, EXAMPLES, corrections, event, june, market


def test_the_loop_on_a_server(stack, tmp_path):
    def run(*words, code=0):
        result = CliRunner().invoke(main, [*map(str, words), "--url", stack.url], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result.stdout

    def changes(*words):
        found = json.loads(run(*words, "--format", "json"))
        return [(one["line"], one["change"], [(c["old"], c["new"]) for c in one["causes"]]) for one in found]

    stack.client.publish(june())
    stack.connection.json("/api/events", body=b"not an event")
    digest = run("resettle", "--name", "initial", "--digest")
    stored, cut = run("runs", "show", "initial"), datetime.now(UTC).isoformat()
    assert "3,750.00" in stored
    run("resettle", "--name", "initial", code=2)

    stack.client.publish(corrections())
    expected = [
        ("capacity.performance", "-9337.00", [("50", "48")]),
        ("ncpc.commitment", "-110.00", [("50", "48"), ("30", "32")]),
    ]
    assert changes("adjustments") == changes("compare", "--before", "initial") == expected
    assert run("resettle", "--name", "reconciled", "--digest") != digest
    assert run("resettle", "--as-of", cut, "--digest") == digest

    line = ("explain", "--resource", "G1", "--period", DAY, "--line", "ncpc.commitment")
    files = [str(EXAMPLES / name) for name in ("june.jsonl", "corrections.jsonl")]
    assert run(*line) == CliRunner().invoke(main, [*line, *files]).stdout
    assert "3,750.00" in run(*line, "--run", "initial")

    # (50 - 63) x 0.5 x 3,500 = -22,750, against -70,027.50.
    logged = sorted(b"".join(stack.connection.chunks("/api/export")).splitlines())
    supposed = ("--set", "capacity.performance_rate=3500", "--with", EXAMPLES / "june.jsonl", "--line", "capacity")
    assert changes("whatif", *supposed) == [("capacity.performance", "47277.50", [("48", "50"), ("9,337", "3,500")])]
    assert sorted(b"".join(stack.connection.chunks("/api/export")).splitlines()) == logged

    report = ("reconcile", "--report", EXAMPLES / "iso-report.csv")
    assert "difference +140.00" in run(*report, code=1)
    run(*report, "--run", "initial", "--format", "xlsx", "--output", tmp_path / "dispute.xlsx", code=1)
    assert 250 in next(openpyxl.load_workbook(tmp_path / "dispute.xlsx")["Differences"].iter_rows(2, values_only=True))
    with pytest.raises(BadInput, match="period"):
        stack.connection.json("/api/replay", {"period": "2025-13"})

    if stack.kafka:
        stack.redis_server.kill()
    else:
        stack.server.stop()
        stack.server.start()
        stack.wait_until_ready()
    assert run("runs", "show", "initial") == stored
    assert "is verified" in run("runs", "verify", "initial")
    assert changes("compare", "--before", "initial", "--after", "reconciled") == expected


def test_a_limited_token_sees_only_its_own_through_every_route(tmp_path):
    (full, everyone), (limited, load) = issue("all", True), issue("load", True, ["L1"])
    options = ["--no-clock", "--scope", "market", "--tokens", f"{everyone.entry} {load.entry}"]
    with Stack(tmp_path, options=options) as stack:
        admin, own = Connection(stack.url, full), Connection(stack.url, limited)
        Client(stack.url, full).publish(market())
        admin.json("/api/runs", body=b'{"name": "first"}')
        cheaper = event("price_posted", location="77", market="day_ahead", start="09:00", lmp=[36], revision=1)
        Client(stack.url, full).publish(cheaper)
        table = base64.b64encode(f"participant,line,period,amount\nL1,ncpc_charge,{DAY},1\n".encode()).decode()
        upload = json.dumps({"reports": [{"name": "a.csv", "content": table}]}).encode()
        questions = [
            ("/api/explain", {"period": DAY, "events": 1, "wait": 60}, None),
            ("/api/explain", {"period": DAY, "run": "first"}, None),
            ("/api/runs/first", {}, None),
            ("/api/replay", {}, None),
            ("/api/compare", {"before": "first"}, None),
            ("/api/adjustments", {}, None),
        ]
        for question in questions:
            assert "G1" in str(admin.json(*question))
        for question in [*questions, ("/api/reconcile", {}, upload)]:
            answer = str(own.json(*question))
            assert "L1" in answer and "G1" not in answer and "P1" not in answer, question
        with pytest.raises(BadInput, match="not limited to participants"):
            own.json("/api/runs", body=b'{"name": "second"}')
        with pytest.raises(BadInput, match="supposing price_posted needs a token"):
            own.json("/api/what-if", body=b'{"events": [%s]}' % encode(cheaper))
