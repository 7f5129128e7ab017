"""III.K.4: the day's payments, charged to Real-Time Load Obligation."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED
from tallywatt.engine.money import ZERO, Dollars, MWh, figure
from tallywatt.engine.rounding import LEAST_DIVISOR
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Working
from tallywatt.tariff.inventoried_energy.allocation import charges
from tallywatt.tariff.inventoried_energy.boards import PAID
from tallywatt.tariff.inventoried_energy.program import (
    day_evidence,
    has_begun,
    has_ended,
    miss_published,
    published,
    weather,
)
from tallywatt.tariff.market.boards import REAL_TIME_LOAD, RealTimeLoad


@dataclass(frozen=True, slots=True)
class _Cost:
    amount: Dollars
    evidence: Evidence


def settle_charges(sheet: Sheet) -> None:
    if has_begun(sheet):
        loads = sheet.read(REAL_TIME_LOAD, sheet.day)
        for component in ("base", "spot"):
            _charge(sheet, component, loads)


def _charge(sheet: Sheet, component: str, loads: list[Posting[RealTimeLoad]]) -> None:
    line = f"iep_charge.{component}"
    cost = _cost(sheet, component)
    # A cost that is certainly zero needs no load.
    shared = bool(cost.amount) or cost.evidence.quality().status == "incomplete"
    pool = Evidence(cost.evidence)
    pool_mwh = _pool_load(sheet, loads, pool) if shared else ZERO
    load_mwh: dict[tuple[str, str], MWh] = defaultdict(Decimal)
    evidence: dict[tuple[str, str], Evidence] = defaultdict(partial(Evidence, pool))
    for posting in loads:
        account = (posting.value.participant, posting.value.subaccount)
        load_mwh[account] += posting.value.mwh
        if shared:
            evidence[account].inherit(posting)
    amounts = charges(cost.amount, dict(sorted(load_mwh.items())), pool_mwh)
    for account, amount in amounts.items():
        if load_mwh[account] or any(load.quality.status != "final" for load in evidence[account].upstream()):
            working = partial(_working, component, amount, cost.amount, load_mwh[account], pool_mwh)
            sheet.add(
                line,
                participant=account[0],
                subaccount=account[1],
                amount=amount,
                evidence=evidence[account],
                working=working,
            )
    if sheet.scope == "market":
        paid = _paid(sheet, component)
        charged = sum(amounts.values(), ZERO)
        if left := -paid.amount - charged:
            formula = f"${figure(-charged)} charged to load − ${figure(paid.amount)} paid"
            working = partial(Working, "Inventoried energy cost that no load bears", left, "III.K.4", formula)
            sheet.add(
                line, participant=UNALLOCATED, amount=left, evidence=Evidence(pool, paid.evidence), working=working
            )


def _cost(sheet: Sheet, component: str) -> _Cost:
    evidence = day_evidence(sheet)
    amount = published(sheet, f"{component}_credit", evidence)
    if amount is not None:
        return _Cost(amount, evidence)
    if sheet.scope == "market":
        return _paid(sheet, component)
    if component == "spot" and (today := weather(sheet)).cold is False:
        return _Cost(ZERO, today.evidence)
    miss_published(sheet, f"{component}_credit", evidence)
    return _Cost(ZERO, evidence)


def _paid(sheet: Sheet, component: str) -> _Cost:
    evidence = day_evidence(sheet)
    postings = sheet.read(PAID[f"iep.{component}"], sheet.day.name)
    evidence.inherit_pool(f"the pool's iep.{component}", postings)
    return _Cost(sum((posting.value for posting in postings), ZERO), evidence)


def _pool_load(sheet: Sheet, loads: list[Posting[RealTimeLoad]], evidence: Evidence) -> MWh:
    mwh = published(sheet, "load_mwh", evidence)
    if mwh is not None:
        if any(posting.value.mwh > mwh for posting in loads):
            evidence.legacy_miss(
                f"inventoried_energy_published for {sheet.day.name} with load_mwh no less than one account's"
            )
        return mwh
    if sheet.scope == "portfolio":
        miss_published(sheet, "load_mwh", evidence)
        return ZERO
    if not loads and has_ended(sheet):
        evidence.legacy_miss(f"load_obligation_reported in real time for {sheet.day.name}")
    evidence.inherit_pool("the pool's Real-Time Load Obligation", loads)
    return sum((posting.value.mwh for posting in loads), ZERO)


def _working(component: str, amount: Dollars, cost: Dollars, mwh: MWh, pool_mwh: MWh) -> Working:
    if not cost:
        formula = f"the pool has no {component} payments that are known"
    elif pool_mwh < LEAST_DIVISOR:
        formula = "the pool has no load that is known"
    else:
        formula = f"−(${figure(cost)} of {component} payments × {figure(mwh)} / {figure(pool_mwh)} MWh of load)"
    return Working(f"Inventoried energy {component} charge", amount, "III.K.4", formula)
