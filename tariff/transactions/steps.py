"""NCPC credits of External Transactions, Increment Offers and Decrement Bids: III.F.2.3.1 to III.F.2.3.3."""

from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.events.catalog.transactions import TRANSACTIONS_SHELF
from tallywatt.tariff.transactions import day_ahead, lines, real_time


def _settle(sheet: Sheet) -> None:
    day_ahead.settle(sheet)
    real_time.settle(sheet)


# LEGACY: each of these belongs on its function, as a decorator.
STEP = pool_step(
    "transactions",
    each_day(TRANSACTIONS_SHELF),
    enters=[lines.DAY_AHEAD_IMPORT, lines.DAY_AHEAD_EXPORT, lines.REAL_TIME_IMPORT, lines.REAL_TIME_EXPORT],
)(_settle)
