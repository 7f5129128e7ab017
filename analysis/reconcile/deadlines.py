"""When the Data Reconciliation Process stops taking corrected data, by ISO-NE's settlement timeline."""

from collections.abc import Sequence
from datetime import datetime, time

from tallywatt.events.calendar import EASTERN, Period, eastern, instant
from tallywatt.events.catalog.resources import Kind
from tallywatt.tariff.market.deadlines import DEMAND_DATA, METER_DATA
from tallywatt.tariff.rules import RULES

_CLOSES = time(17)
_DEMAND_KINDS = ("demand_response", "active_demand_capacity", "on_peak_demand", "seasonal_peak_demand")


def correction_deadline(period: Period, lines: Sequence[str], kind: Kind | None) -> tuple[datetime, str]:
    """The earliest deadline for the data that these lines rest on, and what it is for."""
    declared = [RULES.lines[line].family.deadline for line in lines if line in RULES.lines]
    if kind:
        declared = [DEMAND_DATA if kind in _DEMAND_KINDS else METER_DATA]
    deadline = min(declared, key=lambda one: one.days, default=METER_DATA)
    last = period.month.days[-1].plus(deadline.days)
    return eastern(instant(datetime.combine(last.date, _CLOSES, EASTERN))), deadline.data
