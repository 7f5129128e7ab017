"""Demand Reduction Value. The text has no section numbers; docstrings name its paragraphs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.rounding import LEAST_DIVISOR
from tallywatt.events.calendar import INTERVALS_PER_HOUR, month_plus
from tallywatt.events.years import first_year

AUDIT_MONTHS = 12

_INTERVALS_DEDUCTED = INTERVALS_PER_HOUR // 2


@dataclass(frozen=True, slots=True)
class Sample:
    """One five-minute interval of a peak hour or an event."""

    weight: Decimal
    mw: MW
    host_load_mw: MW | None = None  # Only for distributed generation.


@dataclass(frozen=True, slots=True)
class Reduction:
    mw: MW
    above_host_mw: MW = ZERO  # The part of `mw` by which distributed generation exceeds its host's load.


def season_months(month: str) -> list[str]:
    """Seasonal values: the months whose average applies to this one. Empty for the five that are measured."""
    june = f"{first_year(month)}-06"
    if month[5:] in ("09", "10", "11", "04", "05"):
        return [month_plus(june, later) for later in (0, 1, 2)]
    return [month_plus(june, later) for later in (6, 7)] if month[5:] in ("02", "03") else []


def reduction(mw: MW, host_load_mw: MW | None) -> Reduction:
    """Distributed generation: what its average output exceeds its host's average load by."""
    return Reduction(mw, ZERO if host_load_mw is None else max(mw - max(host_load_mw, ZERO), ZERO))


def hourly_average(samples: Sequence[Sample], dispatch_weights: Sequence[Decimal] = ()) -> Reduction | None:
    """(Weighted) Average Hourly Load Reduction or Output: energy over hours, less half an hour for each dispatch.

    None if no hours are left to divide by.
    """
    intervals = sum((sample.weight for sample in samples), ZERO) - _INTERVALS_DEDUCTED * sum(dispatch_weights, ZERO)
    if intervals < LEAST_DIVISOR:
        return None
    mw = sum((sample.weight * sample.mw for sample in samples), ZERO) / intervals
    hosted = [(sample.weight, sample.host_load_mw) for sample in samples if sample.host_load_mw is not None]
    if not hosted:
        return Reduction(mw)
    return reduction(mw, sum((weight * load for weight, load in hosted), ZERO) / sum(weight for weight, _ in hosted))


def simple_average(values: Sequence[Reduction]) -> Reduction:
    """Seasonal values: of a season's months, and then of that and a month's own events."""
    return Reduction(
        sum((value.mw for value in values), ZERO) / len(values),
        sum((value.above_host_mw for value in values), ZERO) / len(values),
    )


def audit_serves(audited_on: date, before: str, valued: str) -> bool:
    """Audits: whether one came ahead of the month `before`, and at most twelve months ahead of the one valued."""
    return month_plus(valued, -AUDIT_MONTHS) <= audited_on.isoformat()[:7] < before
