"""NCPC credits of External Transactions, Increment Offers and Decrement Bids: III.F.2.3.1 to III.F.2.3.3."""

from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import Step, each_day
from tallywatt.tariff.transactions import day_ahead, real_time


def _settle(sheet: Sheet) -> None:
    day_ahead.settle(sheet)
    real_time.settle(sheet)


TRANSACTION_STEP = Step("transactions", 10, each_day("transactions"), _settle)
