"""Loading files through the API, and taking a load back."""

import base64

import pytest
from click.testing import CliRunner

from tallywatt.cli.main import main
from tests.web.market import at, registered, serving


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    owners = {"G1": "ours", "G2": "ours", "G3": "ours", "theirs": "rival-co"}
    events = [registered(name, owner, start=at("00:00", "2022-03-01")) for name, owner in owners.items()]
    with serving(tmp_path_factory.mktemp("uploads"), events) as server:
        yield server


def table(resource, *mw, heading="metered_mw"):
    rows = "".join(f"{resource},2022-03-01 {14 + hour}:00,60,{one}\n" for hour, one in enumerate(mw))
    return f"resource,interval_start,minutes,{heading}\n{rows}"


def body(*tables, **more):
    files = [{"name": f"{n}.csv", "content": base64.b64encode(text.encode()).decode()} for n, text in enumerate(tables)]
    return {"files": files, **more}


def holds(server, resource, *mw):
    """How many of these readings the log holds, and how many it has none for."""
    facts = server.json("/api/uploads/preview", body=body(table(resource, *mw)))["facts"]
    return facts.get("unchanged", 0), facts.get("new", 0)


def test_taking_back_restores_what_was_replaced_and_retracts_the_rest(server, tmp_path):
    first = server.json("/api/uploads", body=body(table("G1", 50, 50)))
    logged = server.call("/api/export").body
    preview = server.json("/api/uploads/preview", body=body(table("G1", 50, 48, 47)))
    assert preview["facts"] == {"unchanged": 1, "replaced": 1, "new": 1}
    assert [(one["logged"], one["given"]) for one in preview["clashes"]] == [("50", "48")]
    assert server.call("/api/export").body == logged

    second = server.json("/api/uploads", body=body(table("G1", 50, 48, 47)))
    assert holds(server, "G1", 50, 48, 47) == (3, 0)
    for _ in range(2):
        server.json("/api/uploads/take-back", body={"id": second["id"]})
        assert holds(server, "G1", 50, 50, 47) == (2, 1)
    server.json("/api/uploads/take-back", body={"id": first["id"]})
    assert holds(server, "G1", 50, 50, 47) == (0, 3)

    (tmp_path / "meter.csv").write_text(table("G1", 49))
    words = ["ingest", str(tmp_path), "--url", server.url, "--token", server.tokens["admin"]]
    assert "--correct makes them win" in CliRunner().invoke(main, words).stderr
    server.json("/api/uploads", body=body(table("G1", 49)))
    assert holds(server, "G1", 49) == (1, 0)


def test_a_damaged_file_stops_the_whole_load_and_a_mapping_mends_it(server):
    files = table("G2", 5), table("G2", 5000, 6000, heading="Col 4")
    assert server.call("/api/uploads", body=body(files[0], table("G2", "4x"))).status == 400
    assert holds(server, "G2", 5) == (0, 1)
    mapping = {"files": {"1.csv": {"headings": {"Col 4": "metered_mw"}, "units": {"Col 4": "kW"}}}}
    server.json("/api/uploads", body=body(*files, mapping=mapping))
    assert holds(server, "G2", 5, 6) == (2, 0)


def test_tokens_keep_their_limits(server):
    theirs = server.json("/api/uploads", body=body(table("theirs", 77.7)))
    for path in ("", "/preview", "/effect"):
        assert server.call(f"/api/uploads{path}", "reader", body(table("G3", 1))).status == 403
    assert server.call("/api/uploads/take-back", "reader", {"id": theirs["id"]}).status == 403
    probe = body(table("G3", 1), table("theirs", 1))
    assert [server.call(f"/api/uploads{path}", "ours", probe).status for path in ("", "/effect")] == [403, 403]
    preview = server.call("/api/uploads/preview", "ours", probe)
    assert (b"77.7" in preview.body, preview.json["facts"]) == (False, {"new": 1})
    assert server.call("/api/uploads/take-back", "ours", {"id": theirs["id"]}).status == 404
    own = server.json("/api/uploads", "ours", body(table("G3", 1)))
    assert [one["id"] for one in server.json("/api/uploads", "ours")["rows"]] == [own["id"]]
    assert server.json("/api/uploads/take-back", "ours", {"id": own["id"]})["taken_back_at"]
    assert holds(server, "G3", 1) == (0, 1)
