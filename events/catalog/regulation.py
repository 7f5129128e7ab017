"""The Regulation Market: what a resource offered and did, and the clearing prices."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tallywatt.events.base import Readings, Shelf, Span
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Numbers, check_not_negative, check_same_length

REGULATION_PRICES_SHELF = Shelf("regulation_prices")

_OPPORTUNITY = ("economic_mw", "regulating_mw", "opportunity_price")


class Performance(NamedTuple):
    """One interval of regulation."""

    capacity_mw: Decimal
    service_mw: Decimal
    score: Decimal
    regulating_minutes: Decimal | None
    high_limit_mw: Decimal | None
    economic_mw: Decimal | None
    regulating_mw: Decimal | None
    opportunity_price: Decimal | None


class RegulationPerformed(Readings, tag="regulation_performed", kw_only=True, frozen=True):
    """How a resource regulated, by five-minute interval. Every list has one value for each interval.

    `capacity_mw` is its Regulation Capacity, `service_mw` its movement, and `score` its performance, from 0 to 1.
    `regulating_minutes` is its time on regulation, 5 unless given. `high_limit_mw`, its Regulation High Limit, is
    needed where it also holds reserves that have a price.

    The energy opportunity cost takes three fields: `economic_mw`, where it would have been dispatched; `regulating_mw`,
    where the signal held it; and `opportunity_price`, its mean offer between the two. They are needed for a
    dispatchable resource other than continuous storage. Where it has no such cost, give equal MW.
    """

    switches_on = "regulation"
    identified_by = ("resource",)
    resource: Identifier
    capacity_mw: Numbers
    service_mw: Numbers
    score: Numbers
    regulating_minutes: Numbers | None = None
    high_limit_mw: Numbers | None = None
    economic_mw: Numbers | None = None
    regulating_mw: Numbers | None = None
    opportunity_price: Numbers | None = None

    def check(self) -> None:
        check_same_length(self, *Performance._fields)
        super().check()
        check_not_negative("capacity_mw", *self.capacity_mw)
        check_not_negative("service_mw", *self.service_mw)
        for field, most in (("score", 1), ("regulating_minutes", 5)):
            if outside := [value for value in getattr(self, field) or () if not 0 <= value <= most]:
                raise invalid(field, f"{outside[0]} is not between 0 and {most}")
        absent = [field for field in _OPPORTUNITY if getattr(self, field) is None]
        if 0 < len(absent) < len(_OPPORTUNITY):
            raise invalid(absent[0], f"the opportunity cost needs all of {', '.join(_OPPORTUNITY)}")

    def values(self) -> Sequence[Performance]:
        absent = (None,) * len(self.capacity_mw)
        return list(map(Performance, *(getattr(self, field) or absent for field in Performance._fields)))


class RegulationOffered(Span, tag="regulation_offered", kw_only=True, frozen=True):
    """A resource's regulation offer: $/MWh of capacity, $/MW of movement, and $/MWh of inter-temporal cost."""

    switches_on = "regulation"
    identified_by = ("resource",)
    resource: Identifier
    capacity_price: Decimal
    service_price: Decimal
    inter_temporal_price: Decimal = Decimal(0)

    def check(self) -> None:
        super().check()
        for field in ("capacity_price", "service_price", "inter_temporal_price"):
            check_not_negative(field, getattr(self, field))


class RegulationPrices(NamedTuple):
    capacity: Decimal
    service: Decimal


class RegulationPricePosted(Readings, tag="regulation_price_posted", kw_only=True, frozen=True):
    """The system-wide regulation clearing prices, by five-minute interval: $/MWh of capacity and $/MW of movement."""

    public = True
    shelf = REGULATION_PRICES_SHELF
    one_book_for_all = True
    identified_by = ("quality",)
    capacity_price: Numbers
    service_price: Numbers
    quality: Literal["preliminary", "final"] = "final"

    def check(self) -> None:
        check_same_length(self, "capacity_price", "service_price")
        super().check()
        check_not_negative("capacity_price", *self.capacity_price)
        check_not_negative("service_price", *self.service_price)

    def values(self) -> Sequence[RegulationPrices]:
        return list(map(RegulationPrices, self.capacity_price, self.service_price))
