"""A rule that does what it has not declared, or declarations that do not fit, fail at once."""

from dataclasses import replace
from decimal import Decimal

import pytest

from tallywatt.engine.batch import Batch
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.registry import Registry
from tallywatt.engine.steps import Undeclared, each_day, pool_step, resource_rule
from tallywatt.engine.units import Board, Unit
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event, scenarios

FIRST, SECOND = Board("first", int), Board("second", int)
ONE_DAY = [event("meter_read", resource="G1", start="14:00", mw=[60])]
DAILY = each_day(RESOURCE_SHELF)


def step(name, settle=lambda sheet: None, **declared):
    return pool_step(name, DAILY, **declared)(settle)


def with_step(changed):
    return Registry([*RULES.resource_rules, *(RULES.pool_steps | {changed.name: changed}).values()])


def test_a_step_comes_after_those_that_it_reads_from_whatever_their_names():
    seen = []
    rules = Registry(
        [
            step("a", lambda sheet: seen.extend(one.value for one in sheet.read(SECOND, sheet.day)), reads=[SECOND]),
            step("b", lambda sheet: sheet.post(SECOND, sheet.day, 7, Evidence()), posts=[SECOND]),
        ]
    )
    Batch(rules, ONE_DAY)
    assert seen == [7]


def test_the_months_reallocation_cannot_be_put_before_the_payments_that_it_shares_out():
    month = RULES.pool_steps["capacity.month"]
    stage = {name: RULES.settling_order(Unit(name, "", ""))[0] for name in RULES.pool_steps}
    assert stage["capacity.month"] > stage["capacity.performance"]
    # The only way to move it up is to leave out what it reads.
    early = with_step(replace(month, reads=month.reads & month.posts))
    scenario = next(one for name, one in scenarios().items() if name.startswith("capacity/reallocation"))
    with pytest.raises(Undeclared, match=r"capacity\.month reads the board .* not among its `reads`"):
        Batch(early, scenario.events, scenario.scope)


def test_a_cycle_is_named():
    with pytest.raises(Undeclared, match=r"cycle: (a → b → a|b → a → b)"):
        Registry([step("a", reads=[FIRST], posts=[SECOND]), step("b", reads=[SECOND], posts=[FIRST])])


def test_a_board_needs_a_poster():
    with pytest.raises(Undeclared, match="a reads the board first, to which no rule posts"):
        Registry([step("a", reads=[FIRST])])


def test_a_name_has_one_declaration():
    with pytest.raises(Undeclared, match="two declarations have the name first"):
        Registry([step("a", posts=[FIRST]), step("b", posts=[Board("first", str)])])


def test_a_step_reads_only_the_past_of_its_own_board():
    def reading(days):
        return Registry(
            [step("a", lambda sheet: sheet.read(FIRST, sheet.day.plus(days)), reads=[FIRST], posts=[FIRST])]
        )

    assert Batch(reading(-1), ONE_DAY).periods()
    with pytest.raises(Undeclared, match="reads its own board"):
        Batch(reading(0), ONE_DAY)


def enter(line):
    return lambda sheet: sheet.add(line, participant="P1", amount=Decimal(1), evidence=Evidence(), working=None)


@pytest.mark.parametrize(
    ("rule", "complaint"),
    [
        (resource_rule()(lambda sheet: sheet.read(FIRST, sheet.day)), "reads the board first"),
        (resource_rule()(lambda sheet: sheet.post(FIRST, sheet.day, 1, Evidence())), "posts to the board first"),
        (resource_rule()(enter(RULES.lines["ncpc.dispatch"])), "enters ncpc.dispatch"),
        (
            resource_rule(enters=[RULES.lines["capacity.base"]])(enter(RULES.lines["capacity.base"])),
            "base for 20..-..-..",
        ),
    ],
)
def test_a_rule_does_only_what_it_declares(rule, complaint):
    with pytest.raises(Undeclared, match=complaint):
        Batch(Registry([rule]), ONE_DAY)
