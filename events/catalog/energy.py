"""What only the energy market needs: bilateral transactions, and unscheduled flow over the ties."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from tallywatt.events.base import Readings, Shelf
from tallywatt.events.calendar import HOUR, MINUTE
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Market, Numbers, check_not_negative

BILATERALS_SHELF = Shelf("bilaterals")
INADVERTENT_SHELF = Shelf("inadvertent")


class Traded(NamedTuple):
    """One hour of one side of a bilateral."""

    mw: Decimal
    side: Literal["purchase", "sale"]
    kind: Literal["market", "load"]
    location: str
    load_zone: str | None
    subaccount: str | None
    moves_loss_share: bool


class BilateralScheduled(Readings, tag="bilateral_scheduled", kw_only=True, frozen=True):
    """One participant's side of an internal bilateral transaction, in MW by hour. `mw` is never negative.

    A `market` bilateral moves energy at `location` from the seller to the buyer. One of the day-ahead market carries
    into real time by itself, so do not send it again. `moves_loss_share` says that the parties elected to count it in
    their Marginal Loss Revenue Load Obligations. A `load` bilateral moves Real-Time Load Obligation from the buyer to
    the seller; leave it out if `load_obligation_reported` already allows for it. In market scope, send both sides.
    """

    shelf = BILATERALS_SHELF
    one_book_for_all = True
    switches_on = "energy"
    seconds = HOUR
    identified_by = ("participant", "bilateral", "market")
    participant: Identifier
    bilateral: Identifier
    side: Literal["purchase", "sale"]
    location: Identifier
    market: Market
    mw: Numbers
    kind: Literal["market", "load"] = "market"
    load_zone: Identifier | None = None
    subaccount: Identifier | None = None
    moves_loss_share: bool = False

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)
        if self.kind == "load" and self.market != "real_time":
            raise invalid("market", "a bilateral for load exists in real time only")
        if self.kind == "load" and self.moves_loss_share:
            raise invalid("moves_loss_share", "it applies to market bilaterals only; load always takes its share along")

    def values(self) -> Sequence[Traded]:
        terms = [getattr(self, field) for field in Traded._fields[1:]]
        return [Traded(mw, *terms) for mw in self.mw]


class InadvertentMetered(Readings, tag="inadvertent_metered", kw_only=True, frozen=True):
    """Inadvertent Interchange at an External Node: the MW that flowed into New England, less the MW scheduled.

    Only market scope uses it. A portfolio takes the pool's dollars from `pool_total_published`.
    """

    public = True
    shelf = INADVERTENT_SHELF
    one_book_for_all = True
    switches_on = "energy"
    identified_by = ("location", "minutes")
    location: Identifier
    mw: Numbers
    minutes: Literal[5, 60] = 5

    def step(self) -> int:
        return self.minutes * MINUTE
