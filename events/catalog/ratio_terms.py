"""ISO-NE's public figures from which a Capacity Balancing Ratio is estimated until it is published."""

from decimal import Decimal
from typing import Literal

from tallywatt.events.base import Identity, Readings, Record, Shelf
from tallywatt.events.catalog.capacity import ONE_KW
from tallywatt.events.errors import invalid
from tallywatt.events.fields import MonthName, Numbers, check_not_negative

RATIO_TERMS_SHELF = Shelf("ratio_terms")
TOTAL_OBLIGATIONS = Shelf("total_obligations").book()


class _SystemReadings(Readings, kw_only=True, frozen=True):
    public = True
    shelf = RATIO_TERMS_SHELF
    one_book_for_all = True
    mw: Numbers

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)


class SystemLoadPosted(_SystemReadings, tag="system_load_posted", kw_only=True, frozen=True):
    """New England's load in MW by five-minute interval, as ISO-NE posts it during the day.

    It only serves to estimate a balancing ratio. The hourly load that settles is `system_load_measured`.
    """

    def identity(self) -> Identity:
        return ("",)


class ReserveRequirementPosted(_SystemReadings, tag="reserve_requirement_posted", kw_only=True, frozen=True):
    """A system-wide reserve requirement in MW by five-minute interval, to estimate a balancing ratio.

    `ten_minute` includes spinning reserve, and `minimum_total` includes `ten_minute`.
    """

    identified_by = ("requirement", "quality")
    requirement: Literal["minimum_total", "ten_minute"]
    quality: Literal["preliminary", "final"] = "final"


class TotalObligationPublished(Record, tag="total_obligation_published", kw_only=True, frozen=True):
    """The sum of all Capacity Supply Obligations in New England in a month, to estimate a balancing ratio."""

    public = True
    identified_by = ("month",)
    book = TOTAL_OBLIGATIONS
    month: MonthName
    mw: Decimal

    def check(self) -> None:
        if self.mw < ONE_KW:
            raise invalid("mw", f"{self.mw} is less than {ONE_KW}")
