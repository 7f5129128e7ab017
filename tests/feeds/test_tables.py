from decimal import Decimal

import pytest
from click.testing import CliRunner

from tallywatt.cli.main import main
from tallywatt.events.errors import BadInput
from tallywatt.feeds.files import read_events
from tallywatt.feeds.tables.layouts import LAYOUTS
from tests.feeds.samples import LONG_LABELS, by_time, read, utc


def table(*lines):
    return "\n".join(lines)


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_template_loads_alike_as_csv_and_xlsx(name, tmp_path, caplog):
    loaded = []
    for path in (tmp_path / "a.csv", tmp_path / "a.xlsx"):
        assert CliRunner().invoke(main, ["template", name, "--example", "-o", str(path)]).exit_code == 0
        loaded.append(list(read_events(path)))
    assert loaded[0] == loaded[1]
    assert {type(event) for event in loaded[0]} == {LAYOUTS[name].event}
    assert not caplog.text
    assert (tmp_path / "a.xlsx").read_bytes().startswith(b"PK")


def test_a_template_is_empty_unless_examples_are_asked_for():
    assert (
        CliRunner().invoke(main, ["template", "schedules"]).stdout == "resource,date,hour_ending,cleared_mw,reasons\n"
    )
    assert "meter-reads" in CliRunner().invoke(main, ["template"]).stdout


def test_tables_alone_settle_a_day_ahead_credit(tmp_path):
    files = {
        "resources": "resource,participant,kind,location,load_zone,capacity_zone,start\n"
        "u,p,Generator,4000,4004,8500,2024-06-01",
        "offers": "resource,market,start,end,eco_min_mw,eco_max_mw,start_up_fee,no_load_fee,block_1_mw,block_1_price\n"
        "u,DA,2024-06-24,2024-06-25 00:00,50,100,1000,100,100,60",
        "schedules": "resource,date,hour_ending,cleared_mw\nu,2024-06-24,18,50",
        "prices": "location,date,hour_ending,da_lmp\n4000,2024-06-24,18,40",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    arguments = ["settle", "--format", "csv", "--line", "ncpc.day_ahead", *(str(tmp_path / name) for name in files)]
    # Start-up 1,000 + no-load 100 + 50 MW x (60 - 40) = 2,100.
    assert "p,u,ncpc.day_ahead,2024-06-24,2100.00," in CliRunner().invoke(main, arguments).stdout


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("interval_start", "2025-06-24 23:50", "2025-06-24 23:55"),
        ("Timestamp (UTC)", "2025-06-25 03:50", "2025-06-25 03:55"),
        ("interval_ending", "2025-06-24 23:55", "2025-06-25"),
        ("date,time", "6/24/2025,11:50 PM", "6/24/2025,11:55 PM"),
        ("date,interval_end", "2025-06-24,23:55", "2025-06-24,24:00"),
        ("start,end", "2025-06-24 23:50,2025-06-24 23:55", "2025-06-24 23:55,2025-06-25 00:00"),
        ("date,hour_ending,time", "2025-06-24,24,23:50", "2025-06-24,24,23:55"),
    ],
)
def test_ways_to_give_the_time(headings, first, second):
    events = read(table(f"resource,{headings},metered_mwh", f"u,{second},2.5", f"u,{first},1"))
    # Five minutes' MWh x 12.
    assert by_time(events) == {"06-25 03:50": 12, "06-25 03:55": 30}


def test_an_hour_of_mwh_is_as_many_mw():
    [event] = read(table("resource,timestamp,metered_mwh", "u,2025-06-24 17:00,7", "u,2025-06-24 18:00,8"))
    assert (event.minutes, event.mw) == (60, (7, 8))


def test_an_hour_of_dispatch_holds_in_its_twelve_intervals():
    [event] = read(table("resource,date,he,ddp_mw,economic_mw,reasons", "u,2025-06-24,18,7,9,Voltage; audit"))
    assert (event.start, event.mw, event.economic_mw) == (utc("2025-06-24 21:00"), (7,) * 12, (9,) * 12)
    assert event.reasons == ("voltage", "audit")


def test_the_long_day_has_25_hours():
    [event] = read(
        table("resource,date,he,cleared_mw", *(f"u,2025-11-02,{he},{n}" for n, he in enumerate(LONG_LABELS)))
    )
    assert (event.start, event.mw) == (utc("2025-11-02 04:00"), tuple(range(25)))


@pytest.mark.parametrize("second", ["2", "3"])
def test_the_short_day_has_23_hours(second):
    labels = ["1", second, *map(str, range(4, 25))]
    [event] = read(table("resource,date,he,cleared_mw", *(f"u,2025-03-09,{he},{n}" for n, he in enumerate(labels))))
    assert (event.start, event.mw) == (utc("2025-03-09 05:00"), tuple(range(23)))


@pytest.mark.parametrize(
    "lines",
    [
        ("timestamp", "2025-11-02 01:55-04:00", "2025-11-02 01:00-05:00"),
        ("date,he,time", "2025-11-02,2,01:55", "2025-11-02,2X,01:00"),
    ],
)
def test_an_offset_or_a_label_marks_the_repeated_hour(lines):
    events = read(table(f"resource,{lines[0]},metered_mw", f"u,{lines[1]},1", f"u,{lines[2]},2"))
    assert by_time(events) == {"11-02 05:55": 1, "11-02 06:00": 2}


def test_an_empty_value_is_missing_and_not_zero(caplog):
    rows = [f"u,2025-06-24,{he},{mw}" for he, mw in [(1, 5), (2, ""), (3, 0)]]
    assert by_time(read(table("resource,date,he,metered_mw", *rows))) == {"06-24 04:00": 5, "06-24 06:00": 0}
    assert "line 3: an empty value is left out" in caplog.text


@pytest.mark.parametrize(
    ("heading", "other", "day"),
    [("date", "13/06/2025", "06-05"), ("date", "06/13/2025", "05-06"), ("date (dd/mm/yyyy)", "07/07/2025", "06-05")],
)
def test_another_date_or_the_heading_gives_the_order(heading, other, day):
    events = read(table(f"resource,{heading},he,metered_mw", "u,05/06/2025,1,1", f"u,{other},1,2"))
    assert by_time(events)[f"{day} 04:00"] == 1


def test_a_name_or_title_says_what_the_columns_do_not():
    text = table("resource,date,he,MW", "u,2025-06-24,1,5")
    assert read(text, "june_meter_telemetry.csv")[0].quality == "telemetry"
    assert read(f"Day-ahead schedule\n{text}")[0].type_name() == "day_ahead_cleared"
    [price] = read(table("location,date,he,lmp", "4000,2025-06-24,1,5"), "rt_prelim.csv")
    assert (price.market, price.quality, price.minutes) == ("real_time", "preliminary", 60)


def test_an_id_beats_a_name_and_unused_columns_are_named(caplog):
    events = read(table("date,he,location,location_id,da_lmp,rt_lmp,quailty", "2025-06-24,1,HUB,4000,5,6,x"))
    assert [(each.location, each.market, each.lmp) for each in events] == [
        ("4000", "day_ahead", (5,)),
        ("4000", "real_time", (6,)),
    ]
    assert "not used: 'location', 'quailty'" in caplog.text
    assert read(table("resource,asset_id,date,he,metered_mw", "007,12,2025-06-24,1,5"))[0].resource == "007"


def test_records_take_the_fields_of_every_event():
    [event] = read(table("Resource,Obligation,Month,MW,Price,Revision,Retracted", "u,o,Jun-25,(10.5),$2.50,2,TRUE"))
    assert (event.month, event.mw, event.price) == ("2025-06", Decimal("-10.5"), Decimal("2.5"))
    assert (event.revision, event.retracted) == (2, True)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("resource,date,he,mw", "u,2025-06-24,1,5"), "head them with one of .*metered_mw"),
        (("location,date,he,lmp", "4000,2025-06-24,1,5"), "add a column named market"),
        (("resource,date,hour,metered_mw", "u,2025-06-24,1,5"), "date with hour_ending"),
        (("resource,date,he,metered_mw", "u,05/06/2025,1,5"), "line 2, column 'date'.*day first"),
        (("resource,date,he,metered_mw", "u,2025-06-24,0,5"), "no hour ending"),
        (("resource,date,he,metered_mw", "u,2025-06-24,1,5", "u,2025-06-24,1,6"), "line 3: .*also on line 2"),
        (("resource,date,he,metered_mw", "u,2025-11-02,2,5", "u,2025-11-02,2,5"), "mark the repeated hour as 02X"),
        (("resource,date,he,metered_mw", "u,2025-11-02,25,5"), "is 02X"),
        (("resource,date,he,metered_mw", "u,2025-03-09,2,5", "u,2025-03-09,3,5"), "23 hours"),
        (("resource,date,he,metered_mw", "#N/A,2025-06-24,1,5"), "not an id"),
        (("resource,date,he,metered_mw", "u,2025-06-24,1,5", "Total,,,6"), "line 3.*total is 6.*add up to 5"),
        (("resource,date,he,metered_mw,metered_mwh", "u,2025-06-24,1,5,6"), "same column, and their values differ"),
        (("resource,date,he,cleared_mw", "u,2025-06-24,1,-5"), "line 2: field `mw`: -5 is negative"),
        (("resource,start,metered_mw", "u,2025-11-02 01:05,5"), "comes twice"),
        (("resource,start,metered_mwh", "u,2025-06-24 17:00,5"), "add a column named minutes"),
        (("resource,start,metered_mwh", "u,2025-06-24 17:00,5", "u,2025-06-24 17:15,5"), "15 minutes apart"),
        (("resource,start,minutes,metered_mw", "u,2025-06-24 17:05,60,5"), "edge of a 60-minute"),
        (("resource,start,end,cleared_mwh", "u,2025-06-24 17:00,2025-06-24 20:00,5"), "180 minutes"),
        (("resource,date,interval_end,metered_mw", "u,2025-06-24,00:00,5"), "either midnight"),
        (("resource,date,he,time,metered_mw", "u,2025-06-24,17,17:05,5"), "not in the row's date and hour"),
        (("resource,start,metered_mw,quality", "u,2025-06-24 17:05,5,good"), "not one of revenue, telemetry"),
        (("resource,participant,kind", "u,p,generator"), "lacks 'location'"),
        (("resource,commitment,start,end", "u,c,2025-06-24,2025-06-25"), "column 'end'.*no time of day"),
    ],
)
def test_what_is_ambiguous_or_wrong_names_the_cause(lines, message):
    with pytest.raises(BadInput, match=message):
        read(table(*lines))
