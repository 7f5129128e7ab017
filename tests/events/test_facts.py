"""Revisions, retractions and conflicts, in every order of arrival."""

from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tallywatt.events.book import Book
from tallywatt.events.calendar import day_named
from tallywatt.events.catalog.capacity import CapacityObligationAcquired
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.codec import build

DAY = day_named("2025-06-24")
MIDNIGHT, EARLY, LATE = "2025-06-24T00:00:00-04:00", "2025-06-25T12:00:00Z", "2025-06-25T09:00:00-04:00"
CONFLICT = "conflict"


def read(*mw, **fields):
    return build({"type": "meter_read", "resource": "u", "start": MIDNIGHT, "mw": mw, **fields})


def obligation(mw, **fields):
    identity = {"resource": "u", "obligation": "o", "month": "2025-06"}
    return build({"type": "capacity_obligation_acquired", **identity, "mw": mw, "price": 1, **fields})


def offer(end_hour, **fields):
    span = {"start": MIDNIGHT, "end": f"2025-06-24T{end_hour:02}:00:00-04:00"}
    limits = {"eco_min_mw": 0, "eco_max_mw": 0, "blocks": []}
    return build({"type": "offer_submitted", "resource": "u", "market": "real_time", **span, **limits, **fields})


def book(events):
    return Book(events[0].books()[0], events)


def outcome(events):
    """The winning MW of the first fact, and whether it is in conflict."""
    if isinstance(events[0], MeterRead):
        [series] = book(events).series(MeterRead).values()
        return series.values.get(DAY.start), DAY.start in series.conflicts
    [fact] = book(events).records(CapacityObligationAcquired).values()
    return None if fact.event.retracted else fact.value.mw, fact.conflict


@pytest.mark.parametrize("make", [read, obligation])
@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ([(1, {"revision": 1}), (2, {"recorded_at": LATE})], 1),
        ([(1, {"recorded_at": LATE}), (2, {"recorded_at": EARLY}), (3, {})], 1),
        ([(60, {}), ("60.0", {"source": "another sender"})], 60),
        ([(1, {}), (1, {"revision": 1, "retracted": True})], None),
        ([(1, {"revision": 1}), (1, {"retracted": True})], 1),
        ([(1, {}), (1, {"revision": 1, "retracted": True}), (2, {"revision": 2})], 2),
        ([(1, {"retracted": True}), (2, {"retracted": True})], None),
        ([(1, {}), (2, {}), (1, {})], CONFLICT),
        ([(1, {}), (1, {"retracted": True})], CONFLICT),
        ([(1, {"revision": 1}), (2, {"revision": 1}), (3, {})], CONFLICT),
        ([(1, {}), (2, {}), (3, {"revision": 1})], 3),
    ],
)
def test_who_wins(make, claims, expected):
    [(value, conflict)] = {outcome(order) for order in permutations(make(mw, **fields) for mw, fields in claims)}
    assert (CONFLICT if conflict else value) == expected


CLAIMS = st.builds(
    lambda mw, **fields: read(*mw, **fields),
    st.lists(st.integers(0, 2), min_size=1, max_size=3),
    start=st.sampled_from([MIDNIGHT, "2025-06-24T04:05:00Z"]),
    revision=st.integers(0, 1),
    recorded_at=st.sampled_from([None, EARLY, LATE]),
    retracted=st.booleans(),
)


@given(st.lists(CLAIMS, min_size=1, max_size=6), st.data())
def test_order_and_repeats_change_nothing(events, data):
    [expected] = book(events).series(MeterRead).values()
    [shuffled] = book(data.draw(st.permutations(events * 2))).series(MeterRead).values()
    assert (shuffled.values, shuffled.conflicts) == (expected.values, expected.conflicts)


def test_a_revision_replaces_only_the_intervals_that_it_holds():
    [series] = book([read(1, 2, 3), read(9, start="2025-06-24T00:05:00-04:00", revision=1)]).series(MeterRead).values()
    assert list(series.values.values()) == [1, 9, 3]


def test_quality_length_and_submission_time_make_separate_facts():
    reads = book([read(1), read(2, quality="telemetry", revision=5), read(3, minutes=60)])
    assert [series.values[DAY.start] for series in reads.series(MeterRead).values()] == [1, 2, 3]
    assert len(book([offer(1), offer(1, submitted_at=EARLY)]).series(OfferSubmitted)) == 2


def test_spans_conflict_only_where_they_overlap_and_differ():
    assert not list(book([offer(1), offer(3)]).conflicts())
    assert [fact.at for fact in book([offer(1, no_load_fee=1), offer(3)]).conflicts()] == [DAY.start]


def test_a_list_over_midnight_is_cut_between_two_books():
    event = read(1, 2, start="2025-06-23T23:55:00-04:00")
    held = [next(iter(Book(key, [event]).series(MeterRead).values())).values for key in event.books()]
    assert held == [{DAY.start - 300: 1}, {DAY.start: 2}]
