import csv
import io
import re

from click.testing import CliRunner

from tallywatt.cli.main import main
from tests.support.walkthrough import DOCS


def run(tmp_path, page, *arguments):
    """Runs a command on the example events of a page of the manual."""
    events = tmp_path / "events.jsonl"
    events.write_text(re.search(r"```json\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)[1])
    result = CliRunner().invoke(main, [*arguments, str(events), "--format", "csv"])
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(io.StringIO(result.stdout))), result.stderr


def test_the_manuals_example(tmp_path):
    (row,), warnings = run(tmp_path, "demand-resources.md", "value", "--period", "2023-07")
    assert (row["demand_reduction_mw"], row["capacity_value_mw"], row["status"]) == ("10", "12.96", "final")
    assert not warnings


def test_months_up_to_now_with_what_they_lack(tmp_path):
    rows, warnings = run(tmp_path, "demand-resources.md", "value", "--now", "2023-07-20T00:00-04:00")
    assert [(row["period"], row["demand_reduction_mw"], row["status"]) for row in rows] == [
        ("2023-06", "", "incomplete"),
        ("2023-07", "10", "provisional"),
    ]
    assert "demand_resource_audited of D1" in rows[0]["missing"]
    assert "1 of 2 values are incomplete" in warnings


def test_a_filter_that_matches_nothing_says_so(tmp_path):
    rows, warnings = run(tmp_path, "demand-resources.md", "value", "--resource", "D2")
    assert not rows
    assert "nothing to value" in warnings


def test_the_examples_of_charges_and_inventoried_energy(tmp_path):
    rows, _ = run(tmp_path, "capacity-charges.md", "settle")
    assert [(row["amount"], row["status"]) for row in rows] == [("-300000.00", "final")]
    rows, _ = run(tmp_path, "inventoried-energy.md", "settle", "--period", "2025-01-21")
    assert [(row["line"], row["amount"]) for row in rows] == [("iep.base", "7900.00"), ("iep.spot", "7900.00")]


def test_a_server_gives_what_the_files_do(tmp_path, embedded):
    rows, _ = run(tmp_path, "demand-resources.md", "value")
    embedded.client.publish(tmp_path / "events.jsonl")
    assert len(rows) == 12
    assert list(csv.DictReader(io.StringIO(embedded.run("value", "--format", "csv").stdout))) == rows
    july = embedded.run("value", "--format", "csv", "--period", "2023-07", "--resource", "D1")
    assert list(csv.DictReader(io.StringIO(july.stdout))) == [rows[1]]
    refused = embedded.run("value", "--now", "2023-07-20T00:00-04:00")
    assert (refused.returncode, "need FILES" in refused.stderr) == (2, True)
