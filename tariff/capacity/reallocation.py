"""Each zone's deficient or excess performance payments for a month, shared among its suppliers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED
from tallywatt.engine.money import ZERO, Dollars, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity import Condition
from tallywatt.events.catalog.capacity_months import BalancingFundPublished
from tallywatt.events.facts import Fact
from tallywatt.tariff.capacity.formulas.reallocation import Share, Sharer, allocate, by_condition, share_of_published
from tallywatt.tariff.capacity.performance import SCARCITY_DURATIONS
from tallywatt.tariff.capacity.stop_loss import Standing
from tallywatt.tariff.capacity.suppliers import first_day
from tallywatt.tariff.market.parameters import switch

LINE = "capacity.reallocation"


class _Fund(NamedTuple):
    zone: str
    amount: Dollars | None  # Positive for a deficiency. None while it is unknown.
    durations: Mapping[Condition, int]


def reallocate(sheet: Sheet, scored: Sequence[Standing], period: Evidence) -> None:
    """`scored` are the resources that were under a scarcity condition in the month."""
    if not scored:
        return
    month = sheet.unit.period
    durations: dict[str, Counter[Condition]] = {}
    for posting in sheet.read(SCARCITY_DURATIONS, month):
        durations.setdefault(posting.value.zone, Counter()).update(posting.value.intervals)
    funds = sheet.records(BalancingFundPublished, ("balancing_funds", "", month))
    published = {fact.value.capacity_zone: fact for fact in funds}
    zones: dict[str, list[Standing]] = {}
    for standing in scored:
        zones.setdefault(standing.supplier.zone, []).append(standing)
    totals = []
    for zone, members in sorted(zones.items()):
        pool = Evidence(period)
        if sheet.scope == "market" and zone not in published and (unplaced := zones.get("")):
            pool.legacy_miss(f"the zone of {len(unplaced)} unregistered resources")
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
        pool.legacy_miss(f"balancing_fund_published for zone {zone or 'unknown'} in {sheet.unit.period}")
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
            one.supplier.enter(
                sheet, LINE, share.amount, Evidence(pool, own[name]), partial(_working, fund, sharer, share)
            )
    left = -paid - sum(share.amount for share in shares.values())
    if sheet.scope == "market" and (left or not sharers):
        reason = "No resource of the zone is left to take it" + (", or the published fund differs" if published else "")
        working = partial(Working, f"Left over in zone {zone or 'unknown'}", left, "III.13.7.4", reason)
        sheet.add(LINE, participant=UNALLOCATED, amount=left, evidence=Evidence(pool, totals), working=working)
    return totals


def _sharers(
    sheet: Sheet, members: Sequence[Standing], fund: Dollars | None, own: Mapping[str, Evidence], pool: Evidence
) -> dict[str, Sharer]:
    excluded = switch(sheet, "capacity.energy_efficiency_excluded", first_day(sheet.unit.period), pool)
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
        evidence.legacy_miss(f"{name}: {incomplete} of its {len(statuses)} resources are incomplete")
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
