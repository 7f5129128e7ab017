"""III.13.7.5.1: each participant's peak contributions and adjustments, by subaccount and Capacity Zone."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.events.catalog.capacity_load import LOAD_SHELF, LoadObligationAdjusted, PeakContributionAssigned
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.capacity_load.boards import ACCOUNT_LOADS, EARLIER_PEAKS, AccountLoad, EarlierPeak
from tallywatt.tariff.capacity_load.zones import has_begun
from tallywatt.tariff.market.boards import SUPPLY_OBLIGATIONS


def peak_contribution(load: PeakContributionAssigned) -> MW:
    """III.13.7.5.1, III.13.7.5.1.3: zero for an exempt load, and at most a DARD's Nominated Consumption Limit."""
    if load.exempt:
        return ZERO
    return load.mw if load.consumption_limit_mw is None else min(load.mw, load.consumption_limit_mw)


def earlier_contribution(load: PeakContributionAssigned) -> MW | None:
    """III.13.7.5.1: two years before the period, when a load with no history had none. None if it is not known."""
    if load.exempt or (load.estimated and load.earlier_mw is None):
        return ZERO
    return load.earlier_mw


def monthly(daily_mw: Sequence[MW]) -> MW:
    """III.13.7.5.1: load that shifts between participants counts for the days that each served it."""
    return sum(daily_mw, ZERO) / len(daily_mw)


class _Key(NamedTuple):
    participant: str
    subaccount: str
    zone: str


@dataclass
class _Account:
    loads: list[Fact[PeakContributionAssigned]] = field(default_factory=list)
    adjusted_mw: dict[str, MW] = field(default_factory=lambda: defaultdict(Decimal))  # By origin.
    evidence: Evidence = field(default_factory=Evidence)


@pool_step(
    "capacity_load.positions", each_month(LOAD_SHELF), reads=[SUPPLY_OBLIGATIONS], posts=[ACCOUNT_LOADS, EARLIER_PEAKS]
)
def post_accounts(sheet: Sheet) -> None:
    if not has_begun(sheet):
        return
    book = LOAD_SHELF.book("", sheet.month)
    accounts: dict[_Key, _Account] = defaultdict(_Account)
    for load in sheet.records(PeakContributionAssigned, book):
        accounts[_key(load.value)].loads.append(load)
    for fact in sheet.records(LoadObligationAdjusted, book):
        account = accounts[_key(fact.value)]
        account.adjusted_mw[fact.value.origin] += account.evidence.use(fact).mw
    if accounts:
        _add_self_supply(sheet, accounts)
    served: dict[str, set[tuple[str, date]]] = defaultdict(set)
    for key, account in sorted(accounts.items()):
        _post(sheet, key, account, served[key.participant])


def _key(event: PeakContributionAssigned | LoadObligationAdjusted) -> _Key:
    return _Key(event.participant, event.subaccount or "", event.capacity_zone)


def _add_self_supply(sheet: Sheet, accounts: dict[_Key, _Account]) -> None:
    """III.13.7.5.1.2, in the resource's zone. A portfolio's resource may supply an outsider, who gets no lines."""
    known = {key.participant for key in accounts}
    stated = {key.participant for key, account in accounts.items() if "self_supply" in account.adjusted_mw}
    for posting in sheet.read(SUPPLY_OBLIGATIONS, sheet.month):
        supply = posting.value
        served = supply.self_supplied_for
        if served and served not in stated and (served in known or sheet.scope == "market"):
            account = accounts[_Key(served, "", supply.capacity_zone)]
            account.adjusted_mw["self_supply"] -= supply.self_supply_mw
            account.evidence.inherit_pool("self-supply", [posting])


def _post(sheet: Sheet, key: _Key, account: _Account, served: set[tuple[str, date]]) -> None:
    """`served` holds each load and day that the participant's accounts have counted, so that none counts twice."""
    month = sheet.month
    days = [day.date for day in month.days]
    peak_mw, earlier_mw = dict.fromkeys(days, ZERO), dict.fromkeys(days, ZERO)
    earlier_evidence = Evidence(account.evidence)
    for fact in account.loads:
        load = account.evidence.use(fact)
        if load.estimated:
            account.evidence.notice(f"{load.load} has no peak history, so its contribution is an estimate")
        earlier = earlier_contribution(load)
        if earlier is None:
            earlier_evidence.miss(
                Wanted(PeakContributionAssigned, key.participant, f"earlier_mw in {fact.name}"), month
            )
        for day in days:
            if (load.first_day or day) <= day <= (load.last_day or day):
                if (load.load, day) in served:
                    words = f"peak_contribution_assigned of {load.load} for days that do not overlap"
                    account.evidence.miss(Wanted(PeakContributionAssigned, key.participant, words), month)
                    continue
                served.add((load.load, day))
                peak_mw[day] += peak_contribution(load)
                earlier_mw[day] += load.mw if earlier is None else earlier
    adjusted = account.adjusted_mw
    adjustments_mw = adjusted["bilateral"], -adjusted["hqicc"], -adjusted["self_supply"]
    sheet.post(ACCOUNT_LOADS, month, AccountLoad(*key, tuple(peak_mw.values()), *adjustments_mw), account.evidence)
    if account.loads:
        sheet.post(EARLIER_PEAKS, month, EarlierPeak(key.zone, monthly(list(earlier_mw.values()))), earlier_evidence)
