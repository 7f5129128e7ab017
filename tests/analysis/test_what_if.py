"""The portfolio and its limits are in tests/support/scarcity.py."""

from decimal import Decimal

import pytest
from click.testing import CliRunner

from tallywatt.analysis.runs.supposed import outranking
from tallywatt.analysis.runs.what_if import Question, what_if
from tallywatt.analysis.scarcity.outlook import OWN_LINES, TRADE, quick_what_if
from tallywatt.analysis.scarcity.overlay import Laid
from tallywatt.analysis.scarcity.plan import Plan, Trade
from tallywatt.analysis.statement import Selection
from tallywatt.cli.main import main
from tallywatt.engine.batch import Batch
from tallywatt.engine.sheet import scratch_sheet
from tallywatt.events.calendar import day_named
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput
from tallywatt.tariff.market.prices import reserve_prices
from tallywatt.tariff.rules import RULES
from tests.support.scarcity import flag, portfolio, read, tick
from tests.support.scenarios import event, moment

ALL = Selection()
PERFORMANCE, STOP_LOSS = "capacity.performance", "capacity.stop_loss"
RESERVES = event("reserve_designated", resource="G1", start="17:00", mw=["10 x 12"], product="tmsr")
# At a ratio of 0.8, G1 scores 190 + 10 - 160 and G2 100 - 80.
READ = [read("G1", "17:00", 190, 12), RESERVES, read("G2", "17:00", 100, 12)]
PAST = [*portfolio(), *READ, flag("17:00", "18:00", "0.8")]
CALM = [*portfolio(), *READ, tick("18:00")]
AN_HOUR = {"scarcity_minutes": 60, "balancing_ratio": Decimal("0.8")}


def changes(outcome):
    return {(one.resource, one.line): one.change for one in outcome.differences if one.change}


def supposing(logged, *events, visible=None, **plan):
    return what_if(logged, "portfolio", None, Question(events, {}, Plan(**plan)), ALL, visible)


def both_ways(logged, **plan):
    """The quick answer, having checked that it is that of the whole replay."""
    quick = quick_what_if(Batch(RULES, logged), Plan(**plan), ALL, None)
    assert changes(quick) == {
        key: one for key, one in changes(supposing(logged, **plan)).items() if key[1] in OWN_LINES
    }
    return quick


@pytest.mark.parametrize(
    ("supposed", "change"),
    [
        (read("G1", "17:00", 0, minutes=60), -190 * 3500),
        (read("G1", "17:00", 0, 6, quality="telemetry"), -190 * 1750),
        (event("resource_tripped", resource="G1", start="17:30", end="18:00"), -200 * 1750),
        (event("reserve_designated", resource="G1", start="17:00", mw=["4 x 12"]), -6 * 3500),
        (flag("17:00", "17:30", "0.9", condition="ten_minute"), -20 * 1750),
    ],
)
def test_a_supposed_event_wins_over_other_sources(supposed, change):
    outcome = supposing(PAST, supposed)
    assert changes(outcome)["G1", PERFORMANCE] == change
    assert outcome.unused == []


def test_a_supposed_override_wins_over_a_later_one_only_on_its_own_days():
    def rate(value, first_day, **more):
        return event("parameter_set", name="capacity.performance_rate", first_day=first_day, value=value, **more)

    logged = [*PAST, rate(1000, "2023-07-01")]
    assert changes(supposing(logged, rate(2000, "2023-06-01")))["G1", PERFORMANCE] == 40 * 1000
    assert changes(supposing(logged, rate(2000, "2023-06-01", last_day="2023-07-04"))) == {}


def test_a_supposed_price_and_offer_win():
    hour = {"resource": "G1", "start": "14:00"}
    terms = {**hour, "end": "15:00", "market": "real_time", "eco_min_mw": 60, "eco_max_mw": 60}
    price = {"location": "4000", "market": "real_time", "start": "14:00"}
    logged = [
        event("resource_registered", resource="G1"),
        event("offer_submitted", **terms, blocks=[{"mw": 60, "price": 50}], submitted_at="08:00"),
        event("commitment_issued", **hour, end="15:00", commitment="a"),
        event("dispatch_instructed", **hour, mw=["60 x 12"]),
        event("meter_read", **hour, mw=["60 x 12"]),
        event("price_posted", **price, lmp=["40 x 12"]),
    ]
    components = {"energy_component": [28], "congestion_component": [1], "loss_component": [1]}
    cheaper = event("price_posted", **price, lmp=[30], minutes=60, quality="preliminary", **components)
    dearer = event("offer_submitted", **terms, blocks=[{"mw": 60, "price": 55}])
    assert changes(supposing(logged, cheaper, dearer)) == {("G1", "ncpc.commitment"): 60 * (10 + 5)}


def test_a_supposed_hourly_reserve_price_wins_over_five_minute_ones():
    hour = {"location": "7000", "product": "tmsr", "start": "14:00"}
    logged = Batch(RULES, [event("reserve_price_posted", **hour, price=["5 x 12"])])
    [supposed] = outranking([event("reserve_price_posted", **hour, price=[9], minutes=60)], logged)
    sheet = scratch_sheet(Laid(logged, supposed.laid, None))
    assert list(reserve_prices(sheet, "7000", "tmsr", day_named("2023-07-05")).values.values()) == [9] * 12


def test_an_event_that_nothing_uses_is_reported():
    outcome = supposing(PAST, read("G1", "03:00", 0), read("G1", "17:00", 190))
    assert (changes(outcome), outcome.unused) == ({}, ["meter_read G1 revenue 5 from 2023-07-05 03:00 EDT"])


@pytest.mark.parametrize("logged", [CALM, CALM[:-1]], ids=["with a clock", "with none"])
def test_a_trip_in_a_coming_scarcity(logged):
    outcome = both_ways(logged, trips=("G1",), start=moment("18:30"), scarcity_start=moment("18:00"), **AN_HOUR)
    # G1 keeps its output and reserves for half an hour: (40 - 160) x 1,750. G2 keeps its 20 MW over.
    assert changes(outcome) == {("G1", PERFORMANCE): -210_000, ("G2", PERFORMANCE): 70_000}
    assert outcome.notes == ["where they have no reading, resources keep their output as of 2023-07-05 18:00 EDT"]


def test_a_trip_in_the_rest_of_a_flagged_scarcity():
    outcome = both_ways([*CALM, flag("17:00", "19:00", "0.8")], trips=("G1",), until=moment("18:30"))
    assert [(one.before, one.after) for one in outcome.differences] == [(280_000, 280_000 - 200 * 1750)]


def test_a_long_scarcity_next_week_meets_the_stop_loss():
    plan = {"start": moment("+7 22:00"), "scarcity_minutes": 300, "balancing_ratio": Decimal(1)}
    outcome = both_ways(CALM, trips=("G1",), **plan)
    # 200 MW x 3,500 for two hours, and three after midnight. The month takes 2,000,000 of it.
    assert [one.change for one in outcome.differences if one.resource == "G1"] == [-1_400_000, -2_100_000, 1_500_000]


def test_a_trip_takes_down_the_assets_behind_a_resource():
    mapped = [
        event("resource_registered", resource="G1", kind="generating_capacity", revision=1),
        event("resource_registered", resource="A1"),
        event("capacity_asset_mapped", resource="A1", capacity_resource="G1", first_day="2023-06-01"),
    ]
    logged = [*portfolio(), *mapped, read("A1", "17:55", 180), tick("18:00")]
    assert changes(both_ways(logged, **AN_HOUR))["G1", PERFORMANCE] == 20 * 3500
    assert changes(both_ways(logged, trips=("G1",), **AN_HOUR))["G1", PERFORMANCE] == -160 * 3500


def test_trades_are_netted_and_a_sale_stops_at_the_positive_score():
    trades = (Trade("G1", Decimal(50), Decimal(2000)), Trade("G2", Decimal(-30), Decimal(1000)))
    outcome = both_ways(CALM, trips=("G1",), trades=trades, **AN_HOUR)
    # G2 sells all 20 MW that it has, so its payment stays at zero.
    assert changes(outcome) == {("G1", PERFORMANCE): (50 - 160) * 3500, ("G1", TRADE): -100_000, ("G2", TRADE): 20_000}
    assert outcome.notes[-1].startswith("G2 trades only 20 MWh")


def test_a_trip_with_no_scarcity_says_why_nothing_changes():
    outcome = both_ways(CALM, trips=("G1",), until=moment("19:00"))
    assert outcome.notes == ["no scarcity is flagged or supposed in 2023-07-05 18:00-19:00 EDT"]


def test_an_old_reading_is_named_and_none_at_all_is_incomplete():
    outcome = both_ways([*portfolio(), read("G1", "09:00", 190), tick("18:00")], **AN_HOUR)
    assert "G1 (2023-07-05 09:00 EDT)" in outcome.notes[1]
    assert {one.status_after for one in outcome.differences if one.resource == "G2"} == {"incomplete"}


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ({"trips": ("G9",), **AN_HOUR}, "no registered resource 'G9'"),
        ({"trips": ("G1",)}, "a trip needs a time"),
        ({"trips": ("G1",), "until": moment("17:00")}, "not after its start"),
        ({"trips": ("G1",), "until": moment("19:01")}, "does not begin a five-minute interval"),
        ({"trips": ("G1",), "until": moment("+90 19:00")}, "62 days at most"),
        ({"scarcity_minutes": 60}, "both a length and a balancing ratio"),
        ({**AN_HOUR, "scarcity_minutes": 7}, "not 7"),
        ({**AN_HOUR, "balancing_ratio": Decimal(85)}, "between 0 and 2"),
        ({**AN_HOUR, "start": moment("+900 19:00")}, "too far"),
        ({"trades": (Trade("G1", Decimal("NaN"), Decimal(1)),)}, "needs some MW"),
    ],
)
def test_a_bad_plan_is_refused(plan, cause):
    with pytest.raises(BadInput, match=cause):
        supposing(CALM, **plan)


def test_a_limited_caller_cannot_read_a_giver_off_a_supposed_scarcity():
    bilateral = event("performance_score_transferred", resource="G2", to_resource="G1", start="18:00", mw=[500])
    assert changes(supposing(CALM, visible=["P1"], **AN_HOUR)) == {("G1", PERFORMANCE): 140_000}
    with pytest.raises(BadInput, match="another participant transfers score"):
        supposing([*CALM, bilateral], visible=["P1"], **AN_HOUR)


def test_the_command_nets_a_purchase(tmp_path):
    (file := tmp_path / "events.jsonl").write_bytes(b"\n".join(map(encode, CALM)))
    words = "--trip G1 --from 2023-07-05T19:00-04:00 --until 2023-07-05T20:00-04:00 --scarcity 60 --ratio 0.8"
    words += " --buy G1 50 2000 --resource G1 --line capacity.performance"
    result = CliRunner().invoke(main, ["whatif", str(file), *words.split()])
    assert result.stdout.endswith("2 lines differ; net change -485,000.00\n")  # (50 - 160) x 3,500 - 50 x 2,000
    assert "keep their output" in result.stderr
