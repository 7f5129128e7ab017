"""Each participant's peak contributions and adjustments, gathered by subaccount and Capacity Zone."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import days_in
from tallywatt.events.catalog.capacity_load import LOAD_SHELF, LoadObligationAdjusted, PeakContributionAssigned
from tallywatt.events.facts import Fact
from tallywatt.tariff.capacity_load.boards import EARLIER_PEAKS, POSITIONS, EarlierPeak, Position
from tallywatt.tariff.capacity_load.month import has_begun
from tallywatt.tariff.capacity_load.obligation import earlier_contribution, monthly, peak_contribution
from tallywatt.tariff.market.boards import SUPPLY_OBLIGATIONS


class _Key(NamedTuple):
    participant: str
    subaccount: str
    zone: str


@dataclass
class _Account:
    loads: list[Fact[PeakContributionAssigned]] = field(default_factory=list)
    adjusted_mw: dict[str, MW] = field(default_factory=lambda: defaultdict(Decimal))  # By origin.
    evidence: Evidence = field(default_factory=Evidence)


def post_positions(sheet: Sheet) -> None:
    if not has_begun(sheet):
        return
    book = (LOAD_SHELF.name, "", sheet.unit.period)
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
    for posting in sheet.read(SUPPLY_OBLIGATIONS, sheet.period):
        supply = posting.value
        served = supply.self_supplied_for
        if served and served not in stated and (served in known or sheet.scope == "market"):
            account = accounts[_Key(served, "", supply.capacity_zone)]
            account.adjusted_mw["self_supply"] -= supply.self_supply_mw
            account.evidence.inherit_pool("self-supply", [posting])


def _post(sheet: Sheet, key: _Key, account: _Account, served: set[tuple[str, date]]) -> None:
    """`served` gathers the loads and days that the participant's accounts have counted."""
    month = sheet.unit.period
    days = [day.date for day in days_in(month)]
    peak_mw, earlier_mw = dict.fromkeys(days, ZERO), dict.fromkeys(days, ZERO)
    earlier_evidence = Evidence(account.evidence)
    for fact in account.loads:
        load = account.evidence.use(fact)
        if load.estimated:
            account.evidence.notice(f"{load.load} has no peak history, so its contribution is an estimate")
        earlier = earlier_contribution(load)
        if earlier is None:
            earlier_evidence.legacy_miss(f"earlier_mw in {fact.name}")
        for day in days:
            if (load.first_day or day) <= day <= (load.last_day or day):
                if (load.load, day) in served:
                    account.evidence.legacy_miss(
                        f"peak_contribution_assigned of {load.load} for days that do not overlap"
                    )
                    continue
                served.add((load.load, day))
                peak_mw[day] += peak_contribution(load)
                earlier_mw[day] += load.mw if earlier is None else earlier
    adjusted = account.adjusted_mw
    position = Position(
        *key, tuple(peak_mw.values()), adjusted["bilateral"], -adjusted["hqicc"], -adjusted["self_supply"]
    )
    sheet.post(POSITIONS, month, position, account.evidence)
    if account.loads:
        sheet.post(EARLIER_PEAKS, month, EarlierPeak(key.zone, monthly(list(earlier_mw.values()))), earlier_evidence)
