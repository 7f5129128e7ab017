"""What was unusual about a resource's intervals: trips, audits, regulation, posturing and the state of the system."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple, TypeVar

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import common, kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import Span
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, days_between, hour_of, instant, intervals_of
from tallywatt.events.catalog.operations import (
    AuditConducted,
    AuditKind,
    Episode,
    NetSupplyRead,
    RegulationProvided,
    ResourcePostured,
    ResourceTripped,
)
from tallywatt.events.catalog.pricing import MinimumGenerationDeclared, RapidResponseFlagged, system_book
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.dispatched import dispatch_reasons
from tallywatt.tariff.market.runs import Piece, Run
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.market.self_schedules import is_self_scheduled
from tallywatt.tariff.ncpc import start_up

E = TypeVar("E", bound=Episode)


def bars_dispatch_credits(kind: AuditKind) -> bool:
    """III.F.1(f)(i)-(vi): no dispatch, lost opportunity or rapid response credit while the audit lasts."""
    return kind != "iso_initiated"


def bars_commitment_credit(
    kind: AuditKind, self_scheduled: bool
) -> Literal["audit", "self_schedule", "commitment"] | None:
    """III.F.1(f)(ii)-(vi): for how long the audit takes the commitment credit away, if at all."""
    if kind == "self_scheduled":
        return "self_schedule"
    if kind == "unannounced" or (kind == "testing" and self_scheduled):
        return "commitment"
    return "audit" if kind == "first_capability" else None


class Conditions(NamedTuple):
    """What is unusual about an interval."""

    tripped: bool = False
    fee_survives_trip: bool = False
    regulating: bool = False
    postured: bool = False
    emergency: bool = False
    audited: bool = False
    no_dispatch_credits: bool = False
    no_commitment_credit: bool = False
    net_supply_mw: MW = ZERO


NORMAL = Conditions()


@common
def rapid_response_flags(sheet: Sheet, day: Day) -> tuple[dict[Instant, set[Instant]], Evidence]:
    """The flagged intervals, by hour. They come at every burst, so they are kept out of `DayConditions`."""
    flagged, evidence = _system_flags(sheet, RapidResponseFlagged, day)
    return {hour: flagged.intersection(intervals_of(hour)) for hour in {at - at % HOUR for at in flagged}}, evidence


@common
def _system_flags(sheet: Sheet, kind: type[Span], day: Day) -> tuple[set[Instant], Evidence]:
    reported, evidence = sheet.series(kind, system_book(day)).values(), Evidence()
    for series in reported:
        evidence.note(series, list(series.values), Wanted(kind))
    return {at for series in reported for at in series.values}, evidence


@kept()
class DayConditions:
    def __init__(self, sheet: Sheet) -> None:
        asset = sheet.get(Asset)
        day = self._day = asset.day
        emergency, evidence = sheet.get(_system_flags, MinimumGenerationDeclared, day)
        self.evidence = Evidence(evidence)
        self.by_hour: dict[Instant, dict[Instant, Conditions]] = {}
        self._mark(sorted(emergency), emergency=True)
        self._mark(self._flagged(sheet.readings(RegulationProvided, asset.resource, day)), regulating=True)
        self._mark(sheet.get(_dispatched_for_emergency), emergency=True)
        net_supply = sheet.readings(NetSupplyRead, asset.resource, day)
        for at in self._flagged(net_supply):
            self._mark((at,), net_supply_mw=net_supply.values[at])
        for posturing in readings.records(sheet, ResourcePostured, day):
            self._mark(self._today(self.evidence.use(posturing)), postured=True)
        for trip in episodes(sheet, ResourceTripped, day.start, self.evidence):
            survives = start_up.counts_while_tripped(trip.transmission_related, asset.kind == "demand_response")
            self._mark(self._today(trip), tripped=True, fee_survives_trip=survives)
        for audit in episodes(sheet, AuditConducted, day.start, self.evidence):
            self._mark(self._today(audit), audited=True)
            if bars_dispatch_credits(audit.kind):
                self._mark(self._today(audit), no_dispatch_credits=True)
        barred, evidence = sheet.get(_barred_by_audits)
        self._mark(barred, no_commitment_credit=True)
        self.evidence.include(evidence)

    def at(self, at: Instant) -> Conditions:
        return self.by_hour.get(hour_of(at), {}).get(at, NORMAL)

    def _today(self, episode: Episode) -> range:
        return _during(episode, self._day)

    def _flagged(self, series: Series[Any]) -> list[Instant]:
        slots = list(series.values)
        if slots:
            self.evidence.note(series, slots, Wanted(series.wanted.kind))
        return slots

    def _mark(self, intervals: Iterable[Instant], **flags: Any) -> None:
        changed: dict[Conditions, Conditions] = {}
        for at in intervals:
            hour = self.by_hour.setdefault(hour_of(at), {})
            held = hour.get(at, NORMAL)
            if held not in changed:
                changed[held] = held._replace(**flags)
            hour[at] = changed[held]


def episodes(sheet: Sheet, kind: type[E], since: Instant, evidence: Evidence) -> list[E]:
    """Those on the days from `since` through the one being settled, earliest first."""
    facts = (fact for day in days_between(since, sheet.day.end) for fact in readings.records(sheet, kind, day))
    return [episode for _, episode in sorted({fact.value.start: evidence.use(fact) for fact in facts}.items())]


def _during(episode: Episode, day: Day) -> range:
    return range(max(instant(episode.start), day.start), min(instant(episode.end), day.end), INTERVAL)


@kept(compared=True)
def _dispatched_for_emergency(sheet: Sheet) -> list[Instant]:
    return [at for at, reasons in sheet.get(dispatch_reasons).items() if "minimum_generation_emergency" in reasons]


@kept()
def _barred_by_audits(sheet: Sheet) -> tuple[list[Instant], Evidence]:
    """The intervals that can earn no commitment credit."""
    schedule, evidence = sheet.get(Schedule), Evidence()
    audited = ((run, audit) for run in schedule.runs for audit in episodes(sheet, AuditConducted, run.start, evidence))
    return [at for run, audit in audited for at in _barred(sheet, run, audit, evidence)], evidence


def _barred(sheet: Sheet, run: Run, audit: AuditConducted, evidence: Evidence) -> Iterator[Instant]:
    def self_scheduled(piece: Piece, at: Instant) -> bool:
        return piece.commitment.self_scheduled or is_self_scheduled(sheet, "real_time", at, evidence)

    day, start, end = sheet.day, instant(audit.start), instant(audit.end)
    during = [piece for piece in run.pieces if piece.start < end and start < piece.end]
    if not during:
        return
    own_choice = any(self_scheduled(piece, max(start, piece.start)) for piece in during)
    extent = bars_commitment_credit(audit.kind, own_choice)
    if extent:
        yield from _during(audit, day)
    names = {piece.commitment.name for piece in during}
    for piece in run.on(day):
        intervals = range(piece.start, piece.end, INTERVAL)
        if extent == "commitment" and piece.commitment.name in names:
            yield from intervals
        elif extent == "self_schedule":
            yield from (at for at in intervals if self_scheduled(piece, at))
