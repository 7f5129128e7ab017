"""Performance in a day's Capacity Scarcity Conditions, and the room under the stop-losses."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal, localcontext
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from tallywatt.engine.lines import Status
from tallywatt.engine.money import EXACT, cents
from tallywatt.events.calendar import INTERVAL, Month, eastern, instant, runs
from tallywatt.events.fields import Time
from tallywatt.projections.live import View
from tallywatt.tariff.capacity.ratios import RatioSource
from tallywatt.tariff.capacity.scores import payment
from tallywatt.web.access import Access
from tallywatt.web.figures.conditions import scarce_since
from tallywatt.web.figures.queries import Holdings, operating_day
from tallywatt.web.figures.reference import reference
from tallywatt.web.figures.tables import scarcity_tables, stop_loss_tables, transferred_mw
from tallywatt.web.figures.tallies import Amount, month_periods, period_tally, total
from tallywatt.web.routing import Call, Route

_LINE = "capacity.performance"
_Figures = Mapping[str, Any]
_Supplier = tuple[str, str]  # Participant and resource.


class ScarcityQuery(Holdings, kw_only=True):
    at: Annotated[Time | None, Meta(description="The interval that the rows show. By default the latest.")] = None
    sort: Literal[
        "resource",
        "participant",
        "obligation_mw",
        "provided_mw",
        "owed_mw",
        "transferred_mw",
        "interval",
        "day",
        "monthly_room",
        "annual_room",
    ] = "day"
    order: Literal["asc", "desc"] = "asc"


class ZoneRatio(Struct):
    capacity_zone: str
    condition: str
    balancing_ratio: Decimal | None
    ratio_source: RatioSource | None


class Metered(Struct):
    """The resources whose capacity is known in an interval. `unmetered` counts the others.

    `payment` is (provided + transferred - owed) x rate / 12, rounded once.
    """

    provided_mw: Decimal | None
    transferred_mw: Decimal | None
    owed_mw: Decimal | None
    payment: Decimal | None
    unmetered: int


class Condition(Struct):
    """Unbroken scarcity, in any zone. It may have begun on an earlier day, and `end` is at most the day's."""

    start: datetime
    end: datetime


class ScarcityInterval(Struct):
    """The selected resources together. The amount adds figures that were each rounded, so the day's may differ."""

    start: datetime
    rate: Decimal | None
    zones: list[ZoneRatio]
    provided_mw: Decimal | None
    owed_mw: Decimal | None
    amount: Amount | None
    metered: Metered


class Performance(Struct):
    """A figure that is null is not known, or does not apply. `room_status` is that of both rooms."""

    participant: str
    resource: str
    name: str
    obligation_mw: Decimal | None
    provided_mw: Decimal | None
    transferred_mw: Decimal | None
    owed_mw: Decimal | None
    interval: Amount | None
    day: Amount | None
    monthly_limit: Decimal | None
    monthly_room: Decimal | None
    annual_limit: Decimal | None
    annual_room: Decimal | None
    room_status: Status | None


class Scarcity(Struct):
    """`days` are those of the month with performance payments. `day` and `month` add those payments up."""

    intervals: list[ScarcityInterval]
    at: datetime | None
    day: Amount
    month: Amount
    days: list[str]
    rows: list[Performance]
    total: int
    conditions: list[Condition]


async def get_scarcity(call: Call, query: ScarcityQuery) -> Scarcity:
    """A day's scarcity intervals and each resource's performance, with its room under both stop-losses.

    An interval is listed once it has ended. The rooms are those of the whole month as it stands.
    """
    return await call.ask(lambda view: _scarcity(view, call.access, query))


def _scarcity(view: View, access: Access, query: ScarcityQuery) -> Scarcity:
    day, known = operating_day(query.day), reference(view)
    start, end = day.month.start, day.month.end

    def selected(rows: Iterable[_Figures]) -> Iterable[_Figures]:
        taken: dict[_Supplier, bool] = {}
        for row in rows:
            if (key := (row["participant"], row["resource"])) not in taken:
                registered = known.registration(access, key[1], start, end)
                taken[key] = query.takes(access, key[0], (registered and registered.subaccount) or "")
            if taken[key]:
                yield row

    tables = scarcity_tables(view, day.name)
    scores = list(selected(tables["performance"]))
    intervals = _intervals(tables["scarcity_intervals"], scores)
    starts = [one.start for one in intervals]
    at = next((one for one in starts if one == query.at), max(starts, default=None))
    shown = {(row["participant"], row["resource"]): row for row in scores if row["start"] == at}
    rooms = {
        (r["participant"], r["resource"]): r for r in selected(stop_loss_tables(view, day.month.name)["stop_loss"])
    }
    payments = _payments(view, access, query, day.month)
    today = payments.get(day.name, {})
    rows = []
    for key in sorted({*shown, *rooms, *today}):
        name = known.name(access, key[1], start, end)
        if query.finds(*key, name):
            rows.append(_performance(key, name, shown.get(key, {}), rooms.get(key, {}), today.get(key)))
    of_day = total(today.values(), known.best_status(day))
    of_month = total((one for held in payments.values() for one in held.values()), known.best_status(day.month))
    stretches = runs(map(instant, starts), INTERVAL)
    conditions = [Condition(eastern(scarce_since(view, run.start)), eastern(run.stop)) for run in stretches]
    page = query.page(_sorted(rows, query))
    return Scarcity(intervals, at, of_day, of_month, sorted(payments), page, len(rows), conditions)


def _payments(view: View, access: Access, query: ScarcityQuery, month: Month) -> dict[str, dict[_Supplier, Amount]]:
    """From the statement's own lines, by day."""
    payments: dict[str, dict[_Supplier, Amount]] = {}
    for name, period in month_periods(view, month).items():
        for holder, lines in period_tally(view, name, period).items():
            if _LINE in lines and query.takes(access, holder.participant, holder.subaccount):
                held, key = payments.setdefault(name, {}), (holder.participant, holder.resource)
                held[key] = total((held[key], lines[_LINE])) if key in held else lines[_LINE]
    return payments


def _intervals(ratios: Sequence[_Figures], scores: Sequence[_Figures]) -> list[ScarcityInterval]:
    zones: dict[datetime, list[_Figures]] = {}
    scored: dict[datetime, list[_Figures]] = {}
    for grouped, rows in ((zones, ratios), (scored, scores)):
        for row in rows:
            grouped.setdefault(row["start"], []).append(row)
    intervals = []
    for start, listed in zones.items():
        own = scored.get(start, [])
        amounts = [Amount(row["amount"] or Decimal(0), row["status"]) for row in own]
        intervals.append(
            ScarcityInterval(
                start,
                listed[0]["rate"],
                [ZoneRatio(*(row[name] for name in ZoneRatio.__struct_fields__)) for row in listed],
                _sum([row["provided_mw"] for row in own]),
                _sum([row["owed_mw"] for row in own]),
                total(amounts) if amounts else None,
                _metered(own, listed[0]["rate"]),
            )
        )
    return intervals


def _metered(scores: Sequence[_Figures], rate: Decimal | None) -> Metered:
    known = [row for row in scores if row["provided_mw"] is not None]
    provided, owed, score = (_sum([row[name] for row in known]) for name in ("provided_mw", "owed_mw", "score_mw"))
    with localcontext(EXACT):
        dollars = None if score is None or rate is None else cents(payment([score], rate))
    transferred = _sum([transferred_mw(row) for row in known])
    return Metered(provided, transferred, owed, dollars, len(scores) - len(known))


def _sum(figures: Sequence[Decimal | None]) -> Decimal | None:
    """Missing is never zero."""
    known = [figure for figure in figures if figure is not None]
    with localcontext(EXACT):
        return sum(known, Decimal(0)) if known and len(known) == len(figures) else None


def _performance(key: _Supplier, name: str, score: _Figures, room: _Figures, day: Amount | None) -> Performance:
    return Performance(
        *key,
        name,
        obligation_mw=(score or room).get("obligation_mw"),
        provided_mw=score.get("provided_mw"),
        transferred_mw=transferred_mw(score),
        owed_mw=score.get("owed_mw"),
        interval=None if score.get("amount") is None else Amount(score["amount"], score["status"]),
        day=day,
        monthly_limit=room.get("monthly_limit"),
        monthly_room=room.get("monthly_room"),
        annual_limit=room.get("annual_limit"),
        annual_room=room.get("annual_room"),
        room_status=room.get("status"),
    )


def _sorted(rows: list[Performance], query: ScarcityQuery) -> list[Performance]:
    """Rows without the figure come last, in either order."""

    def key(row: Performance) -> Any:
        value = getattr(row, query.sort)
        return value.amount if isinstance(value, Amount) else value

    known = sorted((row for row in rows if key(row) is not None), key=key, reverse=query.order == "desc")
    return known + [row for row in rows if key(row) is None]


ROUTES = (Route("GET", "/api/scarcity", get_scarcity),)
