"""The stream gives what `settle` gives, on both logs."""

import itertools
import random
import shlex
import subprocess
from pathlib import Path

import pytest

from ops.stack import TALLYWATT, Stack
from tallywatt.client import settle
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES

REAL_DAY = Path(__file__).parents[3] / "shared" / "cases" / "real-day"


def test_a_simulated_day_equals_settle_at_every_stop(stack):
    events = list(simulate(40, 1, seed=3))
    cuts = [0, *sorted(random.Random(1).sample(range(len(events)), 4)), len(events)]
    for start, end in itertools.pairwise(cuts):
        stack.client.publish(events[start:end])
        assert stack.client.positions(by="hour") == settle(events[:end], by="hour")
    assert any(position.amount for position in stack.client.positions())


def test_the_whole_bill_of_a_market_equals_settle(tmp_path, broker):
    events = list(simulate(12, scope="market", families=RULES.switches))
    with Stack(tmp_path / "stack", broker.address, options=("--no-clock", "--scope", "market")) as stack:
        for start, end in itertools.pairwise([0, len(events) * 3 // 4, len(events)]):
            stack.client.publish(events[start:end])
            assert stack.client.positions(by="hour") == settle(events[:end], scope="market", by="hour")
        paid = {position.line.partition(".")[0] for position in stack.client.positions() if position.amount}
    assert paid >= {"energy", "energy_charge", "reserve", "ancillary", "regulation"}


@pytest.mark.skipif(not REAL_DAY.exists(), reason="ISO-NE's real files are not part of the project")
def test_a_real_day_equals_settle(stack):
    files = [REAL_DAY / name for name in shlex.split((REAL_DAY / "args").read_text())]
    assert stack.run("ingest", *files).returncode == 0
    live = stack.run("statement", "--format", "csv")
    batch = subprocess.run([TALLYWATT, "settle", *files, "--format", "csv"], capture_output=True, text=True)
    assert (live.returncode, batch.returncode) == (0, 0)
    assert live.stdout == batch.stdout
    assert live.stdout.count("\n") > 500
