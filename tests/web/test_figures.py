"""The routes that the dashboard reads. `market.py` shows the arithmetic."""

import csv
import io
from decimal import Decimal

import openpyxl
import pytest

from tests.web.market import DAY, MARKET, MONTH, Server, at, event, lower_price, reading, running


def pair(amount):
    return amount["amount"], amount["status"]


def test_the_portfolio_adds_up_by_resource_line_and_family(market):
    found = market.json("/api/portfolio", day=DAY)
    assert [(row["participant"], row["resource"], *pair(row["day"])) for row in found["rows"]] == [
        ("rival-co", "secret-unit", "16230.40", "final"),  # 5,030.40 + 11,200
        ("ours", "G1", "-8546.67", "final"),  # 3,120 - 11,666.67
        ("partner", "secret-unit", "1676.80", "final"),
    ]
    assert pair(found["day"]["families"]["ncpc"]) == ("9827.20", "final")  # 3,120 + 6,707.20
    assert pair(found["day"]["net"]) == ("9360.53", "final")


def test_the_month_is_the_statements_sum_and_as_weak_as_its_weakest_line(market):
    lines = market.json("/api/statement", period=MONTH)["rows"]
    assert {line["status"] for line in lines} == {"final", "incomplete"}  # No balancing fund is published.
    month = market.json("/api/portfolio", day=DAY)["month"]
    assert pair(month["net"]) == (str(sum(Decimal(line["amount"]) for line in lines)), "incomplete")
    assert month["families"]["ncpc"]["status"] == "final"


@pytest.mark.parametrize(
    ("query", "participants", "total"),
    [
        ({"sort": "day", "order": "asc"}, ["ours", "partner", "rival-co"], 3),
        ({"sort": "ncpc.commitment", "order": "desc"}, ["rival-co", "ours", "partner"], 3),
        ({"sort": "participant", "order": "asc", "offset": 1, "limit": 1}, ["partner"], 3),
        ({"search": "STATION rival"}, ["rival-co"], 1),
        ({"subaccount": "north"}, ["ours"], 1),
        ({"line": "capacity"}, ["ours", "rival-co"], 2),
        ({"offset": 9}, [], 3),
    ],
    ids=str,
)
def test_the_server_sorts_pages_and_searches(market, query, participants, total):
    found = market.json("/api/portfolio", day=DAY, **query)
    assert ([row["participant"] for row in found["rows"]], found["total"]) == (participants, total)


@pytest.mark.parametrize(
    ("day", "labels"), [("2023-11-05", ["01", "02", "02X", "03"]), ("2023-03-12", ["01", "03", "04", "05"])]
)
def test_the_timeline_has_the_days_own_hours(market, day, labels):
    assert [step["label"] for step in market.json("/api/portfolio/timeline", day=day)["steps"][:4]] == labels


@pytest.mark.parametrize("period", ["2023-13", "2023-02-30", "2023-07\n"])
def test_a_period_that_is_not_in_the_calendar_is_refused(market, period):
    assert market.call("/api/statement", period=period).status == 400


def test_a_misspelt_line_is_not_explained_as_zero(market):
    reply = market.call("/api/explain", resource="G1", period=DAY, line="ncpc.comitment")
    assert reply.status == 400 and "nearest are ncpc.commitment" in reply.json["error"]
    words = ("--resource", "G1", "--period", DAY, "--line", "ncpc.comitment", "--token", market.tokens["ours"])
    result = market.stack.run("explain", *words)
    assert (result.returncode, result.stdout, result.stderr) == (2, "", f"error: {reply.json['error']}\n")


def test_scarcity_gives_mw_dollars_and_room(market):
    found = market.json("/api/scarcity", day=DAY, participant="ours")
    assert [
        (one["start"], one["zones"][0]["balancing_ratio"], one["amount"]["amount"]) for one in found["intervals"]
    ] == [
        (at("14:30"), "0.8", "-5833.33"),  # -20 x 3,500 / 12
        (at("14:35"), "0.8", "-5833.33"),
    ]
    (row,) = found["rows"]
    assert (Decimal(row["provided_mw"]), Decimal(row["owed_mw"]), row["day"]["amount"]) == (60, 80, "-11666.67")
    assert Decimal(row["monthly_room"]) == 100 * 1000 * 13 - Decimal("11666.67")
    assert Decimal(row["annual_room"]) == 100 * 1000 * (3 * (13 - 2) + 12 * 2) - Decimal("11666.67")
    calm = market.json("/api/scarcity", day="2023-07-06")
    assert (calm["intervals"], calm["days"], calm["total"]) == ([], [DAY], 2)


def test_a_resources_day_accrues_to_its_line(market):
    found = market.json("/api/resource", resource="G1", day=DAY)
    assert [(period["start"], period["end"]) for period in found["commitment_periods"]] == [(at("14:00"), at("15:00"))]
    assert [Decimal(one["revenue"]) for one in found["intervals"]] == [200] * 12  # 60 x 40 / 12
    assert found["intervals"][-1]["accrued_credit"] == "3120.00"
    assert found["scarcity"] == [{"start": at("14:30"), "end": at("14:40")}]
    assert [one["amount"] for one in found["performance"]] == ["-5833.33"] * 2


def test_figures_follow_corrections_on_both_logs(stack):
    server = Server(stack)

    def month():
        return server.json("/api/portfolio", day=DAY, participant="ours")["month"]["families"]["ncpc"]["amount"]

    server.publish(*MARKET, *(one for day in ("06", "07", "08") for one in running("G1", day=f"2023-07-{day}")))
    assert month() == "12480.00"  # 4 x 3,120
    assert server.json("/api/resource", resource="G1", day=DAY)["intervals"][-1]["accrued_credit"] == "3120.00"
    server.publish(lower_price())
    assert month() == "13080.00"
    assert server.json("/api/resource", resource="G1", day=DAY)["intervals"][-1]["accrued_credit"] == "3720.00"
    assert server.call("/api/changes").body.startswith(b'event: change\ndata: {"state":"live"')


def test_the_clock_sets_the_day_the_alarm_and_what_is_open(own_market):
    def overview():
        found = own_market.json("/api/overview")
        return found["day"], found["nearest_day"], found["scarcity"] and found["scarcity"]["since"]

    assert overview() == (DAY, DAY, None)
    own_market.publish(event("clock_ticked", at=at("14:35")))
    assert overview() == (DAY, DAY, at("14:30"))
    assert pair(own_market.json("/api/portfolio", day=DAY, participant="nobody")["day"]["net"]) == (
        "0.00",
        "provisional",
    )
    own_market.publish(event("clock_ticked", at=at("14:45")))
    assert overview() == (DAY, DAY, None)
    own_market.publish(event("clock_ticked", at=at("09:00", "2023-08-02")))
    assert overview() == ("2023-08-02", DAY, None)


def test_data_health_names_gaps_conflicts_rejects_and_silent_feeds(own_market):
    receipt = own_market.publish(
        reading("G1", [61]), reading("secret-unit", [60], "14:30", retracted=True, revision=1), "{"
    )
    gaps = own_market.json("/api/missing", day=DAY, search="meter_read")["rows"]
    assert [(gap["conflict"], gap["input"]) for gap in gaps] == [
        (True, f"conflicting meter_read of G1, {DAY} 14:00-14:05 EDT"),
        (False, f"meter_read of secret-unit, {DAY} 14:30-14:35 EDT"),
    ]
    assert own_market.json("/api/scarcity", day=DAY)["intervals"][0]["provided_mw"] is None  # Missing is not zero.
    heard = {feed["type"]: feed["last_logged"] for feed in own_market.json("/api/feeds")["feeds"]}
    assert (heard["clock_ticked"], bool(heard["meter_read"])) == (None, True)

    name = receipt["rejections"][0]["id"]
    for revision in (1, 3):
        assert [(one["id"], one["text"]) for one in own_market.json("/api/rejects")["rows"]] == [(name, "{")]
        own_market.json("/api/rejects/dismiss", body={"ids": [name]})
        assert own_market.json("/api/rejects")["total"] == 0
        own_market.publish(event("reject_dismissed", reject=name, retracted=True, revision=revision))
    assert own_market.call("/api/rejects/dismiss", body={"ids": ["unknown"]}).status == 404


def test_a_spreadsheet_keeps_text_as_text_and_numbers_exact(market):
    table = {
        "columns": [{"name": "name"}, {"name": "amount", "numeric": True}],
        "rows": [["=1+1", "-0.10"], ["007", "=2"]],
    }
    text = market.call("/api/spreadsheet", body={"format": "csv", **table}).body.decode()
    assert list(csv.reader(io.StringIO(text)))[1:] == [["'=1+1", "-0.10"], ["007", "'=2"]]
    book = openpyxl.load_workbook(io.BytesIO(market.call("/api/spreadsheet", body={"format": "xlsx", **table}).body))
    assert [[cell.data_type for cell in row] for row in book.active.iter_rows(min_row=2)] == [["s", "n"], ["s", "s"]]
