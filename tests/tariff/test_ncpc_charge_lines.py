"""The declarations of the NCPC charges, and the pool that pays for each credit."""

from decimal import Decimal
from typing import get_args

import pytest

from tallywatt.engine.batch import Batch
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Part
from tallywatt.engine.registry import Registry
from tallywatt.engine.steps import Undeclared, resource_rule
from tallywatt.events.catalog.pool_figures import Figure
from tallywatt.tariff.market.boards import NCPC_CREDITS, TRANSACTION_CREDITS, AssetCredit, TransactionCredit
from tallywatt.tariff.ncpc_charges.lines import NCPC_CHARGE, RECOVERING
from tallywatt.tariff.ncpc_charges.pools import USUAL_POOLS
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event


def test_every_pooled_line_has_a_pool_that_a_charge_recovers():
    assert {line for line in RULES.lines.values() if line.pool in (NCPC_CREDITS, TRANSACTION_CREDITS)} == set(
        USUAL_POOLS
    )
    assert set(USUAL_POOLS.values()) <= {line.figure for line in RECOVERING}


def test_every_figure_but_the_history_has_a_line():
    figures = {line.figure for line in RULES.lines.values() if line.family is NCPC_CHARGE}
    assert figures == set(get_args(Figure)) - {"second_contingency_history"}


def settled_with(board, line):
    """A market in which a new rule posts a credit of $600, and there is nobody to charge."""

    @resource_rule(posts=[board])
    def stray(sheet):
        parts = (Part(sheet.day.start, Decimal(600)),)
        of_asset = AssetCredit("R", "P", "generator", "321", "4001", line, parts)
        credit = of_asset if board is NCPC_CREDITS else TransactionCredit("4010", line, parts)
        sheet.post(board, sheet.day, credit, Evidence())

    rules = Registry([*RULES.resource_rules, *RULES.pool_steps.values(), stray])
    reading = event("meter_read", resource="R", start="00:00", mw=[0])
    return {line.line: line.amount for line in Batch(rules, [reading], scope="market").lines() if line.amount}


@pytest.mark.parametrize(
    ("board", "line"), [(NCPC_CREDITS, "ncpc.dispatch"), (TRANSACTION_CREDITS, "ncpc.real_time_import")]
)
def test_only_a_declared_credit_joins_the_economic_pool(board, line):
    assert settled_with(board, line) == {"ncpc_charge.real_time_economic": -600}
    with pytest.raises(Undeclared, match=r"reserve\.real_time is posted to the NCPC pools"):
        settled_with(board, "reserve.real_time")
