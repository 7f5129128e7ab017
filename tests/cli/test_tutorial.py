"""docs/tutorial.md, and the workbook of missing inputs that it uses."""

import re
import shlex
from decimal import Decimal

import openpyxl
import pytest
from click.testing import CliRunner

from tallywatt import client
from tallywatt.analysis.render import workbook
from tallywatt.cli.main import main
from tallywatt.engine.lines import Missing
from tallywatt.events.calendar import HOUR, day_named
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.feeds.files import read_events
from tallywatt.feeds.needs import needs_of, sheets_for
from tallywatt.feeds.origins import ORIGINS
from tests.support import tutorial
from tests.support.docs import code_blocks
from tests.support.market import one_hour_run, price, write_lines


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def test_the_tutorial_runs_from_an_empty_folder(tmp_path, monkeypatch):
    """III.F.2.2.2.5: cost 3,000 + 2 x 50 x 40, less revenue 2 x 50 x 30, is the 4,000 that the page shows."""
    monkeypatch.chdir(tmp_path)
    typing = {
        "template": lambda: tutorial.fill_in_commitments("commitments.xlsx"),
        "missing": lambda: tutorial.fill_in_needed("needed.xlsx"),
        "explain": lambda: tutorial.write_paid("paid.xlsx"),
    }
    steps = [block.split("\n", 1) for block in code_blocks("docs/tutorial.md", "console")]
    assert len(steps) == 5
    for command, shown in steps:
        words = shlex.split(command)[2:]
        result = run(*words)
        assert result.exit_code == (words[0] == "reconcile"), result.output
        assert re.fullmatch(".*".join(map(re.escape, re.split(r" *\.\.\.\n", shown))), result.stdout, re.DOTALL)
        typing.get(words[0], lambda: None)()
    assert {path.suffix for path in tmp_path.iterdir()} == {".xlsx"}


def test_a_workbook_that_is_filled_in_part_loads_and_is_not_written_over(tmp_path):
    """See `one_hour_run`: the credit is 1,600."""
    given = [one for one in one_hour_run() if one["type"] not in ("meter_read", "offer_submitted")]
    write_lines(tmp_path / "events.jsonl", [*given, price(40)])
    assert "get meter_read from the readings that your meter reader submits" in run("settle", tmp_path).stderr
    path = tmp_path / "needed.xlsx"
    run("missing", tmp_path, "-o", path)
    book = openpyxl.load_workbook(path)
    tutorial.type_into(book["meter-reads"], {"metered_mw": 60})
    book.save(path)
    assert run("missing", tmp_path, "-o", path).exit_code == 2
    lacking = run("missing", tmp_path).stdout
    assert ("offer_submitted of G1" in lacking, "meter_read" in lacking) == (True, False)
    credits = client.settle([tmp_path, one_hour_run()[1]])
    assert [(one.amount, one.status) for one in credits] == [(Decimal("1600.00"), "final")]


def filled(tmp_path, missing, **values):
    path = tmp_path / "needed.xlsx"
    path.write_bytes(workbook(sheets_for(needs_of([missing]))))
    book = openpyxl.load_workbook(path)
    tutorial.type_into(book.worksheets[1], values)
    book.save(path)
    return list(read_events(path))


@pytest.mark.parametrize("day", ["2025-11-02", "2025-03-09"])
@pytest.mark.parametrize(
    ("words", "kind", "subject", "column", "first_second"),
    [
        ("meter_read of G1", "meter_read", "G1", "metered_mw", 1500),
        ("day_ahead_cleared of G1", "day_ahead_cleared", "G1", "cleared_mw", 0),
        ("day-ahead price_posted at 4000", "price_posted", "4000", "lmp", 0),
        ("real-time price_posted at 4000", "price_posted", "4000", "lmp", 300),
        ("net_supply_read of G1", "net_supply_read", "G1", "mw", 0),
    ],
)
def test_the_rows_cover_what_is_lacking_when_the_clocks_change(
    tmp_path, day, words, kind, subject, column, first_second
):
    start, end = day_named(day).start + first_second, day_named(day).start + 4 * HOUR
    events = filled(tmp_path, Missing(words, kind, subject, ((start, end),)), **{column: 7})
    covered = [
        int(one.start.timestamp()) + at for one in events for at in range(0, one.step() * len(one.values()), 300)
    ]
    assert sorted(covered) == list(range(start, end, 300))
    assert {(one.type_name(), one.identity()[0]) for one in events} == {(kind, subject)}


def test_a_pool_figure_comes_with_its_region_and_day(tmp_path):
    day, figure = day_named("2025-06-24"), "day_ahead_second_contingency"
    words = f"pool_figure_published {figure} 4008 for 2025-06-24"
    [event] = filled(
        tmp_path, Missing(words, "pool_figure_published", figure, ((day.start, day.end),)), credits=5, quantity=9
    )
    assert (event.figure, event.region, event.period, event.credits) == (figure, "4008", "2025-06-24", 5)


def test_each_origin_is_of_a_type_of_event():
    named = [name for origin in ORIGINS for name in origin.types]
    assert len(named) == len(set(named))
    assert set(named) <= {kind.type_name() for kind in EVENT_TYPES}
