"""A company's own tables with a saved mapping, batteries, generated tables, and large tables. Values are invented."""

import csv
import gzip
import io
import tracemalloc

import msgspec
import pytest
from click.testing import CliRunner

from tallywatt.analysis.runs.what_if import setting
from tallywatt.cli.main import main
from tallywatt.events.base import Readings, Span
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput, Senseless
from tallywatt.feeds import limits, spool
from tallywatt.feeds.files import events_of
from tallywatt.feeds.mapping import Column, Mapping, TableReading
from tallywatt.feeds.mapping_file import read_mapping
from tallywatt.feeds.source import source_of
from tallywatt.tariff.intake import accept, admit
from tests.feeds.samples import by_time, read
from tests.feeds.test_saved_files import workbook
from tests.support.scenarios import scenarios

THEIRS = "Station,Trade Dt,Hr,Sent Out,Start Costs Memo\nRiver 1,6/7/2025,18,95000,3"
MAPPING = """setting,from,to,files
format,,1,
date_order,,month first,
heading,Station,resource,
heading,Trade Dt,date,
heading,Hr,hour_ending,
heading,Sent Out,metered_mw,
heading,Start Costs Memo,,
unit,Sent Out,kWh,
name,River 1,unit-1,
time_zone,,UTC,scada*
"""


def mapped(text, tables, name="file"):
    return list(events_of(source_of(name, io.BytesIO(text.encode()), tables=tables)))


def run(folder, command, *options, **files):
    for name, text in files.items():
        (folder / name).write_text(text)
    return CliRunner().invoke(main, [command, *(str(folder / name) for name in files), *map(str, options)])


@pytest.fixture
def mapping(tmp_path):
    (path := tmp_path / "mapping.csv").write_text(MAPPING)
    return path


def test_a_mapping_gives_headings_names_units_and_the_order_of_dates(mapping, caplog):
    [event] = mapped(THEIRS, tables := TableReading(read_mapping(mapping)))
    assert (event.resource, by_time([event])) == ("unit-1", {"06-07 21:00": 95})
    assert not caplog.text
    [understood] = tables.understood
    assert (understood.table, understood.time_zone, understood.times) == (
        "meter-reads",
        "Eastern",
        "each time ends its interval",
    )
    assert understood.columns[3:] == [Column("Sent Out", "mw", "kWh"), Column("Start Costs Memo")]
    assert understood.rows == [["River 1", "6/7/2025", "18", "95000", "3"]]
    assert by_time(mapped(THEIRS, tables, "in/SCADA-june.csv")) == {"06-07 17:00": 95}


def test_a_mapping_can_name_the_table_and_fill_a_column():
    told = Mapping(table="dispatch", values={"resource": "u"}, times="ending", decimal_mark=",")
    events = mapped("time;MW\n2025-06-24 17:05;1.234", TableReading(told))
    assert [(event.type_name(), event.resource, f"{event.start:%H:%M}", event.mw) for event in events] == [
        ("dispatch_instructed", "u", "17:00", (1234,))
    ]


def test_a_mapping_is_a_plain_value_with_its_format(mapping):
    saved = msgspec.json.encode(told := read_mapping(mapping))
    assert saved.startswith(b'{"format":1,')
    mapping.write_bytes(saved)
    assert read_mapping(mapping) == told


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format,,1", "format,,2", "format 2, and this release reads up to 1"),
        ("format,,1,\n", "", "says its format"),
        ("month first", "june first", "date_order"),
        ("unit,", "unti,", "line 9, column 'setting'"),
    ],
)
def test_a_bad_mapping_is_refused(mapping, old, new, message):
    mapping.write_text(MAPPING.replace(old, new))
    with pytest.raises(BadInput, match=message):
        read_mapping(mapping)


def test_the_mappings_template_loads(tmp_path):
    CliRunner().invoke(main, ["template", "mapping", "--example", "-o", str(path := tmp_path / "m.xlsx")])
    assert read_mapping(path).of("scada.csv").time_zone == "UTC"


def test_a_table_that_is_not_recognised_still_shows_its_headings():
    with pytest.raises(BadInput, match="known headings"):
        mapped(THEIRS, tables := TableReading())
    assert [column.heading for column in tables.understood[0].columns][:2] == ["Station", "Trade Dt"]


def test_the_commands_take_a_mapping_and_say_what_they_understood(mapping, tmp_path):
    assert run(tmp_path, "ingest", "--check", meter=THEIRS).exit_code == 2
    assert "Sent Out: mw, from kWh" in run(tmp_path, "ingest", "--check", "--mapping", mapping, meter=THEIRS).stderr
    assert run(tmp_path, "settle", "--mapping", mapping, meter=THEIRS).exit_code == 0


BATTERY = "resource,participant,kind,location,load_zone,capacity_zone,start\nb,p,Battery,4000,4004,8500,2025-06-01"
SIGNED = "resource,date,he,metered_mw\nb,2025-06-24,17,-8\nb,2025-06-24,18,10"


@pytest.mark.parametrize(
    "meter", [SIGNED, "resource,date,he,Charge MWh,Discharge MWh\nb,2025-06-24,17,8,0\nb,2025-06-24,18,0,10"]
)
def test_a_battery_is_a_generator_and_a_load(meter):
    sheets = {name: list(csv.reader(text.splitlines())) for name, text in (("Meter", meter), ("Resources", BATTERY))}
    output, load, generator, dard = read(workbook(sheets))
    assert [(each.resource, each.mw) for each in (output, load)] == [("b", (0, 10)), ("b DARD", (8, 0))]
    assert (generator.kind, dard.kind, dard.storage_generator) == (
        "continuous_storage_generator",
        "continuous_storage_dard",
        "b",
    )


def test_a_battery_is_known_whichever_file_comes_first(tmp_path):
    assert "4 events" in run(tmp_path, "ingest", "--check", meter=SIGNED, resources=BATTERY).stderr


def test_a_signed_meter_of_no_known_battery_is_warned_of(caplog):
    assert read(SIGNED)[0].mw == (-8, 10)
    assert "if it is a battery" in caplog.text


def test_a_setting_or_a_new_message_makes_no_48_of_a_slip():
    with pytest.raises(BadInput, match="plain number"):
        setting("capacity.performance_rate", "4_8")
    raw = b'{"type":"meter_read","resource":"u","start":"2025-06-24T17:00:00-04:00","mw":["4_8"]}'
    with pytest.raises(Senseless, match="is not a number"):
        accept(raw)
    assert admit(raw).mw == (48,)


def flattened(value, name=""):
    """The columns of an event's JSON, as the docs say to name them."""
    if isinstance(value, dict):
        return {
            key: cell
            for part, inner in value.items()
            for key, cell in flattened(inner, f"{name}_{part}".lstrip("_")).items()
        }
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return flattened({f"{name.removesuffix('s')}_{n}": item for n, item in enumerate(value, 1)})
    return {name: ";".join(map(str, value)) if isinstance(value, list) else value}


@pytest.mark.slow
def test_each_type_of_record_in_the_scenarios_loads_from_a_table():
    events = {}
    for scenario in scenarios().values():
        for event in scenario.events:
            if isinstance(event, Span) or not isinstance(event, Readings):
                events.setdefault((type(event), *msgspec.to_builtins(event)), event)
    assert len({type(event) for event in events.values()}) > 40
    for event in events.values():
        row, text = flattened(msgspec.json.Decoder(float_hook=str).decode(encode(event))), io.StringIO()
        csv.writer(text).writerows([row, row.values()])
        if row.get("blocks") != "":
            assert read(text.getvalue()) == [event]


@pytest.mark.slow
def test_a_long_table_is_not_held_in_memory(monkeypatch):
    monkeypatch.setattr(spool, "_MOST_HELD", 2_000)
    lines = (f"unit-{n},2025-06-24 {at // 12}:{at % 12 * 5:02},{n}.5" for at in range(288) for n in range(40))
    source = source_of("f", io.BytesIO("\n".join(["resource,start,metered_mw", *lines]).encode()))
    read("resource,start,metered_mw\nu,2025-06-24 17:05,1")  # What is built once, on first use, does not count.
    tracemalloc.start()
    try:
        totals = [sum(event.mw) for event in events_of(source)]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert totals == [288 * n + 144 for n in range(40)]
    assert peak < 3_000_000  # The 11,520 rows alone would take more.


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"," * 9_000_000, "line longer than"),
        ((b"," * 999 + b"\n") * 9_000, "300 times its size"),
        (b"," * 20_000, "16,384 columns"),
    ],
    ids=["one line", "many lines", "columns"],
)
def test_a_gzip_of_commas_is_refused(content, message):
    with pytest.raises(BadInput, match=message):
        read(gzip.compress(content))


def test_one_series_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "SERIES_ROWS", 1)
    with pytest.raises(BadInput, match=r"line 3: .*split it by year"):
        read(SIGNED)
