"""The inventoried energy program, Appendix K."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct

from tallywatt.events import limits
from tallywatt.events.base import BookKey, Record, Shelf
from tallywatt.events.calendar import day_on
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Time, Years, check_not_negative, check_years

ELECTIONS_SHELF = Shelf("inventory_elections")  # Undated books, one for each winter.
WINTER_SHELF = Shelf("inventory_winter")  # Likewise.
DAY_SHELF = Shelf("inventory_day")
PUBLISHED_SHELF = Shelf("inventory_published")

Fuel: TypeAlias = Literal[
    "oil", "natural_gas", "refuse", "electric_storage", "pumped_storage", "coal", "nuclear", "biomass", "hydro"
]
Exclusion: TypeAlias = Literal["settlement_only", "outside_new_england", "cost_of_service", "not_at_iso_direction"]


class GasContract(Struct, kw_only=True, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A contract for `mwh` of the asset's output.

    It has either a fixed `strike_price` in $/MMBtu, with the day it was `executed_on`, or an `index_percent`: the most
    that it can cost to exercise, in percent of its daily index. `conforming` is false if it fails III.K.1(a)(iii).
    """

    mwh: Decimal
    strike_price: Decimal | None = None
    executed_on: date | None = None
    index_percent: Decimal | None = None
    conforming: bool = True
    affidavit: bool = True

    def __post_init__(self) -> None:
        if (self.strike_price is None) == (self.index_percent is None):
            raise ValueError("a gas contract needs one of `strike_price` and `index_percent`")
        if self.strike_price is not None and self.executed_on is None:
            raise ValueError("a gas contract with a `strike_price` needs `executed_on`")


class ElectedAsset(Struct, kw_only=True, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """An asset in an election. MW and MWh are those of the whole asset; `ownership_share` runs from 0 to 1.

    `stored_mwh` is the most that it can hold on site, apart from gas contracts. `forward` is false if it backs no
    forward election. `adjacent_lng` means that an LNG facility next to it supplies it directly.
    """

    resource: Identifier
    fuels: Annotated[tuple[Fuel, ...], Meta(min_length=1)]
    output_mw: Decimal
    stored_mwh: Decimal = Decimal(0)
    gas_contracts: tuple[GasContract, ...] = ()
    ownership_share: Decimal = Decimal(1)
    forward: bool = True
    adjacent_lng: bool = False
    exclusion: Exclusion | None = None
    subaccount: Identifier | None = None


class InventoryElected(Record, tag="inventory_elected", kw_only=True, frozen=True):
    """A participant's election for one winter, such as 2023-24. With no `forward_mwh`, it is for spot payments only.

    `forward_lng_mwh` is the part of `forward_mwh` that is LNG from no adjacent facility. An election `submitted_on`
    a day after 1 October needs the `first_day` of its participation. `approved` means that these are the ISO's final
    values, so that the gas contracts, the 72-hour limit and the forward LNG proration are not applied again.
    """

    identified_by = ("participant", "winter")
    participant: Identifier
    winter: Years
    assets: Annotated[tuple[ElectedAsset, ...], Meta(min_length=1)]
    forward_mwh: Decimal = Decimal(0)
    forward_lng_mwh: Decimal = Decimal(0)
    submitted_on: date | None = None
    first_day: date | None = None
    approved: bool = False

    @property
    def late(self) -> bool:
        return self.submitted_on is not None and self.submitted_on > date(int(self.winter[:4]), 10, 1)

    def check(self) -> None:
        check_years("winter", self.winter)
        check_not_negative("forward_mwh", self.forward_mwh)
        if not 0 <= self.forward_lng_mwh <= self.forward_mwh:
            raise invalid("forward_lng_mwh", f"{self.forward_lng_mwh} is not between 0 and `forward_mwh`")
        if self.late != (self.first_day is not None):
            raise invalid("first_day", "it goes with a `submitted_on` after 1 October, and only with that")
        if self.first_day and self.submitted_on and self.first_day < self.submitted_on:
            raise invalid("first_day", f"{self.first_day} is before `submitted_on`")
        if len({asset.resource for asset in self.assets}) < len(self.assets):
            raise invalid("assets", "a resource is listed twice")
        for index, asset in enumerate(self.assets):
            _check_asset(f"assets[{index}]", asset)

    def books(self) -> Sequence[BookKey]:
        return (ELECTIONS_SHELF.book(self.winter),)


class GasFuturesQuoted(Record, tag="gas_futures_quoted", kw_only=True, frozen=True):
    """One trading day's futures for a winter, in $/MMBtu.

    `dutch_ttf` lists December, January and February. `algonquin` is February's; only the base rate needs it.
    """

    identified_by = ("winter", "day")
    public = True
    winter: Years
    day: date
    dutch_ttf: tuple[Decimal, Decimal, Decimal]
    algonquin: Decimal | None = None

    def check(self) -> None:
        check_years("winter", self.winter)

    def books(self) -> Sequence[BookKey]:
        return (WINTER_SHELF.book(self.winter),)


class ForwardLngPublished(Record, tag="forward_lng_published", kw_only=True, frozen=True):
    """The pool's Forward LNG Inventory Elections for a winter, in MWh before proration."""

    identified_by = ("winter",)
    public = True
    winter: Years
    mwh: Decimal

    def check(self) -> None:
        check_years("winter", self.winter)
        check_not_negative("mwh", self.mwh)

    def books(self) -> Sequence[BookKey]:
        return (WINTER_SHELF.book(self.winter),)


class TemperatureMeasured(Record, tag="temperature_measured", kw_only=True, frozen=True):
    """An Operating Day's high and low at Bradley International Airport, in degrees Fahrenheit."""

    identified_by = ("day",)
    public = True
    day: date
    high_f: Decimal
    low_f: Decimal

    def check(self) -> None:
        _check_day(self.day)
        if self.low_f > self.high_f:
            raise invalid("low_f", f"{self.low_f} is above `high_f`")

    def books(self) -> Sequence[BookKey]:
        return (DAY_SHELF.book("", day_on(self.day)),)


class InventoryReported(Record, tag="inventory_reported", kw_only=True, frozen=True):
    """A whole asset's inventory for an Inventoried Energy Day, `day`, in MWh; `lng_mwh` is the part that is LNG.

    `available_mw` is its average outage-adjusted output on that day. With no `measured_at` or `reported_at`, it was
    on time. An `outcome` of `rejected` or `unreported` needs no figures, and makes the inventory zero.
    """

    identified_by = ("resource", "day")
    resource: Identifier
    day: date
    mwh: Decimal | None = None
    lng_mwh: Decimal = Decimal(0)
    available_mw: Decimal | None = None
    measured_at: Time | None = None
    reported_at: Time | None = None
    outcome: Literal["approved", "rejected", "unreported"] = "approved"

    def check(self) -> None:
        _check_day(self.day)
        for field, number in (("mwh", self.mwh), ("available_mw", self.available_mw)):
            check_not_negative(field, number)
            if number is None and self.outcome == "approved":
                raise invalid(field, "it is required unless `outcome` is rejected or unreported")
        if not 0 <= self.lng_mwh <= (self.mwh or 0):
            raise invalid("lng_mwh", f"{self.lng_mwh} is not between 0 and `mwh`")

    def books(self) -> Sequence[BookKey]:
        return (DAY_SHELF.book("", day_on(self.day)),)


class InventoriedEnergyPublished(Record, tag="inventoried_energy_published", kw_only=True, frozen=True):
    """The pool's figures for one day of the program.

    `base_credit` and `spot_credit` are the dollars paid, and `load_mwh` the Real-Time Load Obligation that bears them,
    as a positive number. `lng_mwh` is the LNG inventory before proration, of which `guaranteed_lng_mwh` is matched by
    forward elections.
    """

    identified_by = ("day",)
    public = True
    day: date
    base_credit: Decimal | None = None
    spot_credit: Decimal | None = None
    load_mwh: Decimal | None = None
    lng_mwh: Decimal | None = None
    guaranteed_lng_mwh: Decimal | None = None

    def check(self) -> None:
        _check_day(self.day)
        if self.day.month not in (12, 1, 2):
            raise invalid("day", f"{self.day} is not in December, January or February")
        check_not_negative("load_mwh", self.load_mwh)
        check_not_negative("lng_mwh", self.lng_mwh)
        if not 0 <= (self.guaranteed_lng_mwh or 0) <= (self.lng_mwh or 0):
            raise invalid("guaranteed_lng_mwh", f"{self.guaranteed_lng_mwh} is not between 0 and `lng_mwh`")

    def books(self) -> Sequence[BookKey]:
        return (PUBLISHED_SHELF.book("", day_on(self.day)),)


def _check_day(day: date) -> None:
    if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        raise invalid("day", f"the year {day.year} is outside {limits.FIRST_YEAR} to {limits.LAST_YEAR}")


def _check_asset(field: str, asset: ElectedAsset) -> None:
    check_not_negative(f"{field}.output_mw", asset.output_mw)
    check_not_negative(f"{field}.stored_mwh", asset.stored_mwh)
    check_not_negative(f"{field}.gas_contracts", *(contract.mwh for contract in asset.gas_contracts))
    if not 0 < asset.ownership_share <= 1:
        raise invalid(f"{field}.ownership_share", f"{asset.ownership_share} is not above 0 and at most 1")
