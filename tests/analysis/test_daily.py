"""Monthly lines that ISO-NE bills by the day, in statements and in reconciliation."""

import csv
import io
from decimal import Decimal

import pytest
from click.testing import CliRunner

from tallywatt.analysis import statement
from tallywatt.analysis.daily import by_day
from tallywatt.analysis.explain import explain
from tallywatt.analysis.reconcile.compare import reconcile
from tallywatt.analysis.render import render
from tallywatt.cli.main import main
from tallywatt.client import Client, settle
from tallywatt.client.http import Connection
from tallywatt.engine.batch import Batch
from tallywatt.events.catalog.capacity_load import ChargeRates
from tallywatt.events.codec import encode
from tallywatt.feeds.source import source_of
from tallywatt.feeds.statements import read_statements
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event, scenarios

BASE, CHARGE = "capacity.base", "capacity_charge.load_obligation"


def supplier(month="2023-07"):
    """100 MW at $2 are 200,000. That is 31 x 6,451.61, and 9 cents over."""
    return [
        event("resource_registered", resource="G1"),
        event("capacity_obligation_acquired", resource="G1", obligation="a", month=month, mw=100, price=2),
    ]


def shifting_load():
    """100 MW until the 10th of September, and then 40. Each MW costs 1,000 x $3 / 30 = 100 a day.

    The mean of 60 MW gets 1,000 x $0.01 each of failure-to-cover charges back, which is 600 for the month.
    """
    zone = {"capacity_zone": "8500", "month": "2023-09"}
    rates = dict.fromkeys(ChargeRates.__struct_fields__, 0) | {"forward_auction": 3, "failure_to_cover": "-0.01"}
    return [
        event("capacity_charges_published", **zone, requirement_mw=1000, peak_mw=1000, charge_rates=rates),
        event("peak_contribution_assigned", **zone, participant="P1", load="A", mw=40),
        event("peak_contribution_assigned", **zone, participant="P1", load="B", mw=60, last_day="2023-09-10"),
    ]


def amounts(events, line):
    return {row.period: row.amount for row in settle(events, daily=True) if row.line == line}


def compared(events, table):
    statements = read_statements(source_of("iso.csv", io.BytesIO(table.encode())))
    return reconcile(Batch(RULES, events), statements)


def test_the_odd_cents_go_to_the_earliest_days():
    assert list(amounts(supplier(), BASE).values()) == [Decimal("6451.62")] * 9 + [Decimal("6451.61")] * 22


def test_a_month_before_june_2022_stays_whole():
    assert amounts(supplier("2022-05"), BASE) == {"2022-05": 200_000}
    assert len(amounts(supplier("2022-06"), BASE)) == 30


def test_a_days_charge_follows_its_load_and_failure_to_cover_stays_monthly():
    days = {f"2023-09-{day:02}": -10_000 if day <= 10 else -4_000 for day in range(1, 31)}
    assert amounts(shifting_load(), CHARGE) == {"2023-09": 600, **days}


def test_load_in_two_zones_adds_up_by_day():
    zone = {"capacity_zone": "8506", "month": "2023-09"}
    other = [
        event("capacity_charges_published", **zone, requirement_mw=1000, peak_mw=1000, charge_rates=6),
        event("peak_contribution_assigned", **zone, participant="P1", load="C", mw=1, first_day="2023-09-30"),
    ]
    found = amounts(shifting_load() + other, CHARGE)
    assert (found["2023-09-29"], found["2023-09-30"]) == (-4_000, -4_000 - 200)


@pytest.mark.parametrize(
    ("name", "line", "amount"),
    [
        ("load_charge", CHARGE, "-4783.50"),  # FCM 101, lesson 6D.
        ("failure_to_cover", BASE, "12314.33"),  # Lesson 6B, page 17, prints 12,314.
        ("reconfiguration_transaction", "capacity.reconfiguration_transaction", "3933.33"),  # 118,000 / 30
    ],
)
def test_the_isos_own_examples_by_day(name, line, amount):
    lines = by_day(scenarios()[f"iso/capacity::{name}"].settle().lines())
    assert Decimal(amount) in [one.amount for one in lines if (one.line, one.period) == (line, "2023-06-30")]


def test_reconcile_compares_a_day_with_its_part_of_the_month():
    rows = f"{BASE},2023-07-20,G1,6451.61\n{BASE},2023-07-21,G1,6000\n{CHARGE},2023-09-11,,-4000\n"
    found = compared(supplier() + shifting_load(), f"line,period,resource,amount\n{rows}")
    assert found.compared == 3
    assert [(one.period, one.difference) for one in found.discrepancies] == [("2023-07-21", Decimal("451.61"))]


def test_a_daily_statement_reconciles_with_itself():
    events = supplier() + shifting_load()
    table = render("csv", statement.columns(), statement.rows(by_day(Batch(RULES, events).lines())))
    found = compared(events, table.decode())
    assert (found.compared, found.discrepancies) == (31 + 30 + 1, [])


def test_a_day_of_a_line_that_is_billed_monthly_is_no_difference():
    (one,) = compared(supplier("2022-05"), f"line,period,resource,amount\n{BASE},2022-05-20,G1,6451.61\n").discrepancies
    assert one.difference is None
    assert "not billed by the day" in one.missing


def test_a_day_is_explained_by_its_month():
    (one,) = explain(Batch(RULES, supplier()), statement.Selection(lines=[BASE], periods=["2023-07-20"]))
    assert (one.period, one.amount) == ("2023-07", 200_000)
    assert {"day": "2023-07-20", "amount": Decimal("6451.61")} in one.working.rows


def test_every_command_that_lists_a_statement_can_select_one_day(embedded, tmp_path):
    path, url = str(tmp_path / "events.jsonl"), embedded.url
    (tmp_path / "events.jsonl").write_bytes(b"".join(encode(one) + b"\n" for one in shifting_load()))
    client = Client(url)
    client.publish(path)
    assert [one.amount for one in client.positions(period="2023-09-11", daily=True)] == [-4000]
    for words in (
        ["settle", path],
        ["statement", "--url", url],
        ["resettle", "--url", url, "--name", "september"],
        ["runs", "show", "september", "--url", url],
    ):
        result = CliRunner().invoke(main, [*words, "--daily", "--period", "2023-09-11", "--format", "csv"])
        rows = [(row["period"], row["amount"]) for row in csv.DictReader(io.StringIO(result.stdout))]
        assert rows == [("2023-09-11", "-4000.00")], (words, result.output)
    for route in ("replay", "runs/september"):
        reply = Connection(url).json(f"/api/{route}", {"period": "2023-09-11", "daily": "true"})
        assert [line["amount"] for line in reply["lines"]] == ["-4000.00"]
