import csv
import io

from click.testing import CliRunner

from tallywatt.cli.main import main
from tallywatt.tariff.market.parameters import parameters


def listed(*names):
    result = CliRunner().invoke(main, ["parameters", *names, "--format", "csv"])
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_every_value_is_listed_with_its_source():
    rows = listed()
    assert len(rows) == sum(len(parameter.values) or 1 for parameter in parameters().values())
    assert all(row["description"] and bool(row["value"]) == bool(row["citation"] and row["basis"]) for row in rows)


def test_a_value_holds_until_the_next():
    assert [(row["first_day"], row["last_day"], row["value"]) for row in listed("capacity.performance_rate")] == [
        ("2018-06-01", "2021-05-31", "2000"),
        ("2021-06-01", "2024-05-31", "3500"),
        ("2024-06-01", "2025-05-31", "5455"),
        ("2025-06-01", "", "9337"),
    ]


def test_a_family_takes_its_members():
    names = {row["name"].removeprefix("capacity.penalty_factor.") for row in listed("capacity.penalty_factor")}
    assert names == {"minimum_total", "ten_minute", "zonal"}


def test_an_unknown_name_is_bad_input():
    result = CliRunner().invoke(main, ["parameters", "capacity.performance"])
    assert result.exit_code == 2
    assert "there is no parameter 'capacity.performance'" in result.stderr
