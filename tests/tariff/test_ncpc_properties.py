from collections import Counter
from decimal import localcontext

from hypothesis import given, settings
from hypothesis import strategies as st

from tallywatt.engine.batch import Batch
from tallywatt.engine.money import CENT, EXACT
from tallywatt.events.calendar import day_named, period_named
from tallywatt.events.catalog.ownership import OwnershipAssigned
from tallywatt.tariff.market.boards import NCPC_CREDITS
from tallywatt.tariff.rules import RULES
from tests.support.resource_days import resource_days
from tests.support.settled import sheets, table

many = settings(max_examples=150, deadline=None)
some = settings(max_examples=40, deadline=None)


def credits(batch):
    return [line for line in batch.lines() if line.line.startswith("ncpc.")]


def by_hour(lines):
    totals = Counter()
    for line in lines:
        for part in line.parts:
            totals[line.line, part.hour, part.reason] += part.amount
    return totals


def check_adds_up(working):
    if working.parts:
        assert abs(sum(part.value for part in working.parts) - working.value) <= CENT * len(working.parts)
    for inner in (*working.parts, *working.inputs):
        check_adds_up(inner)


@many
@given(resource_days)
def test_no_credit_is_negative_and_hours_add_to_days(events):
    for line in credits(Batch(RULES, events)):
        assert sum(part.amount for part in line.parts) == line.amount >= 0
        assert all(part.amount > 0 and part.hour in day_named(line.period).hours for part in line.parts)


@some
@given(resource_days)
def test_owners_add_to_the_asset(events):
    undivided = [event for event in events if not isinstance(event, OwnershipAssigned)]
    assert by_hour(credits(Batch(RULES, events))) == by_hour(credits(Batch(RULES, undivided)))


@some
@given(resource_days)
def test_what_is_charged_is_what_was_paid(events):
    batch = Batch(RULES, events, "market")
    posted = sum(
        part.amount
        for period in map(period_named, batch.periods())
        for unit, postings in batch.board(NCPC_CREDITS.key(period)).items()
        for index, posting in enumerate(postings)
        for part in NCPC_CREDITS.opened(posting, unit, period, index).value.parts
    )
    assert posted == sum(line.amount for line in credits(batch))


@some
@given(resource_days)
def test_odd_events_can_be_explained_and_tabulated(events):
    batch = Batch(RULES, events)
    for period in batch.periods():
        for sheet in sheets(batch, period):
            for entry in sheet.entries:
                if entry.line.line.startswith("ncpc."):
                    with localcontext(EXACT):
                        working = entry.working()
                    assert working.value == entry.line.amount
                    check_adds_up(working)
        for name in ("intervals", "commitment_periods", "ncpc_hours"):
            assert all(row["participant"] and row["resource"] == "G1" for row in table(batch, name, period))


@some
@given(resource_days, st.randoms(use_true_random=True))
def test_order_changes_nothing(events, random):
    assert credits(Batch(RULES, random.sample(events * 2, len(events) * 2))) == credits(Batch(RULES, events))
