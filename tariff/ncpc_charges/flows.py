"""Flows with their evidence, and where they lie."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, Instant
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


def due_hours(sheet: Sheet) -> range:
    """The day's hours that have ended."""
    day = sheet.day
    return range(day.start, sheet.due_hour(day.start, day.end), HOUR)


def summed(series: Iterable[Mapping[Instant, Decimal]]) -> Hourly:
    total: Hourly = {}
    for hourly in series:
        for hour, mwh in hourly.items():
            total[hour] = total.get(hour, ZERO) + mwh
    return total


def zones_of(sheet: Sheet, flow: Flow, evidence: Evidence) -> tuple[str, ...] | None:
    """The Load Zones that a flow lies in or is tied to: none for the Hub, and None if they are not known."""
    if flow.external:
        return tuple(tie.region for tie in sheet.get(ExternalNodes).ties(flow.location, evidence)) or None
    if flow.load_zone or flow.location in LOAD_ZONES:
        return (flow.load_zone or flow.location,)
    return () if flow.location == HUB else None


def unplaced(flow: Flow) -> str:
    """The missing input of a flow whose zones are not known."""
    return f"{'external_node_mapped' if flow.external else 'the load_zone'} of {flow.location or flow.term.label}"
