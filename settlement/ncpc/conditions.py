"""What was unusual about a resource's intervals: trips, audits, regulation, posturing and the state of the system."""

from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from tallywatt.events.calendar import INTERVAL, Day, Instant, days_between, hour_of, instant
from tallywatt.events.catalog.operations import (
    AuditConducted,
    Episode,
    NetSupplyRead,
    RegulationProvided,
    ResourceTripped,
)
from tallywatt.events.catalog.pricing import MinimumGenerationDeclared, RapidResponseFlagged, system_book
from tallywatt.events.facts import Series
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.ncpc.asset import Asset
from tallywatt.settlement.ncpc.intervals import NORMAL, Conditions
from tallywatt.settlement.ncpc.runs import Piece, Run
from tallywatt.settlement.ncpc.schedule import Schedule
from tallywatt.settlement.sheet import Sheet
from tallywatt.tariff.ncpc import audits, start_up

E = TypeVar("E", bound=Episode)


def _system_conditions(sheet: Sheet, day: Day) -> tuple[dict[Instant, dict[Instant, Conditions]], Evidence]:
    """By hour. They are the same for every resource."""
    evidence, flagged = Evidence(), []
    for kind in (MinimumGenerationDeclared, RapidResponseFlagged):
        reported = sheet.series(kind, system_book(day)).values()
        flagged.append({at for series in reported for at in series.values})
        for series in reported:
            evidence.note(kind.type_name(), series, list(series.values))
    emergency, rapid = flagged
    by_hour: dict[Instant, dict[Instant, Conditions]] = {}
    for at in sorted(emergency | rapid):
        by_hour.setdefault(hour_of(at), {})[at] = Conditions(emergency=at in emergency, rapid_response=at in rapid)
    return by_hour, evidence


class DayConditions:
    """Ask for it with `sheet.shared(DayConditions)`."""

    def __init__(self, sheet: Sheet) -> None:
        asset = self._asset = sheet.shared(Asset)
        self._schedule = sheet.shared(Schedule)
        day = asset.day
        system, evidence = sheet.common(_system_conditions, day)
        self.evidence = Evidence(evidence)
        self.by_hour = {hour: dict(each) for hour, each in system.items()}
        self._mark(self._flagged("regulation_provided", asset.series(RegulationProvided, day)), regulating=True)
        emergencies = asset.dispatch(day).values.items()
        self._mark(
            [at for at, one in emergencies if one.reasons and "minimum_generation_emergency" in one.reasons],
            emergency=True,
        )
        net_supply = asset.series(NetSupplyRead, day)
        for at in self._flagged("net_supply_read", net_supply):
            self._mark((at,), net_supply_mw=net_supply.values[at])
        for posturing in self._schedule.posturings(day):
            self._mark(self._today(posturing), postured=True)
        for trip in self.episodes(ResourceTripped, day.start):
            survives = start_up.counts_while_tripped(trip.transmission_related, asset.kind == "demand_response")
            self._mark(self._today(trip), tripped=True, fee_survives_trip=survives)
        self._mark_audits()

    def at(self, at: Instant) -> Conditions:
        return self.by_hour.get(hour_of(at), {}).get(at, NORMAL)

    def episodes(self, kind: type[E], since: Instant) -> list[E]:
        """Those on the days from `since` through the one being settled, earliest first."""
        facts = (fact for day in days_between(since, self._asset.day.end) for fact in self._asset.records(kind, day))
        return [episode for _, episode in sorted({fact.value.start: self.evidence.use(fact) for fact in facts}.items())]

    def _today(self, episode: Episode) -> range:
        day = self._asset.day
        return range(max(instant(episode.start), day.start), min(instant(episode.end), day.end), INTERVAL)

    def _flagged(self, name: str, series: Series[Any]) -> list[Instant]:
        slots = list(series.values)
        if slots:
            self.evidence.note(name, series, slots)
        return slots

    def _mark_audits(self) -> None:
        for audit in self.episodes(AuditConducted, self._asset.day.start):
            self._mark(self._today(audit), audited=True)
            if audits.bars_dispatch_credits(audit.kind):
                self._mark(self._today(audit), no_dispatch_credits=True)
        for run in self._schedule.runs:
            for audit in self.episodes(AuditConducted, run.start):
                self._mark(self._barred(run, audit), no_commitment_credit=True)

    def _barred(self, run: Run, audit: AuditConducted) -> Iterator[Instant]:
        start, end = instant(audit.start), instant(audit.end)
        during = [piece for piece in run.pieces if piece.start < end and start < piece.end]
        if not during:
            return
        self_scheduled = any(self._self_scheduled(piece, max(start, piece.start)) for piece in during)
        extent = audits.bars_commitment_credit(audit.kind, self_scheduled)
        if extent:
            yield from self._today(audit)
        names = {piece.commitment.name for piece in during}
        for piece in run.on(self._asset.day):
            intervals = range(piece.start, piece.end, INTERVAL)
            if extent == "commitment" and piece.commitment.name in names:
                yield from intervals
            elif extent == "self_schedule":
                yield from (at for at in intervals if self._self_scheduled(piece, at))

    def _self_scheduled(self, piece: Piece, at: Instant) -> bool:
        return piece.commitment.self_scheduled or self._schedule.self_scheduled("real_time", at)

    def _mark(self, intervals: Iterable[Instant], **flags: Any) -> None:
        changed: dict[Conditions, Conditions] = {}
        for at in intervals:
            hour = self.by_hour.setdefault(hour_of(at), {})
            held = hour.get(at, NORMAL)
            if held not in changed:
                changed[held] = held._replace(**flags)
            hour[at] = changed[held]
