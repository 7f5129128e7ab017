"""What decides the Seasonal Peak Hours and the Business Days."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, ClassVar, Literal

from msgspec import Meta

from tallywatt.events import limits
from tallywatt.events.base import BookKey, Identity, Readings, Record, Shelf
from tallywatt.events.calendar import HOUR
from tallywatt.events.fields import Numbers, check_not_negative

SYSTEM_LOAD_SHELF = Shelf("system_load")
PEAK_FORECASTS = Shelf("peak_forecasts").book()
HOLIDAYS = Shelf("holidays").book()


class SystemLoadMeasured(Readings, tag="system_load_measured", kw_only=True, frozen=True):
    """New England's actual load in MW, by hour, as the ISO measures it to find the Seasonal Peak Hours."""

    public: ClassVar[bool] = True
    shelf: ClassVar[Shelf] = SYSTEM_LOAD_SHELF
    mw: Numbers

    def step(self) -> int:
        return HOUR

    def identity(self) -> Identity:
        return ("",)

    def values(self) -> Sequence[Decimal]:
        return self.mw


class PeakForecastPublished(Record, tag="peak_forecast_published", kw_only=True, frozen=True):
    """The 50/50 forecast of a season's system peak, in MW. A winter's `year` is that of its December."""

    public: ClassVar[bool] = True
    season: Literal["summer", "winter"]
    year: Annotated[int, Meta(ge=limits.FIRST_YEAR, le=limits.LAST_YEAR)]
    mw: Decimal

    def check(self) -> None:
        check_not_negative("mw", self.mw)

    def identity(self) -> Identity:
        return (self.season, self.year)

    def books(self) -> Sequence[BookKey]:
        return (PEAK_FORECASTS,)


class HolidayPosted(Record, tag="holiday_posted", kw_only=True, frozen=True):
    """A weekday on which the ISO is closed, beyond the seven Demand Response Holidays. It moves deadlines only."""

    public: ClassVar[bool] = True
    day: date

    def identity(self) -> Identity:
        return (self.day,)

    def books(self) -> Sequence[BookKey]:
        return (HOLIDAYS,)


EVENTS = (SystemLoadMeasured, PeakForecastPublished, HolidayPosted)
