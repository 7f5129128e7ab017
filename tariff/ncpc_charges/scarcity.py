"""The quantities of III.F.3.1.3(d): who is relieved in a shortage, and whose load pays instead."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant
from tallywatt.tariff.ncpc_charges.boards import Account, Flow, Hourly, Term
from tallywatt.tariff.ncpc_charges.emergencies import EVERYWHERE, Shortages
from tallywatt.tariff.ncpc_charges.flows import Contribution, Sourced, summed, unplaced, zones_of
from tallywatt.tariff.ncpc_charges.formulas.scarcity import affected_share, relieved_deviation


def affected_load(
    sheet: Sheet, shortages: Shortages, loads: Iterable[Sourced], postured: Iterable[Sourced]
) -> Iterator[Contribution]:
    for sign, flows in ((1, loads), (-1, postured)):
        for flow, own in flows:
            evidence = Evidence(own, shortages.evidence)
            hourly = {hour: sign * mwh for hour, mwh in _affected(sheet, shortages, flow, evidence).items()}
            yield Contribution(flow.account, "", Term(flow.term.label, hourly), evidence)


def relieved_deviations(sheet: Sheet, shortages: Shortages, deviations: Iterable[Sourced]) -> Iterator[Contribution]:
    by_participant: dict[str, list[Sourced]] = defaultdict(list)
    for each in deviations:
        by_participant[each.flow.account[0]].append(each)
    for own in by_participant.values():
        evidence = Evidence(shortages.evidence, *(each.evidence for each in own))
        affected: dict[Account, Hourly] = {}
        for flow, _ in own:
            affected[flow.account] = summed(
                (affected.get(flow.account, {}), _affected(sheet, shortages, flow, evidence))
            )
        everywhere = summed(flow.term.hourly for flow, _ in own)
        relieved: dict[Account, Hourly] = {account: {} for account in affected}
        for hour in shortages.zones:
            # Flows count consumption as positive and the tariff counts it as negative.
            short = {account: -hourly.get(hour, ZERO) for account, hourly in affected.items()}
            if mwh := relieved_deviation(sum(short.values(), ZERO), -everywhere.get(hour, ZERO)):
                gross = sum((part for part in short.values() if part > 0), ZERO)
                for account, part in short.items():
                    relieved[account][hour] = mwh * max(part, ZERO) / gross
        for account, hourly in relieved.items():
            yield Contribution(account, "", Term("load below its day-ahead schedule", hourly), evidence)


def _affected(sheet: Sheet, shortages: Shortages, flow: Flow, evidence: Evidence) -> Hourly:
    zones = zones_of(sheet, flow, evidence)
    found: dict[Instant, Decimal] = {}
    for hour, affected in shortages.zones.items():
        if mwh := flow.term.hourly.get(hour):
            if EVERYWHERE in affected:
                found[hour] = ZERO if zones == () else mwh
            elif zones is None:
                evidence.legacy_miss(unplaced(flow))
            else:
                found[hour] = mwh * affected_share(zones, affected)
    return found
