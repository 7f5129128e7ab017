"""Auctions, Capacity Supply Obligations and Capacity Scarcity Conditions."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, TypeAlias

from tallywatt.events.base import BookKey, Identity, MonthlyRecord, Record, Shelf, day_books
from tallywatt.events.calendar import INTERVAL, instant, month_named
from tallywatt.events.errors import invalid
from tallywatt.events.fields import (
    Identifier,
    MonthName,
    Time,
    Years,
    check_not_negative,
    check_span,
    check_years,
    years_of,
)

SCARCITY_SHELF = Shelf("scarcity")
OBLIGATIONS_SHELF = Shelf("obligations")
AUCTIONS = Shelf("auctions").book()
ONE_KW = Decimal("0.001")  # In MW. No smaller total obligation is divided by.
_FIELD_ORIGINS = {"self_supplied_for": "fca", "audited_mw": "fca", "first_period": "fca", "bid_price": "substitution"}

Condition: TypeAlias = Literal["minimum_total", "ten_minute", "zonal"]


class ScarcityFlagged(Record, tag="scarcity_flagged", kw_only=True, frozen=True):
    """A Capacity Scarcity Condition, in one Capacity Zone or in all.

    `balancing_ratio` is the ratio that ISO-NE published. Without it, market scope computes one from
    `reserve_requirement_mw`. For a zonal condition, `reserve_support_mw` is the reserve coming in over the internal
    interface, and `net_import_mw` the energy coming in from outside New England, in place of what the zone's import
    resources delivered.
    """

    identified_by = ("capacity_zone", "condition", "start")
    public = True
    moves = True
    condition: Condition
    start: Time
    end: Time
    capacity_zone: Identifier | None = None
    balancing_ratio: Decimal | None = None
    reserve_requirement_mw: Decimal | None = None
    reserve_support_mw: Decimal | None = None
    net_import_mw: Decimal | None = None

    def check(self) -> None:
        check_span(self.start, self.end, INTERVAL)
        check_not_negative("balancing_ratio", self.balancing_ratio)
        check_not_negative("reserve_requirement_mw", self.reserve_requirement_mw)
        check_not_negative("reserve_support_mw", self.reserve_support_mw)

    def books(self) -> Sequence[BookKey]:
        return day_books(SCARCITY_SHELF, "", instant(self.start), instant(self.end))


class CapacityAuctionCleared(Record, tag="capacity_auction_cleared", kw_only=True, frozen=True):
    """A Forward Capacity Auction's prices in $/kW-month, for one Capacity Commitment Period and zone.

    The last two fields serve only to compute Peak Energy Rent. `peak_load_mw` is the period's 50/50 system peak, net of
    demand resources. `price_location` is where the zone's load-weighted price is posted: by default the Hub, 4000, for
    the Rest-of-Pool zone, 8500, and the zone's own id for any other.

    Stop-losses need `starting_price`. An event without it is a fact of its own, and yields to one that has it.
    """

    book = AUCTIONS
    public = True
    period: Years
    capacity_zone: Identifier
    starting_price: Decimal | None = None
    clearing_price: Decimal
    peak_load_mw: Decimal | None = None
    price_location: Identifier | None = None

    def check(self) -> None:
        if self.peak_load_mw is not None and self.peak_load_mw <= 0:
            raise invalid("peak_load_mw", f"{self.peak_load_mw} is not above zero")
        check_years("period", self.period)
        check_not_negative("starting_price", self.starting_price)
        check_not_negative("clearing_price", self.clearing_price)

    def identity(self) -> Identity:
        return (self.capacity_zone, self.period, "clearing price only" if self.starting_price is None else "")


class CapacityObligationAcquired(MonthlyRecord, tag="capacity_obligation_acquired", kw_only=True, frozen=True):
    """MW of Capacity Supply Obligation taken on for a month, or shed if negative, at a price in $/kW-month.

    For origin `fca` only: `self_supplied_for` names the load-serving participant that these MW supply, unpaid.
    `audited_mw` marks a finished resource that waits for transmission, and limits the MW paid. `first_period` marks a
    multi-year election and names its first Capacity Commitment Period; `price` is then that period's, before indexing.
    For origin `substitution` only: `bid_price` limits the price at which MW are shed.
    """

    shelf = OBLIGATIONS_SHELF
    identified_by = ("resource", "obligation", "month")
    resource: Identifier
    obligation: Identifier
    month: MonthName
    mw: Decimal
    price: Decimal
    origin: Literal["fca", "reconfiguration", "bilateral", "substitution"] = "fca"
    self_supplied_for: Identifier | None = None
    audited_mw: Decimal | None = None
    first_period: Years | None = None
    bid_price: Decimal | None = None

    def check(self) -> None:
        check_not_negative("audited_mw", self.audited_mw)
        for field, origin in _FIELD_ORIGINS.items():
            if getattr(self, field) is not None and self.origin != origin:
                raise invalid(field, f"it is for an obligation of origin `{origin}`, not `{self.origin}`")
        if self.first_period is not None:
            check_years("first_period", self.first_period)
            if self.first_period > years_of(month_named(self.month)):
                raise invalid("first_period", f"{self.first_period} begins after {self.month}")
