"""What a capacity supplier's month needs besides its obligations."""

from decimal import Decimal
from typing import Annotated

from msgspec import Meta

from tallywatt.events import limits
from tallywatt.events.base import MonthlyRecord, Record, Shelf
from tallywatt.events.catalog.capacity import ONE_KW
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, MonthName, check_not_negative

CAPACITY_EXPORTS_SHELF = Shelf("capacity_exports")
ENERGY_EFFICIENCY_SHELF = Shelf("energy_efficiency")
BALANCING_FUNDS_SHELF = Shelf("balancing_funds")
OPENING_BALANCES = Shelf("capacity_balances").book()
CONSTRUCTION_INDEX = Shelf("construction_index").book()


class ConstructionIndexPublished(Record, tag="construction_index_published", kw_only=True, frozen=True):
    """The Handy-Whitman index in effect on December 31 of `year`. It indexes the price of a multi-year election."""

    identified_by = ("year",)
    book = CONSTRUCTION_INDEX
    public = True
    year: Annotated[int, Meta(ge=limits.FIRST_YEAR, le=limits.LAST_YEAR)]
    index: Decimal

    def check(self) -> None:
        if self.index < 1:
            raise invalid("index", f"{self.index} is less than 1")


class CapacityExportCleared(MonthlyRecord, tag="capacity_export_cleared", kw_only=True, frozen=True):
    """The MW of a resource's export bids that cleared, for a month, at an interface in the zone `interface_zone`."""

    shelf = CAPACITY_EXPORTS_SHELF
    identified_by = ("resource", "interface_zone", "month")
    resource: Identifier
    month: MonthName
    interface_zone: Identifier
    mw: Decimal

    def check(self) -> None:
        check_not_negative("mw", self.mw)


class EnergyEfficiencyReported(MonthlyRecord, tag="energy_efficiency_reported", kw_only=True, frozen=True):
    """The energy efficiency measures of an on-peak or seasonal peak demand resource in a month.

    `obligation_mw` is their part of the resource's obligation. `reduction_mw` is their average hourly load reduction
    before losses, needed only for months before April 2021. The resource's meter reads cover its other measures.
    """

    shelf = ENERGY_EFFICIENCY_SHELF
    identified_by = ("resource", "month")
    resource: Identifier
    month: MonthName
    obligation_mw: Decimal
    reduction_mw: Decimal | None = None

    def check(self) -> None:
        check_not_negative("obligation_mw", self.obligation_mw)
        check_not_negative("reduction_mw", self.reduction_mw)


class StopLossBalanceOpened(Record, tag="stop_loss_balance_opened", kw_only=True, frozen=True):
    """A resource's Capacity Commitment Period before `month`. It stands in for whatever the log holds of that time.

    `performance_payments` is their sum in dollars, each month after its monthly stop-loss, and negative for a net
    charge. `highest_obligation_mw` is the highest monthly obligation.
    """

    identified_by = ("resource", "month")
    book = OPENING_BALANCES
    resource: Identifier
    month: MonthName
    performance_payments: Decimal
    highest_obligation_mw: Decimal

    def check(self) -> None:
        check_not_negative("highest_obligation_mw", self.highest_obligation_mw)
        if self.month.endswith("-06"):
            raise invalid("month", "a Capacity Commitment Period begins in June, with no balance")


class BalancingFundPublished(MonthlyRecord, tag="balancing_fund_published", kw_only=True, frozen=True):
    """A Capacity Zone's performance payments for a month, summed after the stop-loss.

    `amount` is positive for a deficiency, which suppliers are charged, and negative for an excess. `obligation_mw` is
    the total obligation that it is first shared over. `further_per_mw` is the dollars, as a positive number, that other
    resources' stop-losses then added to each MW's charge or credit.
    """

    shelf = BALANCING_FUNDS_SHELF
    identified_by = ("capacity_zone", "month")
    public = True
    capacity_zone: Identifier
    month: MonthName
    amount: Decimal
    obligation_mw: Decimal
    further_per_mw: Decimal = Decimal(0)

    def check(self) -> None:
        check_not_negative("further_per_mw", self.further_per_mw)
        if self.obligation_mw < ONE_KW:
            raise invalid("obligation_mw", f"{self.obligation_mw} is less than {ONE_KW}")
