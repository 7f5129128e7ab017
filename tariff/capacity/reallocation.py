"""III.13.7.4: each zone's deficient or excess performance payments for a month, shared among its suppliers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED
from tallywatt.engine.money import CENT, MW, ZERO, Dollars, cents, figure, split
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity import Condition
from tallywatt.events.catalog.capacity_months import BALANCING_FUNDS_SHELF, BalancingFundPublished
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.capacity.lines import REALLOCATION
from tallywatt.tariff.capacity.performance import SCARCITY_DURATIONS
from tallywatt.tariff.capacity.stop_loss import Standing
from tallywatt.tariff.market.parameters import switch


class Sharer(NamedTuple):
    obligation_mw: MW  # Above zero.
    not_charged: Dollars  # By the stop-loss.
    room: Dollars | None  # Under the stop-loss; None where the limit is unknown.


class Share(NamedTuple):
    """`amount` is paid to the resource, or charged if negative: `shared` times its part of `over_mw`, then limited."""

    amount: Dollars
    shared: Dollars
    over_mw: MW
    limited: bool = False


def allocate(fund: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    """III.13.7.4: `fund` is the sum of the zone's payments. The shares fall short of it only if nobody is left."""
    return charge_deficiency(fund, sharers) if fund > 0 else credit_excess(-fund, sharers)


def charge_deficiency(deficiency: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    """III.13.7.4(a): by obligation, sparing those at their stop-loss, and again each time that one more reaches it."""
    shares = {name: Share(ZERO, -deficiency, ZERO, True) for name, sharer in sharers.items() if sharer.not_charged}
    while left := {name: sharer for name, sharer in sharers.items() if name not in shares}:
        total_mw = _total_mw(left)
        capped = {
            name: sharer.room
            for name, sharer in left.items()
            if sharer.room is not None and deficiency * sharer.obligation_mw > sharer.room * total_mw
        }
        if not capped:
            return shares | _by_obligation(-deficiency, left)
        shares |= {name: Share(-room, -deficiency, total_mw, True) for name, room in capped.items()}
        deficiency -= sum(capped.values())
    return shares


def credit_excess(excess: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    """III.13.7.4(b): by obligation, less what the stop-loss spared each resource, which goes to the others."""
    stopped = {
        name: share._replace(amount=max(share.amount - sharers[name].not_charged, ZERO), limited=True)
        for name, share in _by_obligation(excess, sharers).items()
        if sharers[name].not_charged
    }
    others = {name: sharer for name, sharer in sharers.items() if name not in stopped}
    return stopped | _by_obligation(excess - sum(share.amount for share in stopped.values()), others)


def share_of_published(fund: Dollars, total_mw: MW, further_per_mw: Dollars, sharer: Sharer) -> Share:
    """III.13.7.4(a) and (b) for one resource, given the zone's totals and what the further allocations added."""
    if sharer.not_charged and fund > 0:
        return Share(ZERO, -fund, ZERO, True)
    if sharer.not_charged:
        credit = cents(-fund * sharer.obligation_mw / total_mw)
        return Share(max(credit - sharer.not_charged, ZERO), -fund, total_mw, True)
    shared = -fund - (further_per_mw * total_mw).copy_sign(fund)
    amount = cents(shared * sharer.obligation_mw / total_mw)
    if sharer.room is not None and -amount > sharer.room:
        return Share(-sharer.room, shared, total_mw, True)
    return Share(amount, shared, total_mw)


def by_condition(amount: Dollars, intervals: Mapping[Condition, int]) -> dict[Condition, Dollars]:
    """III.13.7.4: each type of condition takes a part in proportion to its duration."""
    return split(amount, {condition: Decimal(count) for condition, count in intervals.items()}) if intervals else {}


def _by_obligation(amount: Dollars, sharers: Mapping[str, Sharer]) -> dict[str, Share]:
    total_mw = _total_mw(sharers)
    # The odd cents go to the shares that are nearest to them, so that a resource's name wins it nothing.
    nearest = sorted(sharers, key=lambda name: -(abs(amount) * sharers[name].obligation_mw % (total_mw * CENT)))
    parts = split(amount, {name: sharers[name].obligation_mw for name in nearest})
    return {name: Share(part, amount, total_mw) for name, part in parts.items()}


def _total_mw(sharers: Mapping[str, Sharer]) -> MW:
    return sum((sharer.obligation_mw for sharer in sharers.values()), ZERO)


class _Fund(NamedTuple):
    zone: str
    amount: Dollars | None  # Positive for a deficiency. None while it is unknown.
    durations: Mapping[Condition, int]


def reallocate(sheet: Sheet, scored: Sequence[Standing], period: Evidence) -> None:
    """`scored` are the resources that were under a scarcity condition in the month."""
    if not scored:
        return
    month = sheet.month
    durations: dict[str, Counter[Condition]] = {}
    for posting in sheet.read(SCARCITY_DURATIONS, month):
        durations.setdefault(posting.value.zone, Counter()).update(posting.value.intervals)
    funds = sheet.records(BalancingFundPublished, BALANCING_FUNDS_SHELF.book("", month))
    published = {fact.value.capacity_zone: fact for fact in funds}
    zones: dict[str, list[Standing]] = {}
    for standing in scored:
        zones.setdefault(standing.supplier.zone, []).append(standing)
    totals = []
    for zone, members in sorted(zones.items()):
        pool = Evidence(period)
        if sheet.scope == "market" and zone not in published and (unplaced := zones.get("")):
            pool.miss(Wanted(None, "", f"the zone of {len(unplaced)} unregistered resources"))
        totals.append(_reallocate_zone(sheet, zone, members, published.get(zone), durations.get(zone, {}), pool))
    for entry in sheet.entries:
        if entry.line.participant == UNALLOCATED:  # One line for all zones, even those that leave nothing over.
            entry.evidence.cite(sheet.unit, totals)


def _reallocate_zone(
    sheet: Sheet,
    zone: str,
    members: Sequence[Standing],
    published: Fact[BalancingFundPublished] | None,
    durations: Mapping[Condition, int],
    pool: Evidence,
) -> Evidence:
    """Returns what the zone's total rests on."""
    paid = sum((one.payments + one.not_charged for one in members), ZERO)
    own = {one.supplier.resource: Evidence(one.evidence) for one in members}
    amount: Dollars | None = pool.use(published).amount if published else paid if sheet.scope == "market" else None
    sharers = _sharers(sheet, members, amount, own, pool)
    shares: dict[str, Share] = {}
    if published:
        figures = published.value
        share_of = partial(share_of_published, figures.amount, figures.obligation_mw, figures.further_per_mw)
        shares = {name: share_of(sharer) for name, sharer in sharers.items()}
    elif amount is None:
        words = f"balancing_fund_published for zone {zone or 'unknown'} in {sheet.month}"
        pool.miss(Wanted(BalancingFundPublished, zone, words), sheet.month)
    elif zone:
        shares = allocate(amount, sharers)
    for one in members:
        name = one.supplier.resource
        share = shares.get(name)
        own[name].include(one.limit_evidence(_tested_charge(share, sharers.get(name))))
    totals = _pooled(sheet, zone, own) if sheet.scope == "market" else Evidence()
    if not published:
        pool.include(totals)
    fund = _Fund(zone, amount, durations)
    for one in members:
        if sharer := sharers.get(name := one.supplier.resource):
            share = shares.get(name, Share(ZERO, ZERO, ZERO))
            working = partial(_working, fund, sharer, share)
            one.supplier.enter(sheet, REALLOCATION, share.amount, Evidence(pool, own[name]), working)
    left = -paid - sum(share.amount for share in shares.values())
    if sheet.scope == "market" and (left or not sharers):
        reason = "No resource of the zone is left to take it" + (", or the published fund differs" if published else "")
        working = partial(Working, f"Left over in zone {zone or 'unknown'}", left, "III.13.7.4", reason)
        sheet.add(REALLOCATION, participant=UNALLOCATED, amount=left, evidence=Evidence(pool, totals), working=working)
    return totals


def _sharers(
    sheet: Sheet, members: Sequence[Standing], fund: Dollars | None, own: Mapping[str, Evidence], pool: Evidence
) -> dict[str, Sharer]:
    excluded = switch(sheet, "capacity.energy_efficiency_excluded", sheet.month.first_day, pool)
    sharers = {}
    for one in members:
        name = one.supplier.resource
        obligation_mw = one.supplier.obligation_mw - (one.supplier.efficiency_mw(own[name]) if excluded else 0)
        if obligation_mw > 0:
            stop_loss = one.stop_loss() if fund is not None and fund > 0 else None
            sharers[name] = Sharer(obligation_mw, one.not_charged, stop_loss.room if stop_loss else None)
    return sharers


def _tested_charge(share: Share | None, sharer: Sharer | None) -> Dollars:
    """The charge that was held against the resource's limits, before they cut it."""
    if share is None or sharer is None or share.shared >= 0 or not share.over_mw:
        return ZERO
    return -share.shared * sharer.obligation_mw / share.over_mw


def _pooled(sheet: Sheet, zone: str, own: Mapping[str, Evidence]) -> Evidence:
    """The status of the zone's total. What each resource lacks is its own secret."""
    evidence = Evidence()
    name = f"the performance payments of zone {zone or 'unknown'}"
    evidence.cite(sheet.unit, list(own.values()))
    statuses = [one.quality().status for one in own.values()]
    if incomplete := statuses.count("incomplete"):
        evidence.miss(Wanted(None, "", f"{name}: {incomplete} of its {len(statuses)} resources are incomplete"))
    if "provisional" in statuses:
        evidence.mark_provisional()
    return evidence


def _working(fund: _Fund, sharer: Sharer, share: Share) -> Working:
    label = "Share of deficient or excess performance payments"
    if fund.amount is None or not fund.zone:
        return Working(label, share.amount, "III.13.7.4", "The zone's total is unknown")
    if not share.over_mw:
        formula = "A resource at its stop-loss is charged no deficiency"
    else:
        formula = f"${figure(share.shared)} × {figure(sharer.obligation_mw)} MW / {figure(share.over_mw)} MW"
        if share.limited and fund.amount > 0:
            formula += f", limited to the ${figure(-share.amount)} left under the stop-loss"
        elif share.limited:
            formula += f", less the ${figure(sharer.not_charged)} that the stop-loss spared it, and not below zero"
        elif share.shared != -fund.amount:
            formula += ", which is what other resources' stop-losses leave to the rest"
    parts = [
        Working(f"Under the {condition} condition", part, "III.13.7.4", f"For {fund.durations[condition]} intervals")
        for condition, part in by_condition(share.amount, dict(sorted(fund.durations.items()))).items()
    ]
    total = Working(f"Performance payments in zone {fund.zone}, after the stop-loss", fund.amount, "III.13.7.4")
    return Working(label, share.amount, f"III.13.7.4({'a' if fund.amount > 0 else 'b'})", formula, parts, [total])
