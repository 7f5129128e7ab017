"""The resource rules: what one resource's day adds to the quantities that its owners are charged on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, Part
from tallywatt.engine.money import MW, ZERO, MWh
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import HOUR, Instant, Stretch, hour_of, intervals_of
from tallywatt.events.catalog.instructions import CommitmentIssued, DayAheadCleared, DispatchInstructed
from tallywatt.events.catalog.operations import ResourcePostured
from tallywatt.events.catalog.ownership import OwnershipAssigned
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import NCPC_KINDS, STORAGE_DARDS
from tallywatt.tariff.market.dispatched import dispatch_reasons
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.owners import Owners
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc_charges.boards import (
    RESOURCE_FLOWS,
    RESOURCE_REASONS,
    Account,
    Flow,
    FlowMeasure,
    Hourly,
    PoolReasons,
    Term,
)
from tallywatt.tariff.ncpc_charges.flows import due_hours, minimum_generation_hours
from tallywatt.tariff.ncpc_charges.operation import HourlyOperation, OperatedHour, mean
from tallywatt.tariff.ncpc_charges.resource_deviations import resource_deviations


def chargeable_output(metered: MW, eligible_for_dispatch_credit: MW) -> MW:
    """III.F.3.1.2(g): an interval's output or positive reduction, without the MW that earn a dispatch credit."""
    return max(metered - eligible_for_dispatch_credit, ZERO)


def dard_deviation(hour: OperatedHour) -> MWh:
    """III.F.3.1.3(c): a DARD's consumption above its schedule, without what the ISO's instructions caused."""
    return ZERO if hour.following else hour.metered - hour.desired


def _scheduled(sheet: Sheet) -> bool:
    """Whether the resource is of a kind that takes part in NCPC, and has an award, instruction or commitment today."""
    book = RESOURCE_SHELF.book(sheet.unit.subject, sheet.day)
    instructed = any(sheet.series(kind, book) for kind in (DayAheadCleared, DispatchInstructed))
    return (instructed or bool(sheet.get(Sheet.records, CommitmentIssued, book))) and sheet.get(
        Asset
    ).kind in NCPC_KINDS


def _scheduled_or_metered(sheet: Sheet) -> bool:
    book = RESOURCE_SHELF.book(sheet.unit.subject, sheet.day)
    return sheet.get(_scheduled) or (bool(sheet.series(MeterRead, book)) and sheet.get(Asset).kind in NCPC_KINDS)


def _consumes(sheet: Sheet) -> bool:
    return sheet.get(_scheduled_or_metered) and sheet.get(Asset).consumes


def _scheduled_to_supply(sheet: Sheet) -> bool:
    return sheet.get(_scheduled) and not sheet.get(Asset).consumes


def _supplies_in_emergency(sheet: Sheet) -> bool:
    supplies = sheet.get(_scheduled_or_metered) and not sheet.get(Asset).consumes
    return supplies and bool(sheet.get(minimum_generation_hours))


def _ended_hours(sheet: Sheet) -> Stretch:
    due = due_hours(sheet)
    return due.start, due.stop


@resource_rule(posts=[RESOURCE_FLOWS], when=_scheduled_to_supply)
@kept(within=_ended_hours)
def post_deviations(sheet: Sheet) -> None:
    _post(sheet, "resource_deviation", *resource_deviations(sheet))


@kept()
def _awarded(sheet: Sheet) -> Evidence:
    asset = sheet.get(Asset)
    evidence = Evidence(asset.evidence)
    evidence.note(readings.cleared(sheet, asset.day), asset.day.hours)
    return evidence


@resource_rule(posts=[RESOURCE_FLOWS], when=_consumes)
@kept()
def post_cleared_load(sheet: Sheet) -> None:
    asset, hours = sheet.get(Asset), sheet.day.hours
    cleared = Term(asset.resource, {hour: readings.cleared_mw(sheet, hour) for hour in hours})
    measure: FlowMeasure = "day_ahead_storage_load" if asset.kind in STORAGE_DARDS else "day_ahead_load"
    _post(sheet, measure, cleared, hours, sheet.get(_awarded))


@resource_rule(posts=[RESOURCE_FLOWS], when=_consumes)
@kept(within=_ended_hours)
def post_consumption(sheet: Sheet) -> None:
    asset, operation, due = sheet.get(Asset), HourlyOperation(sheet), due_hours(sheet)
    name, storage = asset.resource, asset.kind in STORAGE_DARDS
    metered = {hour: mw for hour in due if (mw := operation.metered(hour, always_on=not storage)) is not None}
    load, read = {hour: mean(mw) for hour, mw in metered.items()}, operation.evidence()
    _post(sheet, "real_time_storage_load" if storage else "real_time_load", Term(name, load), due, read)
    conditions = sheet.get(DayConditions)
    postured: Hourly = {
        hour: mean([each for at, each in zip(intervals_of(hour), mw, strict=True) if conditions.at(at).postured])
        for hour, mw in metered.items()
        if hour in conditions.by_hour
    }
    held = Evidence(read, conditions.evidence, _posturings(sheet))
    _post(sheet, "postured_load", Term(f"{name} while Postured", postured), postured, held)
    unasked: Hourly = {}
    operation = HourlyOperation(sheet)
    for hour, mw in metered.items():
        # Only storage is dispatched whenever it runs. Another DARD with no instruction is held to its schedule.
        instructed = storage or any(at in operation.dispatch.values for at in intervals_of(hour))
        desired = operation.desired(hour, None if storage else operation.cleared_mw(hour))
        if desired is not None and mw != desired:
            following = operation.following(hour, mw, desired) if instructed else False
            if following is not None:
                unasked[hour] = dard_deviation(operation.summary(hour, mw, desired)._replace(following=following))
    _post(sheet, "load_deviation", Term(name, unasked), due, Evidence(read, sheet.get(_awarded), operation.evidence()))


@resource_rule(posts=[RESOURCE_FLOWS], when=_supplies_in_emergency)
def post_generation(sheet: Sheet) -> None:
    asset, hours = sheet.get(Asset), sorted(sheet.get(minimum_generation_hours))
    operation, conditions = HourlyOperation(sheet), sheet.get(DayConditions)
    day, hourly = operation.day, {}
    for hour in hours:
        if (metered := operation.metered(hour)) is None:
            continue
        output = []
        for at, mw in zip(intervals_of(hour), metered, strict=True):
            exempt = day.dispatch_credit_mw(at) if day.in_minimum_generation_emergency(at) else ZERO
            if asset.kind != "demand_response" or day.desired_mw(at):
                factor = loss_factor(asset.losses, mw, conditions.at(at).net_supply_mw)
                output.append(chargeable_output(mw, exempt) * factor)
        hourly[hour] = mean(output)
    evidence = Evidence(operation.evidence(), day.evidence) if any(hourly.values()) else operation.evidence()
    _post(sheet, "generation", Term(asset.resource, hourly), hours, evidence)


def _post(sheet: Sheet, measure: FlowMeasure, term: Term, hours: Iterable[Instant], evidence: Evidence) -> None:
    """Each owner gets its share. An owner's zero is posted only while it is not final."""
    if not any(term.hourly.values()) and evidence.quality().status == "final":
        return
    owners = sheet.get(Owners, sheet.unit.subject)
    by_owner: dict[tuple[Account, str, str], Hourly] = defaultdict(dict)
    if owners.sole:  # The first hour is enough to name a sole owner, so later hours without MWh are skipped.
        hours = [hour for index, hour in enumerate(hours) if not index or term.hourly.get(hour)]
    for hour in hours:
        registration = owners.registration(hour)
        place = (registration.location, registration.load_zone) if registration else ("", "")
        for account, share in owners.shares(hour):
            own = by_owner[account, *place]
            if mwh := term.hourly.get(hour, ZERO) * share:
                own[hour] = mwh
    for (account, location, zone), hourly in sorted(by_owner.items()):
        own_evidence = Evidence(evidence, owners.evidence)
        if account[0] == UNREGISTERED:
            kind = OwnershipAssigned if location else ResourceRegistered
            own_evidence.miss(Wanted(kind, sheet.unit.subject, f"the owner of {sheet.unit.subject}"), sheet.day)
        notes = {hour: note for hour, note in term.notes.items() if hour in hourly}
        flow = Flow(measure, account, location, zone, False, Term(term.label, hourly, notes, term.resource))
        sheet.post(RESOURCE_FLOWS, sheet.day, flow, own_evidence)


@resource_rule(posts=[RESOURCE_REASONS], when=_scheduled)
@kept()
def post_reasons(sheet: Sheet) -> None:
    """The reasons for which the resource ran. They say which pools an incomplete credit could belong to."""
    asset = sheet.get(Asset)
    day_ahead = {
        (hour, why) for hour, award in readings.cleared(sheet, sheet.day).values.items() for why in award.reasons
    }
    real_time = {(hour_of(at), why) for at, reasons in sheet.get(dispatch_reasons).items() for why in reasons}
    for commitment in sheet.get(Orders, sheet.day).issued:
        hours = range(hour_of(max(commitment.start, sheet.day.start)), min(commitment.end, sheet.day.end), HOUR)
        own = day_ahead if commitment.market == "day_ahead" else real_time
        own.update((hour, why) for why in commitment.reasons for hour in hours)
    conditions = sheet.get(DayConditions).by_hour if asset.consumes else {}
    postured = tuple(hour for hour, each in sorted(conditions.items()) if any(one.postured for one in each.values()))
    if day_ahead or real_time or postured:
        reasons = PoolReasons(asset.resource, tuple(_empty(day_ahead)), tuple(_empty(day_ahead | real_time)), postured)
        sheet.post(RESOURCE_REASONS, sheet.day, reasons, _posturings(sheet) if postured else Evidence())


def _posturings(sheet: Sheet) -> Evidence:
    evidence = Evidence()
    for fact in readings.records(sheet, ResourcePostured, sheet.day):
        evidence.use(fact)
    return evidence


def _empty(reasons: Iterable[tuple[Instant, str]]) -> Iterator[Part]:
    return (Part(hour, ZERO, reason) for hour, reason in sorted(reasons))
