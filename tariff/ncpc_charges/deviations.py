"""Real-time deviations, III.F.3.2, with the exemptions of III.F.3.1.3(a)-(c)."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple, TypeVar

from tallywatt.engine.money import MW, ZERO, MWh

K = TypeVar("K")


class DeadBand(NamedTuple):
    share: Decimal
    mwh: MWh

    def applied(self, deviation: MWh, reference: MWh) -> MWh:
        return ZERO if deviation <= self.share * reference or deviation <= self.mwh else deviation


class Hour(NamedTuple):
    """One resource's hour. The Desired Dispatch Point is the hour's average."""

    metered: MWh
    cleared: MWh
    desired: MWh
    following: bool


class Deviation(NamedTuple):
    mwh: MWh
    section: str


def self_scheduled(
    hour: Hour, day_ahead_minimum: MW, real_time_minimum: MW, band: DeadBand, spare_following: bool
) -> Deviation:
    """III.F.3.2(a)-(c): a Self-Scheduled Generator Asset, other than continuous storage.

    `spare_following` carries the exception of III.F.3.1.2(i) into (a) and (b), which do not repeat it.
    """
    if hour.desired > real_time_minimum:
        gap = ZERO if hour.following else abs(hour.metered - hour.desired)
        return Deviation(band.applied(gap, hour.desired), "III.F.3.2(c)")
    if spare_following and hour.following:
        return Deviation(ZERO, "III.F.3.1.2(i)")
    gap = max(
        abs(hour.metered - hour.cleared),
        abs(hour.metered - real_time_minimum),
        abs(real_time_minimum - day_ahead_minimum),
    )
    section = "III.F.3.2(a)" if day_ahead_minimum == real_time_minimum else "III.F.3.2(b)"
    return Deviation(band.applied(gap, hour.cleared), section)


def pool_scheduled(hour: Hour, band: DeadBand) -> Deviation:
    """III.F.3.2(d): a Pool-Scheduled or Continuous Storage Generator Asset that was not ordered off-line."""
    if hour.following or not hour.cleared:
        return Deviation(ZERO, "III.F.3.2(d)")
    if hour.metered > 0:
        return Deviation(band.applied(abs(hour.metered - hour.desired), hour.desired), "III.F.3.2(d)(i)")
    return Deviation(band.applied(hour.cleared, hour.cleared), "III.F.3.2(d)(ii)")


def demand_response(hour: Hour, available: bool, band: DeadBand) -> Deviation:
    """III.F.3.2(e): a Demand Response Resource that was not ordered to stop."""
    if hour.cleared and not available:
        return Deviation(band.applied(abs(hour.metered - hour.cleared), hour.cleared), "III.F.3.2(e)(ii)")
    gap = abs(hour.metered - hour.desired) if hour.cleared and hour.desired > 0 and not hour.following else ZERO
    return Deviation(band.applied(gap, hour.desired), "III.F.3.2(e)(i)")


def ordered_off(hour: Hour, minimum_generation_emergency: bool) -> bool:
    """III.F.3.1.3(a) and (b): the ISO kept a day-ahead schedule from running, so it causes no deviation."""
    return minimum_generation_emergency and hour.cleared > 0 and not hour.desired


def dard(hour: Hour) -> MWh:
    """III.F.3.1.3(c): a DARD's consumption above its schedule, without what the ISO's instructions caused."""
    return ZERO if hour.following else hour.metered - hour.desired


def external(real_time: MWh, day_ahead: MWh, *, curtailed: bool, emergency_purchase: bool) -> MWh:
    """III.F.3.2(f)(iii) and (g): what an External Transaction flowed above its day-ahead schedule, where it counts."""
    if curtailed:
        return ZERO
    return min(real_time - day_ahead, ZERO) if emergency_purchase else real_time - day_ahead


def netted(by_subaccount: Mapping[K, MWh]) -> dict[K, MWh]:
    """III.F.3.2(f) and (g): the size of a participant's net deviation in an hour, shared by the size of its parts."""
    net = abs(sum(by_subaccount.values(), ZERO))
    gross = sum(map(abs, by_subaccount.values()), ZERO)
    return {key: net * abs(mwh) / gross if net else ZERO for key, mwh in by_subaccount.items()}


def increment(cleared: MWh) -> MWh:
    """III.F.3.2(h): nothing flows in real time, so all of a cleared Increment Offer deviates."""
    return abs(cleared)
