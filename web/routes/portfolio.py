"""Positions added up by resource, by line and over time."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, structs

from tallywatt.engine.lines import Line, Status
from tallywatt.engine.money import EXACT
from tallywatt.events.calendar import Day, hour_ending
from tallywatt.projections.live import View
from tallywatt.projections.positions import PeriodLines
from tallywatt.web.access import Access
from tallywatt.web.figures.holdings import Holding, Sums, is_transaction, joint_owners, sums_of, whole_resources
from tallywatt.web.figures.memo import Memo
from tallywatt.web.figures.queries import Holdings, Words, operating_day
from tallywatt.web.figures.reference import Reference, reference
from tallywatt.web.figures.tallies import Amount, Holder, Tally, family, month_tally, period_tally, total, within
from tallywatt.web.routing import Call, Route


class SpanQuery(Holdings, kw_only=True):
    span: Literal["day", "month"] = "day"
    line: Annotated[tuple[Words, ...], Meta(description="Only these lines or families.")] = ()


class PortfolioQuery(SpanQuery, kw_only=True):
    sort: Annotated[Words, Meta(description="resource, participant, day, month, a line or a family.")] = "day"
    order: Annotated[Literal["asc", "desc", "size"], Meta(description="`size` puts large amounts first.")] = "size"
    whole: Annotated[bool, Meta(description="Add a resource's owners together in one row.")] = False
    zeros: Annotated[bool, Meta(description="If false, rows that are zero in the span are given as one sum.")] = True


class Totals(Struct):
    net: Amount
    families: dict[str, Amount]
    lines: dict[str, Amount]


class Portfolio(Struct):
    """`day` and `month` add up the participant or subaccount; `matched` adds up the span of every page's rows.

    `sums` adds up their days and their months. Both take in the rows that `zeros` stands for, and `total` does not.
    """

    day: Totals
    month: Totals
    matched: Totals
    rows: list[Holding]
    total: int
    sums: Sums
    zeros: Sums | None


class TimelinePoint(Struct):
    """`label` is an hour ending, or a day."""

    label: str
    net: Amount
    families: dict[str, Amount]


class Timeline(Struct):
    """`undivided` is what the span has besides its steps, such as a month's own lines."""

    steps: list[TimelinePoint]
    undivided: TimelinePoint


@dataclass(frozen=True)
class _Selected:
    day: Totals
    month: Totals
    matched: Totals
    rows: list[Holding]
    sums: Sums


_SELECTED: Memo[_Selected] = Memo(32)
_NAMES: Memo[Mapping[str, str]] = Memo(32)
_TIMELINES: Memo[Timeline] = Memo(32)
_DAYS: Memo[TimelinePoint] = Memo(400)


async def get_portfolio(call: Call, query: PortfolioQuery) -> Portfolio:
    """A day's and its month's position, by resource and line.

    The month holds all its days and its monthly lines. A total has the status of its weakest line, and is at best
    provisional while its period is open.
    """
    day = operating_day(query.day)

    def answer(view: View) -> Portfolio:
        known = reference(view)
        select = partial(_select, view, call.access, query, known)
        found = _SELECTED.get(view, (_slot(call.access, query), query.whole), _version(known, day), select)
        listed = [row for row in found.rows if query.zeros or not row.is_zero]
        zeros = [] if query.zeros else [row for row in found.rows if row.is_zero]
        page = query.page(_sorted(listed, query))
        rows = [structs.replace(row, families=_grouped(row.lines.items(), family)) for row in page]
        folded = sums_of(zeros) if zeros else None
        return Portfolio(found.day, found.month, found.matched, rows, len(listed), found.sums, folded)

    return await call.ask(answer)


async def get_timeline(call: Call, query: SpanQuery) -> Timeline:
    """Each family's amounts by hour of the day, or by day of the month. Monthly lines are in no step."""
    day = operating_day(query.day)

    def answer(view: View) -> Timeline:
        known = reference(view)
        start, end = day.month.start, day.month.end

        def lines(name: str) -> Iterable[Line]:
            for line in view.positions.periods([name])[name].lines if name in known.versions else ():
                if query.takes(call.access, line.participant, line.subaccount) and within(line.line, query.line):
                    named = known.name(call.access, line.resource, start, end) if query.search else ""
                    if query.finds(line.resource, named, line.participant, line.subaccount):
                        yield line

        def by_day(name: str) -> TimelinePoint:
            amounts = (
                (line.line, Amount(line.amount, line.quality.status, line.quality.notices)) for line in lines(name)
            )
            version = (known.registry_version, known.versions.get(name))
            return _DAYS.get(view, (name, _slot(call.access, query)), version, lambda: _step(name, amounts))

        def timeline() -> Timeline:
            if query.span == "month":
                return Timeline([by_day(one.name) for one in day.month.days], by_day(day.month.name))
            return _by_hour(day, lines(day.name))

        return _TIMELINES.get(view, _slot(call.access, query), _version(known, day), timeline)

    return await call.ask(answer)


def _slot(access: Access, query: SpanQuery) -> tuple[object, ...]:
    return (access.participants, query.day, query.participant, query.subaccount, query.search, query.span, query.line)


def _version(known: Reference, day: Day) -> object:
    """A tick of the clock matters only when it closes the day or the month."""
    statuses = known.best_status(day), known.best_status(day.month)
    return known.registry_version, statuses, known.versions_in(day.month)


def _select(view: View, access: Access, query: PortfolioQuery, known: Reference) -> _Selected:
    day = operating_day(query.day)
    periods = view.positions.periods(known.versions_in(day.month))
    day_status, month_status = known.best_status(day), known.best_status(day.month)
    start, end = day.month.start, day.month.end

    def own(tally: Tally) -> Tally:
        if access.participants is None and not (query.participant or query.subaccount):
            return tally
        return {h: lines for h, lines in tally.items() if query.takes(access, h.participant, h.subaccount)}

    def asked(tally: Tally, holder: Holder) -> Mapping[str, Amount]:
        lines = tally.get(holder, {})
        return {line: one for line, one in lines.items() if within(line, query.line)} if query.line else lines

    daily = own(period_tally(view, day.name, periods.get(day.name, PeriodLines())))
    monthly = own(month_tally(view, day.month, periods))
    owners = joint_owners(monthly, known) if query.whole else {}
    daily, monthly = whole_resources(daily, owners), whole_resources(monthly, owners)
    names = _NAMES.get(
        view,
        (access.participants, day.month.name),
        known.registry_version,
        lambda: {resource: known.name(access, resource, start, end) for resource in known.registry},
    )
    rows = []
    for holder in sorted(monthly, key=itemgetter(1, 0, 2)):
        name = names.get(holder.resource, "")
        held_by = owners.get(holder.resource, [])
        accounts = (holder.participant, holder.subaccount, *chain.from_iterable(map(structs.astuple, held_by)))
        if (of_month := asked(monthly, holder)) and query.finds(holder.resource, name, *accounts):
            of_day = asked(daily, holder)
            sums = total(of_day.values(), day_status), total(of_month.values(), month_status)
            lines = of_day if query.span == "day" else of_month
            rows.append(Holding(*holder, name, lines, *sums, bool(of_day), held_by, is_transaction(holder, known)))
    totals = {"day": _totals(daily.values(), day_status), "month": _totals(monthly.values(), month_status)}
    matched = totals[query.span]
    if query.search or query.line:
        matched = _totals((row.lines for row in rows), day_status if query.span == "day" else month_status)
    return _Selected(totals["day"], totals["month"], matched, rows, sums_of(rows))


def _totals(holdings: Iterable[Mapping[str, Amount]], at_best: Status) -> Totals:
    lines = _grouped(chain.from_iterable(lines.items() for lines in holdings), str, at_best)
    return Totals(total(lines.values(), at_best), _grouped(lines.items(), family), lines)


def _grouped(
    amounts: Iterable[tuple[str, Amount]], group: Callable[[str], str], at_best: Status = "final"
) -> dict[str, Amount]:
    groups: dict[str, list[Amount]] = defaultdict(list)
    for line, amount in amounts:
        groups[group(line)].append(amount)
    return {name: total(groups[name], at_best) for name in sorted(groups)}


def _step(label: str, amounts: Iterable[tuple[str, Amount]]) -> TimelinePoint:
    families = _grouped(amounts, family)
    return TimelinePoint(label, total(families.values()), families)


def _by_hour(day: Day, lines: Iterable[Line]) -> Timeline:
    hours: dict[int, list[tuple[str, Amount]]] = {hour: [] for hour in day.hours}
    undivided = []
    for line in lines:
        rest = line.amount
        for part in line.parts:
            if part.hour in hours:
                rest = EXACT.subtract(rest, part.amount)
                hours[part.hour].append((line.line, Amount(part.amount, line.quality.status, line.quality.notices)))
        if rest:
            undivided.append((line.line, Amount(rest, line.quality.status, line.quality.notices)))
    return Timeline([_step(hour_ending(at), amounts) for at, amounts in hours.items()], _step(day.name, undivided))


def _sorted(rows: list[Holding], query: PortfolioQuery) -> list[Holding]:
    def key(row: Holding) -> Any:
        if query.sort in ("resource", "participant"):
            return getattr(row.owners[0] if row.owners and query.sort == "participant" else row, query.sort).casefold()
        if query.sort in ("day", "month"):
            dollars = getattr(row, query.sort).amount
        else:
            dollars = total(one for line, one in row.lines.items() if within(line, [query.sort])).amount
        return -abs(dollars) if query.order == "size" else dollars

    return sorted(rows, key=key, reverse=query.order == "desc")


ROUTES = (Route("GET", "/api/portfolio", get_portfolio), Route("GET", "/api/portfolio/timeline", get_timeline))
