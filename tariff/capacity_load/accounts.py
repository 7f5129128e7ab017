"""III.13.7.5.1: each participant's peak contributions and adjustments, by subaccount and Capacity Zone."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.events.calendar import Month
from tallywatt.events.catalog.capacity_load import (
    FIGURES_SHELF,
    LOAD_SHELF,
    LoadObligationAdjusted,
    PeakContributionAssigned,
)
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.capacity.gaps import Gap, blanked, gaps
from tallywatt.tariff.capacity_load.boards import ACCOUNT_LOADS, EARLIER_PEAKS, AccountLoad, EarlierPeak
from tallywatt.tariff.capacity_load.zones import has_begun
from tallywatt.tariff.market.boards import SUPPLY_OBLIGATIONS

_SAME_LOAD = ("participant", "load")


def peak_contribution(load: PeakContributionAssigned) -> MW:
    """III.13.7.5.1, III.13.7.5.1.3: zero for an exempt load, and a DARD's Nominated Consumption Limit."""
    if load.exempt:
        return ZERO
    return load.mw if load.consumption_limit_mw is None else load.consumption_limit_mw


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
    "capacity_load.positions",
    each_month(LOAD_SHELF, FIGURES_SHELF),
    reads=[SUPPLY_OBLIGATIONS],
    posts=[ACCOUNT_LOADS, EARLIER_PEAKS],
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
    _doubt_absent_rows(sheet, accounts)
    if accounts:
        _add_self_supply(sheet, accounts)
    served: dict[str, set[tuple[str, date]]] = defaultdict(set)
    for key, account in sorted(accounts.items()):
        _post(sheet, key, account, served[key.participant])


def _key(event: PeakContributionAssigned | LoadObligationAdjusted) -> _Key:
    return _Key(event.participant, event.subaccount or "", event.capacity_zone)


def _doubt_absent_rows(sheet: Sheet, accounts: dict[_Key, _Account]) -> None:
    """A row that both months beside this one have is missing. One that only the month before has may have ended."""
    served = {fact.value.load for account in accounts.values() for fact in account.loads}
    loads = gaps(sheet, PeakContributionAssigned, LOAD_SHELF, *_SAME_LOAD).values()
    for gap in (gap for gap in loads if gap.nearest.load not in served and peak_contribution(gap.nearest)):
        _doubt(accounts, gap, gap.nearest.load, certain=gap.enclosed)
    for one in gaps(sheet, LoadObligationAdjusted, LOAD_SHELF, "participant", "capacity_zone", "origin").values():
        # A bilateral is made month by month, and self-supply may have been sent with the supply obligation instead.
        origin = one.nearest.origin
        if one.nearest.mw:
            _doubt(accounts, one, f"with origin {origin}", certain=one.enclosed and origin == "hqicc")


def _doubt(accounts: dict[_Key, _Account], gap: Gap[Any], which: str, *, certain: bool) -> None:
    key = _key(gap.nearest)
    wanted = gap.wanted(key.participant, f"{key.participant} {which}")
    if certain:
        accounts[key].evidence.miss(wanted, gap.month)
    elif gap.follows and key in accounts:
        accounts[key].evidence.notice(f"assumes no {wanted}")


def _rows_by_load(sheet: Sheet) -> dict[str, list[PeakContributionAssigned]]:
    rows = defaultdict(list)
    for fact in sheet.records(PeakContributionAssigned, LOAD_SHELF.book("", sheet.month)):
        rows[fact.value.load].append(fact.value)
    return rows


def _unserved_days(loads: Sequence[PeakContributionAssigned], month: Month) -> int:
    """The days between the first and the last on which a load is served, on which nobody in the log serves it."""
    dates = [day.date for day in month.days]
    served = [day for day in dates if any((one.first_day or day) <= day <= (one.last_day or day) for one in loads)]
    return (served[-1] - served[0]).days + 1 - len(served)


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
        for notice in blanked(sheet, load, LOAD_SHELF, _SAME_LOAD, "exempt", "consumption_limit_mw"):
            account.evidence.notice(notice)
        if (load.first_day or load.last_day) and (
            unserved := _unserved_days(sheet.get(_rows_by_load)[load.load], month)
        ):
            account.evidence.notice(f"assumes that an outsider served {load.load} on the {unserved} days without a row")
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
