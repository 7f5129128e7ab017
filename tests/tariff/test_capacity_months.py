"""What a month of capacity payments shows besides its lines."""

import re
from decimal import Decimal
from pathlib import Path

from tallywatt.analysis.explain import explain
from tallywatt.analysis.statement import Selection
from tallywatt.engine.batch import Batch
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Unit
from tallywatt.events.codec import decode
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS, CapacityExport, SupplyObligation
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event, scenarios

MANUAL = Path(__file__).parents[2] / "docs" / "capacity.md"


def posted(scenario, board, month):
    sheet = Sheet(Unit("", "", month), scenarios()[f"capacity/{scenario}"].settle())
    return [posting.value for posting in sheet.read(board, sheet.month)]


def test_base_payments_settle_daily_from_june_2022():
    obligation = {"resource": "G1", "obligation": "a", "mw": 100, "price": 2}
    batch = Batch(
        RULES, [event("capacity_obligation_acquired", month=month, **obligation) for month in ("2022-05", "2022-06")]
    )
    may, june = explain(batch, Selection(lines=["capacity.base"], periods=["2022-05", "2022-06"]))
    assert not may.working.rows
    # 200,000 / 30 = 6,666.66 with 20 cents over.
    assert [str(row["amount"]) for row in june.working.rows] == ["6666.67"] * 20 + ["6666.66"] * 10


def test_load_is_told_of_auctions_without_bilaterals():
    # 100 MW x $2 + 10 MW x $1.50.
    supply = SupplyObligation("G1", "P1", "8500", 110, 215_000, 0, 0, "")
    assert posted("base::auction_reconfiguration_and_bilateral", SUPPLY_OBLIGATIONS, "2023-07") == [supply]


def test_load_is_told_of_self_supply_rent_and_exports():
    assert posted("peak_energy_rent::published_average_spares_self_supply", SUPPLY_OBLIGATIONS, "2019-03") == [
        SupplyObligation("G1", "P1", "8500", 100, 900_000, 25_000, 0, ""),
        SupplyObligation("G1", "P1", "8500", 0, 0, 0, 40, "L1"),
    ]
    assert posted("base::export_to_a_dearer_zone", CAPACITY_EXPORTS, "2023-07") == [CapacityExport("8506", 30_000)]


def test_a_pooled_line_names_no_other_resource():
    batch = scenarios()["capacity/ratio::one_missing_reading_puts_everyone_in_doubt"].settle()
    explanations = explain(batch, Selection(periods=["2023-07"], lines=["capacity"]), visible=["P1"], with_events=True)
    assert {one.line for one in explanations if one.missing} >= {"capacity.performance", "capacity.reallocation"}
    assert not re.search(r"G[23]|P[23]", repr(explanations))


def test_the_manuals_example():
    page = MANUAL.read_text("utf-8")
    events = re.search(r"```json\n(.*?)```", page, re.DOTALL)[1].encode().splitlines()
    stated = re.findall(r"\| `(capacity\.\w+)` \| (-?[\d,]+\.\d\d) \|", page)
    settled = {line.line: line.amount for line in Batch(RULES, map(decode, events)).lines()}
    assert settled == {line: Decimal(amount.replace(",", "")) for line, amount in stated}
