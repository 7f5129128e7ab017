"""A demand resource's average over one month's peak hours or events."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from tallywatt.engine.evidence import LEGACY_UNNAMED, Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import (
    HOUR,
    INTERVAL,
    Day,
    Instant,
    Month,
    day_of,
    days_in,
    hour_of,
    instant,
    intervals_of,
)
from tallywatt.events.catalog.demand import (
    CriticalPeakDeclared,
    CurtailmentDispatched,
    DemandResourceEnrolled,
    HostLoadMeasured,
)
from tallywatt.events.facts import Series
from tallywatt.tariff.demand.formulas.peak_hours import is_on_peak
from tallywatt.tariff.demand.reduction_value import Reduction, Sample, hourly_average
from tallywatt.tariff.demand.supplements import has_host, stand_in
from tallywatt.tariff.market.meter import metered_quantity

_EQUAL = Decimal(1)


@dataclass(frozen=True, slots=True)
class Performance:
    called: bool  # Whether the month has had hours that measure this resource.
    value: Reduction | None


def performance(sheet: Sheet, enrolled: DemandResourceEnrolled, month: Month, evidence: Evidence) -> Performance:
    """Over the intervals that are due. Those before a new resource was in service take its estimate or audit."""
    dispatch_weights: Sequence[Decimal] = ()
    if enrolled.measure == "real_time":
        weights, dispatch_weights = _dispatches(sheet, enrolled.resource, month, evidence)
    elif enrolled.measure == "critical_peak":
        weights, declared = sheet.get(_critical_peak_intervals, month)
        evidence.include(declared)
    else:
        weights = sheet.get(_on_peak_intervals, month)
    if not weights:
        return Performance(False, None)
    due = [at for at in sorted(weights) if sheet.is_past(at + INTERVAL)]
    if len(due) < len(weights):
        evidence.mark_provisional()
    samples = [
        sample
        for day, intervals in groupby(due, day_of)
        for sample in _samples(sheet, enrolled, day, {at: weights[at] for at in intervals}, evidence)
    ]
    value = hourly_average(samples, dispatch_weights)
    if value is None and len(samples) == len(weights):
        evidence.legacy_miss(
            f"event hours of {enrolled.resource} in {month} beyond the half hour deducted for each dispatch"
        )
    return Performance(bool(due), value)


def _samples(
    sheet: Sheet, enrolled: DemandResourceEnrolled, day: Day, weights: Mapping[Instant, Decimal], evidence: Evidence
) -> list[Sample]:
    if enrolled.in_service and day.date < enrolled.in_service:
        found = stand_in(sheet, enrolled, day.month.name, evidence)
        return [] if found is None else [Sample(weight, found.mw, found.host_load_mw) for weight in weights.values()]
    resource = enrolled.resource
    metered = metered_quantity(sheet, resource, day)
    evidence.legacy_need(f"meter_read of {resource}", metered, list(weights))
    host: Series[Decimal] = Series(LEGACY_UNNAMED, HOUR)
    if has_host(enrolled):
        host = sheet.series(HostLoadMeasured, ("host_load", resource, day.name)).get((resource,), host)
        evidence.legacy_need(f"host_load_measured of {resource}", host, sorted(set(map(hour_of, weights))))
    return [
        Sample(weight, metered.values[at], host.values.get(hour_of(at)))
        for at, weight in weights.items()
        if at in metered.values
    ]


def _on_peak_intervals(sheet: Sheet, month: Month) -> dict[Instant, Decimal]:
    hours = (hour for day in days_in(month) for hour in day.hours if is_on_peak(hour))
    return {at: _EQUAL for hour in hours for at in intervals_of(hour)}


def _critical_peak_intervals(sheet: Sheet, month: Month) -> tuple[dict[Instant, Decimal], Evidence]:
    evidence = Evidence()
    weights: dict[Instant, Decimal] = {}
    for day in days_in(month):
        for declared in sheet.series(CriticalPeakDeclared, ("critical_peak", "", day.name)).values():
            evidence.legacy_note("critical_peak_declared", declared, day.hours)
            weights |= {at: span.weight for hour, span in declared.values.items() for at in intervals_of(hour)}
    return weights, evidence


def _dispatches(
    sheet: Sheet, resource: str, month: Month, evidence: Evidence
) -> tuple[dict[Instant, Decimal], list[Decimal]]:
    """The weights of the events' intervals, and of the dispatches that have begun. Overlaps count once."""
    weights: dict[Instant, Decimal] = {}
    begun = []
    for fact in sheet.records(CurtailmentDispatched, ("curtailments", resource, month)):
        dispatch = evidence.use(fact)
        start = instant(dispatch.start)
        for at in range(start, instant(dispatch.end), INTERVAL):
            weights[at] = max(dispatch.weight, weights.get(at, dispatch.weight))
        if sheet.is_past(start + INTERVAL):
            begun.append(dispatch.weight)
    return weights, begun
