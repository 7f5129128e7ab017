"""The bands and thresholds of the charges, on a day."""

from collections.abc import Iterator
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Day
from tallywatt.tariff.market.parameters import number
from tallywatt.tariff.ncpc_charges.deviations import DeadBand
from tallywatt.tariff.ncpc_charges.following import Tolerance
from tallywatt.tariff.ncpc_charges.reallocation import Thresholds


def tolerance(sheet: Sheet, day: Day, evidence: Evidence) -> Tolerance:
    return Tolerance(*_numbers(sheet, day, evidence, "following", "large_above", "large_share", "small_band"))


def dead_band(sheet: Sheet, day: Day, evidence: Evidence) -> DeadBand:
    return DeadBand(*_numbers(sheet, day, evidence, "dead_band", "share", "energy"))


def thresholds(sheet: Sheet, day: Day, evidence: Evidence) -> Thresholds:
    return Thresholds(*_numbers(sheet, day, evidence, "reallocation", *Thresholds._fields))


def _numbers(sheet: Sheet, day: Day, evidence: Evidence, group: str, *names: str) -> Iterator[Decimal]:
    for name in names:
        value = number(sheet, f"ncpc_charge.{group}.{name}", day, evidence)
        if value is None:
            evidence.legacy_miss(f"parameter_set ncpc_charge.{group}.{name}")
        yield value or ZERO
