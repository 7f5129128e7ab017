"""III.13.7.4: each zone's deficient or excess performance payments for a month, shared among its suppliers."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED
from tallywatt.engine.money import ZERO, Dollars, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import day_named
from tallywatt.events.catalog.capacity import Condition, ScarcityFlagged
from tallywatt.events.catalog.capacity_months import BALANCING_FUNDS_SHELF, BalancingFundPublished
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.capacity.fund import Share, Sharer, allocate, by_condition, share_of_published
from tallywatt.tariff.capacity.lines import REALLOCATION
from tallywatt.tariff.capacity.performance import SCARCITY_DURATIONS
from tallywatt.tariff.capacity.proposals import BILATERALS_ENDED, PROPOSALS, RATIO_CAPPED
from tallywatt.tariff.capacity.stop_loss import Standing
from tallywatt.tariff.capacity.suppliers import Supplier
from tallywatt.tariff.market.parameters import switch
from tallywatt.tariff.market.proposals import Proposal

ONE_FUND = Proposal("capacity.system_wide_fund", "with one fund for all zones", lists_zeros=False)
ALL_ZONES = "(all)"
_LABEL = "Share of deficient or excess performance payments"

Reallocated: TypeAlias = dict[str, tuple[Dollars, Evidence]]  # By resource.


class _Fund(NamedTuple):
    zone: str
    members: Sequence[Standing]  # Those that were under a scarcity condition in the month.
    published: Fact[BalancingFundPublished] | None
    durations: Mapping[Condition, int]


class _Sharing(NamedTuple):
    amount: Dollars | None  # Positive for a deficiency. None while it is unknown.
    sharers: dict[str, Sharer]
    shares: dict[str, Share]

    def of(self, resource: str) -> Share:
        return self.shares.get(resource, Share(ZERO, ZERO, ZERO))


def reallocate(sheet: Sheet, standings: Sequence[Standing], period: Evidence) -> Reallocated:
    facts = sheet.records(BalancingFundPublished, BALANCING_FUNDS_SHELF.book("", sheet.month))
    published = {fact.value.capacity_zone: fact for fact in facts}
    funds = _zonal_funds(sheet, standings, published)
    for standing in standings:
        if standing.supplier.zone not in funds and (fact := published.get(standing.supplier.zone)):
            _enter_unflagged(sheet, standing.supplier, fact, period)
    pool, joined = Evidence(period), None
    if sheet.scope == "market" and len(funds) > 1 and "" not in funds and published.keys().isdisjoint(funds):
        funds, joined = _joined(sheet, funds, pool)
    totals = []
    reallocated: Reallocated = {}
    for _, fund in sorted(funds.items()):
        of_zone = Evidence(pool)
        if sheet.scope == "market" and not fund.published and "" in funds:
            of_zone.miss(Wanted(None, "", f"the zone of {len(funds[''].members)} unregistered resources"))
        total, entered = _reallocate_fund(sheet, fund, joined, of_zone)
        totals.append(total)
        reallocated |= entered
    for entry in sheet.entries:
        if entry.line.participant == UNALLOCATED:  # One line for all zones, even those that leave nothing over.
            entry.evidence.cite(sheet.unit, totals)
    return reallocated


def _zonal_funds(
    sheet: Sheet, standings: Sequence[Standing], published: Mapping[str, Fact[BalancingFundPublished]]
) -> dict[str, _Fund]:
    durations: dict[str, Counter[Condition]] = {}
    for posting in sheet.read(SCARCITY_DURATIONS, sheet.month):
        durations.setdefault(posting.value.zone, Counter()).update(posting.value.intervals)
    zones: dict[str, list[Standing]] = {}
    for standing in standings:
        if standing.days:
            zones.setdefault(standing.supplier.zone, []).append(standing)
    return {zone: _Fund(zone, own, published.get(zone), durations.get(zone, {})) for zone, own in zones.items()}


def _joined(sheet: Sheet, funds: dict[str, _Fund], pool: Evidence) -> tuple[dict[str, _Fund], _Sharing | None]:
    """The funds to settle and, while it is in doubt whether the zones share one, what that one would give."""
    day, durations = sheet.month.first_day, [fund.durations for fund in funds.values()]
    whole = _Fund(ALL_ZONES, [one for fund in funds.values() for one in fund.members], None, durations[0])
    system_wide = not any("zonal" in of_zone for of_zone in durations)
    if not ONE_FUND.applies(sheet, pool, day):
        return funds, _supposed(sheet, whole) if system_wide and ONE_FUND.is_pending(sheet, day) else None
    pool.inherit_pool("the zones' scarcity conditions", sheet.read(SCARCITY_DURATIONS, sheet.month))
    if not system_wide:
        pool.miss(Wanted(None, "", f"a rule for {ONE_FUND.parameter} in a month that also has a zonal condition"))
    return {ALL_ZONES: whole} if system_wide else funds, None


def _reallocate_fund(
    sheet: Sheet, fund: _Fund, joined: _Sharing | None, pool: Evidence
) -> tuple[Evidence, Reallocated]:
    """Also returns what the fund's total rests on."""
    own = {one.supplier.resource: Evidence(one.evidence) for one in fund.members}
    sharing = _share_out(sheet, fund, own, pool)
    for one in fund.members:
        name = one.supplier.resource
        own[name].include(one.limit_evidence(_tested_charge(sharing.shares.get(name), sharing.sharers.get(name))))
    totals = _pooled(sheet, fund.zone, own) if sheet.scope == "market" else Evidence()
    if not fund.published:
        pool.include(totals)
    notices, entered = _Notices(sheet, fund, sharing, joined), {}
    for one in fund.members:
        if (name := one.supplier.resource) in sharing.sharers or one.supplier.forgotten:
            entered[name] = sharing.of(name).amount, Evidence(pool, own[name])
            evidence = Evidence(entered[name][1], notices.of(name))
            one.supplier.enter(sheet, REALLOCATION, entered[name][0], evidence, partial(_working, fund, sharing, name))
    left = -_paid(fund) - sum(share.amount for share in sharing.shares.values())
    if sheet.scope == "market" and (left or not sharing.sharers):
        reason = "No resource of the zone is left to take it"
        reason += ", or the published fund differs" if fund.published else ""
        working = partial(Working, f"Left over in zone {fund.zone or 'unknown'}", left, "III.13.7.4", reason)
        sheet.add(REALLOCATION, participant=UNALLOCATED, amount=left, evidence=Evidence(pool, totals), working=working)
    return totals, entered


def _paid(fund: _Fund) -> Dollars:
    return sum((one.payments + one.not_charged for one in fund.members), ZERO)


def _share_out(sheet: Sheet, fund: _Fund, own: Mapping[str, Evidence], pool: Evidence) -> _Sharing:
    figures = pool.use(fund.published) if fund.published else None
    amount = figures.amount if figures else _paid(fund) if sheet.scope == "market" else None
    excluded = switch(sheet, "capacity.energy_efficiency_excluded", sheet.month.first_day, pool)
    sharers = {}
    for one in fund.members:
        name = one.supplier.resource
        obligation_mw = one.supplier.obligation_mw - (one.supplier.efficiency_mw(own[name]) if excluded else 0)
        if obligation_mw > 0:
            stop_loss = one.stop_loss() if amount is not None and amount > 0 else None
            sharers[name] = Sharer(obligation_mw, one.not_charged, stop_loss.room if stop_loss else None)
    if figures:
        share_of = partial(share_of_published, figures.amount, figures.obligation_mw, figures.further_per_mw)
        return _Sharing(amount, sharers, {name: share_of(sharer) for name, sharer in sharers.items()})
    if amount is None:
        words = f"balancing_fund_published for zone {fund.zone or 'unknown'} in {sheet.month}"
        pool.miss(Wanted(BalancingFundPublished, fund.zone, words), sheet.month)
    return _Sharing(amount, sharers, allocate(amount, sharers) if amount is not None and fund.zone else {})


def _supposed(sheet: Sheet, fund: _Fund) -> _Sharing:
    """For a notice, so what it rests on is no part of any line's evidence."""
    return _share_out(sheet, fund, defaultdict(Evidence), Evidence())


class _Notices:
    """What a share would be under other rules, and what it assumes."""

    def __init__(self, sheet: Sheet, fund: _Fund, sharing: _Sharing, joined: _Sharing | None) -> None:
        self._sharing, self._for_all = sharing, Evidence()
        self._others = {ONE_FUND: joined} if joined else {}
        for parameter in {parameter for one in fund.members for parameter in one.proposals}:
            if sheet.scope == "market" and not fund.published:
                members = [one.supposing(parameter) for one in fund.members]
                self._others[PROPOSALS[parameter]] = _supposed(sheet, fund._replace(members=members))
            elif parameter != BILATERALS_ENDED.parameter:  # A bilateral only moves money within the fund.
                self._for_all.notice(PROPOSALS[parameter].notice("the zone's fund would change, and this with it"))
        stopped = any(one.not_charged for one in fund.members)
        last_day = day_named(max(day.origin.period for one in fund.members for day in one.days))
        capped = RATIO_CAPPED.is_pending(sheet, last_day) or RATIO_CAPPED.applies(sheet, Evidence(), last_day)
        if capped and (stopped or (sharing.amount or ZERO) > 0):
            self._for_all.notice(
                "the proposal to cap the ratio would also share a deficiency and the stop-loss by other rules, "
                "which are not known and not applied"
            )
        figures = fund.published.value if fund.published else None
        limited = any(share.limited for share in sharing.shares.values())
        if figures and figures.amount and limited and not figures.further_per_mw:
            self._for_all.notice("assumes a further_per_mw of zero, though a resource of the zone is at its stop-loss")

    def of(self, resource: str) -> Evidence:
        evidence = Evidence(self._for_all)
        for proposal, other in self._others.items():
            proposal.compare(self._sharing.of(resource).amount, other.of(resource).amount, evidence)
        return evidence


def _enter_unflagged(sheet: Sheet, supplier: Supplier, fund: Fact[BalancingFundPublished], period: Evidence) -> None:
    """A fund shows that the zone had scarcity, so a log without any lacks the flags."""
    if fund.value.amount and supplier.obligation_mw > 0:
        evidence = Evidence(period, supplier.evidence)
        words = f"scarcity_flagged in {sheet.month}, which has a balancing fund in zone {supplier.zone}"
        evidence.miss(Wanted(ScarcityFlagged, evidence.use(fund).capacity_zone, words), sheet.month)
        working = partial(Working, _LABEL, ZERO, "III.13.7.4", "No scarcity is known in the month")
        supplier.enter(sheet, REALLOCATION, ZERO, evidence, working)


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


def _working(fund: _Fund, sharing: _Sharing, resource: str) -> Working:
    sharer, share = sharing.sharers.get(resource), sharing.of(resource)
    if sharer is None:
        return Working(_LABEL, share.amount, "III.13.7.4", "The resource's obligation is unknown")
    if sharing.amount is None or not fund.zone:
        return Working(_LABEL, share.amount, "III.13.7.4", "The zone's total is unknown")
    if not share.over_mw:
        formula = "A resource at its stop-loss is charged no deficiency"
    else:
        formula = f"${figure(share.shared)} × {figure(sharer.obligation_mw)} MW / {figure(share.over_mw)} MW"
        if share.limited and sharing.amount > 0:
            formula += f", limited to the ${figure(-share.amount)} left under the stop-loss"
        elif share.limited:
            formula += f", less the ${figure(sharer.not_charged)} that the stop-loss spared it, and not below zero"
        elif share.shared != -sharing.amount:
            formula += ", which is what other resources' stop-losses leave to the rest"
    parts = [
        Working(f"Under the {condition} condition", part, "III.13.7.4", f"For {fund.durations[condition]} intervals")
        for condition, part in by_condition(share.amount, dict(sorted(fund.durations.items()))).items()
    ]
    where = "all zones" if fund.zone == ALL_ZONES else f"zone {fund.zone}"
    total = Working(f"Performance payments in {where}, after the stop-loss", sharing.amount, "III.13.7.4")
    return Working(_LABEL, share.amount, f"III.13.7.4({'a' if sharing.amount > 0 else 'b'})", formula, parts, [total])
