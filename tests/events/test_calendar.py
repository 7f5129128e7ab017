from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tallywatt.events import calendar
from tallywatt.events.calendar import HOUR, day_named, day_of, hour_ending, hour_start
from tallywatt.events.errors import BadInput


def at(text):
    return int(datetime.fromisoformat(text).timestamp())


@pytest.mark.parametrize(
    ("name", "start", "intervals", "labels"),
    [
        ("2025-06-24", "04:00", 288, ["01", "02", "03", "04"]),
        ("2025-03-09", "05:00", 276, ["01", "03", "04", "05"]),
        ("2025-11-02", "04:00", 300, ["01", "02", "02X", "03"]),
        ("2006-10-29", "04:00", 300, ["01", "02", "02X", "03"]),
    ],
)
def test_operating_days(name, start, intervals, labels):
    day = day_named(name)
    assert (day.start, len(day.intervals)) == (at(f"{name}T{start}Z"), intervals)
    assert [hour_ending(hour) for hour in day.hours[:4]] == labels
    assert hour_ending(day.end - 1) == "24"


@given(st.dates(date(2000, 1, 1), date(2100, 1, 1)) | st.sampled_from([date(2025, 3, 9), date(2025, 11, 2)]))
def test_days_tile_time_and_labels_read_back(on):
    day = calendar.day_on(on)
    assert (day_of(day.start), day_of(day.end - 1), day_of(day.end)) == (day, day, day.plus(1))
    assert [hour_start(day, hour_ending(hour)) for hour in day.hours] == list(day.hours)


def test_the_short_day_takes_both_labels_of_its_second_hour():
    day = day_named("2025-03-09")
    assert hour_start(day, "2") == hour_start(day, "03") == day.start + HOUR


@pytest.mark.parametrize("label", ["0", "25", "02X", "", "one"])
def test_a_label_that_the_day_lacks_is_refused(label):
    with pytest.raises(BadInput, match="2025-06-24 has no hour ending"):
        hour_start(day_named("2025-06-24"), label)


def test_the_repeated_hour_keeps_its_order():
    first, second = calendar.eastern(at("2025-11-02T05:30Z")), calendar.eastern(at("2025-11-02T06:10Z"))
    assert (first.isoformat(), second.isoformat()) == ("2025-11-02T01:30:00-04:00", "2025-11-02T01:10:00-05:00")
    assert first < second


def test_a_span_that_ends_at_midnight_does_not_touch_the_next_day():
    day = day_named("2025-06-24")
    assert list(calendar.days_between(day.start, day.end)) == [day]
    assert list(calendar.days_between(day.end - 1, day.end + 1)) == [day, day.plus(1)]


def test_months():
    assert [calendar.month_in(2025, 1).plus(months).name for months in (-1, 11, 12)] == [
        "2024-12",
        "2025-12",
        "2026-01",
    ]
    assert [len(calendar.month_named(month).days) for month in ("2024-02", "2025-02", "2025-11")] == [29, 28, 30]


def test_runs_join_neighbours_in_any_order():
    assert calendar.runs([900, 0, 300, 300], 300) == [range(0, 600, 300), range(900, 1200, 300)]


@pytest.mark.parametrize(
    ("start", "end", "words"),
    [
        ("2025-06-24T21:35Z", "2025-06-25T04:00Z", "2025-06-24 17:35-24:00 EDT"),
        ("2025-11-02T05:00Z", "2025-11-02T06:00Z", "2025-11-02 01:00 EDT to 2025-11-02 01:00 EST"),
    ],
)
def test_spans_in_words(start, end, words):
    assert calendar.describe(at(start), at(end)) == words
