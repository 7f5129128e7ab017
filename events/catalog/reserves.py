"""What ISO-NE publishes of the charges for real-time reserves."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tallywatt.events.base import Readings
from tallywatt.events.calendar import HOUR
from tallywatt.events.catalog.stated import POOL_TOTALS_SHELF
from tallywatt.events.fields import Identifier, Numbers, check_not_negative, check_same_length


class ZoneLoad(NamedTuple):
    mw: Decimal
    price: Decimal


class ReserveLoadPublished(Readings, tag="reserve_load_published", kw_only=True, frozen=True):
    """A Load Zone's total Reserve Charge Allocation MW and its price of one reserve product, by hour.

    Consumption is positive. With the `pool_total_published` of `reserve_charge.real_time` whose `part` is the product,
    these give each zone's charge in portfolio scope. Send every zone, for each hour in which the pool is not empty.
    """

    public = True
    shelf = POOL_TOTALS_SHELF
    one_book_for_all = True
    switches_on = "reserve"
    seconds = HOUR
    identified_by = ("load_zone", "product")
    load_zone: Identifier
    product: Literal["tmsr", "tmnsr", "tmor"]
    mw: Numbers
    price: Numbers

    def check(self) -> None:
        check_same_length(self, "mw", "price")
        super().check()
        check_not_negative("price", *self.price)

    def values(self) -> Sequence[ZoneLoad]:
        return list(map(ZoneLoad, self.mw, self.price))
