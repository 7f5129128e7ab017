"""The table `demand_values`: a row for each enrolled resource in a month that has begun."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, figure, shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import pool_step
from tallywatt.engine.working import Row
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Month, month_in
from tallywatt.events.catalog.demand import (
    ENROLLMENTS_SHELF,
    CriticalPeakDeclared,
    CurtailmentDispatched,
    DemandResourceAudited,
    DemandResourceEnrolled,
)
from tallywatt.events.facts import Wanted
from tallywatt.events.fields import first_year, years_of
from tallywatt.tariff.demand.performance import Measurement, Reduction, performance, reduction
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


def season_months(month: Month) -> list[Month]:
    """Seasonal values: the months whose average applies to this one. Empty for the five that are measured."""
    if month.number in (9, 10, 11, 4, 5):
        return [month_in(first_year(month), summer) for summer in (6, 7, 8)]
    return [month_in(month.year - 1, 12), month_in(month.year, 1)] if month.number in (2, 3) else []


def simple_average(values: Sequence[Reduction]) -> Reduction:
    """Seasonal values: of a season's months, and then of that and a month's own events."""
    return Reduction(
        sum((value.mw for value in values), ZERO) / len(values),
        sum((value.above_host_mw for value in values), ZERO) / len(values),
    )


def capacity_value(value: Reduction, icr_mw: MW, peak_forecast_mw: MW, loss_percent: Decimal) -> MW:
    """Capacity Value: raised by the reserve margin and by avoided losses; above the host's load, by losses only."""
    behind_host_mw = value.mw - value.above_host_mw
    return (behind_host_mw * icr_mw / peak_forecast_mw + value.above_host_mw) * (1 + loss_percent / 100)


@dataclass(frozen=True, slots=True)
class _Valued:
    value: Reduction | None
    basis: str


def _enrolled_months(book: BookKey) -> list[Month]:
    if not ENROLLMENTS_SHELF.holds(book):
        return []
    return [month_in(int(book.subject[:4]), 6).plus(later) for later in range(12)]


@pool_step("demand.values", _enrolled_months)
def tabulate_values(sheet: Sheet) -> None:
    month = sheet.month
    if not sheet.is_past(month.start + 1):
        return
    rows = []
    for fact in sheet.records(DemandResourceEnrolled, ENROLLMENTS_SHELF.book(years_of(month))):
        evidence = Evidence()
        enrolled = evidence.use(fact)
        if enrolled.in_service and enrolled.in_service >= month.plus(1).first_day.date:
            continue
        if season := season_months(month):
            valued = _seasonal(sheet, enrolled, season, evidence)
        else:
            valued = _monthly(sheet, enrolled, month, performance(sheet, enrolled, month, evidence), evidence)
        # Hours still to come in the month can change any value but an on-peak resource's seasonal one.
        if not sheet.is_over(month) and not (season and enrolled.measure == "on_peak"):
            evidence.mark_provisional()
        rows.append(_row(enrolled, month, valued, evidence))
    sheet.tabulate(TABLE, lambda: rows)


def _monthly(
    sheet: Sheet, enrolled: DemandResourceEnrolled, month: Month, measured: Measurement, evidence: Evidence
) -> _Valued:
    """The value of June, July, August, December or January, for itself or for its season."""
    new = enrolled.in_service is not None and enrolled.in_service > month.first_day.date
    if measured.called or enrolled.measure == "on_peak":
        return _Valued(measured.value, "measured, or supplemented before service" if new else "measured")
    found = stand_in(sheet, enrolled, month, evidence) if new else latest_audit(sheet, enrolled, month, evidence)
    if found is None and not new and sheet.is_past(month.end):
        kind = CurtailmentDispatched if enrolled.measure == "real_time" else CriticalPeakDeclared
        words = f"{kind.type_name()} in {month}, or an earlier demand_resource_audited of {enrolled.resource}"
        subject = enrolled.resource if kind is CurtailmentDispatched else ""
        evidence.miss(Wanted(kind, subject, f"{words} still valid"), month)
    return _supplemented(found)


def _seasonal(sheet: Sheet, enrolled: DemandResourceEnrolled, season: Sequence[Month], evidence: Evidence) -> _Valued:
    month = sheet.month
    measured = {earlier: performance(sheet, enrolled, earlier, evidence) for earlier in season}
    own = performance(sheet, enrolled, month, evidence)
    unmeasured = enrolled.measure != "on_peak" and not any(one.called for one in measured.values())
    # An audit cannot supplant a seasonal value that rests on events.
    if unmeasured and (audit := latest_audit(sheet, enrolled, month, evidence)):
        seasonal = _supplemented(audit)
    else:
        months = {earlier.name: _monthly(sheet, enrolled, earlier, one, evidence) for earlier, one in measured.items()}
        seasonal = _average(months)
    if not own.called:
        return seasonal
    return _average({"the season": seasonal, month.name: _Valued(own.value, "measured")})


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


def _row(enrolled: DemandResourceEnrolled, month: Month, valued: _Valued, evidence: Evidence) -> Row:
    quality, value = evidence.quality(), valued.value
    row: Row = {
        **dict.fromkeys(COLUMNS),
        "participant": enrolled.participant,
        "resource": enrolled.resource,
        "period": month.name,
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
