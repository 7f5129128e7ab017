"""External Transactions, Increment Offers and Decrement Bids."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple, TypeAlias

from msgspec import Meta, Struct

from tallywatt.events.base import Readings, Record, Shelf
from tallywatt.events.calendar import MINUTE
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Market, Numbers, check_not_negative

TRANSACTIONS_SHELF = Shelf("transactions")
AFFILIATIONS = Shelf("affiliations").book()
EXTERNAL_NODES = Shelf("external_nodes").book()

TransactionKind: TypeAlias = Literal["import", "export", "increment", "decrement"]

_EXTERNAL_ONLY = ("coordinated", "wheel", "up_to_congestion", "curtailed", "emergency")


class Scheduled(NamedTuple):
    """One interval of a transaction."""

    mw: Decimal
    price: Decimal | None
    kind: TransactionKind
    location: str
    load_zone: str | None = None
    subaccount: str | None = None
    coordinated: bool = False
    wheel: bool = False
    up_to_congestion: bool = False
    curtailed: bool = False
    emergency: bool = False
    capacity_export_region: str | None = None


class TransactionScheduled(Readings, tag="transaction_scheduled", kw_only=True, frozen=True):
    """The MW of an import, export, Increment Offer or Decrement Bid that cleared day-ahead or flowed in real time.

    `transaction` is its id, the same in both markets. `mw` is never negative. An import or export that cleared
    day-ahead needs a real-time schedule too, of zeros if it did not flow. `minutes` may be 5 in real time.
    `price` is the offer or bid in $/MWh, one number or one for each interval; with none it is self-scheduled.
    A real-time price that differs from the day-ahead one counts as revised in the Re-Offer Period.
    `load_zone` places a Decrement Bid at a node inside New England.

    For imports and exports: `coordinated` marks a Coordinated External Transaction, `wheel` one leg of a
    wheel-through, and `up_to_congestion` a condition on Congestion Costs. In real time, `curtailed` says that the
    ISO curtailed these intervals, and `emergency` marks Emergency energy; for the ISO's own sale, `participant`
    is the Control Area that bought it. `capacity_export_region` is the Load Zone that a capacity-backed export
    (III.1.10.7(h)) leaves from.
    """

    identified_by = ("participant", "transaction", "market", "minutes")
    one_book_for_all = True
    shelf = TRANSACTIONS_SHELF
    participant: Identifier
    transaction: Identifier
    kind: TransactionKind
    location: Identifier
    market: Market
    mw: Numbers
    price: Decimal | Numbers | None = None
    minutes: Literal[5, 60] = 60
    load_zone: Identifier | None = None
    subaccount: Identifier | None = None
    coordinated: bool = False
    wheel: bool = False
    up_to_congestion: bool = False
    curtailed: bool = False
    emergency: bool = False
    capacity_export_region: Identifier | None = None

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)
        if self.capacity_export_region and self.kind != "export":
            raise invalid("capacity_export_region", "only an export has one")
        if self.market == "day_ahead":
            if self.minutes != 60:
                raise invalid("minutes", "day-ahead schedules are hourly")
            if self.curtailed or self.emergency:
                raise invalid("curtailed" if self.curtailed else "emergency", "it applies in real time only")
        if self.kind in ("increment", "decrement"):
            if self.market != "day_ahead":
                raise invalid("market", "Increment Offers and Decrement Bids clear day-ahead only")
            for field in _EXTERNAL_ONLY:
                if getattr(self, field):
                    raise invalid(field, "it applies to imports and exports only")

    def step(self) -> int:
        return self.minutes * MINUTE

    def values(self) -> Sequence[Scheduled]:
        prices = self.price if isinstance(self.price, tuple) else (self.price,) * len(self.mw)
        if len(prices) != len(self.mw):
            raise invalid("price", f"it has {len(prices)} values, but `mw` has {len(self.mw)}")
        terms = [getattr(self, field) for field in Scheduled._fields[2:]]
        return [Scheduled(mw, price, *terms) for mw, price in zip(self.mw, prices, strict=True)]


class AffiliationDeclared(Record, tag="affiliation_declared", kw_only=True, frozen=True):
    """From `first_day` until its next declaration, a participant is an Affiliate of all others in the same `group`.

    With no `group`, it has no Affiliates.
    """

    identified_by = ("participant", "first_day")
    book = AFFILIATIONS
    participant: Identifier
    first_day: date
    group: Identifier | None = None


class Tie(Struct, frozen=True, forbid_unknown_fields=True):
    """A Reliability Region, named by its Load Zone, and the Normal Limit of its lines to an External Node."""

    region: Identifier
    limit_mw: Decimal | None = None


class ExternalNodeMapped(Record, tag="external_node_mapped", kw_only=True, frozen=True):
    """From `first_day`, `location` is an External Node with these ties. It replaces the table of III.F.3.3(b).

    An Emergency energy sale is shared among several regions by their `limit_mw`.
    """

    identified_by = ("location", "first_day")
    book = EXTERNAL_NODES
    public = True
    location: Identifier
    first_day: date
    ties: Annotated[tuple[Tie, ...], Meta(min_length=1, max_length=20)]

    def check(self) -> None:
        if len({tie.region for tie in self.ties}) < len(self.ties):
            raise invalid("ties", "a region is listed twice")
        if any(tie.limit_mw is not None and tie.limit_mw <= 0 for tie in self.ties):
            raise invalid("ties", "a `limit_mw` must be above zero")
