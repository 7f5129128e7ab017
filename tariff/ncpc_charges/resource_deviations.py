"""Generation and demand reduction deviations, III.F.3.2(a)-(e), with the exemptions of III.F.3.1.3(a) and (b)."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, MWh, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant, intervals_of
from tallywatt.tariff.ncpc_charges.boards import Term
from tallywatt.tariff.ncpc_charges.flows import due_hours
from tallywatt.tariff.ncpc_charges.operation import HourlyOperation, OperatedHour
from tallywatt.tariff.ncpc_charges.parameters import numbers


class DeadBand(NamedTuple):
    share: Decimal
    mwh: MWh

    def applied(self, deviation: MWh, reference: MWh) -> MWh:
        return ZERO if deviation <= self.share * reference or deviation <= self.mwh else deviation


class Deviation(NamedTuple):
    mwh: MWh
    section: str


def self_scheduled(
    hour: OperatedHour, day_ahead_minimum: MW, real_time_minimum: MW, band: DeadBand, spare_following: bool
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


def pool_scheduled(hour: OperatedHour, band: DeadBand) -> Deviation:
    """III.F.3.2(d): a Pool-Scheduled or Continuous Storage Generator Asset that was not ordered off-line."""
    if hour.following or not hour.cleared:
        return Deviation(ZERO, "III.F.3.2(d)")
    if hour.metered > 0:
        return Deviation(band.applied(abs(hour.metered - hour.desired), hour.desired), "III.F.3.2(d)(i)")
    return Deviation(band.applied(hour.cleared, hour.cleared), "III.F.3.2(d)(ii)")


def demand_response(hour: OperatedHour, available: bool, band: DeadBand) -> Deviation:
    """III.F.3.2(e): a Demand Response Resource that was not ordered to stop."""
    if hour.cleared and not available:
        return Deviation(band.applied(abs(hour.metered - hour.cleared), hour.cleared), "III.F.3.2(e)(ii)")
    gap = abs(hour.metered - hour.desired) if hour.cleared and hour.desired > 0 and not hour.following else ZERO
    return Deviation(band.applied(gap, hour.desired), "III.F.3.2(e)(i)")


def ordered_off(hour: OperatedHour, minimum_generation_emergency: bool) -> bool:
    """III.F.3.1.3(a) and (b): the ISO kept a day-ahead schedule from running, so it causes no deviation."""
    return minimum_generation_emergency and hour.cleared > 0 and not hour.desired


def resource_deviations(sheet: Sheet) -> tuple[Term, list[Instant], Evidence]:
    """The deviations, and all the hours that could have had one."""
    operation, evidence = HourlyOperation(sheet), Evidence()
    pooled_only = operation.asset.kind in ("demand_response", "continuous_storage_generator")
    self_scheduled_hours = set() if pooled_only else operation.self_scheduled_hours()
    hours = [hour for hour in due_hours(sheet) if hour in self_scheduled_hours or operation.cleared_mw(hour)]
    if operation.was_ordered_to_stop():
        hours = [hour for hour in hours if not any(map(operation.day.cancelled, intervals_of(hour)))]
    term = Term(f"deviation of {operation.asset.resource}", {}, {}, operation.asset.resource)
    band = DeadBand(*numbers(sheet, evidence, "dead_band", "share", "energy"))
    for hour in hours:
        if found := _deviation(operation, hour, hour in self_scheduled_hours, band):
            summary, deviation = found
            term.hourly[hour] = deviation.mwh
            term.notes[hour] = (
                f"{deviation.section}: metered {figure(summary.metered)}, cleared {figure(summary.cleared)}, "
                f"dispatched {figure(summary.desired)}"
            )
    evidence.include(operation.evidence())
    return term, hours, evidence


def _deviation(
    operation: HourlyOperation, hour: Instant, is_self_scheduled: bool, band: DeadBand
) -> tuple[OperatedHour, Deviation] | None:
    registration = operation.asset.registration
    # A resource that takes no instructions is held to its day-ahead schedule.
    default_mw = None if registration is None or registration.dispatchable else operation.cleared_mw(hour)
    metered, desired = operation.metered(hour), operation.desired(hour, default_mw)
    if metered is None or desired is None:
        return None
    summary = operation.summary(hour, metered, desired)
    deviation_of = _rule_for(operation, hour, is_self_scheduled, band)
    # Following can only lessen a deviation, and most hours have none either way.
    if deviation_of is None or not deviation_of(summary).mwh:
        return None
    if not operation.unavailable(hour):
        emergency = any(map(operation.day.in_minimum_generation_emergency, intervals_of(hour)))
        following = operation.following(hour, metered, desired)
        if following is None or ordered_off(summary, emergency):
            return None
        summary = summary._replace(following=following)
    deviation = deviation_of(summary)
    return (summary, deviation) if deviation.mwh else None


def _rule_for(
    operation: HourlyOperation, hour: Instant, is_self_scheduled: bool, band: DeadBand
) -> Callable[[OperatedHour], Deviation] | None:
    """None if an offer that the rule needs is missing."""
    if operation.asset.kind == "demand_response":
        return partial(demand_response, available=not operation.unavailable(hour), band=band)
    if not is_self_scheduled:
        return partial(pool_scheduled, band=band)
    real_time = operation.offer("real_time", hour)
    cleared = operation.cleared_mw(hour)
    day_ahead = operation.offer("day_ahead", hour) if cleared else operation.day.offer("day_ahead", hour)
    if real_time is None or (cleared and day_ahead is None):
        return None
    minimum = day_ahead.eco_min_mw if day_ahead else ZERO
    return partial(
        self_scheduled,
        day_ahead_minimum=minimum,
        real_time_minimum=real_time.eco_min_mw,
        band=band,
        spare_following=operation.spares_following,
    )
