"""The Seasonal Peak Hours of a day, from the system's load and the season's forecast."""

from collections.abc import Iterable
from decimal import Decimal

from tallywatt.engine.evidence import LEGACY_UNNAMED, Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, Day, Instant
from tallywatt.events.catalog.peak_hours import PEAK_FORECASTS, PeakForecastPublished, SystemLoadMeasured
from tallywatt.events.facts import Series
from tallywatt.tariff.demand.formulas.peak_hours import Season, is_seasonal_peak, peak_season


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
    load = sheet.series(SystemLoadMeasured, ("system_load", "", day.name)).get(("",)) or Series(LEGACY_UNNAMED, HOUR)
    if not sheet.is_past(hours[-1] + HOUR):
        evidence.mark_provisional()
    due = [hour for hour in hours if hour in load.values or sheet.is_past(hour + HOUR)]
    evidence.legacy_need("system_load_measured", load, due)
    forecast_mw = _forecast_mw(sheet, season, day, evidence) if due else None
    if forecast_mw is None:
        return frozenset()
    return frozenset(hour for hour in due if hour in load.values and is_seasonal_peak(load.values[hour], forecast_mw))


def _forecast_mw(sheet: Sheet, season: Season, day: Day, evidence: Evidence) -> Decimal | None:
    year = day.date.year - (day.date.month == 1)
    for fact in sheet.records(PeakForecastPublished, PEAK_FORECASTS):
        if fact.value.identity() == (season, year):
            return evidence.use(fact).mw
    evidence.legacy_miss(f"peak_forecast_published for {season} {year}")
    return None
