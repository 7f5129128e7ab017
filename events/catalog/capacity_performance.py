"""What decides a Capacity Performance Score besides meter reads, reserves and flags."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tallywatt.events.base import Readings, Record, Shelf, Span
from tallywatt.events.calendar import HOUR
from tallywatt.events.catalog.capacity import SCARCITY_SHELF, Condition
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Numbers, check_not_negative

CAPACITY_SALES_SHELF = Shelf("capacity_sales")
SCORE_TRANSFERS_SHELF = Shelf("score_transfers")
ASSET_MAP = Shelf("capacity_assets").book()


class ConstraintPrice(NamedTuple):
    price: Decimal
    ramp_limited: bool
    balancing_ratio: Decimal | None
    reserve_requirement_mw: Decimal | None
    reserve_support_mw: Decimal | None
    net_import_mw: Decimal | None


class ReserveConstraintPriced(Readings, tag="reserve_constraint_priced", kw_only=True, frozen=True):
    """The price, in $/MWh by five-minute interval, that one reserve requirement adds to the reserve clearing price.

    An interval at the requirement's penalty factor is a Capacity Scarcity Condition, unless `ramp_limited` says that
    only ramping which did not bind the energy dispatch caused it. The other lists are as long as `price`, and mean what
    they do in `scarcity_flagged`.
    """

    identified_by = ("capacity_zone", "condition")
    one_book_for_all = True
    public = True
    shelf = SCARCITY_SHELF
    condition: Condition
    price: Numbers
    capacity_zone: Identifier | None = None
    ramp_limited: bool = False
    balancing_ratio: Numbers | None = None
    reserve_requirement_mw: Numbers | None = None
    reserve_support_mw: Numbers | None = None
    net_import_mw: Numbers | None = None

    def check(self) -> None:
        super().check()
        if (self.condition == "zonal") != (self.capacity_zone is not None):
            raise invalid("capacity_zone", "a zonal requirement needs one, and a system-wide requirement has none")
        for field in ConstraintPrice._fields[2:]:
            numbers = getattr(self, field)
            if numbers is not None and len(numbers) != len(self.price):
                raise invalid(field, f"it has {len(numbers)} values, but `price` has {len(self.price)}")
            if numbers is not None and field != "net_import_mw":
                check_not_negative(field, *numbers)

    def values(self) -> Sequence[ConstraintPrice]:
        lists = [getattr(self, field) or (None,) * len(self.price) for field in ConstraintPrice._fields[2:]]
        return [
            ConstraintPrice(price, self.ramp_limited, *rest) for price, *rest in zip(self.price, *lists, strict=True)
        ]


class CapacityAssetMapped(Record, tag="capacity_asset_mapped", kw_only=True, frozen=True):
    """What the asset `resource` provides counts for `capacity_resource`, through `last_day` or its next mapping."""

    identified_by = ("resource", "first_day")
    book = ASSET_MAP
    resource: Identifier
    capacity_resource: Identifier
    first_day: date
    last_day: date | None = None

    def check(self) -> None:
        if self.last_day is not None and self.last_day < self.first_day:
            raise invalid("last_day", f"{self.last_day} is before `first_day`")


class OutputLimitedByTransmission(Span, tag="output_limited_by_transmission", kw_only=True, frozen=True):
    """A transmission limit held the asset back, so the capacity that it provides is capped by its dispatch."""

    identified_by = ("resource",)
    resource: Identifier


class CapacityBackedSaleDelivered(Readings, tag="capacity_backed_sale_delivered", kw_only=True, frozen=True):
    """MW delivered by hour for an External Transaction sale that a generator backs, under III.1.10.7(f)."""

    identified_by = ("resource", "sale")
    seconds = HOUR
    one_book_for_all = True
    shelf = CAPACITY_SALES_SHELF
    resource: Identifier
    sale: Identifier
    mw: Numbers

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)


class PerformanceScoreTransferred(Readings, tag="performance_score_transferred", kw_only=True, frozen=True):
    """A Capacity Performance Bilateral: MW of score that `resource` gives `to_resource`, by five-minute interval."""

    identified_by = ("resource", "to_resource")
    one_book_for_all = True
    shelf = SCORE_TRANSFERS_SHELF
    resource: Identifier
    to_resource: Identifier
    mw: Numbers

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)
        if self.to_resource == self.resource:
            raise invalid("to_resource", "a resource cannot transfer its score to itself")
