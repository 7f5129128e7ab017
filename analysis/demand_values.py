"""The demand values of a finished settlement, live or batch."""

from collections.abc import Collection

from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.settled import Settled
from tallywatt.engine.units import Unit
from tallywatt.engine.working import Row
from tallywatt.events.calendar import period_named
from tallywatt.tariff.demand.values import TABLE, tabulate_values


def demand_values(
    settled: Settled, periods: Collection[str], participants: Collection[str], resources: Collection[str]
) -> list[Row]:
    """An empty filter selects everything, and a day stands for its month."""
    months = sorted({period_named(period).month for period in periods or settled.periods()})
    sheets = (evaluate(Unit(tabulate_values.name, "", month.name), settled) for month in months)
    return [
        row
        for sheet in sheets
        for rows in sheet.tables.get(TABLE, ())
        for row in rows()
        if (not participants or row["participant"] in participants) and (not resources or row["resource"] in resources)
    ]
