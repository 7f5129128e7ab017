"""Folders and zip archives, as they are downloaded. All the files are synthetic."""

import gzip
import io
import shutil
import zipfile
from decimal import Decimal

import pytest
from click.testing import CliRunner

from tallywatt import client
from tallywatt.cli.main import main
from tallywatt.cli.watching import Watcher
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.feeds import limits
from tallywatt.feeds.gathering import gathered
from tallywatt.feeds.mapping import TableReading
from tests.feeds.samples import by_time, read, report
from tests.support.walkthrough import EXAMPLES

REPORT = (EXAMPLES / "iso-report.csv").read_bytes()
PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256))


def meter(mw, resource="G1"):
    return f"resource,interval_start,minutes,metered_mw\n{resource},2025-06-24 17:00,5,{mw}\n".encode()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def load_report(version, mwh, subaccount=""):
    return (
        f"C,Load\nC,SD_RTLOAD_000000042_2025062400_202506{version}140000{subaccount}.CSV\nC,Example Power\n"
        f"C,Date: 06/24/2025 and Version: 06/{version}/2025 14:00:00 GMT\n"
        f"H,Trading interval,Asset Name,Asset ID,Asset Sub Type,Location ID,Load Reading,Ownership Share,"
        f"Share of Load Reading\nD,18,L,7,NORMAL,4004,{mwh},100,{mwh}\nT,1\n"
    ).encode()


def fill(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def gather(folder):
    with gathered([folder]) as gathering:
        events = list(gathering.events())
    return events, {one.file.removeprefix(f"{folder}/"): one.reason for one in gathering.passed_over}


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)))


def test_archives_are_opened_however_they_are_nested(tmp_path):
    inner = zipped({"../../b.csv.gz": gzip.compress(meter(2, "B"))})
    files = {
        "a/a.csv": meter(1, "A"),
        "outer.zip": zipped({"in.zip": inner}),
        "c": gzip.compress(zipped({"c": meter(3)})),
    }
    events, passed_over = gather(fill(tmp_path, files | {"nothing.zip": zipped({})}))
    assert ({event.resource: event.mw[0] for event in events}, passed_over) == ({"A": 1, "B": 2, "G1": 3}, {})


STRAYS = {
    "photo.png": (PICTURE, "a picture"),
    "bill.pdf": (b"%PDF-1.4", "a PDF"),
    "setup.exe": (b"MZ\x90\0\3\0\0\0" * 9, "neither text nor a workbook"),
    "notes.txt": (b'"Ask" about hour 18\nand the rest\n', "no table"),
    "letter.docx": (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "no xlsx workbook"),
    "page.html": (b"<html></html>", "web page"),
    "package.json": (b'{"type": "module"}', "neither events nor a reply"),
    "phones.csv": (b"who,phone\nfront desk,12\n", "tallywatt template"),
    "~$meter.xlsx": (b"\x05owner", "a program's own"),
    "meter.csv.crdownload": (meter(4), "has not finished"),
    "unknown.csv": (REPORT.replace(b"SD_RTNCPCPYMTHR", b"SD_UNHEARDOF"), "SD_UNHEARDOF report, which no command reads"),
    "amounts.csv": (b"line,period,amount\nncpc,2025-06,5\n", "`tallywatt reconcile` compares it"),
}


def test_what_is_not_read_is_listed_with_the_reason(tmp_path):
    strays = {name: content for name, (content, _) in STRAYS.items()}
    events, passed_over = gather(fill(tmp_path, strays | {"meter.csv": meter(49.5), "all.zip": zipped(strays)}))
    assert [event.mw[0] for event in events] == [Decimal("49.5")]
    for name, (_, reason) in STRAYS.items():
        assert reason in passed_over[name]
        assert reason in passed_over[f"all.zip/{name}"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("meter.csv", meter("4x"), "line 2"),
        ("meter.xlsx", b"\0" * 500, "damaged"),
        ("cut.zip", zipped({"meter.csv": meter(1)})[:-30], "cut short"),
        ("in.zip", zipped({"meter.csv": meter("4x")}), "in.zip/meter.csv, line 2"),
        ("load.csv", load_report(26, 5)[:-4], "cut short"),
        ("load.csv", load_report(26, 5)[:60], "cut short"),
        ("events.jsonl", b'{"type": "meter_re', "line 1"),
        ("bomb.zip", zipped({"a.csv": b"," * 20_000_000}), "300 times"),
        ("deep.zip", zipped({"a": zipped({"b": zipped({"c": zipped({"d": zipped({"e": b""})})})})}), "nested 4 deep"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_of_a_known_kind_stops_the_load(tmp_path, name, content, cause):
    with pytest.raises(BadInput, match=cause):
        gather(fill(tmp_path, {name: content, "sound.csv": meter(1, "other")}))


def test_a_reply_is_no_stray_whatever_its_first_word(tmp_path):
    with pytest.raises(BadInput, match="not valid JSON"):
        gather(fill(tmp_path, {"reply.json": b'{"isone_web_services": {"day_ahead_reserves": '}))


def test_too_many_files_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILES", 2)
    with pytest.raises(BadInput, match="more than 2 files"):
        gather(fill(tmp_path, {"three.zip": zipped(dict.fromkeys("abc", b""))}))


def test_the_newest_version_is_used_whatever_the_names(tmp_path):
    files = {"a.csv": load_report(27, -7), "z.zip": zipped({"b.csv": load_report(26, -5)})}
    events, passed_over = gather(fill(tmp_path, files | {"sub.csv": load_report(25, -1, "_east")}))
    assert {abs(event.mw[0]) for event in events if hasattr(event, "mw")} == {7, 1}
    assert passed_over == {"z.zip/b.csv": f"{tmp_path}/a.csv is a newer version"}


def test_one_folder_gives_the_inputs_and_the_reports(tmp_path):
    """The credit is 3,750: see `walkthrough.june`. The report has 3,500, and its older version 3,400."""
    older = REPORT.replace(b"06/27/2025", b"06/26/2025").replace(b"3500", b"3400").replace(b"1500", b"1400")
    shutil.copy(
        EXAMPLES / "june.jsonl", fill(tmp_path, {"iso.zip": zipped({"new": REPORT, "old": older}), "p": PICTURE})
    )
    for name in ("statement.csv", "statement.xlsx"):  # Our own results are no reports.
        assert run("settle", tmp_path, "-o", tmp_path / name).exit_code == 0
    for name in ("differences.csv", "differences.json", "dispute.xlsx"):
        assert run("reconcile", tmp_path, "-o", tmp_path / name).exit_code == 1
    found = run("reconcile", tmp_path)
    events, passed_over = gather(tmp_path)
    assert {"statement.csv", "statement.xlsx", "differences.csv", "dispute.xlsx"} <= set(passed_over)
    assert "dispute" not in str(events)
    assert "ours 3,750.00, reported 3,500.00" in found.stdout
    assert "1 of 3 amounts differ" in found.stdout
    assert Decimal("3750.00") in [position.amount for position in client.settle(tmp_path)]


def test_no_command_sends_a_report_to_another_that_does_not_read_it(tmp_path):
    path = fill(tmp_path, {"unknown.csv": STRAYS["unknown.csv"][0]}) / "unknown.csv"
    for words in (["ingest", "--check", path], ["reconcile", EXAMPLES / "june.jsonl", "--report", path]):
        refused = run(*words)
        assert (refused.exit_code, "which no command reads" in refused.stderr) == (2, True)


def test_the_rolling_report_has_the_hour_ending_under_local_time():
    headings = "Local Date,Local Time,Location ID,Energy Component,Congestion Component,Loss Component,LMP"
    rows = ["06/24/2025,17,4000,30,0,1,31", "06/24/2025,18,4000,40,0,1,41"]
    events = read(report("Preliminary Real-Time Hourly LMPs", "current.csv", "06/24/2025", headings, rows))
    assert [(event.minutes, event.quality) for event in events] == [(60, "preliminary")]
    assert by_time(events) == {"06-24 20:00": 31, "06-24 21:00": 41}


class Watched:
    def __init__(self, folder):
        self.loaded, self.down = [], False
        self.watcher = Watcher([folder], TableReading(), self.send, quiet_seconds=5)

    def send(self, events):
        checked = [event.mw[0] for event in events]
        if self.down:
            raise Unavailable("the server is down")
        self.loaded += checked

    def at(self, *seconds):
        for now in seconds:
            self.watcher.look(now)
        return self.loaded


def test_watching_waits_for_a_file_that_is_being_written(tmp_path):
    watched = Watched(fill(tmp_path, {"meter.csv": meter(49.5)[:-4]}))
    assert watched.at(0, 10, 20) == []  # It would read as 4 MW.
    fill(tmp_path, {"meter.csv": meter(49.5)})
    assert watched.at(21, 25) == []
    assert watched.at(26, 40) == [Decimal("49.5")]


def test_watching_outlasts_a_damaged_file_and_a_server_that_is_down(tmp_path, capsys):
    watched = Watched(fill(tmp_path, {"a.zip": zipped({"a.csv": meter(1)})[:-9], "b.csv": meter(2, "B")}))
    watched.down = True
    assert watched.at(0, 5) == []
    watched.down = False
    assert watched.at(6, 7) == [2]
    assert capsys.readouterr().err.count("cut short") == 1
    fill(tmp_path, {"a.zip": zipped({"a.csv": meter(1)})})
    assert watched.at(8, 13) == [2, 1]
