"""A rule change that cannot be confirmed, as a switch that is off.

From its reported date until a user sets it either way, it is pending: an amount that it would change says what it would
then be.
"""

from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import Dollars
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Day
from tallywatt.tariff.market.parameters import is_pending, switch


class Proposal(NamedTuple):
    parameter: str
    supposing: str  # How a notice begins.
    lists_zeros: bool = True  # False for a rival reading of today's text, which leaves every status alone.

    def applies(self, sheet: Sheet, evidence: Evidence, day: Day | None = None) -> bool:
        return switch(sheet, self.parameter, day or sheet.day, evidence)

    def is_pending(self, sheet: Sheet, day: Day | None = None) -> bool:
        return is_pending(sheet, self.parameter, day or sheet.day)

    def notice(self, outcome: str) -> str:
        return f"{self.supposing}, {outcome} ({self.parameter} is unconfirmed, and off)"

    def compare(self, amount: Dollars, supposed: Dollars, evidence: Evidence) -> None:
        """Say what a line's amount would be. A zero becomes provisional, since a final one would not be listed."""
        if supposed != amount:
            evidence.notice(self.notice(f"this is {supposed + 0:,.2f}"))
            if self.lists_zeros and not amount:
                evidence.mark_provisional()
