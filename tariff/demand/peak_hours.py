"""I.2.2: holidays, Business Days, and the On-Peak and Seasonal Peak Hours of demand resources."""

from calendar import MONDAY, SATURDAY, SUNDAY, THURSDAY
from collections.abc import Container, Iterable
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Literal, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, Day, Instant, day_of, eastern
from tallywatt.events.catalog.peak_hours import PEAK_FORECASTS, PeakForecastPublished, SystemLoadMeasured
from tallywatt.events.facts import Wanted

Season: TypeAlias = Literal["summer", "winter"]

_PEAK_MONTHS: dict[int, Season] = {6: "summer", 7: "summer", 8: "summer", 12: "winter", 1: "winter"}
_ON_PEAK_HOURS_ENDING: dict[Season, range] = {"summer": range(14, 18), "winter": range(18, 20)}
_SEASONAL_PEAK_SHARE = Decimal("0.9")


@cache
def holidays(year: int) -> frozenset[date]:
    """I.2.2, Demand Response Holiday: the days of a year on which one is observed."""
    fixed = (date(year, 1, 1), date(year, 7, 4), date(year, 11, 11), date(year, 12, 25), date(year + 1, 1, 1))
    memorial = _first(MONDAY, date(year, 5, 25))
    labor = _first(MONDAY, date(year, 9, 1))
    thanksgiving = _first(THURSDAY, date(year, 11, 22))
    return frozenset(day for day in (*map(_observed, fixed), memorial, labor, thanksgiving) if day.year == year)


def is_working_day(day: Day) -> bool:
    """Monday to Friday, and no Demand Response Holiday."""
    return day.date.weekday() < SATURDAY and day.date not in holidays(day.date.year)


def business_day_after(day: Day, count: int, other_holidays: Container[date] = ()) -> Day:
    """I.2.2, Business Day: the `count`th one after `day`. The ISO posts its own holidays, which may be more."""
    while count:
        day = day.plus(1)
        count -= is_working_day(day) and day.date not in other_holidays
    return day


def peak_season(day: Day) -> Season | None:
    """The season of a day that can have On-Peak or Seasonal Peak Hours; None for any other day."""
    return _PEAK_MONTHS.get(day.date.month) if is_working_day(day) else None


def is_on_peak(hour: Instant) -> bool:
    """I.2.2, Demand Resource On-Peak Hours: whether the hour that holds this instant is one."""
    season = peak_season(day_of(hour))
    return season is not None and eastern(hour).hour + 1 in _ON_PEAK_HOURS_ENDING[season]


def is_seasonal_peak(system_load_mw: MW, peak_forecast_mw: MW) -> bool:
    """I.2.2, Demand Resource Seasonal Peak Hours: the test of an hour's load, on a day with a `peak_season`."""
    return system_load_mw >= _SEASONAL_PEAK_SHARE * peak_forecast_mw


def seasonal_peak_hours(
    sheet: Sheet, day: Day, evidence: Evidence, among: Iterable[Instant] | None = None
) -> frozenset[Instant]:
    """The starts of the hours known to be Seasonal Peak Hours.

    `among` names the hours of the day that the amount depends on, so that only their load is needed.
    """
    season = peak_season(day)
    hours = day.hours if among is None else sorted(set(among))
    if season is None or not hours:
        return frozenset()
    load = sheet.readings(SystemLoadMeasured, "", day, HOUR)
    if not sheet.is_past(hours[-1] + HOUR):
        evidence.mark_provisional()
    due = [hour for hour in hours if hour in load.values or sheet.is_past(hour + HOUR)]
    evidence.need(load, due)
    forecast_mw = _forecast_mw(sheet, season, day, evidence) if due else None
    if forecast_mw is None:
        return frozenset()
    return frozenset(hour for hour in due if hour in load.values and is_seasonal_peak(load.values[hour], forecast_mw))


def _forecast_mw(sheet: Sheet, season: Season, day: Day, evidence: Evidence) -> Decimal | None:
    year = day.date.year - (day.date.month == 1)
    for fact in sheet.records(PeakForecastPublished, PEAK_FORECASTS):
        if fact.value.identity() == (season, year):
            return evidence.use(fact).mw
    evidence.miss(Wanted(PeakForecastPublished, season, f"peak_forecast_published for {season} {year}"), day)
    return None


def _first(weekday: int, earliest: date) -> date:
    return earliest + timedelta(days=(weekday - earliest.weekday()) % 7)


def _observed(holiday: date) -> date:
    shifts: dict[int, int] = {SATURDAY: -1, SUNDAY: 1}
    return holiday + timedelta(days=shifts.get(holiday.weekday(), 0))
