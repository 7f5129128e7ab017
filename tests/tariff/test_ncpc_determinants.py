"""The determinants that the page draws beside a credit are those that it follows from."""

from decimal import Decimal

import pytest

from tallywatt.engine.batch import Batch
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES
from tests.support.settled import table

# These net over a settlement period, or drop the intervals that gained, so one hour's figures do not give its credit.
NOT_BY_THE_HOUR = {"day_ahead", "commitment", "dispatch", "lost_opportunity", "rapid_response"}
ROUNDING = Decimal("0.02")  # Of two determinants and the credit.


@pytest.mark.slow
def test_each_hour_with_a_credit_has_the_figures_that_it_makes_up():
    batch = Batch(RULES, list(simulate(24, 2)), "portfolio")
    rows = [row for period in batch.periods() for row in table(batch, "ncpc_hours", period) if row["credit"]]
    checked = set()
    for row in rows:
        owed, got = ("cost", "revenue") if row["cost"] is not None else ("best_net", "actual_net")
        shortfall = row[owed] - row[got]
        if (name := row["line"].removeprefix("ncpc.")) not in NOT_BY_THE_HOUR:
            assert abs(shortfall - row["credit"]) <= ROUNDING, row
            checked.add(name)
    assert checked >= {"cancelled_start", "condensing", "hourly_shortfall", "posturing", "day_ahead_import"}
