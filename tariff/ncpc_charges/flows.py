"""Flows, which are an account's MWh by hour from one source: their evidence, hours, sums and zones."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import HOUR, Instant, hour_of, instant
from tallywatt.events.catalog.ncpc_stated import PoolFigureStated
from tallywatt.events.catalog.pool_figures import EMERGENCY_SHELF, PoolFigurePublished
from tallywatt.events.catalog.pricing import MinimumGenerationDeclared, system_book
from tallywatt.events.catalog.transactions import ExternalNodeMapped
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.market.nodes import HUB, LOAD_ZONES, ExternalNodes
from tallywatt.tariff.ncpc_charges.boards import Account, Flow, Hourly, Term


class Sourced(NamedTuple):
    flow: Flow
    evidence: Evidence


class Contribution(NamedTuple):
    """One term of an account's quantity at one place."""

    account: Account
    place: str
    term: Term
    evidence: Evidence
    sort: str = ""  # Which part of the quantity it is, where a report can state that part on its own.


def due_hours(sheet: Sheet) -> range:
    """The day's hours that have ended."""
    return range(sheet.day.start, sheet.due_hour(sheet.day.start, sheet.day.end), HOUR)


def stated_figures(sheet: Sheet, book: BookKey) -> list[Fact[PoolFigureStated]]:
    """Those in the latest version of each summary. A market's pools come from its own log."""
    facts = sheet.records(PoolFigureStated, book) if sheet.scope == "portfolio" else []
    latest = {fact.value.report: fact.value.version for fact in sorted(facts, key=lambda fact: fact.value.version)}
    return [fact for fact in facts if fact.value.version == latest[fact.value.report]]


@kept()
def minimum_generation_hours(sheet: Sheet) -> set[Instant]:
    """The ended hours that were declared an emergency, or that have a published pool."""
    declared = sheet.series(MinimumGenerationDeclared, system_book(sheet.day)).values()
    hours = {hour_of(at) for series in declared for at in series.values}
    published = sheet.records(PoolFigurePublished, book := EMERGENCY_SHELF.book("", sheet.day))
    figures = [fact.value for fact in (*published, *stated_figures(sheet, book))]
    hours.update(instant(one.hour) for one in figures if one.hour and one.credits)
    return hours.intersection(due_hours(sheet)) if hours else hours


def summed(series: Iterable[Mapping[Instant, Decimal]]) -> Hourly:
    total: Hourly = {}
    for hourly in series:
        for hour, mwh in hourly.items():
            total[hour] = total.get(hour, ZERO) + mwh
    return total


def by_participant(flows: Iterable[Sourced]) -> Iterable[list[Sourced]]:
    grouped: dict[str, list[Sourced]] = defaultdict(list)
    for each in flows:
        grouped[each.flow.account[0]].append(each)
    return grouped.values()


def zones_of(sheet: Sheet, flow: Flow, evidence: Evidence) -> tuple[str, ...] | None:
    """The Load Zones that a flow lies in or is tied to: none for the Hub, and None if they are not known."""
    if flow.external:
        return tuple(tie.region for tie in sheet.get(ExternalNodes).ties(flow.location, evidence)) or None
    if flow.load_zone or flow.location in LOAD_ZONES:
        return (flow.load_zone or flow.location,)
    return () if flow.location == HUB else None


def unplaced(flow: Flow) -> Wanted:
    """The missing input of a flow whose zones are not known."""
    place = flow.location or flow.term.label
    return Wanted(ExternalNodeMapped, place) if flow.external else Wanted(None, place, f"the load_zone of {place}")
