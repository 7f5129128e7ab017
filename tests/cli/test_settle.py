import csv
import io
import json
import subprocess
import sys
from decimal import Decimal

import openpyxl
import pytest
from click.testing import CliRunner

from ops.stack import TALLYWATT
from tallywatt.analysis.render import render
from tallywatt.cli.main import main
from tests.support.docs import ROOT
from tests.support.market import one_hour_run, price, write_lines

SHARED = ROOT.parent / "shared"


@pytest.fixture
def settle(tmp_path):
    events = [*one_hour_run("G1", "P1"), *one_hour_run("=1+1", "P2"), price(40)]
    events.append(price(30, revision=1, recorded_at="+9 00:00"))  # The credit is then 4,000 - 60 x 30 = 2,200.
    path = write_lines(tmp_path / "events.jsonl", events)
    return lambda *words, **how: CliRunner().invoke(main, ["settle", str(path), *words], **how)


def rows(result):
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_csv_has_the_columns_and_keeps_text_as_text(settle):
    result = settle("--format", "csv")
    assert result.stdout.startswith("participant,resource,line,period,amount,status,")
    assert [(row["resource"], row["amount"]) for row in rows(result)] == [("G1", "2200.00"), ("'=1+1", "2200.00")]


def test_json_amounts_are_strings(settle):
    assert [row["amount"] for row in json.loads(settle("--format", "json").stdout)] == ["2200.00", "2200.00"]


def test_a_workbook_has_numbers_and_no_formula(settle):
    sheet = openpyxl.load_workbook(io.BytesIO(settle("--format", "xlsx").stdout_bytes)).active
    assert (sheet["E2"].value, sheet["B3"].value, sheet["B3"].data_type) == (2200, "=1+1", "s")


def test_a_workbooks_amounts_fit_their_column():
    content = render("xlsx", ["n"], [{"n": Decimal("-1234567.00")}])
    assert openpyxl.load_workbook(io.BytesIO(content)).active.column_dimensions["A"].width > len("-1,234,567.00")


@pytest.mark.parametrize(
    ("name", "words", "begins"),
    [("s.xlsx", [], b"PK"), ("s.CSV", [], b"participant,"), ("s.txt", [], b"participant "), ("s.csv", ["json"], b"[")],
)
def test_the_output_files_ending_sets_the_format_unless_one_is_named(settle, tmp_path, name, words, begins):
    assert settle(*(f"--format={word}" for word in words), "-o", str(tmp_path / name)).exit_code == 0
    assert (tmp_path / name).read_bytes().startswith(begins)


def test_a_filter_that_matches_nothing_is_warned_of(settle):
    result = settle("--line", "ncpc.comitment", "--format", "csv")
    assert (result.exit_code, rows(result)) == (0, [])
    assert "no line is listed" in result.stderr


@pytest.mark.parametrize(
    ("filters", "count"),
    [
        ("--participant P1", 1),
        ("--resource G1 --resource =1+1", 2),
        ("--line ncpc", 2),
        ("--line ncp", 0),
        ("--period 2023-07", 2),
        ("--period 2023-07-06", 0),
        ("--status incomplete", 0),
    ],
)
def test_filters(settle, filters, count):
    assert len(rows(settle(*filters.split(), env={"TALLYWATT_FORMAT": "csv"}))) == count


def test_by_hour_labels_the_hour_by_its_end(settle):
    (row,) = rows(settle("--format", "csv", "--by", "hour", "--resource", "G1"))
    assert (row["hour_ending"], row["hour_start"], row["amount"]) == ("15", "2023-07-05T14:00:00-04:00", "2200.00")


def test_as_of_leaves_out_a_later_correction(settle):
    assert rows(settle("--format", "csv", "--as-of", "2023-07-06T00:00-04:00"))[0]["amount"] == "1600.00"


def test_now_gives_what_would_be_owed_if_the_period_ended(settle):
    """Half an hour: the whole start-up of 1,000, and 30 MWh x ($50 - $30)."""
    (row,) = rows(
        settle("--format", "csv", "--now", "2023-07-05T14:30-04:00", "--line", "ncpc.commitment", "--resource", "G1")
    )
    assert (row["amount"], row["status"]) == ("1600.00", "provisional")


@pytest.mark.parametrize("words", ["--now 2023-07-05T14:30", "--period July", "no-such-file.jsonl"])
def test_bad_input_exits_2(settle, words):
    result = settle(*words.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert words.split()[-1] in result.stderr


@pytest.mark.skipif(not SHARED.exists(), reason="the worked cases are not part of the project")
def test_the_worked_cases():
    checked = subprocess.run(
        [sys.executable, SHARED / "check-cases"], env={"TALLYWATT": TALLYWATT}, capture_output=True, text=True
    )
    assert checked.returncode == 0, checked.stdout
