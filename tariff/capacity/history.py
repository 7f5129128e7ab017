"""The earlier months of a Capacity Commitment Period, as the annual stop-loss needs them."""

from dataclasses import dataclass

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Board, Posting
from tallywatt.events.calendar import month_plus
from tallywatt.events.catalog.capacity_months import OPENING_BALANCES, StopLossBalanceOpened
from tallywatt.events.facts import Fact
from tallywatt.events.years import first_year


class MonthCounted(Struct, frozen=True, array_like=True):
    resource: str
    has_obligations: bool
    obligation_mw: MW
    payments: Dollars  # After the monthly stop-loss.


MONTHS_COUNTED = Board("capacity.months", MonthCounted)  # By month.


@dataclass(slots=True)
class YearSoFar:
    evidence: Evidence
    payments: Dollars = ZERO
    highest_obligation_mw: MW = ZERO
    unknown_months: tuple[str, ...] = ()


class History:
    def __init__(self, sheet: Sheet) -> None:
        month = sheet.unit.period
        june = f"{first_year(month)}-06"
        self._months: dict[str, dict[str, Posting[MonthCounted]]] = {
            earlier: {posting.value.resource: posting for posting in sheet.read(MONTHS_COUNTED, earlier)}
            for earlier in (month_plus(june, count) for count in range(12))
            if earlier < month
        }
        # A market's log holds everyone, so a month that has obligations shows who had none.
        self._whole_months = {
            earlier
            for earlier, postings in self._months.items()
            if sheet.scope == "market" and any(posting.value.has_obligations for posting in postings.values())
        }
        opened = [
            fact for fact in sheet.records(StopLossBalanceOpened, OPENING_BALANCES) if june < fact.value.month <= month
        ]
        self._balances: dict[str, Fact[StopLossBalanceOpened]] = {
            fact.value.resource: fact for fact in sorted(opened, key=lambda fact: fact.value.month)
        }

    def of(self, resource: str) -> YearSoFar:
        year, since = YearSoFar(Evidence()), ""
        if fact := self._balances.get(resource):
            balance = year.evidence.use(fact)
            since, year.highest_obligation_mw = balance.month, balance.highest_obligation_mw
            year.payments = balance.performance_payments
        for month, postings in self._months.items():
            if month >= since:
                self._count(year, month, postings.get(resource))
        return year

    def _count(self, year: YearSoFar, month: str, posting: Posting[MonthCounted] | None) -> None:
        if posting is not None:
            year.evidence.inherit(posting)
            year.payments += posting.value.payments
            year.highest_obligation_mw = max(year.highest_obligation_mw, posting.value.obligation_mw)
        if month not in self._whole_months and not (posting and posting.value.has_obligations):
            year.unknown_months += (month,)
