from collections import Counter

from tallywatt.engine.batch import Batch
from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.units import RESOURCE_STEP, Unit
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.ncpc.resource_day import ResourceDay
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import at, scenarios


def resource_day(scenario):
    batch = scenarios()[f"ncpc/{scenario}"].settle()
    return evaluate(Unit(RESOURCE_STEP, "G1", "2023-07-05"), batch).get(ResourceDay)


def test_dispatch_in_an_emergency():
    day, during, after = resource_day("effective_offers::minimum_generation_emergency"), at("14:30"), at("15:00")
    assert (day.desired_mw(during), day.economic_mw(during), day.dispatch_credit_mw(during)) == (60, 40, 20)
    assert (day.desired_mw(after), day.economic_mw(after), day.dispatch_credit_mw(after)) == (None, None, 0)
    assert day.in_minimum_generation_emergency(during) and not day.in_minimum_generation_emergency(after)


def test_an_award_that_was_cut_short():
    day, before, after = resource_day("hourly_shortfall::shut_down_early"), at("15:25"), at("15:30")
    assert day.cleared_mw(after) == 90 and day.offer("real_time", after).eco_min_mw == 60
    assert (day.committed(before), day.cancelled(before)) == (True, False)
    assert (day.committed(after), day.cancelled(after)) == (False, True)


def test_postured_offline_counts_as_ordered_offline():
    day = resource_day("posturing::fast_start_held_offline")
    assert day.postured(at("14:00")) and day.cancelled(at("14:00")) and not day.postured(at("16:00"))


def test_a_trip_is_unavailability_within_the_commitment():
    day = resource_day("commitment::tripped")
    assert day.unavailable(at("15:00")) and day.committed(at("15:00")) and not day.unavailable(at("16:00"))


def test_hours_added_to_a_self_schedule():
    day = resource_day("self_schedules::extended_to_the_minimum_run_time")
    assert [day.self_scheduled("real_time", at(time)) for time in ("14:00", "15:00", "16:00")] == [True, True, False]


def test_each_resources_asset_and_schedule_are_built_once(monkeypatch):
    built = Counter()

    def count(kind):
        build = kind.__init__
        monkeypatch.setattr(
            kind, "__init__", lambda own, sheet: built.update([(kind, sheet.unit)]) or build(own, sheet)
        )

    count(Asset)
    count(Schedule)
    Batch(RULES, list(simulate(12)), "portfolio")
    assert {kind for kind, _ in built} == {Asset, Schedule} and set(built.values()) == {1}
