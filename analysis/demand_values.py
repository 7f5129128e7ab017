"""The demand values of a finished settlement, live or batch."""

from collections.abc import Collection

from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.settled import Settled
from tallywatt.engine.units import Unit
from tallywatt.engine.working import Row
from tallywatt.tariff.demand.steps import VALUES_STEP
from tallywatt.tariff.demand.values import TABLE

_MONTH = len("2025-06")


def demand_values(
    settled: Settled, periods: Collection[str], participants: Collection[str], resources: Collection[str]
) -> list[Row]:
    """An empty filter selects everything, and a day stands for its month."""
    months = sorted({period[:_MONTH] for period in periods or settled.periods()})
    sheets = (evaluate(Unit(VALUES_STEP, "", month), settled) for month in months)
    return [
        row
        for sheet in sheets
        for rows in sheet.tables.get(TABLE, ())
        for row in rows()
        if (not participants or row["participant"] in participants) and (not resources or row["resource"] in resources)
    ]
