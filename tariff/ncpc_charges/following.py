"""Following Dispatch Instructions, III.F.1(i)."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.money import MW


class Tolerance(NamedTuple):
    large_above_mw: MW
    large_share: Decimal
    small_mw: MW


def follows_dispatch(intervals: Iterable[tuple[MW, MW]], maximum_mw: MW, tolerance: Tolerance) -> bool:
    """III.F.1(i)(i): whether each (actual, Desired Dispatch Point) of an hour is within the band for its size."""
    if maximum_mw > tolerance.large_above_mw:
        return all(abs(actual - desired) <= tolerance.large_share * abs(desired) for actual, desired in intervals)
    return all(abs(actual - desired) <= tolerance.small_mw for actual, desired in intervals)


def follows_do_not_exceed(intervals: Iterable[tuple[MW, MW]]) -> bool:
    """III.F.1(i)(ii): whether each (actual, Do Not Exceed Dispatch Point) of an hour is at or below the point."""
    return all(actual <= limit for actual, limit in intervals)
