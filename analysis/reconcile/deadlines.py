"""When the Data Reconciliation Process stops taking corrected data, by ISO-NE's settlement timeline."""

from collections.abc import Sequence
from datetime import datetime, time

from tallywatt.events.calendar import EASTERN, days_in, eastern, instant
from tallywatt.events.catalog.resources import Kind

_CLOSES = time(17)
_DEMAND_KINDS = ("demand_response", "active_demand_capacity", "on_peak_demand", "seasonal_peak_demand")
_METERED = (45, "meter data of directly metered assets (day 45)")
_DEMAND = (70, "meter data of demand assets (day 70)")
_LOAD = (85, "profiled load and peak contributions (day 85); bilaterals have until day 101")


def correction_deadline(period: str, lines: Sequence[str], kind: Kind | None) -> tuple[datetime, str]:
    """The deadline for the data that an amount rests on, and what it is for. Days count from the month's end."""
    if kind in _DEMAND_KINDS:
        days, what = _DEMAND
    elif kind is None and all(line.split(".")[0].endswith("_charge") for line in lines):
        days, what = _LOAD
    else:
        days, what = _METERED
    last = days_in(period[:7])[-1].plus(days)
    return eastern(instant(datetime.combine(last.date, _CLOSES, EASTERN))), what
