"""The energy of load, transactions, bilaterals and all else that is no registered resource."""

from collections import defaultdict
from collections.abc import Sequence

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import ZERO, shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Posting
from tallywatt.engine.working import Working
from tallywatt.events.calendar import Instant
from tallywatt.tariff.energy import lines
from tallywatt.tariff.energy.entries import SETTLED, Leg, enter
from tallywatt.tariff.energy.netting import NET, Net
from tallywatt.tariff.energy.pricing import Amounts, PricedHour, priced, summed
from tallywatt.tariff.market.hours import Profiles, added
from tallywatt.tariff.market.position import inherited
from tallywatt.tariff.market.positions import SHELVES

_LINES = {line.name: line for line in (lines.DAY_AHEAD, lines.REAL_TIME, lines.DEMAND_REDUCTION)}


@pool_step("energy.accounts", each_day(*SHELVES), reads=[NET], enters=_LINES.values(), posts=[SETTLED])
def settle_accounts(sheet: Sheet) -> None:
    alike: dict[tuple[str, str, str], list[Posting[Net]]] = defaultdict(list)
    for posting in sheet.read(NET, sheet.day):
        alike[posting.value.line, posting.value.account[0], posting.value.name].append(posting)
    for (line, _, _), postings in alike.items():
        _settle(sheet, _LINES[line], sorted(postings, key=lambda posting: posting.value.account))


def _settle(sheet: Sheet, line: LineKind, subaccounts: Sequence[Posting[Net]]) -> None:
    """One participant's line. At a location that several of its subaccounts share, the last takes the odd cents."""
    earlier: dict[str, list[PricedHour]] = defaultdict(list)
    for posting in subaccounts:
        net, evidence, legs = posting.value, inherited(posting), []
        for location, mw in sorted(net.mw.items()):
            hours = _priced(sheet, line, (net.account, net.name), location, mw, evidence)
            earlier[location] += hours
            sharing = [each.value for each in subaccounts if location in each.value.mw]
            is_last = len(sharing) > 1 and sharing[-1] is net
            odd = _odd_cents(sheet, line, location, sharing, earlier[location]) if is_last else {}
            legs.append(Leg(location, hours, odd))
            if odd:
                evidence.cite(sheet.unit, [inherited(each) for each in subaccounts if each is not posting])
        terms = [Working(f"MWh of {label}", shown(mwh)) for label, mwh in net.terms]
        enter(sheet, line, net.account, net.name, legs, evidence, terms)


def _odd_cents(
    sheet: Sheet, line: LineKind, location: str, sharing: Sequence[Net], apart: Sequence[PricedHour]
) -> dict[Instant, Amounts]:
    """ISO-NE bills a participant on its whole position at a location, which rounds otherwise than its parts do."""
    hours = {hour for net in sharing for hour in net.mw[location]}
    mw = {hour: added(net.mw[location].get(hour, (ZERO,)) for net in sharing) for hour in hours}
    whole = {hour: profile for hour, profile in mw.items() if all(each is not None for each in profile)}
    differences: dict[Instant, list[Amounts]] = {hour: [] for hour in sorted(whole)}
    for one in _priced(sheet, line, (sharing[0].account[0], sharing[0].name), location, whole, Evidence()):
        differences[one.part.hour].append(one.amounts)
    for one in apart:
        if one.part.hour in whole:
            differences[one.part.hour].append(Amounts(*(-amount for amount in one.amounts)))
    return {hour: odd for hour, amounts in differences.items() if any(odd := summed(amounts))}


def _priced(
    sheet: Sheet, line: LineKind, name: object, location: str, mw: Profiles, evidence: Evidence
) -> list[PricedHour]:
    return priced(sheet, line, name, location, [(hour, (mw[hour], ZERO, 1)) for hour in sorted(mw)], evidence)
