"""Reserve prices, and the states of the whole system that change NCPC credits."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from tallywatt.events.base import BookKey, Identity, Readings, Shelf, Span
from tallywatt.events.calendar import MINUTE, Day
from tallywatt.events.catalog.readings import LOCATION_SHELF
from tallywatt.events.fields import Identifier, Numbers, check_not_negative

_SYSTEM_SHELF = Shelf("system_state")


def system_book(day: Day) -> BookKey:
    return _SYSTEM_SHELF.book("", day)


class ReservePricePosted(Readings, tag="reserve_price_posted", kw_only=True, frozen=True):
    """Real-Time Reserve Clearing Prices in $/MWh, by five-minute interval or by hour.

    `location` is a reserve zone, and `product` is spelled as in `reserve_designated`. An hourly price stands for
    the intervals that have no price of their own.
    """

    public = True
    shelf = LOCATION_SHELF
    location: Identifier
    price: Numbers
    product: Identifier | None = None
    quality: Literal["preliminary", "final"] = "final"
    minutes: Literal[5, 60] = 5

    def check(self) -> None:
        super().check()
        check_not_negative("price", *self.price)

    def identity(self) -> Identity:
        # Stored runs name a five-minute price without its length.
        identity = (self.location, self.product and self.product.lower(), self.quality)
        return identity if self.minutes == 5 else (*identity, self.minutes)

    def step(self) -> int:
        return self.minutes * MINUTE

    def values(self) -> Sequence[Decimal]:
        return self.price


class _SystemState(Span, kw_only=True, frozen=True):
    shelf = _SYSTEM_SHELF

    def identity(self) -> Identity:
        return ("",)


class RapidResponseFlagged(_SystemState, tag="rapid_response_flagged", kw_only=True, frozen=True):
    """In these intervals the ISO had a Rapid Response Pricing Asset committed, and not as a Self-Schedule."""

    public = True


class MinimumGenerationDeclared(_SystemState, tag="minimum_generation_declared", kw_only=True, frozen=True):
    """A Minimum Generation Emergency held in these intervals."""

    public = True
