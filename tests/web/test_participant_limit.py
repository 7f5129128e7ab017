"""A limited token learns nothing of other participants, on any route."""

import base64
import io
import json
import zipfile

import pytest

from tallywatt.events.catalog import EVENT_TYPES, PUBLIC_EVENTS
from tallywatt.web.app import all_routes
from tallywatt.web.ownership import SENDABLE_EVENTS
from tests.web.market import (
    DAY,
    LEADS_SECRETS,
    MARKET,
    MONTH,
    RIVALS_SECRETS,
    at,
    event,
    json_lines,
    lower_price,
    reading,
    registered,
    running,
    serving,
)

FORMATS = [{"format": form} for form in ("json", "csv", "xlsx")]
THEIRS = [{}, {"participant": "rival-co"}]
HOLDINGS = [{"day": DAY, **more} for more in (*THEIRS, {"search": "secret"})]
SCARCITY = {"start": at("14:00"), "scarcity_minutes": 10, "balancing_ratio": "0.8"}
SELECTIONS = [
    {"period": MONTH, **form, **whose} for form in FORMATS for whose in (*THEIRS, {"resource": "secret-unit"})
]


def report(participant, resource):
    table = f"participant,resource,line,period,amount\n{participant},{resource},ncpc.commitment,{DAY},1.00\n"
    return {"reports": [{"name": "amounts.csv", "content": base64.b64encode(table.encode()).decode()}]}


def upload(*events):
    return {"body": {"files": [{"name": "e.jsonl", "content": base64.b64encode(json_lines(events)).decode()}]}}


UPLOADS = [upload(reading("G1", [1], "14:30")), upload(reading("secret-unit", [1], "14:30"), reading("G1", "broken"))]
UPLOADS.append(upload(reading("secret-unit", [1], "14:30")))

# The requests with which each route is tried. A route that a limited token may call has to be listed.
TRIALS = {
    "GET /ready": [{}],
    "GET /api/session": [{}],
    "GET /api/lines": [{}],
    "GET /api/families": [{}],
    "GET /api/overview": [{}, {"day": DAY}],
    "GET /api/changes": [{}],
    "GET /api/feeds": [{}],
    "GET /api/statement": [*SELECTIONS, {"by": "hour"}],
    "GET /api/portfolio": [*HOLDINGS, {"day": DAY, "span": "month"}],
    "GET /api/portfolio/timeline": [*HOLDINGS, {"day": DAY, "span": "month", "participant": "rival-co"}],
    "GET /api/scarcity": HOLDINGS,
    "GET /api/exposure": [{}, *HOLDINGS],
    "POST /api/exposure/what-if": [
        {"body": {**SCARCITY, **more}, **whose} for more in ({}, {"trips": ["secret-unit"]}) for whose in THEIRS
    ],
    "GET /api/resources": HOLDINGS,
    "GET /api/resource": [{"day": DAY, "resource": name} for name in ("G1", "secret-unit")],
    "GET /api/margin": [{"day": DAY, "resource": name} for name in ("G1", "secret-unit")],
    "GET /api/missing": HOLDINGS,
    "GET /api/conflicts": [{"since": "0-0"}],
    "GET /api/unused": [{"day": DAY}, {"since": "0-0"}],
    "GET /api/export": [{}],
    "GET /api/explain": [
        {"period": MONTH, "format": form, "events": "true", "full": "true", **more}
        for form in ("json", "text")
        for more in (*THEIRS, {"resource": "secret-unit"}, {"run": "first"}, {"as_of": "2099-01-01T00:00:00Z"})
    ],
    "GET /api/report": [{"name": name, **form} for name in ("charges", "resources", "commitments") for form in FORMATS],
    "GET /api/demand-values": [*THEIRS, {"period": MONTH, "resource": "secret-unit"}],
    "GET /api/runs": [{}],
    "GET /api/runs/{name}": SELECTIONS,
    "GET /api/runs/{name}/verify": [{}],
    "GET /api/replay": SELECTIONS,
    "GET /api/compare": [{"before": "first", **selection} for selection in SELECTIONS],
    "GET /api/adjustments": SELECTIONS,
    "POST /api/what-if": [
        {"body": {"parameters": {"capacity.performance_rate": "5000"}}},
        {"body": {"plan": SCARCITY}},
        {"body": {"plan": {**SCARCITY, "trades": [{"resource": "secret-unit", "mw": -5, "price": 1}]}}},
        {"body": {"events": [reading("secret-unit", [0], "14:30")]}},
        {"body": {"events": [registered("secret-unit", "ours")]}},
    ],
    "POST /api/reconcile": [
        {"body": report(*whose), **form}
        for whose in (("ours", "G1"), ("partner", "secret-unit"), ("rival-co", "secret-unit"))
        for form in FORMATS
    ],
    "GET /api/needs": [{}, {"period": MONTH, "participant": "rival-co"}, {"format": "xlsx"}],
    "GET /api/template": [{}],
    "GET /api/uploads": [{}],
    "POST /api/uploads/preview": UPLOADS,
    "POST /api/uploads/effect": UPLOADS,
    "POST /api/uploads": UPLOADS[1:2],  # A load of its own would change the market that these tests share.
    "POST /api/uploads/take-back": [{"body": {"id": "none"}}],
    "POST /api/events": [{"body": b""}],
    "POST /api/events/lift": [{"body": b""}, {"body": json_lines([reading("secret-unit", [61])])}],
    "POST /api/spreadsheet": [{"body": {"format": "csv", "columns": [{"name": "a"}], "rows": []}}],
}
OPEN_TO_LIMITED = [route for route in all_routes() if not route.about_everyone]


def load(participant):
    fields = {"participant": participant, "location": "4008", "start": at("00:00"), "mw": [10] * 24}
    return [event("load_obligation_reported", **fields, market=market) for market in ("day_ahead", "real_time")]


def enrolled(resource, participant):
    auction = {"icr_mw": 30000, "peak_forecast_mw": 25000, "loss_percent": 8}
    whose = {"resource": resource, "participant": participant}
    return event("demand_resource_enrolled", **whose, period="2023-24", measure="real_time", **auction)


@pytest.fixture(scope="module")
def pooled(tmp_path_factory):
    """A whole market with a stored run. Since then, the rival has had a correction, a conflict and a reject."""
    events = [*MARKET, *load("ours"), *load("rival-co"), enrolled("secret-unit", "rival-co")]
    with serving(tmp_path_factory.mktemp("pooled"), events, "market") as server:
        server.json("/api/runs", body={"name": "first"})
        ties = [reading("secret-unit", [mw], "14:30", revision=1) for mw in (58, 59)]
        ties.append(reading("Secret-Unit", [1]))
        server.publish(
            *ties, reading("secret-unit", "broken"), *running("secret-unit", "secret-node", day="2023-07-06")[:3]
        )
        yield server


def text_of(reply):
    if not reply.body.startswith(b"PK"):
        return reply.body.decode()
    with zipfile.ZipFile(io.BytesIO(reply.body)) as book:
        return "".join(book.read(name).decode() for name in book.namelist() if "theme" not in name)


def leaks(server, route, user, secrets):
    """The secrets in the replies that the requests did not name themselves, and the replies' statuses."""
    found, statuses = set(), set()
    for trial in TRIALS[f"{route.method} {route.path}"]:
        reply = server.call(route.path.format(name="first"), user, **trial)
        uploads = (
            trial["body"].get("reports") or trial["body"].get("files", ())
            if isinstance(trial.get("body"), dict)
            else ()
        )
        asked = str(trial) + "".join(base64.b64decode(one["content"]).decode() for one in uploads)
        text = text_of(reply)
        if route.path == "/api/export":  # Prices are public, wherever they are, and a stamp's digits are chance.
            text = str([{**one, "logged_at": ""} for one in map(json.loads, text.splitlines()) if "lmp" not in one])
        # A refusal may repeat the question. An answer may not.
        found |= {secret for secret in secrets if secret in text and (reply.status == 200 or secret not in asked)}
        statuses.add(reply.status)
    return found, statuses


def test_every_route_that_a_limited_token_may_call_is_tried():
    assert {f"{route.method} {route.path}" for route in OPEN_TO_LIMITED} == set(TRIALS)


@pytest.mark.parametrize("route", OPEN_TO_LIMITED, ids=lambda route: route.path)
def test_nothing_of_a_rival_comes_out(pooled, route):
    found, statuses = leaks(pooled, route, "ours", RIVALS_SECRETS)
    assert not found
    assert 200 in statuses or (route.writes and route.path in ("/api/uploads", "/api/uploads/take-back"))
    assert max(statuses) < 500


@pytest.mark.parametrize("route", OPEN_TO_LIMITED, ids=lambda route: route.path)
def test_a_joint_owner_gets_nothing_of_the_leads_offers(pooled, route):
    found, statuses = leaks(pooled, route, "partner", (*LEADS_SECRETS, "rival-co", "5030.4", "11200"))
    assert not found
    assert max(statuses) < 500


def test_only_the_lead_gets_a_resources_margin(own_market):
    own_market.json("/api/families", body={"on": ["energy"]})
    own_market.json("/api/statement", wait=60)

    def margin(user):
        return json.loads(own_market.call("/api/margin", user, day=DAY, resource="secret-unit").body)["margin"]

    assert margin("admin")["costs"]
    assert margin("ours") is margin("partner") is None


def test_the_same_trials_do_find_secrets_with_an_unlimited_token(pooled):
    silent = {route.path for route in OPEN_TO_LIMITED if not leaks(pooled, route, "admin", RIVALS_SECRETS)[0]}
    naming_nobody = (
        "session",
        "changes",
        "families",
        "feeds",
        "lines",
        "margin",
        "runs",
        "runs/{name}/verify",
        "events",
        "events/lift",
        "spreadsheet",
        *("template", "uploads", "uploads/take-back"),
    )
    assert silent <= {"/ready", "/api/portfolio/timeline", *(f"/api/{name}" for name in naming_nobody)}


def test_routes_about_everyone_are_refused(pooled):
    for route in all_routes():
        if route.about_everyone:
            assert pooled.call(route.path, "ours", b"{}" if route.method == "POST" else None).status == 403


def test_totals_hold_only_the_callers_lines(market):
    market.json("/api/portfolio", day=DAY)  # What is cached for one caller must not reach another.
    assert market.json("/api/portfolio", "ours", day=DAY)["day"]["net"]["amount"] == "-8546.67"  # 3,120 - 11,666.67
    hours = market.json("/api/portfolio/timeline", "ours", day=DAY)["steps"]
    assert [(hour["label"], hour["net"]["amount"]) for hour in hours if hour["families"]] == [("15", "-8546.67")]
    assert [one["provided_mw"] for one in market.json("/api/scarcity", "ours", day=DAY)["intervals"]] == ["60", "60"]


def test_a_joint_owner_gets_its_share_explained(market):
    (found,) = market.json("/api/explain", "partner", period=DAY, line="ncpc.commitment")["explanations"]
    assert (found["amount"], found["withheld"]) == ("1676.80", True)
    assert [(row["asset_credit"], row["share"]) for row in found["working"]["rows"]] == [("6707.20", "0.25")]
    day = market.json("/api/resource", "partner", resource="secret-unit", day=DAY)
    assert (day["withheld"], day["intervals"], day["day"]["amount"]) == (True, [], "1676.80")


def test_anothers_resource_looks_like_one_that_does_not_exist(market):
    theirs, nobodys = (market.call("/api/resource", "ours", resource=name, day=DAY) for name in ("secret-unit", "none"))
    assert (theirs.status, theirs.body.replace(b"secret-unit", b"none")) == (404, nobodys.body)


def test_the_digest_of_everyones_amounts_is_withheld(pooled):
    digest = pooled.json("/api/runs")["runs"][0]["digest"].encode()
    for path in ("/api/runs", "/api/runs/first", "/api/runs/first/verify"):
        assert digest in pooled.call(path).body
        assert digest not in pooled.call(path, "ours").body


@pytest.mark.parametrize(
    "body",
    [
        {"parameters": {"ncpc.energy_offer_floor": "70"}},
        {"events": [event("parameter_set", name="ncpc.energy_offer_floor", first_day=DAY, value=70)]},
        {"events": [registered("G1", "ours", kind="binary_storage_dard", storage_generator="secret-unit")]},
    ],
)
def test_a_what_if_cannot_probe_others_offers(pooled, body):
    assert pooled.call("/api/what-if", "ours", body).status == 403
    assert pooled.call("/api/what-if", "reader", body).status == 200


def test_the_export_has_the_callers_events_and_the_public_ones(market):
    exported = [json.loads(line) for line in market.call("/api/export", "ours").body.splitlines()]
    expected = [one for one in MARKET if one.get("resource") in (None, "G1")]
    assert [(one["type"], one.get("resource")) for one in exported] == [
        (e["type"], e.get("resource")) for e in expected
    ]


@pytest.mark.parametrize(
    ("user", "sent", "status"),
    [
        ("ours", reading("secret-unit", [0]), 403),
        ("ours", reading("unregistered", [0]), 403),
        ("ours", registered("secret-unit", "ours", revision=9), 403),
        ("ours", registered("new", "ours"), 403),
        (
            "ours",
            event("ownership_assigned", resource="G1", start=at("00:00"), owners=[{"participant": "ours", "share": 1}]),
            403,
        ),
        (
            "ours",
            event("performance_score_transferred", resource="secret-unit", to_resource="G1", start=at("14:30"), mw=[5]),
            403,
        ),
        (
            "ours",
            event("performance_score_transferred", resource="G1", to_resource="secret-unit", start=at("14:30"), mw=[5]),
            403,
        ),
        ("ours", lower_price(), 403),
        ("ours", event("clock_ticked", at=at("00:00")), 403),
        ("ours", event("parameter_set", name="capacity.performance_rate", first_day=DAY, value=1), 403),
        ("ours", "not JSON", 400),
        ("partner", reading("secret-unit", [0]), 403),
    ],
)
def test_a_limited_token_cannot_send_what_is_not_its_own(market, user, sent, status):
    before = market.call("/api/export").body
    own = [reading("G1", [1], revision=5)] if user == "ours" else []
    reply = market.call("/api/events", user, json_lines([*own, sent]))
    assert (reply.status, market.call("/api/export").body) == (status, before)
    assert reply.json["error"].startswith(f"line {len(own) + 1}: ")


def test_a_limited_token_corrects_its_own_readings_until_it_sells(own_market, tmp_path):
    file = tmp_path / "correction.jsonl"
    file.write_bytes(json_lines([reading("G1", [80, 80], "14:30")]))
    assert own_market.stack.run("ingest", file, "--correct", "--token", own_market.tokens["ours"]).returncode == 0
    lines = own_market.json("/api/statement", "ours", wait=60, line="capacity.performance")["rows"]
    assert lines == []  # 80 MW is what it owed.

    own_market.publish(registered("G1", "rival-co", start=at("18:00")))
    tried = [reading("G1", [1], "17:55"), reading("G1", [1, 1], "17:55"), running("G1")[1]]
    assert [own_market.call("/api/events", "ours", json_lines([one])).status for one in tried] == [200, 403, 403]


def test_each_sendable_event_is_about_a_resource_and_is_not_public():
    about_a_resource = {kind.type_name() for kind in EVENT_TYPES if "resource" in kind.__struct_fields__}
    assert about_a_resource - PUBLIC_EVENTS >= SENDABLE_EVENTS


def next_change(stream):
    while not (line := stream.readline()).startswith(b"data: "):
        assert line, "the stream has ended"
    return json.loads(line[6:])


def test_the_stream_is_silent_about_others_changes(own_market):
    with own_market.opened("/api/changes", "ours") as ours, own_market.opened("/api/changes") as everyones:
        assert next_change(ours) == next_change(everyones) == {"state": "live", "now": None, "periods": []}
        own_market.publish(*running("secret-unit", "secret-node", day="2023-07-06"))
        while "2023-07-06" not in next_change(everyones)["periods"]:
            pass
        own_market.publish(lower_price())
        assert next_change(ours)["periods"] == [DAY]
    assert own_market.json("/api/overview", "ours")["day"] == DAY
    assert own_market.json("/api/overview")["day"] == "2023-07-06"
