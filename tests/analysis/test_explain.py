"""What `explain` finds and shows. tests/support/walkthrough.py has the arithmetic."""

import json
import re

import msgspec
import pytest

from tallywatt.analysis.explain import explain
from tallywatt.analysis.explain_json import as_json
from tallywatt.analysis.explain_text import as_text
from tallywatt.analysis.statement import Selection
from tallywatt.engine.batch import Batch
from tallywatt.events.codec import decode
from tallywatt.events.errors import BadInput
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES
from tests.support.walkthrough import CHARGE, DAY, corrections, event, june, market

TERMS = {"eco_min_mw": 10, "eco_max_mw": 90, "blocks": [{"mw": 90, "price": 20}]}


def about(line, resource="G1", period=DAY):
    return Selection(resources=[resource], lines=[line], periods=[period])


def test_the_sources_are_the_events_that_won_and_the_intervals_used():
    (one,) = explain(Batch(RULES, june() + corrections()), about("capacity.performance"), with_events=True)
    (meter,) = (group for group in one.sources if group.type == "meter_read")
    assert (one.amount, one.working.value) == (-70027.5, -70027.5)
    assert (meter.direct, meter.spans, meter.says) == (True, [f"{DAY} 15:00-16:00 EDT"], "48")
    assert [decode(bytes(raw)) for raw in meter.events] == corrections()[:1]
    assert "price_posted" not in {group.type for group in one.sources}


def test_readings_that_came_one_by_one_are_one_group():
    times = [f"{hour}:{minute:02}" for hour in (14, 15) for minute in range(0, 60, 5)]
    reads = [event("meter_read", resource="G1", start=time, mw=[50]) for time in times]
    text = as_text(explain(Batch(RULES, june() + reads), about("ncpc.commitment")))
    assert f"\n  meter_read G1 revenue 5, {DAY} 14:00-16:00 EDT: 50 (24 events)\n" in text


def test_a_series_with_several_fields_is_summed_up_by_field():
    higher = event("dispatch_instructed", resource="G1", start="15:00", mw=[70, 60], reasons=["voltage"], revision=1)
    (one,) = explain(Batch(RULES, [*june(), higher]), about("ncpc.commitment"))
    (group,) = (group for group in one.sources if group.type == "dispatch_instructed")
    assert (group.says, group.revisions) == ("mw 50 to 70, reasons [voltage]", [0, 1])


def test_a_zero_has_its_reason():
    (worked_out,) = explain(Batch(RULES, june()), about("ncpc.dispatch"))
    assert worked_out.amount == 0 and "Economic Dispatch Point" in worked_out.working.formula
    (never,) = explain(Batch(RULES, june()), about("ncpc.day_ahead"))
    assert (never.amount, never.status) == (0, "final") and "Its lines are capacity.perf" in never.working.formula
    (open_day,) = explain(Batch(RULES, [*june(), event("clock_ticked", at="17:00")]), about("ncpc.day_ahead"))
    assert open_day.status == "provisional"


def test_an_incomplete_line_names_what_it_lacks():
    unmetered = [one for one in june() if one.type_name() != "meter_read"]
    assert "\n  missing: meter_read of G1" in as_text(explain(Batch(RULES, unmetered), about("ncpc.commitment")))


def test_a_month_brings_its_days():
    found = explain(Batch(RULES, june()), Selection(participants=["P1"], periods=["2025-06"]))
    assert [one.line for one in found] == ["capacity.base", "capacity.performance", "ncpc.commitment"]


def test_a_charge_leads_to_the_events_behind_its_pool_only_for_those_who_may_see_them():
    batch, selection = Batch(RULES, market(), "market"), Selection([CHARGE[0]], lines=[CHARGE[1]], periods=[DAY])
    (whole,) = explain(batch, selection)
    assert whole.amount == -500 and not whole.withheld
    assert ("offer_submitted", "G1 day_ahead", False) in {(s.type, s.subject, s.direct) for s in whole.sources}
    (limited,) = explain(batch, selection, ["L1"], with_events=True)
    assert limited.withheld and {group.type for group in limited.sources} == {"load_obligation_reported"}


@pytest.mark.parametrize("resource", ["G1", "nobody"])
def test_anothers_resource_looks_like_none_at_all(resource):
    with pytest.raises(BadInput, match=r"^no line matches$"):
        explain(Batch(RULES, market(), "market"), about("ncpc.day_ahead", resource), ["L1"])


def test_json_has_no_floats():
    content = msgspec.json.encode(as_json(explain(Batch(RULES, june()), about("ncpc.commitment"))))
    (one,) = json.loads(content, parse_float=pytest.fail)["explanations"]
    assert (one["amount"], one["working"]["parts"][0]["rows"][0]["start"]) == ("3750.00", f"{DAY}T14:00:00-04:00")


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("ncpc.comitment", "the nearest are ncpc.commitment"),
        ("NCPC.Dispatch", "the nearest are ncpc.dispatch"),
        ("commitment", "the nearest are ncpc.commitment"),
        ("capacity.performance_rate", "the nearest are capacity.performance"),
        ("capasity", "the nearest are capacity"),
        ("xyz", "the families of lines are .*capacity, capacity_charge, .*ncpc, ncpc_charge"),
    ],
)
@pytest.mark.parametrize("resources", [["G1"], []], ids=["of a resource", "of anyone"])
def test_a_line_that_does_not_exist_is_no_zero(name, hint, resources):
    with pytest.raises(BadInput, match=f"there is no line '{name}'; {hint}"):
        explain(Batch(RULES, june()), Selection(resources=resources, lines=[name], periods=[DAY]))


@pytest.mark.parametrize("name", ["iep.spot", "iep"])
def test_a_real_line_or_family_without_an_entry_is_zero(name):
    (one,) = explain(Batch(RULES, june()), about(name))
    assert (one.line, one.amount, one.status) == (name, 0, "final")


def shared():
    """P2 owns 40% of G1, so it gets 1,500 of the 3,750."""
    owners = [{"participant": "P1", "share": "0.6"}, {"participant": "P2", "share": "0.4"}]
    return [*june(), event("ownership_assigned", resource="G1", start="00:00", owners=owners)]


@pytest.mark.parametrize("registered", [True, False])
def test_a_joint_owner_sees_its_share_and_not_the_leads_working(registered):
    events = [one for one in shared() if registered or one.type_name() != "resource_registered"]
    (one,) = explain(Batch(RULES, events), about("ncpc.commitment"), ["P2"])
    assert (one.withheld, list(one.working.parts), list(one.working.inputs)) == (True, [], [])
    assert "Lead Market Participant" in one.working.formula
    if registered:
        assert (one.amount, [row["asset_credit"] for row in one.working.rows]) == (1500, [2000, 1750])


def test_the_lead_sees_the_assets_working():
    (one,) = explain(Batch(RULES, shared()), about("ncpc.commitment"), ["P1"])
    assert (one.amount, [asset.value for asset in one.working.inputs]) == (2250, [3750])


def test_a_trader_sees_the_working_of_its_transaction():
    batch = Batch(RULES, simulate(8))
    selection = Selection(lines=["ncpc.day_ahead_import"], periods=[DAY], participants=["borealis-energy"])
    whole, own = (as_json(explain(batch, selection, visible)) for visible in (None, ["borealis-energy"]))
    assert [one.working for one in own.explanations] == [one.working for one in whole.explanations]
    assert all(one.amount for one in own.explanations)


def test_a_joint_owners_deviation_charge_shows_its_share_and_not_the_whole_resource():
    """G1 cleared 80 MW for an hour and gave nothing. That is 80 MWh of deviation, of which P2's 40% is 32."""
    idle = [
        event("day_ahead_cleared", resource="G1", start="10:00", mw=[80]),
        event("dispatch_instructed", resource="G1", start="10:00", mw=[77] * 12),
        event("meter_read", resource="G1", start="10:00", mw=[0] * 12),
        event("offer_submitted", resource="G1", market="day_ahead", start="10:00", end="11:00", **TERMS),
    ]
    batch = Batch(RULES, [*shared(), *idle])

    def shown(participant, visible):
        selection = Selection([participant], lines=["ncpc_charge.real_time_economic"], periods=[DAY])
        return as_text(explain(batch, selection, visible), full=True)

    whole = "metered 0, cleared 80, dispatched 77"
    assert whole in shown("P2", None) and whole in shown("P1", ["P1"])
    own = shown("P2", ["P2"])
    assert "deviation of G1: 32" in own
    assert not re.search(r"\b(80|77|metered)\b", own)


def test_a_figure_that_the_line_does_not_have_is_no_zero():
    with pytest.raises(BadInput, match="has the figure 'annual_room'"):
        explain(Batch(RULES, june()), about("ncpc.commitment"), figure="annual_room")
