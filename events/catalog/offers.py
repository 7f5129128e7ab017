"""Supply Offers, Demand Reduction Offers and Demand Bids."""

from decimal import Decimal
from typing import Annotated

from msgspec import Meta, Struct, structs

from tallywatt.events.base import Identity, Span
from tallywatt.events.calendar import HOUR
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Market, Minutes, Time, check_not_negative


class Block(Struct, frozen=True, forbid_unknown_fields=True):
    """A width in MW and its price in $/MWh."""

    mw: Decimal
    price: Decimal


class StartUpFees(Struct, frozen=True, forbid_unknown_fields=True):
    """The Start-Up Fee for each temperature state."""

    cold: Decimal
    intermediate: Decimal
    hot: Decimal


class OfferSubmitted(Span, tag="offer_submitted", kw_only=True, frozen=True):
    """An offer or bid for each hour from `start` to `end`."""

    resource: Identifier
    market: Market
    eco_min_mw: Decimal
    eco_max_mw: Decimal
    blocks: Annotated[tuple[Block, ...], Meta(max_length=100)]
    submitted_at: Time | None = None
    start_up_fee: Decimal | StartUpFees = Decimal(0)
    no_load_fee: Decimal = Decimal(0)
    min_run_minutes: Minutes | None = None
    notification_minutes: Minutes | None = None
    start_up_minutes: Minutes | None = None
    self_scheduled: bool = False
    available: bool = True
    max_daily_energy_mwh: Decimal | None = None
    claim_10_mw: Decimal | None = None
    claim_30_mw: Decimal | None = None

    def check(self) -> None:
        super().check()
        fee = self.start_up_fee
        check_not_negative("start_up_fee", *(structs.astuple(fee) if isinstance(fee, StartUpFees) else (fee,)))
        check_not_negative("no_load_fee", self.no_load_fee)
        check_not_negative("eco_min_mw", self.eco_min_mw)
        check_not_negative("blocks", *(block.mw for block in self.blocks))
        if self.eco_max_mw < self.eco_min_mw:
            raise invalid("eco_max_mw", f"{self.eco_max_mw} is below `eco_min_mw`, {self.eco_min_mw}")
        if self.eco_max_mw and self.available and not self.blocks:
            raise invalid("blocks", "an offer of more than 0 MW needs a price")

    def step(self) -> int:
        return HOUR

    def identity(self) -> Identity:
        return (self.resource, self.market, self.submitted_at)


EVENTS = (OfferSubmitted,)
