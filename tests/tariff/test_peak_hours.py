from datetime import date

import pytest

from tallywatt.events.calendar import day_named, hour_ending
from tallywatt.tariff.demand.peak_hours import business_day_after, holidays, is_on_peak


def test_holidays_move_off_the_weekend():
    # In 2021, 4 July was a Sunday, and Christmas and the next New Year's Day were Saturdays.
    observed = ["01-01", "05-31", "07-05", "09-06", "11-11", "11-25", "12-24", "12-31"]
    assert sorted(holidays(2021)) == [date.fromisoformat(f"2021-{day}") for day in observed]
    assert min(holidays(2022)) == date(2022, 5, 30)


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        ("2023-07-05", ["14", "15", "16", "17"]),
        ("2024-01-15", ["18", "19"]),
        ("2023-07-04", []),
        ("2023-07-08", []),
        ("2023-09-05", []),
        ("2024-02-01", []),
    ],
)
def test_on_peak_hours(day, hours):
    assert [hour_ending(hour) for hour in day_named(day).hours if is_on_peak(hour)] == hours


def test_business_days_skip_weekends_and_holidays():
    assert business_day_after(day_named("2023-12-22"), 2).name == "2023-12-27"
    assert business_day_after(day_named("2025-01-17"), 2).name == "2025-01-21"
    assert business_day_after(day_named("2025-01-17"), 2, {date(2025, 1, 20)}).name == "2025-01-22"
