"""Supply Offers, Demand Reduction Offers and Demand Bids."""

from decimal import Decimal
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct, structs

from tallywatt.events.base import Identity, Span
from tallywatt.events.calendar import HOUR
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Market, Minutes, Time, check_not_negative

# A zero that was sent is another object, and msgspec leaves out only this one when it encodes an event.
_NOT_OFFERED = Decimal(0)
_NEVER_NEGATIVE = (
    "eco_min_mw",
    "ramp_mw_per_minute",
    "emergency_min_mw",
    "self_dispatch_mw",
    "energy_limit_mw",
    "condensing_price",
    "condensing_start_up_fee",
)


class Block(Struct, frozen=True, forbid_unknown_fields=True):
    """A width in MW and its price in $/MWh."""

    mw: Decimal
    price: Decimal


class StartUpFees(Struct, frozen=True, forbid_unknown_fields=True):
    """The Start-Up Fee for each temperature state."""

    cold: Decimal
    intermediate: Decimal
    hot: Decimal


Blocks: TypeAlias = Annotated[tuple[Block, ...], Meta(min_length=1, max_length=100)]


def _check_fees(start_up_fee: Decimal | StartUpFees | None, no_load_fee: Decimal | None) -> None:
    fees = structs.astuple(start_up_fee) if isinstance(start_up_fee, StartUpFees) else (start_up_fee,)
    check_not_negative("start_up_fee", *fees)
    check_not_negative("no_load_fee", no_load_fee)


class OfferSubmitted(Span, tag="offer_submitted", kw_only=True, frozen=True):
    """An offer or bid for each hour from `start` to `end`.

    A re-offer is another event with a later `submitted_at`; one with none was in place before any decision.
    The last block's price extends to `eco_max_mw`. `no_load_fee` and `condensing_price` are in $/h.
    Demand response gives its Interruption Cost as `start_up_fee`, and the limits are Minimum and Maximum Reduction.
    For a DARD, the blocks are its Demand Bid and the limits are those of its consumption, all in positive MW.
    `self_dispatch_mw` is a level that the participant asked to be dispatched to. `max_daily_energy_mwh` above zero
    marks a Limited Energy Resource, and `energy_limit_mw` is a limit imposed on one for the hour.
    `emergency_min_mw` replaces `eco_min_mw` in a Minimum Generation Emergency.
    `sloped` marks an offer whose price runs in a line from block to block. Its credits are `incomplete`.
    """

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
    min_down_minutes: Minutes | None = None
    max_daily_starts: Annotated[int, Meta(ge=0, le=1000)] | None = None
    ramp_mw_per_minute: Decimal | None = None
    emergency_min_mw: Decimal | None = None
    self_dispatch_mw: Decimal | None = None
    energy_limit_mw: Decimal | None = None
    condensing_price: Decimal = _NOT_OFFERED
    condensing_start_up_fee: Decimal = _NOT_OFFERED
    sloped: bool = False

    def check(self) -> None:
        super().check()
        _check_fees(self.start_up_fee, self.no_load_fee)
        for field in _NEVER_NEGATIVE:
            check_not_negative(field, getattr(self, field))
        check_not_negative("blocks", *(block.mw for block in self.blocks))
        if self.eco_max_mw < self.eco_min_mw:
            raise invalid("eco_max_mw", f"{self.eco_max_mw} is below `eco_min_mw`, {self.eco_min_mw}")
        if self.eco_max_mw and self.available and not self.blocks:
            raise invalid("blocks", "an offer of more than 0 MW needs a price")

    def step(self) -> int:
        return HOUR

    def identity(self) -> Identity:
        return (self.resource, self.market, self.submitted_at)

    def offers_to_condense(self) -> bool:
        return self.condensing_price is not _NOT_OFFERED or self.condensing_start_up_fee is not _NOT_OFFERED


class OfferAdjusted(Span, tag="offer_adjusted", kw_only=True, frozen=True):
    """The ISO's change to every offer of a resource in one market, for each hour from `start` to `end`.

    `cost_verification` replaces the parameters that are given. `mitigation` lowers an offer to them.
    Retract the event to reverse it.
    """

    identified_by = ("resource", "market", "cause")
    seconds = HOUR
    resource: Identifier
    market: Market
    cause: Literal["cost_verification", "mitigation"]
    blocks: Blocks | None = None
    start_up_fee: Decimal | StartUpFees | None = None
    no_load_fee: Decimal | None = None

    def check(self) -> None:
        super().check()
        _check_fees(self.start_up_fee, self.no_load_fee)
        check_not_negative("blocks", *(block.mw for block in self.blocks or ()))
