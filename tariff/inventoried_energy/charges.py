"""III.K.4: the day's payments, charged to Real-Time Load Obligation."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNALLOCATED, LineKind
from tallywatt.engine.money import LEAST_DIVISOR, ZERO, Dollars, MWh, cents, figure, split
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Working
from tallywatt.events.base import BookKey
from tallywatt.events.calendar import Period
from tallywatt.events.catalog.inventoried_energy import (
    ELECTIONS_SHELF,
    PUBLISHED_SHELF,
    InventoriedEnergyPublished,
    InventoryElected,
)
from tallywatt.events.catalog.load import ENERGY_OBLIGATIONS_SHELF, LoadObligationReported
from tallywatt.events.facts import Wanted
from tallywatt.tariff.inventoried_energy import program
from tallywatt.tariff.inventoried_energy.boards import BASE_PAID, SPOT_PAID
from tallywatt.tariff.inventoried_energy.lines import BASE_CHARGE, SPOT_CHARGE
from tallywatt.tariff.market.boards import REAL_TIME_LOAD, RealTimeLoad

_Account: TypeAlias = tuple[str, str]  # A participant and its subaccount.
_PAID = {BASE_CHARGE: BASE_PAID, SPOT_CHARGE: SPOT_PAID}
_published_days = each_day(PUBLISHED_SHELF)
_load_days = each_day(ENERGY_OBLIGATIONS_SHELF)


def charges(cost: Dollars, load_mwh: Mapping[_Account, MWh], pool_load_mwh: MWh) -> dict[_Account, Dollars]:
    """III.K.4: a day's cost, in proportion to Real-Time Load Obligation. A cost makes negative amounts."""
    if pool_load_mwh < LEAST_DIVISOR:
        return dict.fromkeys(load_mwh, ZERO)
    if pool_load_mwh == sum(load_mwh.values()):
        return split(cents(-cost), load_mwh)
    return {account: cents(-cost * mwh / pool_load_mwh) for account, mwh in load_mwh.items()}


@dataclass(frozen=True, slots=True)
class _Cost:
    amount: Dollars
    evidence: Evidence


def _charged_days(book: BookKey) -> list[Period]:
    """A day of load may lack its figures. `_is_charged` tells whether the log is about the program at all."""
    loaded = [day for day in _load_days(book) if day.month.number in (12, 1, 2)]
    return [*program.elected_days(book), *_published_days(book), *loaded]


def _is_charged(sheet: Sheet) -> bool:
    """Whether anyone has elected for this winter, or any day of this month has the program's figures."""
    if sheet.records(InventoryElected, ELECTIONS_SHELF.book(program.winter_of(sheet))):
        return True
    return any(sheet.records(InventoriedEnergyPublished, PUBLISHED_SHELF.book("", day)) for day in sheet.month.days)


@pool_step("iep.charges", _charged_days, reads=[*_PAID.values(), REAL_TIME_LOAD], enters=_PAID)
def settle_charges(sheet: Sheet) -> None:
    if program.has_begun(sheet) and _is_charged(sheet):
        loads = sheet.read(REAL_TIME_LOAD, sheet.day)
        for line in _PAID:
            _charge(sheet, line, loads)


def _charge(sheet: Sheet, line: LineKind, loads: list[Posting[RealTimeLoad]]) -> None:
    cost = _cost(sheet, line)
    # A cost that is certainly zero needs no load.
    shared = bool(cost.amount) or cost.evidence.quality().status == "incomplete"
    pool = Evidence(cost.evidence)
    pool_mwh = _pool_load(sheet, loads, pool) if shared else ZERO
    load_mwh: dict[_Account, MWh] = defaultdict(Decimal)
    evidence: dict[_Account, Evidence] = defaultdict(partial(Evidence, pool))
    for posting in loads:
        account = (posting.value.participant, posting.value.subaccount)
        load_mwh[account] += posting.value.mwh
        if shared:
            evidence[account].inherit(posting)
    amounts = charges(cost.amount, dict(sorted(load_mwh.items())), pool_mwh)
    for account, amount in amounts.items():
        if load_mwh[account] or any(load.quality.status != "final" for load in evidence[account].upstream()):
            working = partial(_working, line, amount, cost.amount, load_mwh[account], pool_mwh)
            sheet.add(
                line,
                participant=account[0],
                subaccount=account[1],
                amount=amount,
                evidence=evidence[account],
                working=working,
            )
    if sheet.scope == "market":
        paid = _paid(sheet, line)
        charged = sum(amounts.values(), ZERO)
        if left := -paid.amount - charged:
            formula = f"${figure(-charged)} charged to load − ${figure(paid.amount)} paid"
            working = partial(Working, "Inventoried energy cost that no load bears", left, line.section, formula)
            sheet.add(
                line, participant=UNALLOCATED, amount=left, evidence=Evidence(pool, paid.evidence), working=working
            )


def _cost(sheet: Sheet, line: LineKind) -> _Cost:
    evidence = program.day_evidence(sheet)
    amount = program.published(sheet, f"{line.suffix}_credit", evidence)
    if amount is not None:
        return _Cost(amount, evidence)
    if sheet.scope == "market":
        return _paid(sheet, line)
    if line is SPOT_CHARGE and (today := program.weather(sheet)).cold is False:
        return _Cost(ZERO, today.evidence)
    program.miss_published(sheet, f"{line.suffix}_credit", evidence)
    return _Cost(ZERO, evidence)


def _paid(sheet: Sheet, line: LineKind) -> _Cost:
    evidence = program.day_evidence(sheet)
    postings = sheet.read(_PAID[line], sheet.day)
    evidence.inherit_pool(f"the pool's {_PAID[line].name}", postings)
    return _Cost(sum((posting.value for posting in postings), ZERO), evidence)


def _pool_load(sheet: Sheet, loads: list[Posting[RealTimeLoad]], evidence: Evidence) -> MWh:
    mwh = program.published(sheet, "load_mwh", evidence)
    if mwh is not None:
        if any(posting.value.mwh > mwh for posting in loads):
            words = f"inventoried_energy_published for {sheet.day} with load_mwh no less than one account's"
            evidence.miss(Wanted(InventoriedEnergyPublished, "", words), sheet.day)
        return mwh
    if sheet.scope == "portfolio":
        program.miss_published(sheet, "load_mwh", evidence)
        return ZERO
    if not loads and program.has_ended(sheet):
        words = f"load_obligation_reported in real time for {sheet.day}"
        evidence.miss(Wanted(LoadObligationReported, "", words), sheet.day)
    evidence.inherit_pool("the pool's Real-Time Load Obligation", loads)
    return sum((posting.value.mwh for posting in loads), ZERO)


def _working(line: LineKind, amount: Dollars, cost: Dollars, mwh: MWh, pool_mwh: MWh) -> Working:
    if not cost:
        formula = f"the pool has no {line.suffix} payments that are known"
    elif pool_mwh < LEAST_DIVISOR:
        formula = "the pool has no load that is known"
    else:
        formula = f"−(${figure(cost)} of {line.suffix} payments × {figure(mwh)} / {figure(pool_mwh)} MWh of load)"
    return Working(f"Inventoried energy {line.suffix} charge", amount, line.section, formula)
