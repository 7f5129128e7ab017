"""The resources, and one resource's day by five-minute interval."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.engine.lines import Line, Status
from tallywatt.events.calendar import INTERVAL, Day, eastern, instant, runs
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.fields import Identifier
from tallywatt.projections.live import View
from tallywatt.web.access import Access
from tallywatt.web.figures.conditions import scarcity_on_day_of
from tallywatt.web.figures.holdings import is_transaction
from tallywatt.web.figures.queries import Holdings, Words, operating_day
from tallywatt.web.figures.reference import reference
from tallywatt.web.figures.tables import resource_tables, scarcity_tables, transaction_tables, transferred_mw
from tallywatt.web.figures.tallies import Amount, Holder, month_periods, period_tally, total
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


class Transaction(Struct):
    """`resource` is its name, which is its participant's own. `lines` are those that it has on the day."""

    resource: str
    participant: str
    subaccount: str
    lines: list[str]


class Resources(Struct):
    """`transactions` are not paged."""

    rows: list[Resource]
    total: int
    transactions: list[Transaction]


class ResourceQuery(Struct, forbid_unknown_fields=True):
    resource: Annotated[Identifier, Meta(description="Its id.")]
    day: date
    participant: Annotated[Words, Meta(description="Only this one's lines, as for one of two transactions.")] = ""


class Hour(Struct):
    start: datetime
    amount: Decimal


class ResourceLine(Struct):
    participant: str
    subaccount: str
    line: str
    period: str
    amount: Decimal
    status: Status
    hours: list[Hour]


class Determinants(Struct):
    """What an NCPC credit weighs in one hour, for the whole asset: cost against revenue, or net against net."""

    line: str
    start: datetime
    cost: Decimal | None
    revenue: Decimal | None
    best_net: Decimal | None
    actual_net: Decimal | None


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
    transferred_mw: Decimal | None


class Stretch(Struct):
    start: datetime
    end: datetime


class ResourceDay(Struct):
    """`lines` are the day's and the month's own. With `withheld`, the caller did not lead the resource all day, and
    gets only its own lines. `transaction_of` lists the participants with a transaction of this name."""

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
    determinants: list[Determinants] = []
    transaction_of: list[str] = []


async def get_resources(call: Call, query: Holdings) -> Resources:
    """The resources that are registered on a day, and the transactions that have lines on it."""
    day, known = operating_day(query.day), await call.ask(reference)
    registered = (known.registration(call.access, name, day.start, day.end) for name in sorted(known.registry))
    found = [
        one
        for one in registered
        if one
        and query.takes(call.access, one.participant, one.subaccount or "")
        and query.finds(one.resource, one.name or "", one.participant, one.iso_asset_id or "")
    ]
    transactions = await call.ask(lambda view: _transactions(view, call.access, query))
    return Resources([_resource(one) for one in query.page(found)], len(found), transactions)


def _transactions(view: View, access: Access, query: Holdings) -> list[Transaction]:
    day, known = operating_day(query.day).name, reference(view)
    return [
        Transaction(holder.resource, holder.participant, holder.subaccount, sorted(lines))
        for holder, lines in sorted(period_tally(view, day, view.positions.periods([day])[day]).items())
        if is_transaction(holder, known)
        and query.takes(access, holder.participant, holder.subaccount)
        and query.finds(*holder)
    ]


async def get_resource(call: Call, query: ResourceQuery) -> ResourceDay:
    """One resource's day: its lines, five-minute figures, Commitment Periods and scarcity performance."""
    found = await call.ask(lambda view: _resource_day(view, call.access, query))
    if found is None:
        raise web.HTTPNotFound(text=f"no resource {query.resource!r} is known on {query.day}")
    return found


def _resource_day(view: View, access: Access, query: ResourceQuery) -> ResourceDay | None:
    resource, day = query.resource, operating_day(query.day)
    known, periods = reference(view), month_periods(view, day.month)
    registered = known.registration(access, resource, day.start, day.end)

    def wanted(participant: str, name: str) -> bool:
        return name == resource and query.participant in ("", participant) and access.sees(participant)

    def own(period: str) -> list[Line]:
        lines = periods[period].lines if period in periods else []
        return [line for line in lines if wanted(line.participant, line.resource)]

    daily, monthly = own(day.name), own(day.month.name)
    led = access.participants is None or Ownership(access, known.registry).leads(resource, day.start, day.end)
    tables = resource_tables(view, resource, day.name) if led else {}
    if not (registered or daily or monthly or tables.get("intervals") or any(map(own, periods))):
        return None
    found = ResourceDay(
        eastern(day.start),
        eastern(day.end),
        _resource(registered) if registered else None,
        [_line(line) for line in daily + monthly],
        total(
            (Amount(line.amount, line.quality.status, line.quality.notices) for line in daily), known.best_status(day)
        ),
        withheld=not led,
    )
    holders = {Holder(line.participant, resource, "") for line in daily + monthly}
    found.transaction_of = sorted(one.participant for one in holders if is_transaction(one, known))
    if len(found.transaction_of) == 1:
        rows = transaction_tables(view, day.name)["ncpc_hours"]
        key = (found.transaction_of[0], resource)
        found.determinants = _determinants(row for row in rows if (row["participant"], row["resource"]) == key)
    elif led:
        found.determinants = _determinants(tables["ncpc_hours"])
    if led:
        found.scarcity = _scarcity(view, day, registered.capacity_zone if registered else "")
        found.intervals = _shaped(IntervalFigures, tables["intervals"])
        found.commitment_periods = _shaped(CommitmentPeriod, tables["commitment_periods"])
    if led and found.scarcity:
        rows = scarcity_tables(view, day.name)["performance"]
        scores = (row for row in rows if wanted(row["participant"], row["resource"]))
        found.performance = _shaped(Score, ({**row, "transferred_mw": transferred_mw(row)} for row in scores))
    return found


def _line(line: Line) -> ResourceLine:
    """An hour that has several reasons is listed once for each."""
    hours = [Hour(eastern(part.hour), part.amount) for part in line.parts]
    return ResourceLine(
        line.participant, line.subaccount, line.line, line.period, line.amount, line.quality.status, hours
    )


def _determinants(hours: Iterable[Mapping[str, Any]]) -> list[Determinants]:
    """The table repeats the asset's figures for each of its owners."""
    once = {(row["line"], instant(row["hour_start"])): {**row, "start": row["hour_start"]} for row in hours}
    return _shaped(Determinants, once.values())


def _scarcity(view: View, day: Day, zone: str) -> list[Stretch]:
    intervals = scarcity_on_day_of(view, day.start).in_zone(zone)
    return [Stretch(eastern(run.start), eastern(run.stop)) for run in runs(intervals, INTERVAL)]


def _shaped(kind: type[S], rows: Iterable[Mapping[str, Any]]) -> list[S]:
    return [kind(*(row.get(name) for name in kind.__struct_fields__)) for row in rows]


def _resource(registered: ResourceRegistered) -> Resource:
    return Resource(*(getattr(registered, name) for name in Resource.__struct_fields__))


ROUTES = (Route("GET", "/api/resources", get_resources), Route("GET", "/api/resource", get_resource))
