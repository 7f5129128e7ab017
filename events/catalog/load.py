"""The quantities that NCPC is charged on, and the ISO's decisions that move a charge."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from tallywatt.events.base import Identity, MonthlyRecord, Readings, Shelf, Span
from tallywatt.events.calendar import HOUR
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Market, MonthName, Numbers, check_not_negative

ENERGY_OBLIGATIONS_SHELF = Shelf("energy_obligations")
PROCEDURES_SHELF = Shelf("procedures")
COST_ASSIGNMENTS_SHELF = Shelf("cost_assignments")
NETWORK_LOAD_SHELF = Shelf("network_load")
LoadKind: TypeAlias = Literal["load", "dard", "storage_dard"]


class Obligated(NamedTuple):
    mw: Decimal
    load_zone: str | None


class Obligation(Readings, kw_only=True, frozen=True):
    """What load and generation obligations share."""

    identified_by = ("participant", "subaccount", "location", "market", "quality")
    seconds = HOUR
    one_book_for_all = True
    shelf = ENERGY_OBLIGATIONS_SHELF
    participant: Identifier
    location: Identifier
    market: Market
    mw: Numbers
    load_zone: Identifier | None = None
    subaccount: Identifier | None = None
    quality: Literal["preliminary", "final"] = "final"

    def values(self) -> Sequence[Obligated]:
        return [Obligated(mw, self.load_zone) for mw in self.mw]


class LoadObligationReported(Obligation, tag="load_obligation_reported", kw_only=True, frozen=True):
    """A Day-Ahead or Real-Time Load Obligation in MW by hour. Consumption is positive, unlike in ISO-NE's reports.

    Leave out Coordinated External Transactions, and all that other events bring in: registered DARDs, and exports
    and Decrement Bids sent as `transaction_scheduled`. Send every hour of the day in both markets, with zeros
    where there was none. `load_zone` is needed unless `location` is the Hub, a Load Zone or an External Node.
    `kind` marks an unregistered DARD's load, taken to follow dispatch: `storage_dard` if it is a Storage DARD.
    """

    kind: LoadKind = "load"

    def identity(self) -> Identity:
        return (*super().identity(), self.kind)


class GenerationObligationReported(Obligation, tag="generation_obligation_reported", kw_only=True, frozen=True):
    """A Day-Ahead or Real-Time Generation Obligation in MW by hour, positive for supply.

    Leave out Coordinated External Transactions, and all that other events bring in: registered resources, and
    imports and Increment Offers sent as `transaction_scheduled`. At an External Node it counts as an import.
    `load_zone` is needed unless `location` is the Hub, a Load Zone or an External Node.
    """


class NetworkLoadReported(MonthlyRecord, tag="network_load_reported", kw_only=True, frozen=True):
    """A Transmission Customer's Regional Network Load for a month in one Reliability Region, named by its Load Zone."""

    shelf = NETWORK_LOAD_SHELF
    identified_by = ("participant", "subaccount", "region", "month")
    participant: Identifier
    region: Identifier
    month: MonthName
    mw: Decimal
    subaccount: Identifier | None = None

    def check(self) -> None:
        check_not_negative("mw", self.mw)


class OperatingProcedureImplemented(Span, tag="operating_procedure_implemented", kw_only=True, frozen=True):
    """Operating Procedure No. 4 or No. 7 was in effect, in one Load Zone or in all."""

    identified_by = ("load_zone", "procedure")
    one_book_for_all = True
    public = True
    shelf = PROCEDURES_SHELF
    procedure: Literal["op4", "op7"]
    load_zone: Identifier | None = None


class NcpcCostAssigned(Span, tag="ncpc_cost_assigned", kw_only=True, frozen=True):
    """Whom a resource served in the hours from `start` to `end`, which decides who pays for its NCPC credits.

    `regions` are the Reliability Regions, named by their Load Zones, that share its second-contingency or
    high-voltage cost equally; the default is its own. `high_voltage` says that its voltage support was against
    high voltage. `requested_by` is the company that asked for it as a Special Constraint Resource.
    """

    identified_by = ("resource",)
    seconds = HOUR
    one_book_for_all = True
    shelf = COST_ASSIGNMENTS_SHELF
    resource: Identifier
    regions: tuple[Identifier, ...] = ()
    high_voltage: bool = False
    requested_by: Identifier | None = None

    def check(self) -> None:
        super().check()
        if len(set(self.regions)) < len(self.regions):
            raise invalid("regions", "a region is listed twice")
