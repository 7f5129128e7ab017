import subprocess
import sys

from tests.web.market import DAY, at, event, json_lines, reading, running

FUTURE = "2099-07-05"


def test_doubtful_inputs_on_a_server(own_market, tmp_path):
    server = own_market

    # A senseless value is listed as a reject and changes nothing, unless it comes from the export of a log.
    before = server.json("/api/statement")["rows"]
    flag = event("scarcity_flagged", condition="minimum_total", start=at("14:30"), end=at("14:40"), revision=1)
    (rejection,) = server.publish({**flag, "balancing_ratio": 80})["rejections"]
    assert [row["id"] for row in server.json("/api/rejects")["rows"]] == [rejection["id"]]
    assert server.json("/api/statement")["rows"] == before
    server.publish({**flag, "balancing_ratio": 80, "logged_at": at("15:00")})
    (row,) = server.json("/api/statement", line="capacity.performance", resource="G1")["rows"]
    assert row["status"] == "incomplete" and "0.85 for 85%" in row["missing"]

    # A stray name is reported by `ingest`, and for its month until it is retracted.
    assert server.json("/api/unused", day=DAY)["total"] == 0
    (path := tmp_path / "stray.jsonl").write_bytes(json_lines([reading("g1", [1])]))
    ingest = ["ingest", str(path), "--url", server.url, "--token", server.tokens["admin"]]
    program = [sys.executable, "-P", "-c", "from tallywatt.cli.main import main; main()"]
    assert "The nearest is 'G1'" in subprocess.run([*program, *ingest], capture_output=True, text=True).stderr
    assert [row["name"] for row in server.json("/api/unused", day=DAY)["rows"]] == ["g1"]
    assert server.json("/api/unused", "ours", day=DAY)["rows"] == []
    server.publish(reading("g1", [1], revision=1, retracted=True))
    assert server.json("/api/unused", day=DAY)["total"] == 0
    assert "the nearest is 'G1'" in server.json("/api/statement", resource="g1")["warnings"][0]

    # With no clock, a day that is still ahead is not final anywhere. A total has its lines' notices.
    server.publish(*running("G1", day=FUTURE), *running("G1", day="2019-07-05"))
    chosen = {"period": FUTURE, "line": "ncpc.commitment", "resource": "G1"}
    assert [row["status"] for row in server.json("/api/statement", **chosen)["rows"]] == ["provisional"]
    assert b'"status":"provisional"' in server.call("/api/explain", **chosen).body
    assert b'"status":"final"' not in server.call("/api/portfolio", day=FUTURE, search="G1").body
    assert b"An earlier text" in server.call("/api/portfolio", day="2019-07-05").body
