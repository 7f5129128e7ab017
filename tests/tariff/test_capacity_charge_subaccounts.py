from decimal import Decimal

from tests.support.scenarios import scenarios


def test_each_subaccount_has_its_own_lines():
    lines = scenarios()["capacity_load/portfolio::subaccounts"].settle().lines()
    assert {(line.line.removeprefix("capacity_charge."), line.subaccount): line.amount for line in lines} == {
        ("load_obligation", ""): Decimal(-600_000),  # 120 MW x $5 x 1,000.
        ("load_obligation", "retail"): Decimal(-300_000),
        ("transfer_fund", ""): Decimal(200),  # Two thirds of the 150 MW are netted: 20 MW x $0.01 x 1,000.
        ("transfer_fund", "retail"): Decimal(100),
        ("transfer_right", "rights"): Decimal(0),  # Listed because it lacks the clearing prices.
    }
