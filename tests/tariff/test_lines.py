"""What follows from a line's declaration."""

from decimal import Decimal
from functools import partial

import pytest

from tallywatt.analysis.explain import explain
from tallywatt.analysis.statement import Selection
from tallywatt.engine.batch import Batch
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.registry import Registry
from tallywatt.engine.steps import Undeclared, resource_rule
from tallywatt.engine.working import Working
from tallywatt.tariff.market.boards import NCPC_CREDITS
from tallywatt.tariff.market.owners import Credit, pay_owners
from tallywatt.tariff.ncpc.lines import NCPC
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import at, event, scenarios
from tests.support.settled import sheets

# In the NCPC family on purpose: no prefix may decide who is charged, or who sees the working.
EXTRA = LineKind(NCPC, "extra", title="Extra Credit", section="III.X.1", payee="owners")
OWNERS = [{"participant": "P1", "share": "0.5"}, {"participant": "P2", "share": "0.5"}]
MARKET = [
    event("resource_registered", resource="G1"),
    event("ownership_assigned", resource="G1", start="00:00", owners=OWNERS),
    event("meter_read", resource="G1", start="14:00", mw=[0]),
    event("load_obligation_reported", participant="L1", location="4008", market="real_time", start="14:00", mw=[10]),
]


def pay_600(sheet):
    working = partial(Working, "Extra Credit", formula="an offer of $600")
    pay_owners(sheet, "G1", Credit.by_hour(EXTRA, {at("14:00"): Decimal(600)}, Evidence(), working), "III.X.2")


def settled_with(settle):
    rules = Registry([*RULES.resource_rules, *RULES.pool_steps.values(), resource_rule(enters=[EXTRA])(settle)])
    return Batch(rules, MARKET, "market")


@pytest.mark.slow
def test_every_line_has_a_scenario():
    batches = (scenario.settle() for scenario in scenarios().values())
    settled = (sheet for batch in batches for period in batch.periods() for sheet in sheets(batch, period))
    assert {entry.line.line for sheet in settled for entry in sheet.entries} == set(RULES.lines)


def test_paying_owners_charges_nobody():
    lines, before = settled_with(pay_600).lines(), Batch(RULES, MARKET, "market").lines()
    assert [(line.participant, line.line, line.amount) for line in lines if line not in before] == [
        ("P1", "ncpc.extra", 300),
        ("P2", "ncpc.extra", 300),
    ]


def test_a_line_with_no_pool_cannot_reach_the_ncpc_pools():
    with pytest.raises(Undeclared, match=r"posts to the board ncpc\.credits"):
        settled_with(lambda sheet: sheet.post(NCPC_CREDITS, sheet.day, None, Evidence()))


@pytest.mark.parametrize(("viewer", "sees_offer"), [("P1", True), ("P2", False)])
def test_a_new_lines_working_is_closed_to_a_joint_owner(viewer, sees_offer):
    (one,) = explain(settled_with(pay_600), Selection(lines=["ncpc.extra"], periods=["2023-07-05"]), [viewer])
    assert ("an offer of $600" in repr(one.working)) is sees_offer
    assert one.working.rows[0]["amount"] == 300
