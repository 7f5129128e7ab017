"""Enters an asset's NCPC credit: rounded once, designated by hour and reason, paid to its owners, and posted."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import TypeAlias

from tallywatt.engine.evidence import Evidence, general_notice
from tallywatt.engine.lines import UNREGISTERED, LineKind, Part
from tallywatt.engine.money import ZERO, Dollars, cents
from tallywatt.engine.reuse import while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import Instant, eastern
from tallywatt.events.catalog.instructions import (
    CommitmentCancelled,
    CommitmentIssued,
    DayAheadCleared,
    DispatchInstructed,
)
from tallywatt.events.catalog.operations import (
    CondensingInstructed,
    RegulationProvided,
    ResourcePostured,
    ResourceStarted,
)
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.boards import AssetCredit
from tallywatt.tariff.market.designations import NCPC_KINDS
from tallywatt.tariff.market.owners import Credit, Owner, pay_owners, total
from tallywatt.tariff.ncpc import lines
from tallywatt.tariff.ncpc.apportionment import Apportioned, designated

Determinants: TypeAlias = Mapping[Instant, Mapping[str, Dollars]]  # By hour.

DETERMINANTS = ("start_up_cost", "no_load_cost", "energy_cost", "cost", "revenue")
_NETS = ("best_net", "actual_net")  # The determinants of a credit for an opportunity that was lost.
TEXT_IN_FORCE_FROM = date(2020, 5, 1)
EARLIER_TEXT = general_notice(
    f"An earlier text of Appendix F applied before {TEXT_IN_FORCE_FROM}; this uses the later one."
)


def was_scheduled(sheet: Sheet) -> bool:
    """Whether the resource's day can have a credit at all. Offers and readings alone earn nothing."""
    book = readings.book(sheet, sheet.day)
    records = (CommitmentIssued, CommitmentCancelled, ResourceStarted, CondensingInstructed, ResourcePostured)
    ordered = sheet.series(DispatchInstructed, book) or sheet.series(DayAheadCleared, book)
    ordered = ordered or sheet.series(RegulationProvided, book)
    return bool(ordered or any(sheet.records(kind, book) for kind in records)) and sheet.get(Asset).kind in NCPC_KINDS


def enter(
    sheet: Sheet,
    line: LineKind,
    amounts: Apportioned,
    hours: Iterable[Instant],
    evidence: Evidence,
    working: Callable[[], Working],
    determinants: Callable[[], Determinants] = dict,
    resource: str = "",
) -> None:
    """See `Credit` for the arguments. `resource` is for a pool step, whose sheet is no resource's own."""
    resource, day, evidence = resource or sheet.unit.subject, sheet.day, Evidence(evidence)
    if day.date < TEXT_IN_FORCE_FROM:
        evidence.notice(EARLIER_TEXT)
    # Until the day ends, the ISO can still commit, dispatch or cancel.
    if line is not lines.DAY_AHEAD and not sheet.is_past(day.end):
        evidence.mark_provisional()
    parts = sheet.get(_parts, (resource, line), amounts) if amounts else []
    owners, lead, evidence = pay_owners(sheet, resource, Credit(line, parts, hours, evidence, working), "III.F.2.4")
    if line.pool and (parts or evidence.quality().status != "final"):
        posted = AssetCredit(resource, UNREGISTERED, None, "", "", line.name, tuple(parts))
        if lead:
            posted = AssetCredit(
                resource, lead.participant, lead.kind, lead.location, lead.load_zone, line.name, posted.parts
            )
        sheet.post(line.pool, day, posted, evidence)
    sheet.tabulate("ncpc_hours", partial(_hour_rows, resource, owners, line, parts, determinants))


def without_revenue(amounts: Apportioned) -> Determinants:
    """The determinants of a credit that pays an offered cost in full."""
    costs: dict[Instant, Dollars] = {}
    for (hour, _), amount in amounts.items():
        costs[hour] = costs.get(hour, ZERO) + amount
    return {hour: {"cost": cents(cost), "revenue": cents(ZERO)} for hour, cost in costs.items()}


@while_equal
def _parts(amounts: Apportioned) -> list[Part]:
    return [Part(hour, amount, reason) for (hour, reason), amount in designated(amounts).items() if amount]


def _hour_rows(
    resource: str, owners: Iterable[Owner], line: LineKind, parts: Sequence[Part], figures: Callable[[], Determinants]
) -> Iterable[Row]:
    determinants, participants = figures(), sorted({participant for participant, _ in owners})
    for hour in sorted({*determinants, *(part.hour for part in parts)}):
        known = determinants.get(hour, {})
        for participant in participants:
            yield {
                "participant": participant,
                "resource": resource,
                "line": line.name,
                "hour_start": eastern(hour),
                **{name: known.get(name) for name in (*DETERMINANTS, *_NETS)},
                "credit": total(part for part in parts if part.hour == hour),
            }
