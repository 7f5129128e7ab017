"""Workings and events laid out for people, and the dispute workbook's live formulas."""

from decimal import Decimal

import pytest

from tallywatt.analysis.event_tables import source_tables
from tallywatt.analysis.explain import explain
from tallywatt.analysis.explain_text import as_text
from tallywatt.analysis.headings import heading, unit
from tallywatt.analysis.reconcile.formulas import live_formula
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.worksheet import why, worksheet
from tallywatt.engine.batch import Batch
from tallywatt.engine.working import Working
from tallywatt.events.calendar import day_named, eastern
from tallywatt.events.facts import Fact
from tallywatt.tariff.rules import RULES
from tests.support.walkthrough import DAY, event, june

MIDNIGHT = day_named(DAY).start


def intervals(*cells):
    return [
        {"start": eastern(MIDNIGHT + 300 * index), "meter_mw": Decimal(mw), "credit": Decimal(credit)}
        for index, (mw, credit) in enumerate(cells)
    ]


def test_a_rounding_row_makes_the_parts_add_up():
    """10.635 + 26.355 is 36.99, but they are shown as 10.64 and 26.36."""
    parts = [
        Working("A", Decimal("10.635")),
        Working("B", Decimal("26.355"), formula="max(0, cost 30 − revenue 3.645)"),
    ]
    top = worksheet(Working("The credit", Decimal("36.99"), parts=parts), "")
    assert [(part.label, str(part.value)) for part in top.parts] == [
        ("A", "10.64"),
        ("B", "26.36"),
        ("Rounding", "-0.01"),
    ]
    assert why(top) == (
        "The credit is $36.99, the sum of 2 parts. The largest is $26.36, from B: cost 30 exceeds revenue 3.645."
    )


def test_more_than_rounding_is_not_called_rounding():
    top = worksheet(Working("The credit", Decimal("10.00"), parts=[Working("A", Decimal("9.00"))]), "")
    assert (top.parts[-1].label, top.parts[-1].value) == ("Not in the parts above", 1)


def test_rows_that_are_alike_fold_with_their_sum_and_odd_cents():
    rows = intervals((60, "3.33"), (60, "3.34"), (60, "3.33"), (50, "3.33"))
    table = worksheet(Working("The credit", Decimal("13.34"), rows=rows), "").table
    assert [(row["row_count"], row["meter_mw"], str(row["credit"])) for row in table.rows] == [
        (3, 60, "10.00"),
        (1, 50, "3.33"),
    ]
    assert table.rows[0]["until"] == eastern(MIDNIGHT + 900)
    assert (table.totals, table.rounding, len(table.unfolded)) == ({"credit": Decimal("13.33")}, Decimal("0.01"), 4)


def test_rows_do_not_fold_across_a_gap():
    first, second, _, fourth = intervals(*[(60, "1.00")] * 4)
    table = worksheet(Working("The credit", Decimal("3.00"), rows=[first, second, fourth]), "").table
    assert [row["row_count"] for row in table.rows] == [2, 1]


def test_a_long_table_folds_what_earned_nothing_and_keeps_all_that_earned():
    rows = intervals(*((mw, 0) for mw in range(200)), *((mw, "1.00") for mw in range(30)))
    idle, *earning = worksheet(Working("The credit", Decimal("30.00"), rows=rows), "").table.rows
    assert (idle["row_count"], idle["meter_mw"], idle["credit"]) == (200, "varies", 0)
    assert [row["credit"] for row in earning] == [1] * 30


def test_the_command_folds_five_minute_rows_unless_asked_for_all():
    found = explain(Batch(RULES, june()), Selection(resources=["G1"], lines=["ncpc.commitment"], periods=[DAY]))
    folded, full = (as_text(found, full=full).partition("Source events")[0] for full in (False, True))
    assert f"{DAY} 14:00-15:00 EDT" in folded and f"{DAY} 15:55 EDT" not in folded
    assert f"{DAY} 15:55 EDT" in full
    assert ["Total", "3,750.00"] in ([*line.split()[:1], *line.split()[-1:]] for line in folded.splitlines())


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("metered_mw", "Metered, MW"),
        ("mwh", "MWh"),
        ("real_time_price", "Real-time price, $/MWh"),
        ("no_load_cost", "No-load cost, $"),
        ("price", "Price"),
        ("credit_rate", "Credit rate"),
    ],
)
def test_a_heading_has_a_unit_only_where_the_name_tells(name, label):
    assert heading(name, unit(name)) == label


def test_records_of_one_type_share_a_table_and_a_capacity_price_has_its_own_unit():
    held = [
        event("capacity_obligation_acquired", resource=name, obligation="a_1", month="2025-06", mw=10, price=2)
        for name in ("unit_1", "unit_2")
    ]
    (source,), left_out = source_tables([(True, [Fact(one, one)]) for one in held], 5)
    assert (source.title, left_out) == ("Capacity obligation acquired", 0)
    assert "Price, $/kW-month" in [column.label for column in source.table.columns]
    assert [row["resource"] for row in source.table.rows] == ["unit_1", "unit_2"]


@pytest.mark.parametrize(
    ("formula", "value", "live"),
    [
        ("max(0, cost 7,000 − revenue 3,250)", "3750.00", "ROUND(MAX(0,H9-3250),2)"),
        ("-1,200 MW of five-minute scores × $3,500/MWh / 12", "-350000.00", "ROUND(-1200*3500/12,2)"),
        ("−$0.5/kW-month × 1,000 × (500 − 100 self-supplied) MW", "-200000.00", "ROUND(-0.5*1000*(500-100),2)"),
        ("10 MW × $4, less $5", "35.00", None),
        ("10 MW × $4, at most", "35.00", None),
        ("1 / 0", "0.00", None),
        ("Not eligible: (b) its Notification Time is 24 hours or more", "0.00", None),
    ],
)
def test_a_formula_is_live_only_if_its_arithmetic_gives_the_value(formula, value, live):
    assert live_formula(formula, Decimal(value), lambda number, word: "H9" if word == "cost" else None) == live
