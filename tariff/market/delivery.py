"""What the resource being settled cleared and delivered, and each owner's position in it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.units import Board
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, describe, hour_of, intervals_of, runs
from tallywatt.events.catalog.instructions import DayAheadCleared, DispatchInstructed
from tallywatt.events.catalog.operations import NetSupplyRead
from tallywatt.events.catalog.ownership import OwnershipAssigned
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.catalog.stated import Measure
from tallywatt.events.facts import Series, Wanted
from tallywatt.events.fields import Market
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import NCPC_KINDS, STORAGE_DARDS
from tallywatt.tariff.market.hours import Profile, Profiles, ended_hours, ended_stretch, mwh, scaled
from tallywatt.tariff.market.owners import Owner, Owners
from tallywatt.tariff.market.position import Position

RESOURCE_POSITIONS = Board("market.resource_positions", Position)  # By day. Real time has only the ended hours.

_MWH_DECIMALS = 9  # As in ISO-NE's reports.


def demand_reduction_obligation(reduction: MW, net_supply: MW, losses: Decimal) -> MW:
    """III.3.2.1(a)(iii) and (c): a reduction, other than Net Supply, is raised by the avoided distribution losses."""
    return reduction + losses * (reduction - min(net_supply, max(reduction, ZERO)))


class Stake(NamedTuple):
    """One account's Ownership Share of the resource at one location."""

    location: str  # "" while the resource is not registered.
    load_zone: str
    shares: Mapping[Instant, Decimal]  # By hour. Negative for a resource that consumes.


class Awards(NamedTuple):
    mw: Mapping[Instant, MW]  # By hour, for the whole resource. Consumption is positive.
    evidence: Evidence


class Delivery(NamedTuple):
    mw: Profiles  # As for `Awards`, but by five minutes.
    evidence: Evidence


def trades_energy(sheet: Sheet) -> bool:
    """Whether the resource is an asset of the energy market, and has an award, an instruction or a reading today."""
    book = readings.book(sheet, sheet.day)
    given = any(sheet.series(kind, book) for kind in (MeterRead, DayAheadCleared, DispatchInstructed))
    return given and sheet.get(Asset).kind in NCPC_KINDS


@kept()
def stakes(sheet: Sheet) -> Mapping[Owner, Sequence[Stake]]:
    owners, sign = sheet.get(Owners, sheet.unit.subject), sheet.get(Asset).sign
    shares: dict[tuple[Owner, str, str], dict[Instant, Decimal]] = defaultdict(dict)
    for hour in sheet.day.hours:
        held = owners.registration(hour)
        for account, share in owners.shares(hour):
            shares[account, held.location if held else "", held.load_zone if held else ""][hour] = sign * share
    found: dict[Owner, list[Stake]] = defaultdict(list)
    for (account, location, zone), hourly in sorted(shares.items()):
        found[account].append(Stake(location, zone, hourly))
    return found


def owned_evidence(sheet: Sheet, account: Owner, whole: Evidence) -> Evidence:
    """The evidence of one account's share in a quantity of the whole resource."""
    resource = sheet.unit.subject
    evidence = Evidence(whole, sheet.get(Owners, resource).evidence)
    if not all(stake.location for stake in sheet.get(stakes)[account]):
        evidence.miss(Wanted(ResourceRegistered, resource), sheet.day)
    elif account[0] == UNREGISTERED:
        evidence.miss(Wanted(OwnershipAssigned, resource), sheet.day)
    return evidence


@kept()
def awards(sheet: Sheet) -> Awards:
    """III.3.2.1(a)(i) to (iii). An hour with no award cleared nothing."""
    asset, cleared = sheet.get(Asset), sheet.get(readings.cleared, sheet.day)
    evidence = Evidence(asset.evidence)
    evidence.note(cleared, sheet.day.hours)
    mw = {hour: demand_reduction_obligation(award.mw, ZERO, asset.losses) for hour, award in cleared.values.items()}
    return Awards(dict(sorted(mw.items())), evidence.condensed())


def delivery(sheet: Sheet, until: Instant, since: Instant | None = None) -> Delivery:
    """III.3.2.1(b) and (c): the day's hours in which anything was, or should have been, delivered."""
    due = range(sheet.day.start if since is None else since, until, INTERVAL)
    evidence = Evidence(sheet.get(awards).evidence)
    measured = _reductions if sheet.get(Asset).kind == "demand_response" else _metered
    return Delivery(measured(sheet, due, evidence), evidence)


@kept(within=ended_stretch)
def ended_delivery(sheet: Sheet) -> Delivery:
    mw, evidence = delivery(sheet, ended_hours(sheet).stop)
    return Delivery(mw, evidence.condensed())


def _metered(sheet: Sheet, due: range, evidence: Evidence) -> Profiles:
    meter = sheet.get(readings.meter, sheet.day)
    evidence.note(meter, due)
    hours: Iterable[Instant] = range(due.start, due.stop, HOUR)
    if unread := [at for at in due if at not in meter.values]:
        needed = list(filter(_must_be_read(sheet, meter, due), unread))
        evidence.lack(meter, needed)
        idle = set(unread).difference(needed)
        if idle and meter.values and due == sheet.day.intervals:
            spans = [describe(span.start, span.stop) for span in runs(idle, INTERVAL)]
            evidence.notice(
                f"With no reading, award or dispatch, the resource is taken to be idle: {', '.join(spans)}."
            )
        hours = [hour for hour in hours if not idle.issuperset(range(hour, min(hour + HOUR, due.stop), INTERVAL))]
    by_hour = meter.by_hour()
    return {hour: by_hour[hour] for hour in hours}


def _must_be_read(sheet: Sheet, meter: Series[MW], due: range) -> Callable[[Instant], bool]:
    """A resource is taken to be idle only before a first reading of zero or after a last one, or with none at all.

    Even then it needs a reading under an award or an instruction. A load that is not storage is never idle.
    """
    if sheet.get(Asset).kind == "dard":
        return lambda at: True
    awarded, dispatch = sheet.get(awards).mw, sheet.get(readings.dispatch, sheet.day).values
    active = range(0)
    if read := list(filter(meter.values.__contains__, due)):
        first, last = read[0], read[-1]
        active = range(due.start if meter.values[first] else first, due.stop if meter.values[last] else last)
    return lambda at: bool(at in active or awarded.get(hour_of(at)) or (at in dispatch and dispatch[at].mw))


def _reductions(sheet: Sheet, due: range, evidence: Evidence) -> Profiles:
    """III.3.2.1(c): only a reduction in response to a non-zero Dispatch Instruction counts."""
    day, losses, awarded = sheet.day, sheet.get(Asset).losses, sheet.get(awards).mw
    meter, dispatch = sheet.get(readings.meter, day), sheet.get(readings.dispatch, day)
    net_supply = sheet.readings(NetSupplyRead, sheet.unit.subject, day)
    called = [at for at in due if at in dispatch.values and dispatch.values[at].mw]
    hours = sorted({*map(hour_of, called), *(hour for hour, mw in awarded.items() if mw and hour in due)})
    intervals = [at for hour in hours for at in intervals_of(hour) if at < due.stop]
    # Under an award, only a reading of zero shows that nothing was delivered without the instruction being known.
    doubtful = [
        at for at in intervals if awarded.get(hour_of(at)) and at not in dispatch.values and meter.values.get(at) != 0
    ]
    evidence.lack(dispatch, doubtful)
    evidence.note(dispatch, intervals)
    evidence.lack(meter, called)
    evidence.note(meter, intervals)
    evidence.note(net_supply, called)
    mw: dict[Instant, MW | None] = dict.fromkeys((*called, *doubtful))
    for at in filter(meter.values.__contains__, called):
        mw[at] = demand_reduction_obligation(meter.values[at], net_supply.values.get(at, ZERO), losses)
    return {hour: tuple(mw.get(at, ZERO) for at in intervals_of(hour)) for hour in hours}


@resource_rule(posts=[RESOURCE_POSITIONS], when=trades_energy)
@kept()
def post_awards(sheet: Sheet) -> None:
    awarded = sheet.get(awards)
    _post(sheet, "day_ahead", {hour: (mw,) for hour, mw in awarded.mw.items()}, awarded.evidence)


@resource_rule(posts=[RESOURCE_POSITIONS], when=trades_energy)
@kept()
def post_deliveries(sheet: Sheet) -> None:
    delivered = sheet.get(ended_delivery)
    read = {hour: profile for hour, profile in delivered.mw.items() if any(mw is not None for mw in profile)}
    if not sheet.get(Asset).consumes:  # Only load shares in a pool by five minutes.
        read = {hour: (round(mwh(profile), _MWH_DECIMALS),) for hour, profile in read.items()}
    _post(sheet, "real_time", read, delivered.evidence)


def _post(sheet: Sheet, market: Market, mw: Mapping[Instant, Profile], whole: Evidence) -> None:
    asset = sheet.get(Asset)
    measure: Measure = "reduction" if asset.kind == "demand_response" else "generation"
    if asset.consumes:
        measure = "storage_dard" if asset.kind in STORAGE_DARDS else "dard"
    lacking = whole.quality().status == "incomplete"
    for account, held in sheet.get(stakes).items():
        for location, zone, shares in held:
            own = {hour: scaled(profile, shares[hour]) for hour, profile in mw.items() if hour in shares}
            if own or (lacking and account[0] != UNREGISTERED):
                position = Position(account, location, zone, market, measure, "resource", asset.resource, own)
                sheet.post(RESOURCE_POSITIONS, sheet.day, position, owned_evidence(sheet, account, whole))
