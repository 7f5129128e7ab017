"""The benchmark's own checks, on a tiny market. No test here asserts on a time."""

import sys
from contextlib import ExitStack

import pytest

from ops.bench import batch_rows, meters
from ops.bench.bench import Bench, WrongAmounts
from ops.bench.inputs import bursts
from ops.bench.rig import Rig
from ops.bench.table import HEADING, Result

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmark reads /proc")


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bench")
    with ExitStack() as cleanup:
        yield Bench(folder, cleanup, resources=2, cache=folder)


def test_a_row_fills_the_table_and_names_its_fleet(bench):
    alone, default = batch_rows.settle(bench, repeats=1)
    assert "one process" in alone.measure and "default processes" in default.measure
    assert alone.row().count("|") == HEADING.splitlines()[0].count("|")
    assert alone.row().split(" | ")[1] == "2"


def test_only_the_reference_fleet_can_simply_meet_a_target():
    verdicts = [Result("", "", "", "", *case).row().split("|")[-2] for case in ((True, 400), (True, 40), (False, 40))]
    assert verdicts == [" met ", " met at this size ", " **missed** "]


def test_a_wrong_amount_or_a_lost_line_fails(bench):
    day = bench.market(2)
    statement = bench.statement(day)
    bench.check(statement, day)
    for wrong in (statement.replace(b",-", b",", 1), statement.rstrip().rpartition(b"\n")[0]):
        with pytest.raises(WrongAmounts):
            bench.check(wrong, day)


def test_the_rig_waits_for_all_that_it_sent(bench, broker, tmp_path):
    day = bench.market(2)
    *most, tail = bursts(day)
    assert b'"at":"2025-06-24T23:55:00' in most[287][-1]
    with Rig(tmp_path, broker.address, workers=1) as rig:
        rig.send_keyed(most)
        rig.reached()
        with pytest.raises(WrongAmounts):
            bench.check(rig.statement(), day)
        rig.send([tail])
        rig.reached()
        bench.check(rig.statement(), day)


def test_memory_counts_a_process_s_children():
    child = "import time; held = b'x' * 80_000_000; time.sleep(1)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    assert meters.run(sys.executable, "-c", parent, memory=True).peak_bytes > 80_000_000


def test_percentiles_are_by_nearest_rank():
    assert meters.percentile(range(1, 101), 99) == 99
    assert meters.percentile(range(1, 25), 99) == 24
