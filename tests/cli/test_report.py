import csv
import io
import json

import pytest
from click.testing import CliRunner

from tallywatt.cli.main import main
from tallywatt.events.codec import encode
from tests.support.scenarios import event, scenarios

MARKET = scenarios()["ncpc_charges/reports::four_runs_of_two_resources"].events


def written(path, events):
    path.write_bytes(b"\n".join(map(encode, events)))
    return path


@pytest.fixture
def market(tmp_path):
    return written(tmp_path / "market.jsonl", MARKET)


def tallywatt(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def rows(*arguments):
    result = tallywatt(*arguments, "--format", "csv")
    assert result.exit_code == 0, result.output
    return [tuple(row) for row in csv.reader(io.StringIO(result.stdout))][1:]


def test_zonal_report(market):
    assert rows("report", "zonal", market, "--period", "2023-07") == [
        ("2023-07-05", "4001", "real_time_economic", "1000.00", "final"),
        ("2023-07-05", "4008", "real_time_second_contingency", "500.00", "final"),
        ("2023-07-05", "4008", "real_time_voltage", "500.00", "final"),
        ("2023-07-06", "4008", "real_time_economic", "1000.00", "final"),
    ]


def test_resource_report_is_provisional_while_its_month_is_open(market):
    assert rows("report", "resources", market, "--now", "2023-08-15T00:00-04:00") == [
        ("2023-07", "G1", "Harbor 1", "2000.00", "final"),
        ("2023-07", "G2", "G2", "1000.00", "final"),
        ("2023-08", "G2", "G2", "1000.00", "provisional"),
    ]


def test_a_day_selects_its_whole_month_of_the_resource_report(market):
    assert rows("report", "resources", market, "--period", "2023-07-06")[0][:4] == (
        "2023-07",
        "G1",
        "Harbor 1",
        "2000.00",
    )


def test_commitment_report_leaves_out_economic_commitments(market):
    result = tallywatt("report", "commitments", market, "--period", "2023-07", "--format", "json")
    assert json.loads(result.stdout) == [
        {
            "start": "2023-07-05T14:00:00-04:00",
            "resource": "G1",
            "name": "Harbor 1",
            "commitment": "2023-07-05",
            "maximum_mw": "180",
            "load_zone": "4008",
            "reason": "second_contingency voltage",
            "cancelled_at": None,
            "status": "final",
        }
    ]


def test_a_commitment_over_midnight_is_listed_once_and_says_what_it_lacks(tmp_path):
    bare = event("commitment_issued", resource="G9", commitment="C", start="22:00", end="+1 04:00", reasons=["voltage"])
    result = tallywatt("report", "commitments", written(tmp_path / "bare.jsonl", [bare]), "--format", "json")
    assert [(row["maximum_mw"], row["status"]) for row in json.loads(result.stdout)] == [(None, "incomplete")]
    assert "1 of 1 rows are incomplete" in result.stderr


def test_a_markets_figures_settle_a_portfolio(market, tmp_path):
    figures = tmp_path / "figures.jsonl"
    tallywatt("report", "pool-figures", market, "--scope", "market", "--format", "events", "-o", figures)
    own = written(tmp_path / "own.jsonl", [each for each in MARKET if getattr(each, "participant", "") == "L1"])
    # L1 has 30 of the region's 40 MW, so it pays 375 of the 500.
    (line,) = rows("settle", own, figures, "--period", "2023-07-05")
    assert line[:6] == ("L1", "", "ncpc_charge.real_time_second_contingency", "2023-07-05", "-375.00", "final")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["pool-figures"], "--scope market"), (["zonal", "--format", "events"], "only pool-figures")],
)
def test_refusals(market, arguments, cause):
    result = tallywatt("report", *arguments, market)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_server_gives_the_same_reports(embedded, market):
    embedded.client.publish(market)
    for name in ("zonal", "resources", "commitments", "charges"):
        live = embedded.run("report", name, "--format", "csv")
        assert (live.returncode, live.stdout) == (0, tallywatt("report", name, market, "--format", "csv").stdout)
