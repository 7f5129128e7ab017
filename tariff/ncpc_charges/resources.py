"""The resource rule: what one resource adds to its owners' quantities."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, Part
from tallywatt.engine.money import ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, Instant, hour_of, intervals_of
from tallywatt.events.catalog.instructions import CommitmentIssued, DayAheadCleared, DispatchInstructed
from tallywatt.events.catalog.operations import ResourcePostured
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import NCPC_KINDS, STORAGE_DARDS
from tallywatt.tariff.market.dispatched import dispatch_reasons
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.owners import Owners
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc_charges import deviations
from tallywatt.tariff.ncpc_charges.boards import (
    RESOURCE_FLOWS,
    RESOURCE_REASONS,
    Account,
    Flow,
    Hourly,
    Measure,
    Reasons,
    Term,
)
from tallywatt.tariff.ncpc_charges.emergencies import minimum_generation_hours
from tallywatt.tariff.ncpc_charges.flows import due_hours
from tallywatt.tariff.ncpc_charges.minimum_generation import chargeable_output
from tallywatt.tariff.ncpc_charges.operation import Operation, mean
from tallywatt.tariff.ncpc_charges.resource_deviations import resource_deviations


def post_resource_flows(sheet: Sheet) -> None:
    book = ("resource", sheet.unit.subject, sheet.unit.period)
    scheduled = any(sheet.series(kind, book) for kind in (DayAheadCleared, DispatchInstructed))
    scheduled = scheduled or bool(sheet.get(Sheet.records, CommitmentIssued, book))
    if not (scheduled or sheet.series(MeterRead, book)) or (asset := sheet.get(Asset)).kind not in NCPC_KINDS:
        return
    if scheduled:
        sheet.legacy_apply(_post_reasons)
    if asset.consumes:
        sheet.legacy_apply(_post_cleared_load)
        sheet.legacy_apply(_post_consumption)
        return
    if scheduled:
        sheet.legacy_apply(_post_deviations)
    if emergency_hours := sorted(sheet.get(minimum_generation_hours)):
        _post_generation(sheet, asset, emergency_hours)


def _post_deviations(sheet: Sheet) -> None:
    _confine_to_due_hours(sheet)
    _post(sheet, "resource_deviation", *resource_deviations(sheet))


def _confine_to_due_hours(sheet: Sheet) -> range:
    due = due_hours(sheet)
    sheet.legacy_confine(due.start, due.stop)
    return due


@kept()
def _awarded(sheet: Sheet) -> Evidence:
    asset = sheet.get(Asset)
    evidence = Evidence(asset.evidence)
    evidence.legacy_note(f"day_ahead_cleared of {asset.resource}", asset.cleared(asset.day), asset.day.hours)
    return evidence


def _post_cleared_load(sheet: Sheet) -> None:
    asset, hours = sheet.get(Asset), sheet.day.hours
    cleared = Term(asset.resource, {hour: asset.cleared_mw(hour) for hour in hours})
    _post(
        sheet,
        "day_ahead_storage_load" if asset.kind in STORAGE_DARDS else "day_ahead_load",
        cleared,
        hours,
        sheet.get(_awarded),
    )


def _post_consumption(sheet: Sheet) -> None:
    asset, operation, due = sheet.get(Asset), Operation(sheet), _confine_to_due_hours(sheet)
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
    held = Evidence(read, conditions.evidence, _posturings(asset))
    _post(sheet, "postured_load", Term(f"{name} while Postured", postured), postured, held)
    unasked: Hourly = {}
    operation = Operation(sheet)
    for hour, mw in metered.items():
        # Only storage is dispatched whenever it runs. Another DARD with no instruction is held to its schedule.
        instructed = storage or any(at in operation.dispatch.values for at in intervals_of(hour))
        desired = operation.desired(hour, None if storage else operation.cleared_mw(hour))
        if desired is not None and mw != desired:
            following = operation.following(hour, mw, desired) if instructed else False
            if following is not None:
                unasked[hour] = deviations.dard(operation.summary(hour, mw, desired)._replace(following=following))
    _post(sheet, "load_deviation", Term(name, unasked), due, Evidence(read, sheet.get(_awarded), operation.evidence()))


def _post_generation(sheet: Sheet, asset: Asset, hours: list[Instant]) -> None:
    operation, conditions = Operation(sheet), sheet.get(DayConditions)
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


def _post(sheet: Sheet, measure: Measure, term: Term, hours: Iterable[Instant], evidence: Evidence) -> None:
    """Each owner gets its share. An owner's zero is posted only while it is not final."""
    if not any(term.hourly.values()) and evidence.quality().status == "final":
        return
    owners = sheet.get(Owners, sheet.unit.subject)
    by_owner: dict[tuple[Account, str, str], Hourly] = defaultdict(dict)
    if owners.sole:  # One hour then says who the owner is, and only the hours with MWh add to that.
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
            own_evidence.legacy_miss(f"the owner of {sheet.unit.subject}")
        notes = {hour: note for hour, note in term.notes.items() if hour in hourly}
        flow = Flow(measure, account, location, zone, False, Term(term.label, hourly, notes))
        sheet.post(RESOURCE_FLOWS, sheet.day, flow, own_evidence)


def _post_reasons(sheet: Sheet) -> None:
    """A credit that is still missing has no parts, so these say which pools it would join."""
    asset = sheet.get(Asset)
    day_ahead = {(hour, why) for hour, award in asset.cleared(sheet.day).values.items() for why in award.reasons}
    real_time = {(hour_of(at), why) for at, reasons in sheet.get(dispatch_reasons).items() for why in reasons}
    for commitment in sheet.get(Orders).issued(sheet.day):
        hours = range(hour_of(max(commitment.start, sheet.day.start)), min(commitment.end, sheet.day.end), HOUR)
        own = day_ahead if commitment.market == "day_ahead" else real_time
        own.update((hour, why) for why in commitment.reasons for hour in hours)
    conditions = sheet.get(DayConditions).by_hour if asset.consumes else {}
    postured = tuple(hour for hour, each in sorted(conditions.items()) if any(one.postured for one in each.values()))
    if day_ahead or real_time or postured:
        reasons = Reasons(asset.resource, tuple(_empty(day_ahead)), tuple(_empty(day_ahead | real_time)), postured)
        sheet.post(RESOURCE_REASONS, sheet.day, reasons, _posturings(asset) if postured else Evidence())


def _posturings(asset: Asset) -> Evidence:
    evidence = Evidence()
    for fact in asset.records(ResourcePostured, asset.day):
        evidence.use(fact)
    return evidence


def _empty(reasons: Iterable[tuple[Instant, str]]) -> Iterator[Part]:
    return (Part(hour, ZERO, reason) for hour, reason in sorted(reasons))
