"""What the scenarios cannot say: that a notice is absent, and how reserves divide among the products."""

from decimal import Decimal

import pytest

from tallywatt.engine.batch import Batch
from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.units import RESOURCE_STEP, Unit
from tallywatt.tariff.market.reserves import reserve_quantities
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import at, event


def notices(day, ratio, *more):
    hour = {"on": day, "start": "18:00"}
    events = [
        event("resource_registered", resource="G1"),
        event("capacity_obligation_acquired", resource="G1", obligation="a", month=day[:7], mw=100, price=2),
        event("scarcity_flagged", **hour, end="19:00", condition="minimum_total", balancing_ratio=ratio),
        event("meter_read", **hour, resource="G1", mw=["90 x 12"]),
    ]
    return {line.line: " ".join(line.quality.notices) for line in Batch(RULES, [*events, *more]).lines()}


@pytest.mark.parametrize(
    ("day", "ratio", "words", "said"),
    [
        ("2025-07-24", "1.1", "capped", False),
        ("2025-07-25", "1.1", "capped", True),
        ("2025-07-25", "1", "capped", False),
        ("2026-08-31", "0.8", "$3,500", False),
        ("2026-09-01", "0.8", "$3,500", True),
        ("2026-09-01", "0.9", "$3,500", False),  # The score is zero at any rate.
    ],
)
def test_a_proposal_is_named_from_its_date_and_only_where_it_changes_the_amount(day, ratio, words, said):
    assert (words in notices(day, ratio).get("capacity.performance", "")) == said


@pytest.mark.parametrize("value", [True, False])
def test_setting_the_switch_either_way_ends_the_notice(value):
    setting = event("parameter_set", name="capacity.balancing_ratio_capped", first_day="2025-01-01", value=value)
    assert not notices("2025-07-25", "1.1", setting)["capacity.performance"]


def test_a_days_other_amount_is_not_repeated_on_the_months_lines():
    found = notices("2025-07-25", "1.1")
    assert "this is -93,370.00" in found.pop("capacity.performance")
    assert "capacity.stop_loss" in found
    assert "this is" not in " ".join(found.values())


@pytest.mark.parametrize(
    ("kind", "metered_mw", "expected_mw"),
    [
        ("generator", 75, (10, 10, 5)),  # 100 - 75
        ("generator", 96, (4, 0, 0)),
        ("dard", 35, (10, 5, 0)),  # 35 - 20
        ("binary_storage_dard", 25, (10, 10, 5)),  # A pump can stop.
    ],
)
def test_the_best_product_takes_the_room_first(kind, metered_mw, expected_mw):
    own, products = {"resource": "R", "start": "18:00"}, ("tmsr", "tmnsr", "tmor")
    limits = {"eco_min_mw": 20, "eco_max_mw": 100, "blocks": [{"mw": 100, "price": 50}]}
    events = [
        event("resource_registered", resource="R", kind=kind),
        event("offer_submitted", **own, end="19:00", market="real_time", **limits),
        event("meter_read", **own, mw=[metered_mw]),
        *(event("reserve_designated", **own, mw=[10], product=name.upper()) for name in reversed(products)),
    ]
    sheet = evaluate(Unit(RESOURCE_STEP, "R", "2023-07-05"), Batch(RULES, events))
    found = reserve_quantities(sheet, [at("18:00"), at("18:05")], Evidence())
    assert found == {at("18:00"): dict(zip(products, map(Decimal, expected_mw), strict=True))}
