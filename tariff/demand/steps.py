"""Demand Reduction Values and Capacity Values. They are MW, so they make a table and no statement line."""

from tallywatt.engine.steps import Rule, Step
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import month_plus
from tallywatt.events.catalog.demand import ENROLLMENTS_SHELF
from tallywatt.tariff.demand.values import tabulate_values

VALUES_STEP = "demand.values"


def _enrolled_months(book: BookKey) -> list[tuple[str, str]]:
    shelf, period, _ = book
    return [("", month_plus(f"{period[:4]}-06", later)) for later in range(12)] if shelf == ENROLLMENTS_SHELF else []


RESOURCE_RULES: tuple[Rule, ...] = ()
POOL_STEPS: tuple[Step, ...] = (Step(VALUES_STEP, 55, _enrolled_months, tabulate_values),)
