import re
from decimal import Decimal

import pytest

from tallywatt.events.book import Book
from tallywatt.events.catalog.capacity import ScarcityFlagged
from tallywatt.events.errors import BadInput
from tests.feeds.samples import by_time, lmp, read, reply, score, utc

BEGIN = "2025-06-24T17:35:00.000-04:00"


def test_one_record_may_be_an_object_and_its_price_is_exact():
    text = reply("FiveMinLmp", lmp(BEGIN, 1)).replace('"LmpTotal": 1', '"LmpTotal": 0.100000000000000000001')
    [event] = read(text, "fiveminutelmp_current.json")
    assert (event.location, event.quality, event.lmp) == ("4000", "preliminary", (Decimal("0.100000000000000000001"),))
    assert read(text, "fiveminutelmp_final_current.json")[0].quality == "final"


@pytest.mark.parametrize(
    "text", ['{"FiveMinLmps":""}', '{"FifteenMinLmps":{}}', '{"HourlyLmps":{"HourlyLmp":[]}}', '""']
)
def test_an_empty_answer_has_no_events(text):
    assert read(text) == []


def test_offsets_place_the_repeated_hour_and_repeats_do_no_harm():
    records = [lmp("2025-11-02T01:00:00.000-05:00", 2), *[lmp("2025-11-02T01:00:00.000-04:00", 1)] * 2]
    events = read(reply("HourlyLmp", records), "hourlylmp_da.json")
    assert by_time(events) == {"11-02 05:00": 1, "11-02 06:00": 2}
    assert events[0].market == "day_ahead"


def test_prices_run_on_over_the_skipped_hour():
    records = [lmp("2025-03-09T01:55:00.000-05:00", 1), lmp("2025-03-09T03:00:00.000-04:00", 2)]
    assert by_time(read(reply("FiveMinLmp", records), "final")) == {"03-09 06:55": 1, "03-09 07:00": 2}


def test_two_prices_for_one_interval_are_a_conflict():
    events = read(reply("FiveMinLmp", [lmp(BEGIN, 1), lmp(BEGIN, 2)]), "final")
    assert len(list(Book(events[0].books()[0], events).conflicts())) == 1


def test_a_late_reserve_stamp_falls_in_its_interval():
    prices = {"TmsrClearingPrice": 3, "TmnsrClearingPrice": "2", "TmorClearingPrice": 0}
    record = {"BeginDate": "2025-06-24T17:02:00.000-04:00", "ReserveZoneId": 7000, **prices}
    events = read(reply("FiveMinReservePrice", record), "final")
    assert [(each.product, each.price) for each in events] == [("tmsr", (3,)), ("tmnsr", (2,)), ("tmor", (0,))]
    assert {(each.location, each.start) for each in events} == {("7000", utc("2025-06-24 21:00"))}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Minimum Total Reserve Requirement", [("minimum_total", None)]),
        ("Ten-Minute", [("ten_minute", None)]),
        ("Minimum Total, Ten Minute", [("minimum_total", None), ("ten_minute", None)]),
        ("Zonal", [("zonal", "8506")]),
    ],
)
def test_a_scarcity_record_flags_one_interval(words, expected):
    record = {"TradingIntervalBegin": BEGIN, "LocationId": 8506, "SystemCondition": words}
    events = read(reply("CapacityScarcityCondition", record))
    assert [(each.condition, each.capacity_zone) for each in events] == expected
    assert (events[0].start, events[0].end) == (utc("2025-06-24 21:35"), utc("2025-06-24 21:40"))


@pytest.mark.parametrize("order", [1, -1])
def test_a_final_ratio_beats_a_preliminary_one_and_a_bare_flag(order):
    flag = {"TradingIntervalBegin": BEGIN, "SystemCondition": "Minimum Total"}
    scores = [score(BEGIN, "18", "PRELIM", 0.9), score(BEGIN, "18", "FINAL", 0.85)]
    events = read(reply("CapacityScarcityCondition", flag)) + read(reply("PerformanceScore", scores))
    [fact] = Book(events[0].books()[0], events[::order]).records(ScarcityFlagged).values()
    assert (fact.value.balancing_ratio, fact.conflict) == (Decimal("0.85"), False)


def test_ncpc_records_become_pool_figures(caplog):
    day = {"BeginDate": "2025-06-24T00:00:00.000-04:00", "Location": {"@LocId": "4001"}}
    records = [
        {**day, "NCPCType": "LSCPR", "DaNcpcCharge": 10, "DaNcpcLoadObligation": -20},
        {**day, "NCPCType": "DLOC", "RtNcpcCharge": 30, "RtDlocLoadObligation": 40},
    ]
    assert [(e.figure, e.period, e.region, e.credits, e.quantity) for e in read(reply("NCPC", records))] == [
        ("day_ahead_second_contingency", "2025-06-24", "4001", 10, 20),
        ("lost_opportunity", "2025-06-24", None, 30, 40),
    ]
    assert "real_time_second_contingency is left out" in caplog.text


LATER = "2025-06-24T17:40:00.000-04:00"


def flag(at, words):
    return {"TradingIntervalBegin": at, "SystemCondition": words}


def reserve(at, price):
    return {"BeginDate": at, "ReserveZoneId": 7000, "TmorClearingPrice": price}


@pytest.mark.parametrize(
    ("kind", "good", "bad", "cause"),
    [
        ("FiveMinLmp", lmp(BEGIN, 1), lmp(LATER, None), "`LmpTotal`: it is missing"),
        ("FiveMinLmp", lmp(BEGIN, 1), lmp("2025-06-24T17:41:00.000-04:00", 1), "does not begin"),
        ("FiveMinLmp", lmp(BEGIN, 1), None, "it is missing"),
        ("FiveMinReservePrice", reserve(BEGIN, 1), reserve(LATER, -1), "negative"),
        ("CapacityScarcityCondition", flag(BEGIN, "Ten-Minute"), flag(LATER, "Other"), "not recognised"),
        ("PerformanceScore", score(BEGIN, "18", "FINAL", 1), score(LATER, "18", "FINAL", 85), "ratio"),
    ],
)
def test_a_bad_record_is_reported_and_costs_no_other(caplog, kind, good, bad, cause):
    assert read(reply(kind, [bad, good]), "final") == read(reply(kind, [good]), "final") != []
    assert re.search(f"record 1.*{cause}.*left out", caplog.text)


def test_what_the_schema_makes_optional_may_be_absent():
    [bare] = read(reply("PerformanceScore", {**score(BEGIN, "18", "FINAL", 1), "BalancingRatio": None}))
    assert (bare.balancing_ratio, bare.revision) == (None, 0)
    [untyped] = read(reply("PerformanceScore", score(BEGIN, "18", None, 1)), "performancescore_final.json")
    assert untyped.revision == 2
    pools = {"BeginDate": BEGIN, "Location": {"@LocId": "4001"}, "DaNcpcCharge": -12, "RtNcpcCharge": 0}
    figures = read(reply("NCPC", {**pools, "RtNcpcLoadObligation": -240}), "ncpc_lscpr.json")
    assert [(each.credits, each.quantity) for each in figures] == [(12, 240), (0, 240)]
    [empty] = read(reply("NCPC", {**pools, "NCPCType": "ECONOMIC"}))
    assert (empty.figure, empty.credits) == ("real_time_economic", 0)
    record = {"BeginDate": "2025-06-24T17:00:00.000-04:00", "MaskedAssetId": 77, "EconomicMin": 0, "EconomicMax": 5}
    segments = [{"@Number": "1", "Price": 7, "Mw": 5}, {"@Number": "2"}]
    [offer] = read(reply("HbDayAheadEnergyOffer", {**record, "Segments": {"Segment": segments}}))
    assert (len(offer.blocks), offer.no_load_fee) == (1, 0)


def test_offer_segments_are_put_in_order():
    segments = [{"@Number": "2", "Price": 9, "Mw": 4}, {"@Number": "1", "Price": 7, "Mw": 6}]
    record = {
        **{"BeginDate": "2025-06-24T17:00:00.000-04:00", "MaskedAssetId": 77, "EconomicMin": 6, "EconomicMax": 10},
        **{"ColdStartPrice": 3, "IntermediateStartPrice": 2, "HotStartPrice": 1, "NoLoadPrice": 5, "MaxDailyEnergy": 0},
        **{"Segments": [{"Segment": segments}], "UnitStatus": "MUST_RUN"},
    }
    [offer] = read(reply("HbDayAheadEnergyOffer", record))
    assert [(block.mw, block.price) for block in offer.blocks] == [(6, 7), (4, 9)]
    assert (offer.market, offer.self_scheduled, offer.max_daily_energy_mwh) == ("day_ahead", True, None)


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        (reply("FiveMinLmp", lmp(BEGIN, 1)), "prices.json", "put prelim or final in the file's name"),
        (reply("HourlyLmp", lmp(BEGIN, 1)), "final.json", "put dayahead or realtime"),
        (reply("FiveMinLmp", [lmp(BEGIN, None)] * 2), "final", "record 1, field `LmpTotal`: it is missing"),
        (reply("FiveMinLmp", lmp(BEGIN, 1))[:-5], "final", "not valid JSON"),
        (reply("FifteenMinLmp", lmp(BEGIN, 1)), "final", "no settlement uses 'FifteenMinLmp'"),
        (reply("PerformanceScore", score(BEGIN, "17", "FINAL", 1)), "f", "not in its `HourEnd`"),
        (reply("PerformanceScore", score(BEGIN, "18", "FINAL", 1, "Other")), "f", "not recognised"),
        (reply("PerformanceScore", score(BEGIN, "18", "FINAL", 1, "Zonal", "7001")), "f", "Capacity Zone"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_a_reply_that_cannot_be_used_names_the_cause(text, name, message):
    with pytest.raises(BadInput, match=message):
        read(text, name)


def test_the_system_load_and_the_system_wide_requirements_are_read():
    [load] = read(reply("FiveMinSystemLoad", {"BeginDate": BEGIN, "LoadMw": 25000.5, "NativeLoad": 24990}))
    assert (load.type_name(), load.start, load.mw) == ("system_load_posted", utc("2025-06-24 21:35"), (25000.5,))
    required = {"BeginDate": BEGIN, "Total10MinRequirement": 1500, "Total30MinRequirement": 2250}
    records = [{**required, "ReserveZoneId": 7000}, {**required, "ReserveZoneId": 7001, "Total30MinRequirement": 9}]
    events = read(reply("FiveMinReservePrice", records), "prelim")
    assert [(each.requirement, each.quality, each.mw) for each in events] == [
        ("ten_minute", "preliminary", (1500,)),
        ("minimum_total", "preliminary", (2250,)),
    ]


@pytest.mark.parametrize(
    ("condition", "obligation_mw", "expected"),
    [("Minimum Total", 30000, [("2025-06", 30000)]), ("Minimum Total", 9000, []), ("Zonal", 30000, [])],
)
def test_only_an_obligation_that_gives_the_systems_ratio_is_the_total(condition, obligation_mw, expected):
    terms = {"Load": 25000, "ReserveRequirement": 2000, "CapacitySupplyObligation": obligation_mw}
    events = read(reply("PerformanceScore", score(BEGIN, "18", "FINAL", 0.9, condition) | terms))
    assert [(each.month, each.mw) for each in events if each.type_name() != "scarcity_flagged"] == expected
