"""Annual Reconfiguration Transactions, and what a failure-to-cover charge needs."""

from decimal import Decimal

from tallywatt.events.base import MonthlyRecord, Record, Shelf
from tallywatt.events.fields import Identifier, MonthName, Years, check_not_negative, check_years

RECONFIGURATIONS_SHELF = Shelf("reconfiguration_transactions")
DEMONSTRATED_OUTPUT = Shelf("demonstrated_output").book()
COVER_RATES = Shelf("failure_to_cover_rates").book()


class AnnualReconfigurationTransacted(
    MonthlyRecord, tag="annual_reconfiguration_transacted", kw_only=True, frozen=True
):
    """One resource's side of an Annual Reconfiguration Transaction, for one month. Prices are in $/kW-month.

    `mw` is positive for the acquiring resource, and negative for the transferring one. `price` is the transaction's,
    and `clearing_price` the annual reconfiguration auction's in the transaction's zone. The transaction moves only
    money: send what cleared in the auction as `capacity_obligation_acquired`.
    """

    shelf = RECONFIGURATIONS_SHELF
    identified_by = ("resource", "transaction", "month")
    resource: Identifier
    transaction: Identifier
    month: MonthName
    mw: Decimal
    price: Decimal
    clearing_price: Decimal

    def check(self) -> None:
        check_not_negative("clearing_price", self.clearing_price)


class MaximumOutputDemonstrated(Record, tag="maximum_output_demonstrated", kw_only=True, frozen=True):
    """A capacity resource's Maximum Demonstrated Output by the end of `month`, summed over its assets, with losses."""

    identified_by = ("resource", "month")
    book = DEMONSTRATED_OUTPUT
    resource: Identifier
    month: MonthName
    mw: Decimal

    def check(self) -> None:
        check_not_negative("mw", self.mw)


class FailureToCoverRatePublished(Record, tag="failure_to_cover_rate_published", kw_only=True, frozen=True):
    """The Failure to Cover Charge Rate of a Capacity Zone and Capacity Commitment Period, in $/kW-month."""

    identified_by = ("capacity_zone", "period")
    book = COVER_RATES
    public = True
    period: Years
    capacity_zone: Identifier
    rate: Decimal

    def check(self) -> None:
        check_years("period", self.period)
        check_not_negative("rate", self.rate)
