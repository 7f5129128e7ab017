"""The resources, and one resource's day by five-minute interval."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.engine.lines import Line, Status
from tallywatt.engine.sheet import scratch_sheet
from tallywatt.events.calendar import INTERVAL, Day, eastern, runs
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.fields import Identifier
from tallywatt.projections.live import View
from tallywatt.tariff.capacity.scarcity import scarcity_conditions
from tallywatt.web.access import Access
from tallywatt.web.figures.queries import Holdings, operating_day
from tallywatt.web.figures.reference import reference
from tallywatt.web.figures.tables import resource_tables, scarcity_tables
from tallywatt.web.figures.tallies import Amount, month_periods, total
from tallywatt.web.ownership import Ownership
from tallywatt.web.routing import Call, Route

S = TypeVar("S", bound=Struct)


class Resource(Struct):
    resource: str
    name: str | None
    participant: str
    subaccount: str | None
    kind: str
    location: str
    load_zone: str
    capacity_zone: str
    iso_asset_id: str | None


class Resources(Struct):
    rows: list[Resource]
    total: int


class ResourceQuery(Struct, forbid_unknown_fields=True):
    resource: Annotated[Identifier, Meta(description="Its id.")]
    day: date


class ResourceLine(Struct):
    participant: str
    subaccount: str
    line: str
    period: str
    amount: Decimal
    status: Status


class IntervalFigures(Struct):
    """The whole asset's figures. `accrued_credit` is the real-time NCPC credit from the start of the day."""

    start: datetime
    dispatch_mw: Decimal | None
    economic_mw: Decimal | None
    meter_mw: Decimal | None
    price: Decimal | None
    committed: bool
    cost: Decimal | None
    revenue: Decimal | None
    accrued_credit: Decimal | None


class CommitmentPeriod(Struct):
    start: datetime
    end: datetime
    min_run_end: datetime | None
    market: str
    reasons: str
    self_scheduled: bool


class Score(Struct):
    start: datetime
    provided_mw: Decimal | None
    owed_mw: Decimal | None
    score_mw: Decimal | None
    amount: Decimal | None
    status: Status


class Stretch(Struct):
    start: datetime
    end: datetime


class ResourceDay(Struct):
    """`lines` are the day's and the month's own. With `withheld`, the caller did not lead the resource all day, and
    gets only its own lines."""

    start: datetime
    end: datetime
    registration: Resource | None
    lines: list[ResourceLine]
    day: Amount
    withheld: bool
    scarcity: list[Stretch] = []
    intervals: list[IntervalFigures] = []
    commitment_periods: list[CommitmentPeriod] = []
    performance: list[Score] = []


async def get_resources(call: Call, query: Holdings) -> Resources:
    """The resources that are registered on a day."""
    day, known = operating_day(query.day), await call.ask(reference)
    registered = (known.registration(call.access, name, day.start, day.end) for name in sorted(known.registry))
    found = [
        one
        for one in registered
        if one
        and query.takes(call.access, one.participant, one.subaccount or "")
        and query.finds(one.resource, one.name or "", one.participant, one.iso_asset_id or "")
    ]
    return Resources([_resource(one) for one in query.page(found)], len(found))


async def get_resource(call: Call, query: ResourceQuery) -> ResourceDay:
    """One resource's day: its lines, five-minute figures, Commitment Periods and scarcity performance."""
    found = await call.ask(lambda view: _resource_day(view, call.access, query.resource, operating_day(query.day)))
    if found is None:
        raise web.HTTPNotFound(text=f"no resource {query.resource!r} is known on {query.day}")
    return found


def _resource_day(view: View, access: Access, resource: str, day: Day) -> ResourceDay | None:
    known, periods = reference(view), month_periods(view, day.month)
    registered = known.registration(access, resource, day.start, day.end)

    def own(period: str) -> list[Line]:
        lines = periods[period].lines if period in periods else []
        return [line for line in lines if line.resource == resource and access.sees(line.participant)]

    daily, monthly = own(day.name), own(day.month.name)
    led = access.participants is None or Ownership(access, known.registry).leads(resource, day.start, day.end)
    tables = resource_tables(view, resource, day.name) if led else {}
    if not (registered or daily or monthly or tables.get("intervals") or any(map(own, periods))):
        return None
    found = ResourceDay(
        eastern(day.start),
        eastern(day.end),
        _resource(registered) if registered else None,
        [
            ResourceLine(x.participant, x.subaccount, x.line, x.period, x.amount, x.quality.status)
            for x in daily + monthly
        ],
        total(
            (Amount(line.amount, line.quality.status, line.quality.notices) for line in daily), known.best_status(day)
        ),
        withheld=not led,
    )
    if led:
        found.scarcity = _scarcity(view, day, registered.capacity_zone if registered else "")
        found.intervals = _shaped(IntervalFigures, tables["intervals"])
        found.commitment_periods = _shaped(CommitmentPeriod, tables["commitment_periods"])
    if led and found.scarcity:
        scores = scarcity_tables(view, day.name)["performance"]
        found.performance = _shaped(
            Score, (r for r in scores if r["resource"] == resource and access.sees(r["participant"]))
        )
    return found


def _scarcity(view: View, day: Day, zone: str) -> list[Stretch]:
    with view.glance() as books:
        intervals = scarcity_conditions(scratch_sheet(books), day).in_zone(zone)
    return [Stretch(eastern(run.start), eastern(run.stop)) for run in runs(intervals, INTERVAL)]


def _shaped(kind: type[S], rows: Iterable[Mapping[str, Any]]) -> list[S]:
    return [kind(*(row[name] for name in kind.__struct_fields__)) for row in rows]


def _resource(registered: ResourceRegistered) -> Resource:
    return Resource(*(getattr(registered, name) for name in Resource.__struct_fields__))


ROUTES = (Route("GET", "/api/resources", get_resources), Route("GET", "/api/resource", get_resource))
