"""Load's side of the Forward Capacity Market, III.13.7.5. Obligations are positive MW."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from tallywatt.events.base import Identity, MonthlyRecord, Record, Shelf
from tallywatt.events.calendar import month_named
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, MonthName, Numbers, Years, check_not_negative, check_years

LOAD_SHELF = Shelf("capacity_load")
FIGURES_SHELF = Shelf("capacity_load_figures")
ZONES = Shelf("capacity_zones").book()


class PeakContributionAssigned(MonthlyRecord, tag="peak_contribution_assigned", kw_only=True, frozen=True):
    """A participant serves a load for a month, or from `first_day` through `last_day` of it.

    `mw` is its part in the system's peak of the calendar year before the Capacity Commitment Period. `earlier_mw` is
    that of the year before that, which market scope needs before June 2022 if load is in several zones. `estimated`
    marks a load with no peak history. `exempt` makes the contribution zero. `consumption_limit_mw` is a DARD's
    Nominated Consumption Limit, after any audit or adjustment, and takes the place of `mw`.
    """

    shelf = LOAD_SHELF
    participant: Identifier
    load: Identifier
    capacity_zone: Identifier
    month: MonthName
    mw: Decimal
    earlier_mw: Decimal | None = None
    estimated: bool = False
    exempt: Literal["pumping", "storage", "station_service", "regulation", "tie_losses"] | None = None
    consumption_limit_mw: Decimal | None = None
    first_day: date | None = None
    last_day: date | None = None
    subaccount: Identifier | None = None

    def check(self) -> None:
        for field in ("mw", "earlier_mw", "consumption_limit_mw"):
            check_not_negative(field, getattr(self, field))
        for field, day in (("first_day", self.first_day), ("last_day", self.last_day)):
            if day is not None and day.isoformat()[:7] != self.month:
                raise invalid(field, f"{day} is not in {self.month}")
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise invalid("last_day", f"{self.last_day} is before `first_day`")

    def identity(self) -> Identity:
        return (self.participant, self.load, self.first_day or date.fromisoformat(f"{self.month}-01"))


class LoadObligationAdjusted(MonthlyRecord, tag="load_obligation_adjusted", kw_only=True, frozen=True):
    """MW added to a participant's Capacity Load Obligation in a zone for a month, or taken from it if negative.

    Each party to a bilateral has its own event. HQICCs and self-supply are credits, so their `mw` is negative.
    Any `self_supply` here takes the place of what the month's supply obligations designate for this participant.
    """

    shelf = LOAD_SHELF
    identified_by = ("participant", "adjustment", "month")
    participant: Identifier
    adjustment: Identifier
    capacity_zone: Identifier
    month: MonthName
    mw: Decimal
    origin: Literal["bilateral", "hqicc", "self_supply"] = "bilateral"
    subaccount: Identifier | None = None

    def check(self) -> None:
        if self.origin != "bilateral" and self.mw > 0:
            raise invalid("mw", f"{self.origin} reduces an obligation, so it is negative")


class TransferRightAllocated(MonthlyRecord, tag="transfer_right_allocated", kw_only=True, frozen=True):
    """A specifically allocated Capacity Transfer Right for a month, across the interface `from_zone` to `to_zone`.

    One for transmission upgrades has `mw`. One for Pool-Planned Units names the municipal `utility` as the tariff's
    table does, which then gives the MW for all of its `units`, or for those listed; from June 2022 it needs `mw` too.
    """

    shelf = LOAD_SHELF
    identified_by = ("participant", "right", "month")
    participant: Identifier
    right: Identifier
    month: MonthName
    from_zone: Identifier
    to_zone: Identifier
    mw: Decimal | None = None
    utility: Identifier | None = None
    units: tuple[Identifier, ...] = ()
    subaccount: Identifier | None = None

    def check(self) -> None:
        check_not_negative("mw", self.mw)
        if self.utility is None and (self.mw is None or self.units):
            raise invalid("utility", "it is required with `units`, and without `mw`")
        if self.from_zone == self.to_zone:
            raise invalid("to_zone", "it is the same as `from_zone`")


class CapacityZoneDefined(Record, tag="capacity_zone_defined", kw_only=True, frozen=True):
    """A constrained Capacity Zone in one period. Across its interface is `adjacent_zone`: Rest-of-Pool or a parent."""

    identified_by = ("capacity_zone", "period")
    book = ZONES
    public = True
    period: Years
    capacity_zone: Identifier
    constraint: Literal["import", "export"]
    adjacent_zone: Identifier

    def check(self) -> None:
        check_years("period", self.period)
        if self.adjacent_zone == self.capacity_zone:
            raise invalid("adjacent_zone", "it is the same as `capacity_zone`")


class ChargeRates(Struct, kw_only=True, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A zone's monthly charge rates from June 2022, in $/kW-month. A positive rate is a cost to load."""

    forward_auction: Decimal
    annual_reconfiguration: Decimal
    monthly_reconfiguration: Decimal
    hqicc: Decimal
    self_supply: Decimal
    intermittent: Decimal
    multi_year: Decimal
    transmission_upgrade: Decimal
    pool_planned_unit: Decimal
    failure_to_cover: Decimal = Decimal(0)


class CapacityChargesPublished(MonthlyRecord, tag="capacity_charges_published", kw_only=True, frozen=True):
    """The ISO's figures for one Capacity Zone and month. Prices and rates are in $/kW-month.

    `requirement_mw` is the zone's Capacity Requirement, or Zonal Capacity Obligation. `peak_mw` is the sum of its peak
    contributions: one number, or one for each day. Before June 2022, load pays `net_regional_price` and is credited
    `transfer_fund_rate`, the fund's balance over the obligations that share it. From then on it pays `charge_rates`:
    their total, or each component. `export_credit_rate` is for a zone through which capacity is exported.
    """

    shelf = FIGURES_SHELF
    identified_by = ("capacity_zone", "month")
    public = True
    capacity_zone: Identifier
    month: MonthName
    requirement_mw: Decimal | None = None
    peak_mw: Decimal | Numbers | None = None
    net_regional_price: Decimal | None = None
    transfer_fund_rate: Decimal | None = None
    charge_rates: Decimal | ChargeRates | None = None
    export_credit_rate: Decimal | None = None

    def check(self) -> None:
        check_not_negative("requirement_mw", self.requirement_mw)
        check_not_negative("peak_mw", *(self.peak_mw if isinstance(self.peak_mw, tuple) else (self.peak_mw,)))
        if isinstance(self.peak_mw, tuple) and len(self.peak_mw) != len(month_named(self.month).days):
            raise invalid("peak_mw", f"it has {len(self.peak_mw)} values, and {self.month} has more or fewer days")
