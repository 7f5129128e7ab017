"""Real-Time Load Obligation by Reliability Region, III.F.3.3."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant
from tallywatt.events.catalog.transactions import Tie
from tallywatt.tariff.market.nodes import LOAD_ZONES, ExternalNodes
from tallywatt.tariff.ncpc_charges.boards import Flow, Term
from tallywatt.tariff.ncpc_charges.flows import Contribution, Sourced, unplaced, zones_of
from tallywatt.tariff.ncpc_charges.pools import designated_resource_credits


def emergency_sale_shares(ties: Sequence[Tie]) -> dict[str, Decimal] | None:
    """III.F.3.3(b): each region's part of an Emergency energy sale, by Normal Limits. None if they are not known."""
    if len(ties) == 1:
        return {ties[0].region: Decimal(1)}
    limits = {tie.region: tie.limit_mw for tie in ties if tie.limit_mw}
    if not limits or len(limits) < len(ties):
        return None
    return {region: limit / sum(limits.values(), ZERO) for region, limit in limits.items()}


def regional_load(sheet: Sheet, loads: Iterable[Sourced]) -> Iterator[Contribution]:
    """III.F.3.3 and III.F.3.3(a): load inside a region. Of exports, only the capacity-backed ones count."""
    for flow, evidence in loads:
        if not flow.external:
            zones = zones_of(sheet, flow, evidence)
            if zones is None:
                yield from _unknown(flow, LOAD_ZONES, unplaced(flow))
            for zone in zones or ():
                yield Contribution(flow.account, zone, flow.term, evidence)


def emergency_sales(sheet: Sheet, sales: Iterable[Sourced]) -> Iterator[Contribution]:
    """III.F.3.3(b): a sale counts as load in the regions of its node, in hours with a second-contingency cost there."""
    for flow, own in sales:
        evidence = Evidence(own)
        ties = sheet.get(ExternalNodes).ties(flow.location, evidence)
        shares = emergency_sale_shares(ties)
        if shares is None:
            name = f"external_node_mapped of {flow.location}, with each region's limit_mw"
            yield from _unknown(flow, [tie.region for tie in ties] or LOAD_ZONES, name)
            continue
        if sheet.scope == "portfolio":
            evidence.notice("Every hour of an Emergency energy sale is taken to have a second-contingency cost.")
        for region, share in shares.items():
            hourly = {
                hour: mwh * share
                for hour, mwh in flow.term.hourly.items()
                if sheet.scope == "portfolio" or (region, hour) in sheet.get(_hours_with_cost)
            }
            yield Contribution(flow.account, region, Term(flow.term.label, hourly), evidence)


def _hours_with_cost(sheet: Sheet) -> set[tuple[str, Instant]]:
    return {
        (each.pool.place, each.hour)
        for each in designated_resource_credits(sheet)
        if each.pool.figure == "real_time_second_contingency" and each.amount
    }


def _unknown(flow: Flow, regions: Iterable[str], missing: str) -> Iterator[Contribution]:
    """A flow that could lie in any of these regions leaves them all incomplete."""
    if flow.term.hourly:
        evidence = Evidence()
        evidence.legacy_miss(missing)
        for region in regions:
            yield Contribution(flow.account, region, Term(flow.term.label, {}), evidence)
