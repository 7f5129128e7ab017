"""Generation and demand reduction deviations, III.F.3.2(a)-(e)."""

from collections.abc import Callable
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant, intervals_of
from tallywatt.tariff.ncpc_charges import deviations as rule
from tallywatt.tariff.ncpc_charges.boards import Term
from tallywatt.tariff.ncpc_charges.deviations import DeadBand, Deviation, Hour
from tallywatt.tariff.ncpc_charges.flows import due_hours
from tallywatt.tariff.ncpc_charges.operation import Operation
from tallywatt.tariff.ncpc_charges.parameters import dead_band


def resource_deviations(sheet: Sheet) -> tuple[Term, list[Instant], Evidence]:
    """The deviations, and all the hours that could have had one."""
    operation, evidence = Operation(sheet), Evidence()
    pooled_only = operation.asset.kind in ("demand_response", "continuous_storage_generator")
    self_scheduled = set() if pooled_only else operation.self_scheduled_hours()
    hours = [hour for hour in due_hours(sheet) if hour in self_scheduled or operation.cleared_mw(hour)]
    if operation.was_ordered_to_stop():
        hours = [hour for hour in hours if not any(map(operation.day.cancelled, intervals_of(hour)))]
    term = Term(f"deviation of {operation.asset.resource}", {}, {})
    band = dead_band(sheet, sheet.day, evidence)
    for hour in hours:
        if found := _deviation(operation, hour, hour in self_scheduled, band):
            summary, deviation = found
            term.hourly[hour] = deviation.mwh
            term.notes[hour] = (
                f"{deviation.section}: metered {figure(summary.metered)}, cleared {figure(summary.cleared)}, "
                f"dispatched {figure(summary.desired)}"
            )
    evidence.include(operation.evidence())
    return term, hours, evidence


def _deviation(
    operation: Operation, hour: Instant, self_scheduled: bool, band: DeadBand
) -> tuple[Hour, Deviation] | None:
    registration = operation.asset.registration
    # A resource that takes no instructions is held to its day-ahead schedule.
    default_mw = None if registration is None or registration.dispatchable else operation.cleared_mw(hour)
    metered, desired = operation.metered(hour), operation.desired(hour, default_mw)
    if metered is None or desired is None:
        return None
    summary = operation.summary(hour, metered, desired)
    deviation_of = _rule_for(operation, hour, self_scheduled, band)
    # Following can only lessen a deviation, and most hours have none either way.
    if deviation_of is None or not deviation_of(summary).mwh:
        return None
    if not operation.unavailable(hour):
        emergency = any(map(operation.day.in_minimum_generation_emergency, intervals_of(hour)))
        following = operation.following(hour, metered, desired)
        if following is None or rule.ordered_off(summary, emergency):
            return None
        summary = summary._replace(following=following)
    deviation = deviation_of(summary)
    return (summary, deviation) if deviation.mwh else None


def _rule_for(
    operation: Operation, hour: Instant, self_scheduled: bool, band: DeadBand
) -> Callable[[Hour], Deviation] | None:
    """None if an offer that the rule needs is missing."""
    if operation.asset.kind == "demand_response":
        return partial(rule.demand_response, available=not operation.unavailable(hour), band=band)
    if not self_scheduled:
        return partial(rule.pool_scheduled, band=band)
    real_time = operation.offer("real_time", hour)
    cleared = operation.cleared_mw(hour)
    day_ahead = operation.offer("day_ahead", hour) if cleared else operation.day.offer("day_ahead", hour)
    if real_time is None or (cleared and day_ahead is None):
        return None
    minimum = day_ahead.eco_min_mw if day_ahead else ZERO
    return partial(
        rule.self_scheduled,
        day_ahead_minimum=minimum,
        real_time_minimum=real_time.eco_min_mw,
        band=band,
        spare_following=operation.spares_following,
    )
