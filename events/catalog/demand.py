"""What the valuation of a demand resource needs, beside its `meter_read` events."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Literal, TypeAlias

from tallywatt.events.base import BookKey, Identity, Readings, Record, Shelf, Span
from tallywatt.events.calendar import HOUR, INTERVAL, day_of, instant
from tallywatt.events.errors import invalid
from tallywatt.events.fields import (
    Identifier,
    MonthName,
    Numbers,
    Time,
    Years,
    check_not_negative,
    check_span,
    check_years,
)

HOST_LOAD_SHELF = Shelf("host_load")
CRITICAL_PEAK_SHELF = Shelf("critical_peak")
CURTAILMENTS_SHELF = Shelf("curtailments")
ENROLLMENTS_SHELF = Shelf("demand_enrollments")  # Undated books, one for each Capacity Commitment Period.
SUPPLEMENTS = Shelf("demand_supplements").book()
_LEAST_WEIGHT = Decimal("0.001")

Measure: TypeAlias = Literal["on_peak", "critical_peak", "real_time"]


class DemandResourceEnrolled(Record, tag="demand_resource_enrolled", kw_only=True, frozen=True):
    """Asks for a demand resource's values in each month of a Capacity Commitment Period, such as 2023-24.

    `measure` is its type for the whole period. `icr_mw` (the summer Installed Capacity Requirement),
    `peak_forecast_mw` (the 50/50 summer peak) and `loss_percent` (avoided peak losses, such as 8) are those of the
    auction in which it cleared. `in_service` is the first day of a new resource.
    """

    identified_by = ("resource", "period")
    resource: Identifier
    participant: Identifier
    period: Years
    measure: Measure
    icr_mw: Decimal
    peak_forecast_mw: Decimal
    loss_percent: Decimal
    distributed_generation: bool = False
    in_service: date | None = None

    def check(self) -> None:
        check_years("period", self.period)
        check_not_negative("icr_mw", self.icr_mw)
        check_not_negative("loss_percent", self.loss_percent)
        if self.peak_forecast_mw < 1:
            raise invalid("peak_forecast_mw", f"{self.peak_forecast_mw} is below 1")

    def books(self) -> Sequence[BookKey]:
        return (ENROLLMENTS_SHELF.book(self.period),)


class HostLoadMeasured(Readings, tag="host_load_measured", kw_only=True, frozen=True):
    """The load, in MW by hour, of the customer to which distributed generation is connected."""

    identified_by = ("resource",)
    seconds = HOUR
    shelf = HOST_LOAD_SHELF
    resource: Identifier
    mw: Numbers


class CriticalPeakDeclared(Span, tag="critical_peak_declared", kw_only=True, frozen=True):
    """The hours from `start` to `end` are Critical Peak Hours, each with this `weight` in an average."""

    seconds = HOUR
    public = True
    shelf = CRITICAL_PEAK_SHELF
    weight: Decimal = Decimal(1)

    def check(self) -> None:
        super().check()
        _check_weight(self.weight)

    def identity(self) -> Identity:
        return ("",)


class CurtailmentDispatched(Record, tag="curtailment_dispatched", kw_only=True, frozen=True):
    """One Dispatch Instruction to a Real-Time Demand Response Resource. It counts in the month of its `start`."""

    identified_by = ("resource", "start")
    resource: Identifier
    start: Time
    end: Time
    weight: Decimal = Decimal(1)

    def check(self) -> None:
        check_span(self.start, self.end, INTERVAL)
        _check_weight(self.weight)

    def books(self) -> Sequence[BookKey]:
        return (CURTAILMENTS_SHELF.book(self.resource, day_of(instant(self.start)).month),)


class DemandValueEstimated(Record, tag="demand_value_estimated", kw_only=True, frozen=True):
    """An engineering estimate, in MW, for a month's peak hours before a new resource was in service.

    Distributed generation also needs `host_load_mw`.
    """

    identified_by = ("resource", "month")
    book = SUPPLEMENTS
    resource: Identifier
    month: MonthName
    mw: Decimal
    host_load_mw: Decimal | None = None


class DemandResourceAudited(Record, tag="demand_resource_audited", kw_only=True, frozen=True):
    """The MW that an audit on `day` found. Distributed generation on critical peak also needs `host_load_mw`."""

    identified_by = ("resource", "day")
    book = SUPPLEMENTS
    resource: Identifier
    day: date
    mw: Decimal
    host_load_mw: Decimal | None = None


def _check_weight(weight: Decimal) -> None:
    if weight < _LEAST_WEIGHT:
        raise invalid("weight", f"{weight} is below {_LEAST_WEIGHT}")
