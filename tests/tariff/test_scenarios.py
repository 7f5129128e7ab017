import random
from decimal import Decimal

import pytest

from tallywatt.analysis import statement
from tallywatt.engine.batch import Batch
from tallywatt.events.codec import decode, encode
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import scenarios
from tests.support.settled import table

each_scenario = pytest.mark.parametrize("scenario", scenarios().values(), ids=scenarios())
FILTERS = ("line", "resource", "participant", "subaccount", "period")


def check_line(lines, expected):
    assert set(expected) <= {*FILTERS, "amount", "status", "missing", "notice", "hours", "reasons"}
    found = [line for line in lines if all(getattr(line, f) == expected[f] for f in FILTERS if f in expected)]
    assert sum(line.amount for line in found) == Decimal(expected["amount"]), (expected, found)
    if "status" in expected:
        assert ({line.quality.status for line in found} or {"final"}) == {expected["status"]}, (expected, found)
    if "missing" in expected:
        assert any(expected["missing"] in name for line in found for name in line.quality.missing_texts), found
    if "notice" in expected:
        assert any(expected["notice"] in text for line in found for text in line.quality.notices), found
    for key, by, column in (("hours", "hour", "hour_ending"), ("reasons", "reason", "reason")):
        if key in expected:
            shares = {}
            for row in statement.rows(found, by):
                shares[row[column]] = shares.get(row[column], 0) + row["amount"]
            assert shares == {name: Decimal(amount) for name, amount in expected[key].items()}


def same_cell(cell, text):
    if isinstance(cell, Decimal):
        return text != "null" and cell == Decimal(text)
    return (
        {None: "null", True: "true", False: "false"}[cell] == text
        if cell is None or type(cell) is bool
        else ((cell.isoformat() if hasattr(cell, "isoformat") else str(cell)) == text)
    )


@each_scenario
def test_amounts_follow_the_tariff(scenario):
    batch = scenario.settle()
    for expected in scenario.expect:
        if "table" in expected:
            rows = table(batch, expected["table"], expected["period"])
            assert any(all(same_cell(row[c], text) for c, text in expected["row"].items()) for row in rows), rows
        else:
            check_line(batch.lines(), expected)


@each_scenario
def test_order_and_repeats_change_nothing(scenario):
    shuffled = [decode(encode(event)) for event in scenario.events * 2]
    random.Random(scenario.name).shuffle(shuffled)
    assert Batch(RULES, shuffled, scenario.scope).lines() == scenario.settle().lines()
