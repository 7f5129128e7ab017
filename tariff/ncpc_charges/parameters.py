"""The bands and thresholds of the charges."""

from collections.abc import Iterator
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import day_of
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market.parameters import number


def numbers(sheet: Sheet, evidence: Evidence, group: str, *names: str) -> Iterator[Decimal]:
    """The parameters `ncpc_charge.GROUP.NAME` on the first day of the period. One with no value is a missing input."""
    for name in (f"ncpc_charge.{group}.{each}" for each in names):
        value = number(sheet, name, day_of(sheet.period.start), evidence)
        if value is None:
            evidence.miss(Wanted(ParameterSet, name, f"parameter_set {name}"), sheet.period)
        yield value or ZERO
