"""Peak Energy Rent and emergency generation, which only the 2014 text of III.13.7 has."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from tallywatt.events import limits
from tallywatt.events.base import BookKey, Readings, Record, Shelf, Span
from tallywatt.events.calendar import day_on
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, MonthName, Numbers, check_not_negative

PROXY_FUEL_SHELF = Shelf("proxy_fuel")
PUBLISHED_RENTS = Shelf("peak_energy_rents").book()


class ProxyFuelPriced(Record, tag="proxy_fuel_priced", kw_only=True, frozen=True):
    """A day's fuel prices for Peak Energy Rent, in $/MMBtu.

    `oil` is ultra low-sulfur No. 2 at New York Harbor, before the markup. `gas` is day-ahead at Algonquin City Gate.
    """

    identified_by = ("day",)
    public = True
    day: date
    oil: Decimal
    gas: Decimal

    def check(self) -> None:
        if not limits.FIRST_YEAR <= self.day.year < limits.LAST_YEAR:
            raise invalid("day", f"the year {self.day.year} is outside {limits.FIRST_YEAR} to {limits.LAST_YEAR - 1}")

    def books(self) -> Sequence[BookKey]:
        return (PROXY_FUEL_SHELF.book("", day_on(self.day).month),)


class PeakEnergyRentPublished(Record, tag="peak_energy_rent_published", kw_only=True, frozen=True):
    """A zone's Peak Energy Rent in $/kW-month, in place of one computed from prices. Give either figure, or both.

    `monthly` is what the proxy unit earned in `month`. `average` is the average of the twelve months before `month`,
    which that month's payments are reduced by.
    """

    identified_by = ("capacity_zone", "month")
    book = PUBLISHED_RENTS
    public = True
    capacity_zone: Identifier
    month: MonthName
    monthly: Decimal | None = None
    average: Decimal | None = None

    def check(self) -> None:
        check_not_negative("monthly", self.monthly)
        check_not_negative("average", self.average)
        if self.monthly is None and self.average is None and not self.retracted:
            raise invalid("average", "give `average`, `monthly` or both")


class EmergencyGenerationDispatched(Span, tag="emergency_generation_dispatched", kw_only=True, frozen=True):
    """The event hours, or the audit, in which an emergency generator's metered MW are paid for as energy."""

    identified_by = ("resource",)
    resource: Identifier


class SharedBaselineReported(Readings, tag="shared_baseline_reported", kw_only=True, frozen=True):
    """The adjusted baseline, in MW by five-minute interval, of demand response at an emergency generator's site.

    `resource` is the emergency generator, and `demand_resource` the demand response at the same Retail Delivery Point.
    """

    identified_by = ("resource", "demand_resource")
    resource: Identifier
    demand_resource: Identifier
    mw: Numbers

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)
        if self.demand_resource == self.resource:
            raise invalid("demand_resource", "it must differ from `resource`")

    def books(self) -> Sequence[BookKey]:
        own = super().books()
        return (*own, *(self.shelf.book(self.demand_resource, book.dated) for book in own))
