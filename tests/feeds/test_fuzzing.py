"""Whatever a file holds, a reader gives events or raises `BadInput`."""

import gzip
import io
import json
import re
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tallywatt.events.calendar import day_named
from tallywatt.events.codec import decode, encode
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.tables.layouts import LAYOUTS
from tests.feeds import samples
from tests.feeds.test_isone_reports import EIA
from tests.feeds.test_saved_files import EVENT, workbook

BEGIN = "2025-11-02T01:00:00.000-04:00"
RESERVES = {"BeginDate": BEGIN, "ReserveZoneId": 7000, "TmsrClearingPrice": 1}
NCPC = {"BeginDate": BEGIN, "NCPCType": "GPA", "NcpcCharge": 1, "GpaRtlo": 2}
FILES = {
    **{name: "\n".join([layout.template, *layout.examples]) for name, layout in LAYOUTS.items() if layout.examples},
    "times": "resource,date,he,start,end,metered_mwh\nu,2025-11-02,2X,01:00,01:05,1\nu,2025-11-02,2X,01:05,01:10,2",
    "offer report": samples.offers([samples.offer_row("01"), samples.offer_row("02")]),
    "hourly report": samples.hourly_prices([("02", 1), ("02X", 2)], samples.LONG_DAY),
    "five-minute report": samples.five_minute_prices([(1, "01:05", 1), (1, "01:00", 2)], samples.LONG_DAY),
    "rates": samples.report("", "", "", "Day,GPA NCPC Charge,GPA Real-Time Load Obligation", ["06/24/2025,1,2"]),
    "eia": EIA,
    "lines": f"{EVENT}\n{EVENT}",
    "list": json.dumps([json.loads(EVENT)], indent=1),
    "price reply": samples.reply("FiveMinLmp", [samples.lmp(BEGIN, 1)]),
    "score reply": samples.reply("PerformanceScore", samples.score(BEGIN, "02", "FINAL", 1)),
    "reserve reply": samples.reply("FiveMinReservePrice", RESERVES),
    "ncpc reply": samples.reply("NCPC", NCPC),
}
AWKWARD = st.sampled_from(
    [
        *("", "0", "-1", "1e999", "1e-999", "9" * 5000, "NaN", "null", "[]", "{}", "[" * 5000, "\\ud800", "²", "٣"),
        *(",", ";", '"', "\n", "\r", "\0", "24", "60", "0001", "9999", "79999.9", "02X", "1,234", "H", "T", "end"),
    ]
)
PIECES = AWKWARD | st.text(max_size=6)
FUZZ = settings(deadline=None, max_examples=settings.default.max_examples // 4)


def survives(content):
    events = []
    with suppress(BadInput):
        events = samples.read(content, "final.csv")
    assert [decode(encode(event)) for event in events] == events


def damaged(data, text):
    tokens = re.findall(r"\w+|\W", text)
    for _ in range(data.draw(st.integers(1, 3))):
        tokens[data.draw(st.integers(0, len(tokens) - 1))] = data.draw(PIECES | st.sampled_from(tokens))
    return "".join(tokens)


@pytest.mark.parametrize("name", FILES)
@FUZZ
@given(data=st.data())
def test_a_damaged_file(name, data):
    assert samples.read(FILES[name], "final.csv")
    survives(damaged(data, FILES[name]))


@FUZZ
@given(
    st.sampled_from([b"", b"{", b"[{", b"\x1f\x8b", b"PK\x03\x04", b"\xff\xfe", b"\xff\xfe{\0", b"sep="]), st.binary()
)
def test_any_bytes(start, rest):
    survives(start + rest)
    survives(gzip.compress(start + rest))


@FUZZ
@given(st.data())
def test_a_damaged_workbook(data):
    original, copy = workbook({"a": [row.split(",") for row in FILES["prices"].split("\n")]}), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(original)) as source, zipfile.ZipFile(copy, "w") as target:
        victim = data.draw(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/workbook.xml"]))
        for name in source.namelist():
            text = source.read(name).decode()
            target.writestr(name, damaged(data, text) if name == victim else text)
    survives(copy.getvalue())


@given(st.lists(PIECES | st.sampled_from(["2025", "06", "-", "/", ".", ":", " ", "T", "+", "pm", "Jun"])).map("".join))
def test_any_cell(text):
    parsers = [cells.parse_number, cells.parse_day, cells.parse_month, cells.parse_instant, cells.parse_flag]
    for parse in [*parsers, lambda text: cells.parse_hour_ending(day_named("2025-11-02"), text)]:
        with suppress(BadInput):
            assert parse(text) is not None


@given(st.decimals(-(10**9), 10**9, places=2))
def test_a_number_reads_back_in_any_spelling(number):
    english = f"{number:,f}"
    assert cells.parse_number(english, None) == number
    assert cells.parse_number(english.translate(str.maketrans(",.", ".,")), None) == number
