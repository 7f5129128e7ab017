"""The table `demand_values`: a row for each enrolled resource in a month that has begun."""

from collections.abc import Sequence
from dataclasses import dataclass

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import figure
from tallywatt.engine.rounding import shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row
from tallywatt.events.calendar import days_in
from tallywatt.events.catalog.demand import ENROLLMENTS_SHELF, DemandResourceAudited, DemandResourceEnrolled
from tallywatt.events.years import years_of
from tallywatt.tariff.demand.capacity_value import capacity_value
from tallywatt.tariff.demand.performance import Performance, performance
from tallywatt.tariff.demand.reduction_value import Reduction, reduction, season_months, simple_average
from tallywatt.tariff.demand.supplements import Supplement, latest_audit, stand_in

TABLE = "demand_values"
COLUMNS = (
    "participant",
    "resource",
    "period",
    "measure",
    "demand_reduction_mw",
    "above_host_mw",
    "capacity_value_mw",
    "status",
    "basis",
    "missing",
)


@dataclass(frozen=True, slots=True)
class _Valued:
    value: Reduction | None
    basis: str


def tabulate_values(sheet: Sheet) -> None:
    month = sheet.unit.period
    days = days_in(month)
    if not sheet.is_past(days[0].start + 1):
        return
    rows = []
    for fact in sheet.records(DemandResourceEnrolled, (ENROLLMENTS_SHELF.name, years_of(month), "")):
        evidence = Evidence()
        enrolled = evidence.use(fact)
        if enrolled.in_service and enrolled.in_service > days[-1].date:
            continue
        if season := season_months(month):
            valued = _seasonal(sheet, enrolled, season, evidence)
        else:
            valued = _monthly(sheet, enrolled, month, performance(sheet, enrolled, month, evidence), evidence)
        # Only an on-peak resource's seasonal value is beyond the reach of what the month may yet bring.
        if not sheet.is_past(days[-1].end) and not (season and enrolled.measure == "on_peak"):
            evidence.mark_provisional()
        rows.append(_row(enrolled, month, valued, evidence))
    sheet.tabulate(TABLE, lambda: rows)


def _monthly(
    sheet: Sheet, enrolled: DemandResourceEnrolled, month: str, measured: Performance, evidence: Evidence
) -> _Valued:
    """The value of June, July, August, December or January, for itself or for its season."""
    days = days_in(month)
    new = enrolled.in_service is not None and enrolled.in_service > days[0].date
    if measured.called or enrolled.measure == "on_peak":
        return _Valued(measured.value, "measured, or supplemented before service" if new else "measured")
    found = stand_in(sheet, enrolled, month, evidence) if new else latest_audit(sheet, enrolled, month, evidence)
    if found is None and not new and sheet.is_past(days[-1].end):
        hours = "curtailment_dispatched" if enrolled.measure == "real_time" else "critical_peak_declared"
        evidence.legacy_miss(
            f"{hours} in {month}, or an earlier demand_resource_audited of {enrolled.resource} still valid"
        )
    return _supplemented(found)


def _seasonal(sheet: Sheet, enrolled: DemandResourceEnrolled, season: Sequence[str], evidence: Evidence) -> _Valued:
    month = sheet.unit.period
    measured = {earlier: performance(sheet, enrolled, earlier, evidence) for earlier in season}
    own = performance(sheet, enrolled, month, evidence)
    unmeasured = enrolled.measure != "on_peak" and not any(one.called for one in measured.values())
    # An audit cannot supplant a seasonal value that rests on events.
    if unmeasured and (audit := latest_audit(sheet, enrolled, month, evidence)):
        seasonal = _supplemented(audit)
    else:
        months = {earlier: _monthly(sheet, enrolled, earlier, one, evidence) for earlier, one in measured.items()}
        seasonal = _average(months)
    if not own.called:
        return seasonal
    return _average({"the season": seasonal, month: _Valued(own.value, "measured")})


def _average(parts: dict[str, _Valued]) -> _Valued:
    known = [part.value for part in parts.values() if part.value is not None]
    basis = ", ".join(
        f"{name} unknown" if part.value is None else f"{name} {figure(part.value.mw)} MW ({part.basis})"
        for name, part in parts.items()
    )
    return _Valued(simple_average(known) if known else None, f"average of {basis}")


def _supplemented(found: Supplement | None) -> _Valued:
    if found is None:
        return _Valued(None, "no hours to measure, and nothing in their place")
    basis = f"audit of {found.day}" if isinstance(found, DemandResourceAudited) else "estimated"
    return _Valued(reduction(found.mw, found.host_load_mw), basis)


def _row(enrolled: DemandResourceEnrolled, month: str, valued: _Valued, evidence: Evidence) -> Row:
    quality, value = evidence.quality(), valued.value
    row: Row = {
        **dict.fromkeys(COLUMNS),
        "participant": enrolled.participant,
        "resource": enrolled.resource,
        "period": month,
        "measure": enrolled.measure,
        "status": quality.status,
        "basis": valued.basis,
        "missing": "; ".join(quality.missing_texts),
    }
    if value is None:
        return row
    capacity_mw = capacity_value(value, enrolled.icr_mw, enrolled.peak_forecast_mw, enrolled.loss_percent)
    return {
        **row,
        "demand_reduction_mw": shown(value.mw),
        "above_host_mw": shown(value.above_host_mw) if enrolled.distributed_generation else None,
        "capacity_value_mw": shown(capacity_mw),
    }
