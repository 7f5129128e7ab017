"""The step that settles a day's transactions. They are settled together, since Affiliates' flows offset one another."""

from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.events.catalog.transactions import TRANSACTIONS_SHELF
from tallywatt.tariff.transactions import day_ahead, lines, real_time


@pool_step("transactions", each_day(TRANSACTIONS_SHELF), enters=[*lines.IMPORTS, *lines.EXPORTS])
def settle_transactions(sheet: Sheet) -> None:
    day_ahead.settle(sheet)
    real_time.settle(sheet)
