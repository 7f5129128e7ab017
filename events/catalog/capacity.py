"""Auctions, Capacity Supply Obligations and Capacity Scarcity Conditions."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, ClassVar, Literal, TypeAlias

from msgspec import Meta

from tallywatt.events.base import BookKey, Identity, Record, day_books
from tallywatt.events.calendar import INTERVAL, instant
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, MonthName, Time, check_not_negative, check_span

AUCTIONS: BookKey = ("auctions", "", "")

Condition: TypeAlias = Literal["minimum_total", "ten_minute", "zonal"]


class ScarcityFlagged(Record, tag="scarcity_flagged", kw_only=True, frozen=True):
    """A Capacity Scarcity Condition, in one Capacity Zone or in all."""

    moves: ClassVar[bool] = True
    condition: Condition
    start: Time
    end: Time
    capacity_zone: Identifier | None = None
    balancing_ratio: Decimal | None = None
    reserve_requirement_mw: Decimal | None = None

    def check(self) -> None:
        check_span(self.start, self.end, INTERVAL)
        check_not_negative("balancing_ratio", self.balancing_ratio)

    def identity(self) -> Identity:
        return (self.capacity_zone, self.condition, self.start)

    def books(self) -> Sequence[BookKey]:
        return day_books("scarcity", "", instant(self.start), instant(self.end))


class CapacityAuctionCleared(Record, tag="capacity_auction_cleared", kw_only=True, frozen=True):
    """A Forward Capacity Auction's prices in $/kW-month, for one Capacity Commitment Period and zone."""

    period: Annotated[str, Meta(pattern=r"^20\d\d-\d\d$")]
    capacity_zone: Identifier
    starting_price: Decimal
    clearing_price: Decimal

    def check(self) -> None:
        if self.period != f"{self.period[:4]}-{(int(self.period[:4]) + 1) % 100:02}":
            raise invalid("period", f"{self.period!r} is not two consecutive years, such as 2023-24")
        check_not_negative("starting_price", self.starting_price)
        check_not_negative("clearing_price", self.clearing_price)

    def identity(self) -> Identity:
        return (self.capacity_zone, self.period)

    def books(self) -> Sequence[BookKey]:
        return (AUCTIONS,)


class CapacityObligationAcquired(Record, tag="capacity_obligation_acquired", kw_only=True, frozen=True):
    """MW of Capacity Supply Obligation taken on for a month, or shed if negative, at a price in $/kW-month."""

    resource: Identifier
    obligation: Identifier
    month: MonthName
    mw: Decimal
    price: Decimal
    origin: Literal["fca", "reconfiguration", "bilateral"] = "fca"

    def identity(self) -> Identity:
        return (self.resource, self.obligation, self.month)

    def books(self) -> Sequence[BookKey]:
        return (("obligations", "", self.month),)


EVENTS = (ScarcityFlagged, CapacityAuctionCleared, CapacityObligationAcquired)
