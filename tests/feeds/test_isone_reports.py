from decimal import Decimal

import pytest

from tallywatt.events.book import Book
from tallywatt.events.catalog.offers import Block, OfferSubmitted, StartUpFees
from tallywatt.events.errors import BadInput
from tests.feeds.samples import (
    LONG_DAY,
    LONG_LABELS,
    SHORT_DAY,
    by_time,
    five_minute_prices,
    hourly_prices,
    offer_row,
    offers,
    read,
    report,
    utc,
)

ONE_OCLOCK = [f"01:{minute:02}" for minute in range(0, 60, 5)]
EIA = """ISONE Hourly Real-Time Locational Marginal Prices ($/megawatt) for Hubs
UTC Timestamp (Interval Ending),Local Timestamp Eastern Time (Interval Beginning),Internal Hub LMP,Internal Hub (Loss)
2025-11-02 06:00:00,2025-11-02 01:00:00,1.5,9
2025-11-02 07:00:00,2025-11-02 01:00:00,2.5,9
2025-11-02 10:00:00,2025-11-02 04:00:00,3.5,9
"""


def test_equal_hours_of_an_offer_are_one_event():
    rows = [
        offer_row("01"),
        offer_row("02"),
        offer_row("03", daily="900.000", status="MUST_RUN"),
        offer_row("04", status="UNAVAILABLE"),
    ]
    economic, must_run, unavailable = read(offers(rows))
    assert (economic.resource, economic.market) == ("77", "real_time")
    assert (economic.start, economic.end) == (utc("2025-06-24 04:00"), utc("2025-06-24 06:00"))
    assert (economic.eco_min_mw, economic.eco_max_mw, economic.no_load_fee) == (40, 100, 50)
    assert economic.blocks == (Block(Decimal(40), Decimal("20.5")), Block(Decimal(50), Decimal(31)))
    assert economic.start_up_fee == StartUpFees(Decimal(3000), Decimal(2000), Decimal(1000))
    assert (economic.claim_10_mw, economic.claim_30_mw) == (5, 9)
    assert [(each.self_scheduled, each.available, each.max_daily_energy_mwh) for each in read(offers(rows))] == [
        (False, True, None),
        (True, True, 900),
        (False, False, None),
    ]
    assert must_run.end == unavailable.start


@pytest.mark.parametrize(
    ("day", "labels", "start", "end"),
    [
        (LONG_DAY, LONG_LABELS, "2025-11-02 04:00", "2025-11-03 05:00"),
        (SHORT_DAY, ["01", "02", *LONG_LABELS[4:]], "2025-03-09 05:00", "2025-03-10 04:00"),
        (SHORT_DAY, ["01", *LONG_LABELS[3:]], "2025-03-09 05:00", "2025-03-10 04:00"),
    ],
)
def test_hourly_reports_cover_a_day_of_a_clock_change(day, labels, start, end):
    [offer] = read(offers([offer_row(label, day) for label in labels], day, "Day-Ahead"))
    assert (offer.market, offer.start, offer.end) == ("day_ahead", utc(start), utc(end))
    [prices] = read(hourly_prices([(label, index) for index, label in enumerate(labels)], day))
    assert (prices.start, prices.lmp) == (utc(start), tuple(range(len(labels))))


@pytest.mark.parametrize("order", [1, -1])
def test_a_reissued_report_wins_in_either_order(order):
    first = read(offers([offer_row("01")]))
    reissued = read(offers([offer_row("01", price="19.00")], generated="12/02/2025 06:00:00 EST"))
    book = Book(first[0].books()[0], (first + reissued)[::order])
    [series] = book.series(OfferSubmitted).values()
    assert [offer.blocks[0].price for offer in series.values.values()] == [19]
    assert not series.conflicts


@pytest.mark.parametrize(
    ("filename", "on_disk", "quality"),
    [("lmp_rt_final_20250624.csv", "prelim.csv", "final"), ("lmp.csv", "final/prelim.csv", "preliminary")],
)
def test_the_report_says_its_quality_before_its_name_does(filename, on_disk, quality):
    [event] = read(hourly_prices([("1", "-7.5")], market="Real-Time", filename=filename), on_disk)
    assert (event.market, event.minutes, event.quality, event.lmp) == ("real_time", 60, quality, (Decimal("-7.5"),))


def test_a_report_without_location_ids_is_filed_by_zone_id_or_name(caplog):
    rows = ["06/24/2025,01,.Z.MAINE,5", "06/24/2025,01,UN.EXAMPLE ,6"]
    text = report("Real-Time Hourly LMP", "lmp_rt_prelim.csv", "06/24/2025", "Date,Hour Ending,Location,LMP", rows)
    assert [event.location for event in read(text)] == ["4001", "UN.EXAMPLE"]
    assert "filed under their names" in caplog.text


def test_five_minute_prices_take_their_date_from_the_comments():
    events = read(five_minute_prices([(4000, "17:35", "1000.5"), (4000, "17:40", "-3")]))
    assert by_time(events) == {"06-24 21:35": Decimal("1000.5"), "06-24 21:40": -3}
    assert (events[0].market, events[0].quality, events[0].step()) == ("real_time", "final", 300)


def test_row_order_marks_the_repeated_hour():
    times = ["00:55", *ONE_OCLOCK, *ONE_OCLOCK, "02:00"]
    rows = [(location, time, index) for index, time in enumerate(times) for location in (4000, 4001)]
    events = read(five_minute_prices(rows, LONG_DAY))
    assert [(event.start, event.lmp) for event in events] == [(utc("2025-11-02 04:55"), tuple(range(26)))] * 2


def test_a_gap_in_the_first_one_oclock_does_not_shift_the_second():
    rows = [(4000, "01:00", 1), (4000, "01:10", 2), (4000, "01:00", 3), (4000, "01:05", 4)]
    expected = {"11-02 05:00": 1, "11-02 05:10": 2, "11-02 06:00": 3, "11-02 06:05": 4}
    assert by_time(read(five_minute_prices(rows, LONG_DAY))) == expected


def test_five_minute_prices_run_on_over_the_skipped_hour():
    events = read(five_minute_prices([(4000, "01:55", 1), (4000, "03:00", 2)], SHORT_DAY))
    assert by_time(events) == {"03-09 06:55": 1, "03-09 07:00": 2}


@pytest.mark.parametrize(
    ("headings", "row", "expected"),
    [
        (
            "Day,Day-Ahead NCPC Charge,Day-Ahead NCPC Load Obligation,Day-Ahead NCPC Charge Rate,"
            "Real-Time NCPC Charge,Real-Time NCPC Deviations,Real-Time NCPC Charge Rate",
            "06/05/2025,-600,-3000,.2,900,100,9",
            [("day_ahead_economic", None, 600, 3000), ("real_time_economic", None, 900, 100)],
        ),
        (
            "Operating Day,Region ID,Region Name,DA LSCPR NCPC Charge,DA NCPC Load Obligation,DA LSCPR NCPC Rate,"
            "RT LSCPR NCPC Charge,RT NCPC Load Obligation,RT LSCPR NCPC Rate",
            "06/05/2025,4001,MAINE,10,20,.5,0,40,0",
            [("day_ahead_second_contingency", "4001", 10, 20), ("real_time_second_contingency", "4001", 0, 40)],
        ),
        *(
            (
                f"Operating Day,{kind} NCPC Charge,{kind} Real-Time Load Obligation,{kind} NCPC Charge Rate",
                "06/05/2025,10,20,.5",
                [(figure, None, 10, 20)],
            )
            for kind, figure in [("DLOC", "lost_opportunity"), ("RRP", "rapid_response"), ("GPA", "audit")]
        ),
    ],
)
def test_daily_ncpc_rates_become_pool_figures(headings, row, expected):
    events = read(report("NCPC", "ncpc.csv", "06/05/2025", headings, [row]))
    assert [(each.figure, each.region, each.credits, each.quantity) for each in events] == expected
    assert {each.period for each in events} == {"2025-06-05"}


def test_the_eia_file_is_timed_by_its_utc_stamp_and_its_gaps_are_warned_of(caplog):
    events = read(EIA)
    assert by_time(events) == {"11-02 05:00": 1.5, "11-02 06:00": 2.5, "11-02 09:00": 3.5}
    assert {(each.location, each.market, each.minutes) for each in events} == {("4000", "real_time", 60)}
    assert "2 intervals have no row" in caplog.text
    assert "taken as final" in caplog.text


def test_a_trailer_that_miscounts_is_warned_of(caplog):
    assert len(read(offers([offer_row("01")]).replace("1 lines", "2 lines"))) == 1
    assert "counts 2 rows of data, but it has 1" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (hourly_prices([("01", "12.55")]).rpartition("5,1,2,3")[0], "cut short"),
        (hourly_prices([("01", 1)]) + "\n" + hourly_prices([("02", 1)]), "a file of its own"),
        (hourly_prices([("01", 1)], market="Real-Time"), "put prelim or final in the file's name"),
        (hourly_prices([("01", 1)], market=""), "put dayahead or realtime"),
        (hourly_prices([("02", 1), ("02", 2)], LONG_DAY), "02X"),
        (hourly_prices([("01", 1)], "06/05/2025").replace('"06/05/2025","01', '"05/06/2025","01'), "outside the days"),
        (offers([offer_row("01", status="MAYBE")]), "line 7, column 'Unit Status'"),
        (offers([offer_row("01", price="")]), "line 7, column 'Segment 1 Price'"),
        (five_minute_prices([(4000, time, 1) for time in ONE_OCLOCK], LONG_DAY), "cannot be told apart"),
        (five_minute_prices([(4000, time, 1) for time in sorted(ONE_OCLOCK * 2)], LONG_DAY), "cannot be told apart"),
        (five_minute_prices([(4000, "02:00", 1)], SHORT_DAY), "does not exist"),
        (five_minute_prices([(4000, "02:00", 1)], ""), "it has no date"),
        (report("Settlement", "sr.csv", "06/24/2025", "Asset ID,Credit", ["1,2"]), "which no command reads"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_a_report_that_cannot_be_trusted_names_the_cause(text, message):
    with pytest.raises(BadInput, match=message):
        read(text)
