"""Tables as analysts keep them give the events of the plain table. All values are invented."""

import io
from datetime import date, datetime, time
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

from tallywatt.events.errors import BadInput
from tests.feeds.samples import LONG_LABELS, by_time, read, utc
from tests.feeds.test_saved_files import workbook

HOURS = range(1, 25)
# Hour ending h has h MW.
DAY = "resource,date,he,metered_mw\n" + "\n".join(f"u,2025-06-24,{h},{h}" for h in HOURS)
ACROSS = ",".join(map(str, HOURS))
OFFER = "resource,market,start,end,eco_min_mw,eco_max_mw,block_1_mw,block_1_price"
LIMITS = "resource,market,date,Eco Min,Eco Max"
OFFERED = "u,DA,2025-06-24 00:00,2025-06-25 00:00,50,100,100,60"


def rows(head, each, values=HOURS):
    return "\n".join([head, *map(each, values)])


def twelve_hour(h):
    return f"{h % 12 or 12}:00 {'AM' if h % 24 < 12 else 'PM'}"


SAME_DAY = {
    "times to 24:00": rows("resource,date,time,metered_mw", lambda h: f"u,2025-06-24,{h:02}:00,{h}"),
    "stamps to 24:00": rows("resource,timestamp,metered_mw", lambda h: f"u,2025-06-24 {h:02}:00,{h}"),
    "24:00 shown as 0:00": rows("resource,date,time,metered_mw", lambda h: f"u,2025-06-24,{h % 24}:00,{h}"),
    "24:00 as the next day": rows(
        "resource,timestamp,metered_mw", lambda h: f"u,2025-06-{24 + h // 24} {h % 24}:00,{h}"
    ),
    "hour from 1": rows("Unit,Date,Hour,Metered MWh", lambda h: f"u,6/24/2025,{h},{h}"),
    "hour from 0": rows("Unit,Date,Hour,Metered MWh", lambda h: f"u,6/24/2025,{h - 1},{h}"),
    "hour beginning": rows("Unit,Date,Hour Beginning,Metered MWh", lambda h: f"u,6/24/2025,{h - 1},{h}"),
    "AM and PM as hours ending": rows("resource,date,he,metered_mw", lambda h: f"u,6/24/2025,{twelve_hour(h)},{h}"),
    "hundreds as hours ending": rows("resource,date,he,metered_mw", lambda h: f"u,6/24/2025,{h:02}00,{h}"),
    "date and hour in one cell": rows("resource,Date HE,metered_mw", lambda h: f"u,06/24/2025 {h:02},{h}"),
    "serials": rows("resource,date,time,metered_mw", lambda h: f"u,45832,{(h - 1) / 24:.6g},{h}"),
    "serial stamps": rows("resource,timestamp,metered_mw", lambda h: f"u,{45832 + (h - 1) / 24:.4f},{h}"),
    "a code fence": f"```\n{DAY}\n```",
    "ranges": rows("resource,date,Interval,metered_mw", lambda h: f"u,2025-06-24,{h - 1:02}:00-{h:02}:00,{h}"),
    "zone as a setting": rows(
        "Time zone:,CT\nresource,start,metered_mw", lambda h: f"u,2025-06-{23 + (h > 1)} {(h - 2) % 24}:00,{h}"
    ),
    "kW after a name": rows("Unit 1 kWh\nresource,date,he,metered_mwh", lambda h: f"u,2025-06-24,{h},{h}000"),
    "kW beside the headings": rows(
        "resource,date,he,metered_mw,All values in kW", lambda h: f"u,2025-06-24,{h},{h}000"
    ),
    "total of every column": DAY + "\nTotal,,300,300",
    "local and UTC times": rows(
        "resource,start,Timestamp (UTC),metered_mw",
        lambda h: f"u,2025-06-24 {h - 1}:00,2025-06-{24 + (h > 20)} {(h + 3) % 24}:00,{h}",
    ),
    "a title over the last column": ",,,Printed by the desk\n" + DAY,
    "a title over the middle": ",Meter,June\n" + DAY,
    "ET": rows("resource,timestamp,metered_mw", lambda h: f"u,2025-06-24 {h - 1}:00 ET,{h}"),
    "Central title": rows(
        "Times are Central\nresource,start,metered_mw", lambda h: f"u,2025-06-{23 + (h > 1)} {(h - 2) % 24}:00,{h}"
    ),
    "EST heading": rows("resource,Start (EST),metered_mw", lambda h: f"u,2025-06-{23 + (h > 1)} {(h - 2) % 24}:00,{h}"),
    "zone column": rows(
        "resource,start,tz,metered_mw", lambda h: f"u,2025-06-{24 + (h > 20)} {(h + 3) % 24}:00,UTC,{h}"
    ),
    "UTC footnote": rows("resource,start,metered_mw", lambda h: f"u,2025-06-{24 + (h > 20)} {(h + 3) % 24}:00,{h}")
    + "\nNote: all times GMT",
    "stamp of the export": "Exported 2025-06-25 09:00 UTC\n" + DAY,
    "nameplate in the title": "Solar farm, 500 kW\n" + DAY,
    "not preliminary": "Final reads (replaces preliminary)\n" + DAY,
    "kW heading": rows("resource,date,he,Metered (kWh)", lambda h: f"u,2025-06-24,{h},{h}000"),
    "kW title": rows("All values in kW\nresource,date,he,metered_mw", lambda h: f"u,2025-06-24,{h},{h}000"),
    "kW column": rows("resource,date,he,metered_mw,UOM", lambda h: f"u,2025-06-24,{h},{h}000,kWh"),
    "kW cells": rows("resource,date,he,metered_mw", lambda h: f"u,2025-06-24,{h},{h}000 kW"),
    "row of units": rows("resource,date,he,Metered\n,,,kWh", lambda h: f"u,2025-06-24,{h},{h}000"),
    "names in the title": rows("Resource: u\nDate:,6/24/2025\nHE,Metered MWh", lambda h: f"{h},{h}"),
    "names written once": rows("resource,date,he,metered_mw", lambda h: f"{'u,2025-06-24' if h == 1 else ','},{h},{h}"),
    "total": DAY + "\nTotal,,,300\nAverage,,,12.5",
    "total with no label": DAY + "\n,,,300",
    "total first": DAY.replace("\n", "\nTotal,,,300\n", 1),
    "subtotals": DAY.replace("\nu,2025-06-24,4,", "\nu,2025-06-24,Subtotal,6\nu,2025-06-24,4,") + "\nu Total,,,300",
    "hours across": f"Meter (MWh)\nResource,Date,{ACROSS},Total\nu,6/24/2025,{ACROSS},300\nTotal,,{ACROSS},300",
    "hours across, with 02X": f"Meter\nUnit,Day,HE{',HE'.join(LONG_LABELS)}\nu,6/24/2025,1,2,0,{ACROSS[4:]}",
    "hours under a heading": f"Resource,Date,Metered MWh\n,,{ACROSS}\nu,6/24/2025,{ACROSS}",
    "clock times across": f"Meter\nResource,Date,{','.join(map(twelve_hour, HOURS))}\nu,6/24/2025,{ACROSS}",
    "what each row is": f"Resource,Date,Data,{ACROSS}\nu,6/24/2025,Metered MW,{ACROSS}",
    "names across": rows("Revenue meter, MWh\nDate,HE,u,Total", lambda h: f"6/24/2025,{h},{h},{h}"),
    "year, month and day": rows("Unit,Year,Month,Day,HE,Metered MWh", lambda h: f"u,2025,6,24,{h},{h}"),
    "day, month and year, across": f"Meter\nUnit,Day,Month,Year,{ACROSS}\nu,24,June,2025,{ACROSS}",
    "GMT in words": rows(
        "Greenwich Mean Time\nresource,datetime_beginning,metered_mw",
        lambda h: f"u,2025-06-{24 + (h > 20)} {(h + 3) % 24}:00,{h}",
    ),
    "dates across": rows("Revenue meter, MWh\nResource,HE,6/24/2025", lambda h: f"u,{h},{h}"),
}


SAME_DAY["a note among the rows"] = SAME_DAY["times to 24:00"].replace(",9\n", ",9\nNote: tested\n")


@pytest.mark.parametrize("way", SAME_DAY)
def test_a_day_of_meter_reads(way):
    assert read(SAME_DAY[way]) == read(DAY)


@pytest.mark.parametrize(
    "text",
    [
        "PRELIMINARY\n" + DAY,
        "Not revenue quality\n" + DAY,
        DAY + "\n* Preliminary, subject to change",
        DAY.replace("metered_mw", "Preliminary Metered MW"),
        rows("resource,date,he,metered_mw,Status", lambda h: f"u,2025-06-24,{h},{h},Preliminary"),
        rows("resource,date,he,metered_mw,Final?", lambda h: f"u,2025-06-24,{h},{h},No"),
    ],
)
def test_preliminary_reads_are_not_revenue_quality(text):
    assert [event.quality for event in read(text)] == ["telemetry"]


def test_a_status_is_read_row_by_row():
    text = "location,date,he,rt_lmp,flag\n4000,2025-06-24,1,5,OK\n4000,2025-06-24,2,6,prelim"
    assert [(event.quality, event.lmp) for event in read(text)] == [("final", (5,)), ("preliminary", (6,))]


def test_a_title_that_says_hour_ending_moves_the_hours():
    text = "Times are hour ending\nresource,timestamp,metered_mw\nu,2025-06-24 18:00,1\nu,2025-06-24 19:00,2"
    assert by_time(read(text)) == {"06-24 21:00": 1, "06-24 22:00": 2}


def test_each_table_on_a_sheet_has_its_own_titles():
    second = "Second meter, in kW\nresource,date,he,metered_mw\nv,2025-06-24,1,7000"
    third = "location,date,he,da_lmp\n4000,2025-06-24,1,30"
    first, meter, price = read(f"{DAY}\n\n{second}\n\n{third}")
    assert (first, meter.mw, price.lmp) == (read(DAY)[0], (7,), (30,))


def test_series_side_by_side():
    events = read("Unit,Date,HE,DA Award MW,DDP,Metered MWh\nu,2025-06-24,18,50,60,59")
    assert [(event.type_name(), event.mw[0]) for event in events] == [
        ("day_ahead_cleared", 50),
        ("dispatch_instructed", 60),
        ("meter_read", 59),
    ]
    reserves = read("Unit,Date,HE,TMSR MW,TMOR MW\nu,2025-06-24,18,5,6")
    assert [(event.product, event.mw[0]) for event in reserves] == [("tmsr", 5), ("tmor", 6)]


def test_a_quarter_hour_holds_in_its_three_intervals():
    text = rows(
        "resource,interval_end,metered_kwh", lambda m: f"u,2025-06-24 {17 + m // 60}:{m % 60:02},250", (15, 30, 45, 60)
    )
    # 250 kWh in a quarter of an hour is 1 MW.
    assert [(event.start, event.mw) for event in read(text)] == [(utc("2025-06-24 21:00"), (1,) * 12)]


FIVES = [f"{minute:02}" for minute in range(0, 60, 5)]
LONG_NIGHT = ["00:55", *(f"01:{m}" for m in FIVES * 2), "02:00"]


@pytest.mark.parametrize(
    ("heading", "day", "times", "first"),
    [
        ("start", "11-02", LONG_NIGHT, "04:55"),
        ("end", "11-02", LONG_NIGHT, "04:50"),
        ("start", "11-02", LONG_NIGHT[:4], "04:55"),
        ("start", "11-02", LONG_NIGHT[-3:], "06:50"),
        ("start", "11-02", ["00:00", "01:00", "01:00", "02:00"], "04:00"),
        ("end", "11-02", ["01:00", "02:00", "02:00", "03:00"], "04:00"),
        ("end", "11-02", ["01:00", "01:00", "02:00", "03:00"], "04:00"),
        ("start", "11-02", ["01:55", "01:00X"], "05:55"),
        ("he", "11-02", [1, 2, 2, 3], "04:00"),
        ("he", "11-02", range(1, 26), "04:00"),
        ("end", "03-09", ["01:55", "02:00", "03:05"], "06:50"),
        ("end", "03-09", ["01:55", "03:00", "03:05"], "06:50"),
        ("he", "03-09", range(1, 24), "05:00"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_clock_changes_with_one_meaning(heading, day, times, first, order):
    lines = [f"u,2025-{day},{at},{n}" for n, at in enumerate(times)][::order]
    [event] = read("\n".join([f"resource,date,{heading},metered_mw", *lines]))
    assert (event.start, event.mw) == (utc(f"2025-{day} {first}"), tuple(range(len(times))))


@pytest.mark.parametrize("unreal", ["", "0"])
def test_a_form_for_every_day_on_the_short_day(unreal):
    [event] = read(f"Meter\nresource,date,{ACROSS}\nu,2025-03-09,1,{unreal},{ACROSS[4:]}")
    assert event.mw == (1, *range(3, 25))


@pytest.mark.parametrize(
    ("headings", "values"),
    [
        ("Startup Cost,No-Load Fee ($/hr)", "1000,100"),
        ("Start-Up Price ($/start),No Load", '"$1,000",$100'),
        ("SU Cost ($000),NL Cost", "1,100"),
    ],
)
def test_fees_under_other_headings(headings, values):
    [offer] = read(f"{OFFER},{headings}\n{OFFERED},{values}")
    assert (offer.start_up_fee, offer.no_load_fee) == (1000, 100)


def test_other_columns_load_and_decide_nothing():
    [offer] = read(f'{OFFER},start_up_fee,Heat Rate,Fuel Cost,notes\n{OFFERED}.5,"1,000",7,3,"17,18"')
    assert offer.start_up_fee == 1000


def test_offers_by_hour_are_joined():
    head = "Unit,Date,HE,Eco Min,Eco Max,Cold Start,Warm Start,Hot Start,Min Run (hrs),MW 1,Price 1,Unit Status"
    text = rows(f"Day-ahead offers\n{head}", lambda h: f"u,6/24/2025,{h},50,100,9,8,7,1.5,100,{60 + (h > 20)},MUST_RUN")
    first, second = read(text)
    assert (first.start, first.end, second.end) == (
        utc("2025-06-24 04:00"),
        utc("2025-06-25 00:00"),
        utc("2025-06-25 04:00"),
    )
    assert (first.start_up_fee.intermediate, first.min_run_minutes, first.self_scheduled) == (8, 90, True)
    assert (first.market, first.blocks[0].price, second.blocks[0].price) == ("day_ahead", 60, 61)


@pytest.mark.parametrize(
    "text",
    [
        f"{LIMITS},Block 1,,Block 2\n,,,,,MW,Price,MW,Price\nu,DA,6/24/2025,50,100,60,20,40,30",
        f"{LIMITS},Segment,MW,Price\nu,DA,6/24/2025,50,100,2,40,30\nu,DA,6/24/2025,50,100,1,60,20",
        f"Cumulative MW\n{LIMITS},MW1,Price1,MW2,Price2\nu,DA,6/24/2025,50,100,60,20,100,30",
    ],
)
def test_ways_to_give_blocks(text):
    [offer] = read(text)
    assert [(block.mw, block.price) for block in offer.blocks] == [(60, 20), (40, 30)]
    assert (offer.start, offer.end) == (utc("2025-06-24 04:00"), utc("2025-06-25 04:00"))


def test_a_dispatch_log_holds_until_the_next_instruction():
    [event] = read("resource,time,ddp\nu,2025-06-24 23:32 ET,50\nu,2025-06-24 23:43 ET,100\nu,2025-06-24 23:50 ET,0")
    # From 23:40: (3 minutes x 50 + 2 minutes x 100) / 5 = 70.
    assert (event.start, event.mw) == (utc("2025-06-25 03:30"), (50, 50, 70, 100, 0, 0))


def test_a_gap_among_five_minute_dispatch_stays_missing():
    text = rows("resource,start,dispatch_mw", lambda m: f"u,2025-06-24 17:{m:02},5", (0, 5, 10, 20, 25))
    assert [len(event.mw) for event in read(text)] == [3, 2]


@pytest.mark.parametrize(
    ("headings", "values", "start", "end"),
    [
        ("start,end", "2025-06-24 14:07,2025-06-24 22:43", "06-24 18:05", "06-25 02:45"),
        ("Date,Start Time,End Time", "6/24/2025,10:00 PM,2:00 AM", "06-25 02:00", "06-25 06:00"),
        ("Start Date,Start Time,End Date,End Time", "6/24/2025,22:00,6/25/2025,02:00", "06-25 02:00", "06-25 06:00"),
        ("Date,Time,End Time", "6/24/2025,17:00,19:00", "06-24 21:00", "06-24 23:00"),
        (
            "start,end,Issued At (UTC)",
            "2025-06-24 17:00,2025-06-24 19:00,2025-06-24 12:00",
            "06-24 21:00",
            "06-24 23:00",
        ),
        ("Date,First HE,Last HE", "6/24/2025,18,24", "06-24 21:00", "06-25 04:00"),
        ("Start (UTC),End (UTC)", "2025-06-24 21:00,2025-06-24 23:00", "06-24 21:00", "06-24 23:00"),
        ("start,end", "2025-11-02 01:30,2025-11-02 01:10", "11-02 05:30", "11-02 06:10"),
        ("start,end", "2025-03-09 00:00,2025-03-09 02:00", "03-09 05:00", "03-09 07:00"),
    ],
)
def test_commitments(headings, values, start, end):
    [event] = read(f"Unit,{headings},Reason,Start Type\nu,{values},LSCPR,Warm")
    assert (event.start, event.end) == (utc(f"2025-{start}"), utc(f"2025-{end}"))
    assert (event.reasons, event.temperature) == (("second_contingency",), "intermediate")


@pytest.mark.parametrize(("heading", "cell"), [("balancing_ratio", "85%"), ("Balancing Ratio (%)", "85")])
def test_percentages(heading, cell):
    [event] = read(f"condition,start,end,{heading}\nMin Total,2025-06-24 17:00,2025-06-24 18:00,{cell}")
    assert event.balancing_ratio == Decimal("0.85")


def test_owners_may_each_have_a_row():
    [event] = read("resource,start,owner,share\nu,2025-06-01,a,60%\nu,2025-06-01,b,40%")
    assert [(owner.participant, owner.share) for owner in event.owners] == [
        ("a", Decimal("0.6")),
        ("b", Decimal("0.4")),
    ]


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def sheet_of(*lines):
    book = openpyxl.Workbook()
    for line in lines:
        book.active.append(line)
    return book, book.active


def test_merged_cells_and_a_merged_title():
    book, sheet = sheet_of(
        ["Meter, MWh"],
        ["Resource", "Date", "HE1", "HE2", "HE3"],
        ["u", date(2025, 6, 24), 5],
        [None, date(2025, 6, 25), 1, 2, 3],
    )
    for cells in ("A1:E1", "A3:A4", "C3:E3"):
        sheet.merge_cells(cells)
    assert [(event.resource, event.mw) for event in read(saved(book))] == [("u", (5, 5, 5)), ("u", (1, 2, 3))]


def test_headings_merged_over_two_rows():
    upper = ["Resource", "Market", "Date", "Eco Min", "Eco Max", "Start-Up Fee", None, None, "Block 1", None]
    book, sheet = sheet_of(
        upper,
        [*[None] * 5, "Cold", "Intermediate", "Hot", "MW", "$/MWh"],
        ["u", "DA", 45832, 50, 100, 3, 2, 1, 100, 60],
    )
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:E2", "F1:H1", "I1:J1"):
        sheet.merge_cells(cells)
    [offer] = read(saved(book))
    assert (offer.start_up_fee.hot, offer.blocks[0].mw, offer.blocks[0].price) == (1, 100, 60)


def test_rows_that_say_what_they_are(caplog):
    text = "Resource,Date,HE,Tag,MW\n" + "\n".join(f"u,2025-06-24,18,{tag},5" for tag in ("Fuel", "Metered", "DDP", ""))
    assert [event.type_name() for event in read(text)] == ["meter_read", "dispatch_instructed"]
    assert "line 2: this row and those like it are left out" in caplog.text
    assert "line 5: this row" in caplog.text


def test_a_workbooks_times_and_percentages():
    book, sheet = sheet_of(["resource", "date", "he", "metered_mw"], *(["u", 45832, h / 24, h] for h in HOURS))
    for cell in sheet["C"]:
        cell.number_format = "h:mm AM/PM"
    assert read(saved(book)) == read(DAY)
    book, sheet = sheet_of(["condition", "date", "start", "end", "ratio"], ["zonal", 45832, time(17), time(18), 0.85])
    sheet["E2"].number_format, sheet["A2"] = "0%", "ten minute"
    assert read(saved(book))[0].balancing_ratio == Decimal("0.85")


def test_a_sheet_may_be_named_after_its_resource():
    assert (
        read(workbook({"Unit 1": [["Date", "HE", "Metered MWh"], [datetime.fromisoformat("2025-06-24"), 1, 5]]}))[
            0
        ].resource
        == "Unit 1"
    )


def test_a_formula_needs_its_saved_value_only_if_it_is_used():
    head, values = OFFER.split(","), OFFERED.split(",")
    assert read(saved(sheet_of([*head, "check"], [*values, "=1+1"])[0]))
    lines = [[*head, "start_up_fee"], [*values, "=500*2"]]
    for content in (saved(sheet_of(*lines)[0]), workbook({"a": lines})):
        with pytest.raises(BadInput, match="row 2, column 'start_up_fee': it is a formula with no saved value"):
            read(content)
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*lines[0], "no_load_fee"])
        sheet.write_row(1, 0, [*values, None, "=0*1"])
        sheet.write_formula(1, 8, "=500*2", None, 1000)
    assert [(offer.start_up_fee, offer.no_load_fee) for offer in read(content.getvalue())] == [(1000, 0)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{OFFER},Commitment Charge\n{OFFERED},1000", "'Commitment Charge' may be (start_up|no_load)_fee"),
        (f"{OFFER},no_laod_fee\n{OFFERED},100", "may be no_load_fee"),
        (f"{OFFER},blok_2_mw,blok_2_price\n{OFFERED},5,70", "may be block_1_mw"),
        (f"{OFFER},Min Run Time\n{OFFERED},4", "minutes or hours"),
        (f'{OFFER},start_up_fee,notes\n{OFFERED},"1,000","17,18"', "'1,000' can be read two ways"),
        ("condition,start,end,BR (%)\nten_minute,2025-06-24 17:00,2025-06-24 18:00,0.85", "write the % sign"),
        (DAY.replace("2025-06-24", "25-06-24"), "year first or day first"),
        (DAY.replace("2025-06-24", "6/7/2025").replace("mw", "mw,note") + ",13/6/2025", "month first or day first"),
        (DAY + "\nTotal,,,301", "line 26.*total is 301, but its values add up to 300"),
        (f"Meter\nresource,date,{ACROSS},Sum\nu,2025-06-24,{ACROSS},299", "line 3, column 'Sum': the total is 299"),
        (f"Meter\nresource,date,{ACROSS}\nu,2025-06-24,x{ACROSS}", "line 3, column '1': 'x1' is not a number"),
        ("Meter\nresource,date,HE1,HE2,HE2X\nu,2025-06-24,1,2,3", "no hour ending '2X'"),
        (DAY.replace("u,2025-06-24,9,", ",2025-06-24,9,"), "line 10, column 'resource': it is empty"),
        (SAME_DAY["times to 24:00"].replace("time", "interval_start"), "head them interval_end"),
        ("Eastern time, UTC\nresource,start,metered_mw\nu,2025-06-24 17:05,1", "more than one time zone"),
        ("Times in CET\nresource,start,metered_mw\nu,2025-06-24 17:05,1", "time zone that is not known"),
        ("In MWh\nresource,start,metered_mw\nu,2025-06-24 17:05,1", "title says MWh and its heading MW"),
        ("resource,start,metered\nu,2025-06-24 17:05,1", "MW or MWh"),
        (rows("resource,date,start,metered_mw", lambda at: f"u,2025-11-02,{at},1", sorted(LONG_NIGHT)), "comes twice"),
        (rows("resource,date,start,metered_mw", lambda h: f"u,2025-11-02,{h}:00,1", range(4)), "comes twice"),
        ("resource,date,he\nu,2025-06-24,1", "the nearest table is"),
        ("date,he,metered_mw\n2025-06-24,1,5", "nearest table is meter-reads, and the heading lacks 'resource'"),
        ("resource,start,end\nu,2025-06-24 17:00,2025-06-24 18:00", "the nearest table is"),
        ("resource,date,MWh\nu,2025-06-24,300", "the nearest table is"),
    ],
    ids=lambda value: value[:30] if "\n" not in value else "",
)
def test_what_allows_two_amounts_is_refused(text, message):
    with pytest.raises(BadInput, match=message):
        read(text)


def test_an_id_with_a_thousands_comma_keeps_its_zeros():
    assert read('location,date,he,da_lmp\n"4,000",2025-06-24,1,5')[0].location == "4000"


def test_text_with_decimal_commas_makes_a_point_in_a_workbook_ambiguous():
    lines = [["resource", "date", "he", "metered_mw"], ["u", "2025-06-24", 1, "1.095"], ["u", "2025-06-24", 2, "2,5"]]
    with pytest.raises(BadInput, match="two ways"):
        read(workbook({"a": lines}))


def test_places_across_the_page():
    events = read("Day-ahead LMPs ($/MWh)\nDate,HE,Hub,Maine\n6/24/2025,18,95,96")
    assert [(event.location, event.market, event.lmp) for event in events] == [
        ("4000", "day_ahead", (95,)),
        ("4001", "day_ahead", (96,)),
    ]


def test_intervals_numbered_within_their_hour():
    events = read("Asset,Date,HE,Interval,Metered MW\nu,6/24/2025,18,1,95\nu,6/24/2025,18,2,96")
    assert by_time(events) == {"06-24 21:00": 95, "06-24 21:05": 96}


def test_a_blank_row_between_records_begins_no_table():
    row = "unit-{},p,dard,4001,4001,8500,2025-06-15,120"
    head = "resource,participant,kind,location,load_zone,capacity_zone,start,min_run_minutes"
    assert len(read(f"{head}\n{row.format(1)}\n\n{row.format(2)}\n{row.format(3)}")) == 3


@pytest.mark.parametrize("remark", ["Final reads below", "Ran at 50 MW", "Values below are estimated"])
@pytest.mark.parametrize("after", [1, 12, 23])
@pytest.mark.parametrize("way", ["times to 24:00", "24:00 as the next day"])
def test_a_remark_among_the_rows_moves_no_time(way, after, remark):
    assert by_time(read(SAME_DAY[way].replace(f",{after}\n", f",{after}\n{remark}\n"))) == by_time(read(DAY))


def test_a_remark_does_not_end_a_log():
    log = "Unit,Issued,DDP\nu,6/24/2025 14:02,60\nu,6/24/2025 14:17,100\n{}u,6/24/2025 15:41,120\nu,6/24/2025 16:41,0"
    assert read(log.format("Telemetry lost\n")) == read(log.format(""))


@pytest.mark.parametrize(
    ("remark", "market"), [("Failed its day-ahead start", "real_time"), ("Day-ahead commitments", "day_ahead")]
)
def test_only_a_caption_gives_the_market_of_the_rows_below(remark, market):
    first, second = (f"u,{day},2025-06-{day} 14:00,2025-06-{day} 15:00" for day in (24, 25))
    events = read(f"resource,commitment,start,end\n{first}\n{remark}\n{second}")
    assert [event.market for event in events] == ["real_time", market]


@pytest.mark.parametrize(
    "text",
    [
        "Resource,Obligation,Price,Jun-25,Jul-25,Aug-25,Total\nu,a,2.5,95,,90,185",
        "Resource,Obligation,Price,2025-06,2025-07,2025-08\nu,a,2.5,95,-,90",
        "CSO in kW\nResource,Obligation,Price,6/1/2025,8/1/2025\nu,a,2.5,95000,90000",
        "Resource,Obligation,Year,Month,MW,Price\nu,a,2025,6,95,2.5\nu,a,2025,August,90,2.5",
    ],
)
def test_obligations_by_month(text):
    assert read(text) == read("resource,obligation,month,mw,price\nu,a,2025-06,95,2.5\nu,a,2025-08,90,2.5")


def test_obligations_without_prices_are_not_taken_for_energy_efficiency():
    with pytest.raises(BadInput, match="the nearest table is obligations"):
        read("Resource,Month,Obligation MW\nu,2025-06,95")
