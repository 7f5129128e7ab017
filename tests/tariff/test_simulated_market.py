"""Every rule together, on the simulator's markets."""

from collections import Counter
from datetime import date, timedelta
from functools import cache
from itertools import islice
from random import Random

import pytest

from tallywatt.engine.batch import Batch
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.feeds.simulator import DEFAULT_START, simulate
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event

SCOPES = ("portfolio", "market")
CREDITS = {
    "ncpc.day_ahead",
    "ncpc.commitment",
    "ncpc.dispatch",
    "ncpc.lost_opportunity",
    "ncpc.cancelled_start",
    "ncpc.hourly_shortfall",
    "ncpc.rapid_response",
    "ncpc.posturing",
    "ncpc.condensing",
    "ncpc.day_ahead_import",
    "ncpc.day_ahead_export",
    "ncpc.real_time_import",
    "ncpc.real_time_export",
}


@cache
def statement(scope, resources=40, days=1, start=DEFAULT_START):
    return Batch(RULES, simulate(resources, days, 0, start, scope), scope).lines()


def test_a_day_pays_every_credit():
    assert {line.line for line in statement("portfolio") if line.amount > 0} >= CREDITS


def test_credits_reach_every_kind_of_resource_every_reason_and_joint_owners():
    credits = [line for line in statement("portfolio") if line.line in CREDITS and line.amount]
    kinds = {e.resource: e.kind for e in islice(simulate(40), 100) if isinstance(e, ResourceRegistered)}
    assert len(kinds) == 40
    assert {kinds[line.resource] for line in credits if line.resource in kinds} == set(kinds.values())
    reasons = {part.reason for line in credits for part in line.parts}
    assert reasons >= {"first_contingency", "second_contingency", "voltage", "distribution", "audit"}
    assert any(line.participant == "millbrook-municipal" for line in credits)


def test_a_fleets_ncpc_is_of_a_believable_size():
    """New England pays about $100,000 a day. A tenth of its fleet has as many incidents, on a scarce day."""
    assert 10_000 < sum(line.amount for line in statement("portfolio") if line.line in CREDITS) < 200_000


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
def test_every_line_is_final_at_the_end(scope, resources, days, start):
    lines = statement(scope, resources, days, start)
    assert lines
    assert [line for line in lines if line.quality.status != "final"] == []


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize(("resources", "days", "start"), [(20, 1, DEFAULT_START), (3, 2, date(2025, 6, 30))])
def test_the_default_stream_settles_in_either_scope_and_under_any_later_clock(scope, resources, days, start):
    events = list(simulate(resources, days, 1, start))
    lines = Batch(RULES, events, scope).lines()
    assert {line.quality.status for line in lines} == {"final"}
    assert max(line.period for line in lines) == str(start + timedelta(days - 1))
    assert Batch(RULES, [*events, event("clock_ticked", at="2030-01-01T00:00:00Z")], scope).lines() == lines
    if scope == "market":
        pools = Counter()
        for line in lines:
            pools[line.period if line.line.startswith("ncpc") else ("capacity", line.period[:7])] += line.amount
        assert set(pools.values()) == {0}


@pytest.mark.parametrize(
    "pool",
    [
        ("ncpc.", "ncpc_charge."),
        ("ncpc.posturing", "ncpc_charge.posturing"),
        ("ncpc.rapid_response", "ncpc_charge.rapid_response"),
        ("ncpc.lost_opportunity", "ncpc_charge.lost_opportunity"),
        ("ncpc.day_ahead_import", "ncpc_charge.day_ahead_import"),
        ("ncpc.day_ahead_export", "ncpc_charge.day_ahead_export"),
        ("capacity.base", "capacity_charge."),
        ("capacity.performance", "capacity.stop_loss", "capacity.reallocation"),
    ],
    ids=lambda pool: pool[0],
)
def test_a_pool_sums_to_zero_in_market_scope(pool):
    amounts = [line.amount for line in statement("market") if line.line.startswith(pool)]
    assert any(amounts)
    assert sum(amounts) == 0


@pytest.mark.parametrize("seed", range(3))
def test_order_and_duplicates_do_not_change_the_statement(seed):
    rng, scope = Random(seed), SCOPES[seed % 2]
    events = list(simulate(10, seed=seed, scope=scope))
    muddled = events + rng.choices(events, k=len(events) // 2)
    rng.shuffle(muddled)
    assert Batch(RULES, muddled, scope).lines() == Batch(RULES, events, scope).lines()
