"""The same content, saved in other ways, gives the same events or a message that names the cause."""

import gzip
import io
import json
import os
import threading
import zipfile
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter

from tallywatt.events import limits as event_limits
from tallywatt.events.codec import decode
from tallywatt.events.errors import BadInput, invalid
from tallywatt.feeds import limits
from tallywatt.feeds.files import read_events
from tallywatt.feeds.grid import grids_of
from tallywatt.feeds.source import open_source
from tests.feeds import samples
from tests.feeds.samples import by_time, read

TABLE = "resource,interval_start,metered_mw\nCafé 1,2025-06-24 17:00,1234.5\nCafé 1,2025-06-24 17:05,-0.25\n"
EVENT = '{"type":"meter_read","resource":"Café 1","start":"2025-06-24T17:00:00-04:00","mw":[1234.5,-0.25]}'
REPORT = samples.hourly_prices([("01", "12.5"), ("02", "-3")])
REPLY = samples.reply("FiveMinLmp", samples.lmp("2025-06-24T17:00:00.000-04:00", 12.5))

SAVED = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n  \n") + "\n\n").encode(),
    "Ctrl-Z": lambda text: text.encode() + b"\n\x1a",
}
RETYPED = {
    "semicolons and decimal commas": TABLE.replace(",", ";").replace("1234.5", "1.234,5").replace("0.25", "0,25"),
    "tabs": TABLE.replace(",", "\t"),
    "sep line": "sep=|\n" + TABLE.replace(",", "|"),
    "title": "Meter reads, June\n,,\n" + TABLE,
    "padding": TABLE.replace(",", " , ").replace("\n", ",,\n"),
    "padded quotes": TABLE.replace("1234.5", ' "1,234.50" '),
    "headings as words": TABLE.replace("resource,interval_start,metered_mw", "Asset ID,Interval Start,METERED (MW)"),
    "American dates": TABLE.replace("2025-06-24 17", "6/24/2025 5").replace(":00,", ":00 PM,").replace(":05", ":05 PM"),
    "accountants' negatives": TABLE.replace("-0.25", "(0.25)"),
    "decomposed accents": TABLE.replace("é", "e\u0301"),
    "two files joined": TABLE + "\ufeff" + TABLE,
}


def workbook(sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "m/d/yy h:mm"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


def test_a_table_gives_the_event_that_a_producer_would_send():
    assert read(TABLE) == read(EVENT)
    assert by_time(read(TABLE)) == {"06-24 21:00": Decimal("1234.5"), "06-24 21:05": Decimal("-0.25")}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("text", [TABLE, f"{EVENT}\n{EVENT}", REPORT, REPLY], ids=["table", "lines", "report", "reply"])
def test_every_kind_of_file_survives_being_saved_again(text, way):
    assert read(SAVED[way](text), "final") == read(text, "final") != []


@pytest.mark.parametrize("way", RETYPED)
def test_a_table_survives_being_retyped(way):
    assert read(RETYPED[way]) == read(EVENT)


def test_a_code_page_is_read_as_windows_1252_with_a_warning(caplog):
    assert read(TABLE.encode("cp1252")) == read(EVENT)
    assert "Windows-1252" in caplog.text
    assert "Café 1" in caplog.text


def test_a_workbook_gives_the_events_of_all_its_tables(caplog):
    start = datetime.fromisoformat("2025-06-24 17:00")
    reads = [["resource", "interval_start", "minutes", "mw"], [7, start, 5, 0.1 + 0.2]]
    prices = [[], ["", "location", "date", "hour_ending", "da_lmp"], ["", 4000, start.date(), 18, 1.234]]
    meter, price = read(workbook({"Notes": [["Kept by the desk"]], "Meter": reads, "Hub": prices, "Empty": []}))
    assert (meter.resource, by_time([meter])) == ("7", {"06-24 21:00": Decimal("0.3")})
    assert (price.location, by_time([price])) == ("4000", {"06-24 21:00": Decimal("1.234")})
    assert "sheet 'Notes' is left out" in caplog.text


def test_a_grid_numbers_rows_as_an_editor_does(tmp_path):
    (path := tmp_path / "a.csv").write_text('sep=;\n\na; b ;;\n"two\nlines";c\n;;\nd\n')
    with open_source(path) as source:
        [grid] = grids_of(source)
    assert list(grid) == [(3, ["a", "b"]), (4, ["two\nlines", "c"]), (7, ["d"])]


@pytest.mark.parametrize(
    ("separator", "other", "cell", "expected"),
    [
        (",", "2.5", '"1,234"', 1234),
        (",", '"2,5"', '"1,234"', Decimal("1.234")),
        (",", "2", "1.234", Decimal("1.234")),
        (";", "2,5", "1.234", 1234),
        (";", "2.5", "1.234", Decimal("1.234")),
        (",", "2", '"1,234"', None),
        (";", "2", "1.234", None),
        (",", '"2,5"', "1.234", None),
    ],
)
def test_the_other_numbers_of_a_file_show_its_decimal_mark(separator, other, cell, expected):
    rows = [["resource", "date", "he", "cleared_mw"], ["a", "2025-06-24", "1", other], ["a", "2025-06-24", "2", cell]]
    text = "\n".join(map(separator.join, rows))
    if expected is None:
        with pytest.raises(BadInput, match=r"line 3, column 'cleared_mw'.*two ways"):
            read(text)
    else:
        assert read(text)[0].mw[1] == expected


NUMBER_HOLDERS = {
    "series": lambda text: TABLE.replace("1234.5", text),
    "records": lambda text: f"resource,obligation,month,mw,price\nu,o,2025-06,{text},2",
    "whole number": lambda text: f"resource,obligation,month,mw,price,revision\nu,o,2025-06,1,2,{text}",
    "workbook": lambda text: workbook({"a": [["location", "date", "he", "da_lmp"], [4000, "2025-06-24", 1, text]]}),
    "hourly report": lambda text: samples.hourly_prices([("01", text)]),
    "five-minute report": lambda text: samples.five_minute_prices([(4000, "17:35", text)]),
    "offer report": lambda text: samples.offers([samples.offer_row("01", daily=text)]),
    "rates": lambda text: samples.report(
        "", "", "", "Day,GPA NCPC Charge,GPA Real-Time Load Obligation", [f"06/24/2025,{text},2"]
    ),
    "EIA": lambda text: f"Hourly Day-Ahead\nUTC Timestamp (Interval Ending),Internal Hub LMP\n2025-06-24 06:00,{text}",
    "auctions": lambda text: f"ccp_start,capacity_zone_id,clearing_price_per_kw_month\n2025-06-01,8500,{text}",
    "reply": lambda text: samples.reply("FiveMinLmp", samples.lmp("2025-06-24T17:00:00.000-04:00", text)),
}


@pytest.mark.parametrize("text", ["4_8", "4$8", "\u0664\u0668", "\uff14\uff18"], ids=ascii)
@pytest.mark.parametrize("kind", NUMBER_HOLDERS)
def test_no_reader_makes_48_of_a_slip(kind, text):
    assert read(NUMBER_HOLDERS[kind]("48"), "final")
    with pytest.raises(BadInput, match="is not a number"):
        read(NUMBER_HOLDERS[kind](text), "final")


@pytest.mark.parametrize("form", ["{}", "[{}]"])
@pytest.mark.parametrize("text", ["4_8", "48_", "_48", "4.8_0e1"])
def test_json_makes_no_48_of_a_slip_unless_a_log_holds_it(form, text):
    slip = EVENT.replace("1234.5", f'"{text}"')
    with pytest.raises(BadInput, match=r"field `mw\[0\]`: .* is not a number"):
        read(form.format(slip))
    assert decode(slip.encode()).mw[0] == 48
    assert read(form.format(EVENT.replace("Café 1", text)))[0].resource == text


@pytest.mark.parametrize("indent", [None, 2])
def test_events_may_be_a_list_or_indented(indent):
    fields = json.loads(EVENT)
    assert read(json.dumps([fields, fields], indent=indent)) == read(EVENT) * 2
    assert read("\n".join([json.dumps(fields, indent=indent)] * 2)) == read(EVENT) * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{EVENT}\n" * 9000 + "\n" + EVENT.replace("17:00", "17:01"), r"file, line 9002: field `start`"),
        (f"{EVENT}\n{EVENT}{EVENT}", "line 2: not JSON"),
        (f"{EVENT}\n{EVENT[:40]}", "line 2: not JSON"),
        (f"{EVENT}\n{EVENT[:-1]}{' ' * event_limits.EVENT_BYTES}}}", "line 2: .*900,000"),
        (f"\n{EVENT}".encode("cp1252"), "line 2: the text is not UTF-8"),
        (f"[{EVENT},{{}}]", "event 2: .*type"),
        (gzip.compress(EVENT.encode())[:-9], "cut short"),
        (TABLE.replace("1234.5", "1,234.5"), "line 2: it has 4 cells under 3 headings"),
        (TABLE.replace("1234.5", '"1234.5'), "line 2: this is not valid CSV"),
        ("<html>Please sign in</html>", "web page"),
        ("a,b,c\n1,2,3", "tallywatt template"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        (workbook({"a": [[1]]})[:-200], "damaged"),
        (bytes(range(256)), "not text"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_bad_file_names_the_place_and_the_cause(content, message):
    with pytest.raises(BadInput, match=message):
        read(content)


@pytest.mark.parametrize(
    ("text", "place"), [(f"\n{EVENT}", "line 2"), (TABLE, "line 2 to 3"), (f"[{EVENT}]", "event 1")]
)
def test_a_check_is_reported_with_its_place(tmp_path, text, place):
    def refuse(event):
        raise invalid("mw", "refused")

    (path := tmp_path / "f").write_text(text, "utf-8")
    with pytest.raises(BadInput, match=f"f, {place}: field `mw`: refused"):
        list(read_events(path, refuse))


@pytest.mark.parametrize("content", ["", "No data exists for this period.", TABLE.partition("\n")[0]])
def test_a_file_without_events_is_warned_of(content, caplog):
    assert read(content) == []
    assert "holds no events" in caplog.text


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_once_with_progress(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    content, pieces = gzip.compress(f"{EVENT}\n".encode() * 5000), []
    threading.Thread(target=pipe.write_bytes, args=[content], daemon=True).start()
    assert sum(1 for _ in read_events(pipe, progress=pieces.append)) == 5000
    assert sum(pieces) == len(content)


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TABLE.encode())))
    assert list(read_events(Path("-"))) == read(EVENT)


def test_json_lines_is_streamed(tmp_path):
    (path := tmp_path / "f").write_text(f"{EVENT}\n" * 50_000, "utf-8")
    pieces = []
    next(read_events(path, progress=pieces.append))
    assert sum(pieces) < path.stat().st_size / 10


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(BadInput, match="cannot read"):
        list(read_events(tmp_path / "absent"))


def test_unpacking_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 100_000)
    monkeypatch.setattr(limits, "TABLE_BYTES", 100_000)
    with pytest.raises(BadInput, match="more than 100,000 bytes"):
        read(TABLE * 2000)
    with pytest.raises(BadInput, match="300 times its size"):
        read(gzip.compress(b"\n" * 5_000_000))
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as members:
        members.writestr("[Content_Types].xml", " " * 200_000)
    with pytest.raises(BadInput, match="more than 100,000 bytes"):
        read(archive.getvalue())
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 200_000)
    with pytest.raises(BadInput, match="limit of 200,000"):
        read(gzip.compress(f"{EVENT}\n".encode() * 5000, compresslevel=0))
