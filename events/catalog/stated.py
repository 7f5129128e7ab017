"""What ISO-NE's settlement reports state: their copies of a participant's quantities, and the totals of pools.

A copy has an event type of its own, so that the participant's own data can win over it and be compared with it.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from tallywatt.events.base import Identity, Readings, Record, Shelf
from tallywatt.events.calendar import MINUTE
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Market, Numbers, Time, check_not_negative

STATED_SHELF = Shelf("stated")
POOL_TOTALS_SHELF = Shelf("pool_totals")
CUSTOMERS = Shelf("customers").book()

Measure: TypeAlias = Literal[
    "generation",
    "increment",
    "import",
    "coordinated_import",
    "load",
    "dard",
    "storage_dard",
    "decrement",
    "export",
    "coordinated_export",
    "load_bilateral",
    "bilateral",
    "reduction",
    "cleared_reduction",
    "loss_share",
    "implied_position",
    "implied_reduction",
]


def _switch_of(line: str) -> str:
    """Load's charges are switched on with their family: `energy_charge.inadvertent` with `energy`."""
    return line.partition(".")[0].removesuffix("_charge")


class Copied(Readings, kw_only=True, frozen=True):
    """A report's copy of some of its customer's data. Only the latest `version` of a day's report counts."""

    shelf = STATED_SHELF
    one_book_for_all = True
    identified_by: ClassVar[tuple[str, ...]] = (
        "participant",
        "customer_id",
        "report",
        "version",
        "subaccount",
        "minutes",
    )
    participant: Identifier
    customer_id: Identifier
    report: Identifier
    version: Time
    minutes: Literal[5, 60] = 60
    subaccount: Identifier | None = None

    def step(self) -> int:
        return self.minutes * MINUTE


class Stated(Copied, kw_only=True, frozen=True):
    """The copy of a quantity."""

    mw: Numbers


class PositionStated(Stated, tag="position_stated", kw_only=True, frozen=True):
    """A settlement report's copy of a participant's MW at a location. Supply is positive, and load negative.

    The file readers make these. `participant` is the customer's name in the report. Only the latest `version` of a
    day's `report` counts, and only where the participant's own events do not give the same quantity.

    `reduction` includes avoided distribution losses, and `cleared_reduction` does not. `loss_share` is the market
    bilaterals that count towards loss revenue. The two `implied_` measures are the day-ahead quantities that a
    real-time report's deviations imply. `metering_domain` says that `location` is one, and not a priced location.
    """

    switches_on = "energy"
    identified_by = (*Stated.identified_by, "location", "market", "measure", "metering_domain")
    location: Identifier
    market: Market
    measure: Measure
    metering_domain: bool = False


class ShareStated(Stated, tag="share_stated", kw_only=True, frozen=True):
    """A settlement report's copy of the MW by which a participant shares in a pool. Consumption is positive.

    `line` and `part` name the pool, as in `pool_total_published`. `term` tells apart the quantities of a pool that is
    shared by more than load. It counts only in hours for which the participant's own events give no such quantity.
    """

    identified_by = (*Stated.identified_by, "line", "part", "term")
    line: Identifier
    part: Identifier | None = None
    term: Literal["load", "generation", "reduction"] = "load"

    @property
    def switches_on(self) -> str:  # type: ignore[override]
        return _switch_of(self.line)


class PoolTotal(NamedTuple):
    dollars: Decimal
    mw: Decimal


class PoolTotalPublished(Readings, tag="pool_total_published", kw_only=True, frozen=True):
    """A pool that is shared out each hour, such as `energy_charge.loss_revenue`, named by its statement `line`.

    `dollars` is what all who share in it receive together, so it is negative for a cost. `mw` is their total
    quantity, never negative. `part` tells apart the pools of a line that has several.
    """

    public = True
    shelf = POOL_TOTALS_SHELF
    one_book_for_all = True
    identified_by = ("line", "part", "minutes")
    line: Identifier
    dollars: Numbers
    mw: Numbers
    part: Identifier | None = None
    minutes: Literal[5, 60] = 60

    @property
    def switches_on(self) -> str:  # type: ignore[override]
        return _switch_of(self.line)

    def check(self) -> None:
        if len(self.dollars) != len(self.mw):
            raise invalid("dollars", f"it has {len(self.dollars)} values, but `mw` has {len(self.mw)}")
        super().check()
        check_not_negative("mw", *self.mw)

    def step(self) -> int:
        return self.minutes * MINUTE

    def values(self) -> Sequence[PoolTotal]:
        return list(map(PoolTotal, self.dollars, self.mw))


class CustomerIdentified(Record, tag="customer_identified", kw_only=True, frozen=True):
    """Whose settlement reports those with this customer id are.

    It is needed only if the log has several participants, and none goes by the customer's name or id.
    """

    book = CUSTOMERS
    customer_id: Identifier
    participant: Identifier

    def identity(self) -> Identity:
        return (self.customer_id.lstrip("0"),)
