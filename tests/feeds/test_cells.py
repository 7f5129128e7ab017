from datetime import UTC, datetime
from decimal import Decimal

import pytest

from tallywatt.events.calendar import day_named
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-.534", "-0.534"),
        ("+7", "7"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1\xa0234,5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("1,234,567", "1234567"),
        ("12,5", "12.5"),
        ("0,125", "0.125"),
        ("($1,200.50)", "-1200.50"),
        ("-$3", "-3"),
        ("$-3", "-3"),
        ("$ (3)", "-3"),
        ("(3,5 $)", "-3.5"),
        ("$.5", "0.5"),
        ("−3", "-3"),
        ("3-", "-3"),
        ("1.5E-3", "0.0015"),
        ("0.1234567890123456789012345678901234", "0.1234567890123456789012345678901234"),
    ],
)
def test_numbers_are_read_exactly(text, expected):
    assert cells.parse_number(text, None) == Decimal(expected)


@pytest.mark.parametrize(
    "text", ["", "-", "n/a", "NaN", "inf", "12 MW", "50%", "1,23,4", "1_000", "--3", "(-3)", "1e13"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(BadInput):
        cells.parse_number(text)


def test_three_digits_after_a_mark_depend_on_the_decimal_mark():
    assert cells.parse_number("1,234", ".") == 1234
    assert cells.parse_number("1,234", ",") == Decimal("1.234")
    with pytest.raises(BadInput, match=r"write 1234 or 1\.2340"):
        cells.parse_number("1,234", None)


@pytest.mark.parametrize(
    "text",
    [
        *("2025-06-24", "2025/6/24", "20250624", "6/24/2025", "6/24/25", "24/06/2025", "24.06.2025", "24-Jun-25"),
        *("24 June 2025", "Tuesday, June 24, 2025", "2025-06-24 00:00:00", "45832"),
    ],
)
def test_dates(text):
    assert cells.parse_day(text).name == "2025-06-24"


def test_a_date_that_can_be_read_two_ways_needs_an_order():
    assert cells.parse_day("05/06/2025", "month_first").name == "2025-05-06"
    assert cells.parse_day("05/06/2025", "day_first").name == "2025-06-05"
    assert cells.parse_day("06/06/2025").name == "2025-06-06"
    with pytest.raises(BadInput, match="month first or day first"):
        cells.parse_day("05/06/2025")


@pytest.mark.parametrize(
    ("text", "in_utc"),
    [
        ("2025-06-24 17:35", "2025-06-24 21:35"),
        ("2025-06-24T17:35:00.000-04:00", "2025-06-24 21:35"),
        ("2025-06-24T21:35Z", "2025-06-24 21:35"),
        ("2025-06-25 03:05+0530", "2025-06-24 21:35"),
        ("6/24/2025 5:35 PM", "2025-06-24 21:35"),
        ("6/24/2025 12:05 AM", "2025-06-24 04:05"),
        ("6/24/2025 12:05 pm", "2025-06-24 16:05"),
        ("2025-06-24 24:00", "2025-06-25 04:00"),
        ("45832.75", "2025-06-24 22:00"),
        ("2025-11-02 01:30 EDT", "2025-11-02 05:30"),
        ("2025-11-02 01:30 EST", "2025-11-02 06:30"),
    ],
)
def test_times(text, in_utc):
    assert f"{datetime.fromtimestamp(cells.parse_instant(text), UTC):%Y-%m-%d %H:%M}" == in_utc


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2025-11-02 01:30", "comes twice"),
        ("2025-03-09 02:30", "does not exist"),
        ("2025-06-24", "no time of day"),
        ("2025-06-24 24:05", "no such hour"),
        ("2025-06-24 13:00 PM", "no such hour"),
        ("2025-06-24 10:61", "no such minute"),
        ("2025-02-30 10:00", "not a date in the calendar"),
        ("1925-06-24 10:00", "outside the years"),
    ],
)
def test_a_time_that_cannot_be_placed_names_the_cause(text, cause):
    with pytest.raises(BadInput, match=cause):
        cells.parse_instant(text)


@pytest.mark.parametrize(
    "text", ["2025-06", "6/2025", "June 2025", "Jun-25", "2025-06-01 00:00:00", "6/1/2025", "1/6/2025"]
)
def test_months(text):
    assert cells.parse_month(text) == "2025-06"


@pytest.mark.parametrize(("text", "index"), [("1", 0), ("HE 02", 1), ("2x", 2), ("02*", 2), ("03:00", 3), ("24", 24)])
def test_hours_ending_on_the_long_day(text, index):
    day = day_named("2025-11-02")
    assert cells.parse_hour_ending(day, text) == day.start + 3600 * index
