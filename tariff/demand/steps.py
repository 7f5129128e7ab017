"""Demand Reduction Values and Capacity Values. They are MW, so they make a table and no statement line."""

from tallywatt.engine.steps import pool_step
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Month, month_in
from tallywatt.events.catalog.demand import ENROLLMENTS_SHELF
from tallywatt.tariff.demand.values import tabulate_values

VALUES_STEP = "demand.values"


def _enrolled_months(book: BookKey) -> list[Month]:
    return (
        [month_in(int(book.subject[:4]), 6).plus(later) for later in range(12)] if ENROLLMENTS_SHELF.holds(book) else []
    )


# LEGACY: each of these belongs on its function, as a decorator.
STEP = pool_step(VALUES_STEP, _enrolled_months)(tabulate_values)
