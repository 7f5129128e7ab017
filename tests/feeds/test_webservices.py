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
        (reply("FiveMinLmp", [lmp(BEGIN, 1), lmp(BEGIN, None)]), "final", "record 2, field `LmpTotal`: it is missing"),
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
