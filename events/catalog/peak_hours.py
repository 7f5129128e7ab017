"""What decides the Seasonal Peak Hours and the Business Days."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta

from tallywatt.events import limits
from tallywatt.events.base import Identity, Readings, Record, Shelf
from tallywatt.events.calendar import HOUR
from tallywatt.events.fields import Numbers, check_not_negative

SYSTEM_LOAD_SHELF = Shelf("system_load")
PEAK_FORECASTS = Shelf("peak_forecasts").book()
HOLIDAYS = Shelf("holidays").book()


class SystemLoadMeasured(Readings, tag="system_load_measured", kw_only=True, frozen=True):
    """New England's actual load in MW, by hour, as the ISO measures it to find the Seasonal Peak Hours."""

    seconds = HOUR
    public = True
    shelf = SYSTEM_LOAD_SHELF
    mw: Numbers

    def identity(self) -> Identity:
        return ("",)


class PeakForecastPublished(Record, tag="peak_forecast_published", kw_only=True, frozen=True):
    """The 50/50 forecast of a season's system peak, in MW. A winter's `year` is that of its December."""

    identified_by = ("season", "year")
    book = PEAK_FORECASTS
    public = True
    season: Literal["summer", "winter"]
    year: Annotated[int, Meta(ge=limits.FIRST_YEAR, le=limits.LAST_YEAR)]
    mw: Decimal

    def check(self) -> None:
        check_not_negative("mw", self.mw)


class HolidayPosted(Record, tag="holiday_posted", kw_only=True, frozen=True):
    """A weekday on which the ISO is closed, beyond the seven Demand Response Holidays. It moves deadlines only."""

    identified_by = ("day",)
    book = HOLIDAYS
    public = True
    day: date
