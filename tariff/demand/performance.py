"""A demand resource's average over one month's peak hours or events."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import LEAST_DIVISOR, MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import (
    HOUR,
    INTERVAL,
    INTERVALS_PER_HOUR,
    Day,
    Instant,
    Month,
    day_of,
    hour_of,
    instant,
    intervals_of,
)
from tallywatt.events.catalog.demand import (
    CURTAILMENTS_SHELF,
    CriticalPeakDeclared,
    CurtailmentDispatched,
    DemandResourceEnrolled,
    HostLoadMeasured,
)
from tallywatt.events.facts import Wanted
from tallywatt.tariff.demand.peak_hours import is_on_peak
from tallywatt.tariff.demand.supplements import has_host, stand_in
from tallywatt.tariff.market.meter import metered_quantity

_EQUAL = Decimal(1)  # The weight of every on-peak interval.
_INTERVALS_DEDUCTED = INTERVALS_PER_HOUR // 2  # Half an hour for each dispatch.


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


@dataclass(frozen=True, slots=True)
class Measurement:
    called: bool  # Whether the month has had hours that measure this resource.
    value: Reduction | None


def performance(sheet: Sheet, enrolled: DemandResourceEnrolled, month: Month, evidence: Evidence) -> Measurement:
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
        return Measurement(False, None)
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
        words = f"event hours of {enrolled.resource} in {month} beyond the half hour deducted for each dispatch"
        evidence.miss(Wanted(CurtailmentDispatched, enrolled.resource, words), month)
    return Measurement(bool(due), value)


def _samples(
    sheet: Sheet, enrolled: DemandResourceEnrolled, day: Day, weights: Mapping[Instant, Decimal], evidence: Evidence
) -> list[Sample]:
    if enrolled.in_service and day.date < enrolled.in_service:
        found = stand_in(sheet, enrolled, day.month, evidence)
        return [] if found is None else [Sample(weight, found.mw, found.host_load_mw) for weight in weights.values()]
    metered_mw = evidence.need(metered_quantity(sheet, enrolled.resource, day), list(weights))
    host_mw: Mapping[Instant, MW] = {}
    host = sheet.readings(HostLoadMeasured, enrolled.resource, day, HOUR)
    if has_host(enrolled):
        host_mw = evidence.need(host, sorted(set(map(hour_of, weights))))
    elif host.values and enrolled.measure != "real_time":
        words = f"distributed_generation in the enrollment of {enrolled.resource}, which has host_load_measured"
        evidence.miss(Wanted(DemandResourceEnrolled, enrolled.resource, words))
    return [Sample(weights[at], metered_mw[at], host_mw.get(hour_of(at))) for at in weights if at in metered_mw]


def _on_peak_intervals(sheet: Sheet, month: Month) -> dict[Instant, Decimal]:
    hours = (hour for day in month.days for hour in day.hours if is_on_peak(hour))
    return {at: _EQUAL for hour in hours for at in intervals_of(hour)}


def _critical_peak_intervals(sheet: Sheet, month: Month) -> tuple[dict[Instant, Decimal], Evidence]:
    evidence = Evidence()
    weights: dict[Instant, Decimal] = {}
    for day in month.days:
        declared = sheet.readings(CriticalPeakDeclared, "", day, HOUR)
        evidence.note(declared, day.hours)
        weights |= {at: span.weight for hour, span in declared.values.items() for at in intervals_of(hour)}
    return weights, evidence


def _dispatches(
    sheet: Sheet, resource: str, month: Month, evidence: Evidence
) -> tuple[dict[Instant, Decimal], list[Decimal]]:
    """The weights of the events' intervals, and of the dispatches that have begun. Overlaps count once."""
    weights: dict[Instant, Decimal] = {}
    begun = []
    for fact in sheet.records(CurtailmentDispatched, CURTAILMENTS_SHELF.book(resource, month)):
        dispatch = evidence.use(fact)
        start = instant(dispatch.start)
        for at in range(start, instant(dispatch.end), INTERVAL):
            weights[at] = max(dispatch.weight, weights.get(at, dispatch.weight))
        if sheet.is_past(start + INTERVAL):
            begun.append(dispatch.weight)
    return weights, begun
