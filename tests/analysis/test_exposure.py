"""The portfolio and its limits are in tests/support/scarcity.py."""

from decimal import Decimal
from itertools import takewhile

import pytest

from tallywatt.analysis.scarcity.exposure import exposure
from tallywatt.engine.batch import Batch
from tallywatt.events.calendar import day_named
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES
from tests.support.scarcity import flag, portfolio, read, tick
from tests.support.scenarios import event, moment

HALF_HOUR = [read("G1", "17:00", 0, 6), read("G2", "17:00", 110, 6), tick("17:30")]


def exposed(*events, day=None):
    found = exposure(Batch(RULES, [*portfolio(), *events]), day and day_named(day))
    return found, {row.resource: row for row in found.rows}


def values(cost, *names):
    return [(figure := getattr(cost, name)) and figure.value for name in names]


def ends(figure):
    assert figure.value is None
    return figure.low, figure.high


def test_a_running_scarcity():
    found, rows = exposed(flag("17:00", "17:30", "0.8"), *HALF_HOUR)
    # G1 is 160 MW short: 160 x 3,500 = 560,000 an hour.
    assert values(rows["G1"], "so_far", "per_interval", "per_hour", "break_even_mw") == [
        -280_000,
        Decimal("-46666.67"),
        -560_000,
        160,
    ]
    # 1,720,000 / 46,666.67 = 36.9 intervals, and 9,320,000 / 46,666.67 = 199.7.
    assert values(rows["G1"], "monthly_room", "minutes_to_monthly_stop_loss", "minutes_to_annual_stop_loss") == [
        1_720_000,
        37 * 5,
        200 * 5,
    ]
    assert values(rows["G2"], "so_far", "break_even_mw", "minutes_to_monthly_stop_loss") == [52_500, 0, None]
    assert [row.fell_short for row in found.rows] == [True, False]
    # G2's 30 MW over offset G1's shortfall, but not its stop-loss.
    total = found.total(found.rows)
    assert values(total, "so_far", "per_hour", "break_even_mw", "minutes_to_monthly_stop_loss") == [
        -227_500,
        -455_000,
        130,
        185,
    ]
    assert (found.condition.running, found.ratios[0].ratio_source, total.status) == (True, "published", "provisional")


def test_with_no_ratio_everything_is_a_range():
    found, rows = exposed(flag("17:00", "17:30"), *HALF_HOUR)
    g1 = rows["G1"]  # 210 MW short at 1.05, and 130 MW at 0.65.
    assert (ends(g1.so_far), ends(g1.break_even_mw)) == ((-367_500, -227_500), (130, 210))
    assert ends(g1.monthly_room) == (1_632_500, 1_772_500)
    assert ends(g1.minutes_to_monthly_stop_loss) == (27 * 5, 47 * 5)  # 1,632,500 / 61,250 and 1,772,500 / 37,916.67
    # At 1.05, G2 is charged for 5 MW up to its obligation: 991,250 / 1,458.33 = 679.7 intervals. At 0.65 it never is.
    assert ends(rows["G2"].minutes_to_monthly_stop_loss) == (680 * 5, None)
    assert ends(found.total(found.rows).so_far) == (-358_750, -148_750)  # (110 - 315) and (110 - 195), x 1,750
    assert (g1.status, found.ratios[0].balancing_ratio) == ("incomplete", None)


def test_an_earlier_day_without_a_ratio_leaves_the_room_a_range():
    earlier = [flag("-1 17:00", "-1 18:00"), read("G1", "-1 17:00", 0, 12), read("G2", "-1 17:00", 100, 12)]
    _, rows = exposed(*earlier, flag("17:00", "17:30", "0.8"), *HALF_HOUR)
    assert rows["G1"].so_far.value == -280_000
    assert ends(rows["G1"].month_so_far) == (-280_000 - 735_000, -280_000 - 455_000)
    assert ends(rows["G1"].monthly_room) == (1_720_000 - 735_000, 1_720_000 - 455_000)


def test_the_further_hour_stops_at_the_stop_loss():
    _, rows = exposed(flag("14:00", "17:30", "0.8"), read("G1", "14:00", 0, 42), tick("17:30"))
    assert values(rows["G1"], "so_far", "per_hour", "minutes_to_monthly_stop_loss") == [-1_960_000, -40_000, 5]


def test_a_calm_day_prices_an_hour_at_the_estimated_ratio():
    terms = [
        event("system_load_posted", start="11:50", mw=[19000]),
        event("reserve_requirement_posted", requirement="minimum_total", start="11:55", mw=[2000]),
        event("total_obligation_published", month="2023-06", mw=30000),
    ]
    reserves = event("reserve_designated", resource="G1", start="11:55", mw=[20], product="tmsr")
    found, rows = exposed(*terms, read("G1", "11:55", 100), reserves, tick("12:00"))
    assert (found.condition, found.ratios[0].balancing_ratio, found.ratios[0].ratio_source) == (
        None,
        Decimal("0.7"),
        "estimated",
    )
    assert values(rows["G1"], "so_far", "per_hour") == [0, -70_000]  # (100 + 20 - 140) x 3,500
    assert rows["G1"].read_at == moment("11:55")
    assert (rows["G2"].lacks_reading, rows["G2"].per_hour) == (True, None)


def test_a_late_reading_is_held_and_a_missing_one_is_not_zero():
    _, rows = exposed(flag("17:00", "17:30", "0.8"), read("G1", "17:00", 40, 5), tick("17:30"))
    assert (rows["G1"].per_hour.value, rows["G1"].status, rows["G1"].lacks_reading) == (-420_000, "incomplete", True)
    assert (rows["G2"].so_far, rows["G2"].fell_short) == (None, False)


def test_a_zonal_condition_exposes_only_its_zone():
    moved = event("resource_registered", resource="G2", participant="P2", capacity_zone="8506", revision=1)
    zonal = flag("17:00", "17:30", "0.9", condition="zonal", capacity_zone="8500")
    found, rows = exposed(moved, zonal, *HALF_HOUR[:2], tick("17:35"))
    assert (rows["G1"].per_hour.value, rows["G2"].per_hour) == (-630_000, None)
    assert found.condition.capacity_zones == ["8500"]


def test_a_condition_is_added_up_across_midnight():
    found, rows = exposed(flag("23:30", "+1 00:30", "0.8"), read("G1", "23:30", 0, 12), tick("+1 00:30"))
    assert (len(found.days), rows["G1"].so_far.value) == (2, -560_000)


def test_nothing_looks_ahead_from_another_day():
    found, rows = exposed(flag("17:00", "17:30"), *HALF_HOUR, tick("+2 12:00"), day="2023-07-05")
    assert (found.at, rows["G1"].per_hour, ends(rows["G1"].so_far)) == (None, None, (-367_500, -227_500))


def test_an_empty_log_has_no_exposure():
    found = exposure(Batch(RULES, []))
    assert (found.rows, found.total([]).so_far) == ([], None)


@pytest.mark.slow
def test_the_demos_evening_grows_on_an_estimate_and_is_trued_up():
    events = list(simulate(12, 1, 1))

    def dearest(time):
        now = moment(time, "2025-06-24")
        found = exposure(Batch(RULES, takewhile(lambda one: one.recorded_at <= now, events)))
        return {one.ratio_source for one in found.ratios}, min(row.so_far.value for row in found.rows if row.so_far)

    sources, charges = zip(*map(dearest, ("18:00", "18:45", "20:00", "22:00")), strict=True)
    assert sources[:2] == ({"estimated"}, {"estimated"})
    # The scarcity is over by 20:00. The published ratio is a little higher than the estimate.
    assert 0 > charges[0] > charges[1] > charges[2] > charges[3]
