"""A what-if in an analyst's words: trips, a scarcity, and trades of score."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Annotated

from msgspec import Meta, Struct

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.calendar import INTERVAL, MINUTE, Instant, Stretch, day_of, describe, eastern, instant
from tallywatt.events.catalog.capacity import ScarcityFlagged
from tallywatt.events.catalog.capacity_performance import PerformanceScoreTransferred
from tallywatt.events.catalog.operations import ResourceTripped
from tallywatt.events.errors import BadInput
from tallywatt.events.fields import Identifier, Time

COUNTERPARTY = "the other party to a supposed trade"
_LONGEST_SCARCITY_MINUTES = 1440
_LONGEST_DAYS = 62
_HIGHEST_RATIO = 2
_LARGEST = 50_000  # Of a trade's MW and price.


class Trade(Struct, frozen=True, forbid_unknown_fields=True):
    """MW of score bought for a resource in each scarce interval, or sold if negative, at a price in $/MWh."""

    resource: Identifier
    mw: Decimal
    price: Decimal


class Plan(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The resources in `trips` provide nothing from `start`, by default now, until `until`, by default the end of the
    supposed scarcity. That is system-wide, and begins at `scarcity_start` or else at `start`. Trades cover all of this
    time or, if nothing gives it an end, the rest of the day.
    """

    trips: Annotated[tuple[Identifier, ...], Meta(max_length=1000)] = ()
    start: Time | None = None
    until: Time | None = None
    scarcity_minutes: int | None = None
    scarcity_start: Time | None = None
    balancing_ratio: Decimal | None = None
    trades: Annotated[tuple[Trade, ...], Meta(max_length=1000)] = ()

    def __bool__(self) -> bool:
        return self != Plan()

    @property
    def resources(self) -> list[str]:
        return [*self.trips, *(trade.resource for trade in self.trades)]


class TimedPlan:
    """A plan that has been checked, with its times filled in."""

    def __init__(self, plan: Plan, present: Instant | None) -> None:
        _check(plan)
        self.plan = plan
        start = _interval(plan.start or plan.scarcity_start, present)
        self.scarcity: Stretch | None = None
        if plan.scarcity_minutes:
            first = _interval(plan.scarcity_start, start)
            self.scarcity = (first, first + plan.scarcity_minutes * MINUTE)
        until = _interval(plan.until, self.scarcity[1] if self.scarcity else day_of(start).end)
        if until <= start:
            raise BadInput(f"the what-if ends at {describe(until)}, which is not after its start, {describe(start)}")
        self.outage: Stretch = (start, until)
        bounds = (*self.outage, *(self.scarcity or ()))
        self.whole: Stretch = (min(bounds), max(bounds))
        if day_of(self.whole[0]).plus(_LONGEST_DAYS).end < self.whole[1]:
            raise BadInput(f"a what-if can span {_LONGEST_DAYS} days at most")

    def events(self) -> Iterator[Event]:
        plan = self.plan
        for resource in dict.fromkeys(plan.trips):
            yield ResourceTripped(resource=resource, start=eastern(self.outage[0]), end=eastern(self.outage[1]))
        if self.scarcity:
            start, end = map(eastern, self.scarcity)
            yield ScarcityFlagged(condition="minimum_total", start=start, end=end, balancing_ratio=plan.balancing_ratio)
        for trade in plan.trades:
            giver, receiver = (COUNTERPARTY, trade.resource) if trade.mw > 0 else (trade.resource, COUNTERPARTY)
            mw = (abs(trade.mw),) * len(range(*self.whole, INTERVAL))
            yield PerformanceScoreTransferred(resource=giver, to_resource=receiver, start=eastern(self.whole[0]), mw=mw)


def _check(plan: Plan) -> None:
    minutes, ratio = plan.scarcity_minutes, plan.balancing_ratio
    if (minutes is None) != (ratio is None) or (plan.scarcity_start and minutes is None):
        raise BadInput("a supposed scarcity needs both a length and a balancing ratio")
    if not (plan.trips or minutes is not None or plan.trades):
        raise BadInput("give a trip, a scarcity or a trade to suppose")
    if minutes is not None and (minutes * MINUTE % INTERVAL or not 0 < minutes <= _LONGEST_SCARCITY_MINUTES):
        raise BadInput(f"a scarcity lasts 5, 10, 15 and so on to {_LONGEST_SCARCITY_MINUTES} minutes, not {minutes}")
    if ratio is not None and not (ratio.is_finite() and 0 <= ratio <= _HIGHEST_RATIO):
        raise BadInput(f"a balancing ratio lies between 0 and {_HIGHEST_RATIO}, such as 0.85; not {ratio}")
    if plan.trips and plan.until is None and minutes is None:
        raise BadInput("a trip needs a time until which it lasts, or a scarcity that it lasts through")
    if len({trade.resource for trade in plan.trades}) < len(plan.trades):
        raise BadInput("give one trade for each resource")
    for trade in plan.trades:
        in_bounds = all(number.is_finite() and abs(number) < _LARGEST for number in (trade.mw, trade.price))
        if not (in_bounds and trade.mw and trade.price >= 0):
            raise BadInput(f"the trade of {trade.resource} needs some MW and a price from 0, both below {_LARGEST:,}")


def _interval(moment: datetime | None, default: Instant | None) -> Instant:
    if moment is None:
        if default is None:
            raise BadInput("there is no clock and no meter read to tell the present by, so give a time to start from")
        return default
    if not limits.FIRST_YEAR <= moment.year < limits.LAST_YEAR:
        raise BadInput(f"{moment.isoformat()} is not between {limits.FIRST_YEAR} and {limits.LAST_YEAR - 1}")
    if instant(moment) % INTERVAL or moment.microsecond:
        raise BadInput(f"{moment.isoformat()} does not begin a five-minute interval")
    return instant(moment)
