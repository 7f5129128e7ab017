"""One transaction's credit for a day: its line, its working, and its posting for the charges."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind, Part
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, Instant, describe, eastern
from tallywatt.tariff.market.boards import TRANSACTION_CREDITS, TransactionCredit
from tallywatt.tariff.market.transactions import Transaction
from tallywatt.tariff.transactions.lines import IMPORTS

EXCLUSION = "a Coordinated External Transaction (III.F.1(g))"


class HourlyCredit(NamedTuple):
    offered: Dollars  # The hourly offer, or the hourly bid.
    at_market: Dollars  # The hourly revenue, or the hourly cost.
    credit: Dollars


@dataclass
class DayCredit:
    transaction: Transaction
    line: LineKind
    location: str
    subaccount: str | None
    evidence: Evidence = field(default_factory=Evidence)
    earned: dict[Instant, tuple[HourlyCredit, Callable[[], list[Row]]]] = field(default_factory=dict)
    unearned: dict[Instant, str] = field(default_factory=dict)  # With the reason.
    unknown: list[Instant] = field(default_factory=list)  # Eligible, but an input is not there.

    def enter(self, sheet: Sheet) -> None:
        if not sheet.is_past(sheet.day.end):
            self.evidence.mark_provisional()
        amounts = dict.fromkeys(self.unknown, ZERO) | {hour: each.credit for hour, (each, _) in self.earned.items()}
        parts = tuple(Part(hour, amount, "first_contingency") for hour, amount in sorted(amounts.items()))
        amount = sum(amounts.values(), ZERO)
        sheet.add(
            self.line,
            participant=self.transaction.participant,
            resource=self.transaction.name,
            subaccount=self.subaccount,
            amount=amount,
            parts=parts,
            evidence=self.evidence,
            working=lambda: Working(self.line.name, amount, self.line.section, parts=self._hours()),
        )
        sheet.tabulate("ncpc_hours", self._hour_rows)
        status = self.evidence.quality().status
        if amount or status == "incomplete" or (parts and status == "provisional"):
            posted = TransactionCredit(self.location, self.line.name, parts)
            sheet.post(TRANSACTION_CREDITS, sheet.day, posted, self.evidence)

    def _hour_rows(self) -> Iterator[Row]:
        for hour, ((offered, at_market, credit), _) in sorted(self.earned.items()):
            cost, revenue = (offered, at_market) if self.line in IMPORTS else (at_market, offered)
            yield {
                "participant": self.transaction.participant,
                "resource": self.transaction.name,
                "line": self.line.name,
                "hour_start": eastern(hour),
                "cost": cents(cost),
                "revenue": cents(revenue),
                "credit": credit,
            }

    def _hours(self) -> list[Working]:
        return [self._hour(hour) for hour in sorted({*self.earned, *self.unearned, *self.unknown})]

    def _hour(self, hour: Instant) -> Working:
        label, section = describe(hour, hour + HOUR), self.line.section
        if hour not in self.earned:
            reason = "an input is not known" if hour in self.unknown else f"not eligible: {self.unearned[hour]}"
            return Working(label, ZERO, section, reason)
        result, rows = self.earned[hour]
        offered, at_market = figure(result.offered), figure(result.at_market)
        importing = self.line in IMPORTS
        loss = f"offer {offered} − revenue {at_market}" if importing else f"cost {at_market} − bid {offered}"
        return Working(label, result.credit, section, f"max(0, {loss})", rows=rows())
