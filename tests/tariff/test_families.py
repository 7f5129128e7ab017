"""Optional families of lines are off until something switches them on."""

import pytest
from click.testing import CliRunner

from tallywatt import client
from tallywatt.analysis.margin import margin
from tallywatt.cli.main import main
from tallywatt.engine import batch
from tallywatt.engine.batch import Batch
from tallywatt.engine.evaluation import evaluate
from tallywatt.events.calendar import day_named
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event

AWARD = [
    event("resource_registered", resource="G1"),
    event("day_ahead_cleared", resource="G1", start="14:00", mw=[100]),
    event(
        "price_posted",
        **{"location": "4000", "market": "day_ahead", "start": "14:00"},
        **{"lmp": [50], "congestion_component": [3], "loss_component": [2]},
    ),
]
NEXT_DAYS_BILATERAL = event(
    "bilateral_scheduled",
    **{"participant": "P1", "bilateral": "B", "side": "sale"},
    **{"location": "4000", "market": "day_ahead", "start": "+1 14:00", "mw": [0]},
)


def day_ahead(lines):
    return sum(line.amount for line in lines if line.line == "energy.day_ahead")


def test_prices_switch_nothing_on_and_a_family_that_is_off_does_no_work():
    settled = Batch(RULES, AWARD)
    assert day_ahead(settled.lines()) == 0
    posted = {key.subject for unit in settled.units("2023-07-05") for key in evaluate(unit, settled).postings}
    assert posted and not any(name.startswith(("market.", "energy.")) for name in posted)


@pytest.mark.parametrize("events_in_memory", [100, 2])
def test_an_event_of_the_family_switches_it_on_for_every_day(monkeypatch, events_in_memory):
    monkeypatch.setattr(batch, "EVENTS_IN_MEMORY", events_in_memory)
    assert day_ahead(Batch(RULES, [*AWARD, NEXT_DAYS_BILATERAL]).lines()) == 5000


@pytest.mark.parametrize("families", ["all", "ncpc, energy", ["energy_charge"]])
def test_a_call_outranks_the_logs_switch(families):
    off = event("family_switched", family="energy", enabled=False, revision=3)
    assert day_ahead(client.settle([*AWARD, off], families=families)) == 5000


def test_a_name_that_is_no_family_or_line_is_refused():
    with pytest.raises(BadInput, match="there is no family 'enrgy'"):
        client.settle(AWARD, families="enrgy")
    with pytest.raises(BadInput, match="none of the optional families"):
        client.settle({"type": "family_switched", "family": "ncpc"})
    with pytest.raises(BadInput, match=r"the nearest are energy_charge\.loss_revenue"):
        client.settle(event("pool_total_published", line="loss_revenue", start="14:00", dollars=[1], mw=[1]))


def test_a_stored_run_replays_with_the_families_that_it_used(tmp_path):
    (file := tmp_path / "day.jsonl").write_bytes(b"\n".join(map(encode, AWARD)))

    def run(*words):
        ran = CliRunner().invoke(main, [*map(str, words), "--runs-dir", str(tmp_path / "runs")])
        assert ran.exit_code == 0, ran.output
        return ran.output

    run("resettle", file, "--name", "before")
    run("resettle", file, "--name", "whole", "--families", "all")
    assert "5,000.00" in run("explain", "--run", "whole", "--line", "energy.day_ahead", "--period", "2023-07-05")
    assert "family_switched" in run("compare", "--before", "before", "--after", "whole", "--line", "energy.day_ahead")


@pytest.mark.slow
@pytest.mark.parametrize("scope", ["portfolio", "market"])
def test_a_simulated_day_has_the_whole_energy_bill_and_the_same_other_lines(scope):
    events, off = list(simulate(8, scope=scope, families=["energy"])), {"enabled": False, "revision": 1}
    lines = Batch(RULES, events, scope).lines()
    energy = [line for line in lines if line.line.startswith("energy")]
    without = Batch(RULES, [*events, event("family_switched", family="energy", **off)], scope).lines()
    assert [line for line in lines if line not in energy] == without
    assert {line.quality.status for line in energy} == {"final"}
    assert {"energy.real_time", "energy_charge.loss_revenue", "energy_charge.inadvertent"} <= {e.line for e in energy}
    if scope == "market":
        parts = [part for line in energy for part in line.parts]
        assert {sum(part.amount for part in parts if part.hour == hour) for hour in {p.hour for p in parts}} == {0}


def test_a_margin_costs_the_hours_to_come_at_their_award():
    """5,000 day-ahead, less 300 to start and 100 MW x $30, although nothing has run yet."""
    terms = {"eco_min_mw": 10, "eco_max_mw": 200, "start_up_fee": 300, "blocks": [{"mw": 200, "price": 30}]}
    offer = event("offer_submitted", resource="G1", market="day_ahead", start="14:00", end="15:00", **terms)
    settled = Batch(RULES, [*AWARD, NEXT_DAYS_BILATERAL, offer, event("clock_ticked", at="09:00")])
    lines = [line for line in settled.lines() if line.period == "2023-07-05"]
    found = margin(settled, "G1", day_named("2023-07-05"), lines, lambda _: True)
    assert (found.amount, found.status) == (1700, "provisional")
