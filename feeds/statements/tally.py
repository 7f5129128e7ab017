"""Gathers a day's rows into one amount for each measure and asset."""

from collections.abc import Iterable
from decimal import Decimal

from tallywatt.events.calendar import Day, Instant
from tallywatt.events.statements import Determinant, Measure, StatedAmount


class Tally:
    """An amount is the report's own total where it has one, and otherwise the sum of its hours."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self._amounts: dict[tuple[Measure, str], StatedAmount] = {}
        self._totalled: set[tuple[Measure, str]] = set()

    def total(self, measure: Measure, asset: str) -> StatedAmount:
        return self._amounts.setdefault((measure, asset), StatedAmount(measure, self._day.name, Decimal(0), asset))

    def add_total(self, measure: Measure, asset: str, amount: Decimal, figures: Iterable[Determinant] = ()) -> None:
        stated = self.total(measure, asset)
        stated.amount += amount
        stated.determinants += figures
        self._totalled.add((measure, asset))

    def add_hour(
        self, measure: Measure, asset: str, hour: Instant, amount: Decimal, figures: Iterable[Determinant] = ()
    ) -> None:
        stated = self.total(measure, asset)
        stated.hours[hour] = stated.hours.get(hour, 0) + amount
        stated.determinants += figures

    def amounts(self) -> list[StatedAmount]:
        for key, stated in self._amounts.items():
            if key not in self._totalled:
                stated.amount = sum(stated.hours.values(), Decimal(0))
        return list(self._amounts.values())
