"""Every rule together, on the simulator's markets."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from functools import cache
from random import Random

import pytest

from tallywatt.feeds.simulator import DEFAULT_START, simulate
from tallywatt.settlement.batch import Batch

SCOPES = ("portfolio", "market")
CREDITS = {
    "ncpc.day_ahead",
    "ncpc.commitment",
    "ncpc.dispatch",
    "ncpc.lost_opportunity",
    "ncpc.cancelled_start",
    "ncpc.hourly_shortfall",
    "ncpc.rapid_response",
    "ncpc.day_ahead_import",
    "ncpc.day_ahead_export",
    "ncpc.real_time_import",
    "ncpc.real_time_export",
}


@cache
def statement(scope, resources=40, days=1, start=DEFAULT_START):
    return Batch(simulate(resources, days, 0, start, scope), scope).lines()


def test_a_day_pays_every_credit():
    assert {line.line for line in statement("portfolio") if line.amount > 0} >= CREDITS


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize(
    ("resources", "days", "start"),
    [
        (40, 1, DEFAULT_START),
        (1, 1, DEFAULT_START),
        (6, 2, date(2025, 5, 31)),  # Into a new Capacity Commitment Period.
        (6, 2, date(2025, 3, 8)),
        (6, 2, date(2021, 11, 6)),
    ],
)
def test_no_line_is_incomplete_at_the_end(scope, resources, days, start):
    lines = statement(scope, resources, days, start)
    assert lines
    assert [line for line in lines if line.quality.status == "incomplete"] == []


def test_charges_equal_credits_in_market_scope():
    paid, net = defaultdict(Decimal), defaultdict(Decimal)
    for line in statement("market"):
        family = line.line.partition(".")[0].removesuffix("_charge")
        paid[family] += max(line.amount, 0)
        net[family] += line.amount
    assert paid["ncpc"] > 0
    assert paid["capacity"] > 0
    assert net == {"ncpc": 0, "capacity": 0}


@pytest.mark.parametrize("seed", range(4))
def test_order_and_duplicates_do_not_change_the_statement(seed):
    rng, scope = Random(seed), SCOPES[seed % 2]
    events = list(simulate(15, seed=seed, scope=scope))
    muddled = events + rng.choices(events, k=len(events) // 2)
    rng.shuffle(muddled)
    assert Batch(muddled, scope).lines() == Batch(events, scope).lines()
