from tallywatt.engine.batch import Batch
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Unit
from tallywatt.events.calendar import day_named, hour_ending
from tallywatt.tariff.demand.peak_hours import seasonal_peak_hours
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import at, event

DAY = "2024-01-17"
FORECAST = event("peak_forecast_published", season="winter", year=2023, mw=20000)
LOAD = event("system_load_measured", on=DAY, start="00:00", mw=["17999 x 17", 18000, 19000])


def found(events, day=DAY, now=None, among=None):
    evidence = Evidence()
    sheet = Sheet(Unit("test", "", day), Batch(RULES, events, now=now))
    hours = seasonal_peak_hours(sheet, day_named(day), evidence, among)
    return sorted(map(hour_ending, hours)), evidence.quality()


def test_hours_at_nine_tenths_of_the_forecast():
    hours, quality = found([FORECAST, LOAD], among=[at(f"{hour}:00", DAY) for hour in (16, 17, 18)])
    assert (hours, quality.status) == (["18", "19"], "final")


def test_hours_without_load_are_missing_once_they_are_due():
    assert found([FORECAST, LOAD])[1].missing_texts == ("system_load_measured, 2024-01-17 19:00-24:00 EST",)
    assert found([FORECAST, LOAD], now=at("19:30", DAY))[1].status == "provisional"


def test_the_forecast_is_needed():
    hours, quality = found([LOAD], among=[at("18:00", DAY)])
    assert (hours, quality.missing_texts) == ([], ("peak_forecast_published for winter 2023",))


def test_a_weekend_needs_nothing():
    hours, quality = found([], day="2024-01-20")
    assert (hours, quality.status) == ([], "final")
