"""Each account's quantity on every basis that NCPC is charged on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from tallywatt.engine.evidence import Evidence, general_notice
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, each_month, pool_step
from tallywatt.events.calendar import Month
from tallywatt.events.catalog.load import NETWORK_LOAD_SHELF, NcpcCostAssigned, NetworkLoadReported
from tallywatt.events.catalog.ncpc_stated import QuantityTerm
from tallywatt.events.catalog.transactions import ExternalNodeMapped, Tie
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.market.boards import NCPC_CREDITS, REAL_TIME_LOAD, RealTimeLoad
from tallywatt.tariff.market.nodes import LOAD_ZONES, ExternalNodes
from tallywatt.tariff.ncpc_charges import bases, lines, scarcity
from tallywatt.tariff.ncpc_charges.boards import (
    RESOURCE_FLOWS,
    RESOURCE_REASONS,
    SHELVES,
    WITH_STATED,
    Account,
    Flow,
    FlowMeasure,
    Hourly,
    Quantity,
    Term,
)
from tallywatt.tariff.ncpc_charges.flows import Contribution, Sourced, by_participant, summed, unplaced, zones_of
from tallywatt.tariff.ncpc_charges.pools import Designated, Published, cost_assignments, designated_resource_credits
from tallywatt.tariff.ncpc_charges.pro_rata import chargeable
from tallywatt.tariff.ncpc_charges.reported import obligation_flows, transaction_flows
from tallywatt.tariff.ncpc_charges.stated import with_stated

# The parts of a quantity that a report states on their own.
_SORTS: Mapping[FlowMeasure, QuantityTerm] = {
    "day_ahead_load": "load",
    "day_ahead_storage_load": "storage",
    "load_deviation": "load",
    "resource_deviation": "resource",
    "increment_deviation": "increment",
    "import_deviation": "import",
}
_EVERY_HOUR_OF_A_SALE = general_notice(
    "Every hour of an Emergency energy sale is taken to have a second-contingency cost."
)


def netted(by_subaccount: Mapping[Account, MWh]) -> dict[Account, MWh]:
    """III.F.3.2(f) and (g): the size of a participant's net deviation in an hour, shared by the size of its parts."""
    net = abs(sum(by_subaccount.values(), ZERO))
    gross = sum(map(abs, by_subaccount.values()), ZERO)
    return {key: net * abs(mwh) / gross if net else ZERO for key, mwh in by_subaccount.items()}


class _Flows:
    """The day's flows, by measure."""

    def __init__(self, sheet: Sheet) -> None:
        reported = [*obligation_flows(sheet), *transaction_flows(sheet)]
        # A portfolio with no load, transaction or figure gets charges only where a resource is known to cause one.
        quiet = sheet.scope == "portfolio" and not reported and not sheet.get(Published, sheet.day)
        self._by_measure: dict[FlowMeasure, list[Sourced]] = defaultdict(list)
        for each in reported:
            self._by_measure[each.flow.measure].append(each)
        postings = sheet.read(RESOURCE_FLOWS, sheet.day)
        charged = {posting.value.account[0] for posting in postings if posting.value.term.hourly}
        for posting in postings:
            if not quiet or posting.value.account[0] in charged:
                evidence = Evidence()
                evidence.inherit(posting)
                self._by_measure[posting.value.measure].append(Sourced(posting.value, evidence))

    def of(self, *measures: FlowMeasure) -> list[Sourced]:
        return [each for measure in measures for each in self._by_measure[measure]]


@pool_step(
    "ncpc_charges.quantities",
    each_day(*SHELVES),
    reads=[RESOURCE_FLOWS, RESOURCE_REASONS, NCPC_CREDITS],
    posts=[REAL_TIME_LOAD, WITH_STATED, *(line.basis for line in lines.DAILY)],
)
def settle_quantities(sheet: Sheet) -> None:
    own = {basis: list(contributions) for basis, contributions in _bases(sheet, _Flows(sheet))}
    for basis, contributions in own.items():
        for quantity, evidence in _quantities(sheet, contributions):
            sheet.post(basis, sheet.day, quantity, evidence)
            if basis is bases.REAL_TIME_LOAD:
                sheet.post(REAL_TIME_LOAD, sheet.day, RealTimeLoad(*quantity.account, quantity.total), evidence)
    for line, contributions in with_stated(sheet, own):
        for quantity, evidence in _quantities(sheet, contributions, line.figure):
            sheet.post(WITH_STATED, sheet.day, quantity, evidence)
    post_network_load.settle(sheet)


def _quantities(
    sheet: Sheet, contributions: Iterable[Contribution], figure: str = ""
) -> Iterator[tuple[Quantity, Evidence]]:
    is_open = not sheet.is_past(sheet.day.end)
    grouped: dict[tuple[Account, str], list[Contribution]] = defaultdict(list)
    for each in contributions:
        grouped[each.account, each.place].append(each)
    for (account, place), own in sorted(grouped.items()):
        evidence = Evidence(*(each.evidence for each in own))
        if is_open:
            evidence.mark_provisional()
        terms = tuple(each.term for each in own if each.term.hourly)
        total = chargeable(sum((mwh for term in terms for mwh in term.hourly.values()), ZERO))
        yield Quantity(account, place, total, terms, figure), evidence


@pool_step(
    "ncpc_charges.network_load", each_month(NETWORK_LOAD_SHELF), posts=[bases.NETWORK_LOAD, bases.REGIONAL_NETWORK_LOAD]
)
def post_network_load(sheet: Sheet) -> None:
    """Posts the month's Regional Network Load for the period being settled: the month itself, or one of its days."""
    before, this, after = (_network_loads(sheet, sheet.month.plus(later)) for later in (-1, 0, 1))
    for key in {**before, **this}:
        account, region = key
        evidence, mw = Evidence(), ZERO
        if key in this:
            mw = chargeable(evidence.use(this[key]).mw)
        elif key in after or (sheet.scope == "portfolio" and sheet.get(Published, sheet.period).has_credits()):
            words = f"network_load_reported in {region} for {sheet.month}, as for the month before (0 if it has ended)"
            evidence.miss(Wanted(NetworkLoadReported, account[0], words), sheet.month)
        else:
            continue
        sheet.post(bases.NETWORK_LOAD, sheet.period, Quantity(account, "", mw, ()), evidence)
        sheet.post(bases.REGIONAL_NETWORK_LOAD, sheet.period, Quantity(account, region, mw, ()), evidence)


def _network_loads(sheet: Sheet, month: Month) -> dict[tuple[Account, str], Fact[NetworkLoadReported]]:
    facts = sheet.records(NetworkLoadReported, NETWORK_LOAD_SHELF.book("", month))
    return {((fact.value.participant, fact.value.subaccount or ""), fact.value.region): fact for fact in facts}


def _bases(sheet: Sheet, flows: _Flows) -> Iterator[tuple[bases.Basis, Iterable[Contribution]]]:
    day_ahead_load = flows.of("day_ahead_load", "day_ahead_storage_load")
    yield bases.DAY_AHEAD_LOAD, _system_wide(day_ahead_load)
    yield bases.DAY_AHEAD_NO_STORAGE, _system_wide(flows.of("day_ahead_load"))
    yield bases.LOAD_AT_NODE, _at_nodes(day_ahead_load)
    yield bases.GENERATION_AT_NODE, _at_nodes(flows.of("day_ahead_external_supply"))
    yield bases.REAL_TIME_LOAD, _system_wide(flows.of("real_time_load"))
    in_regions = list(regional_load(sheet, flows.of("real_time_load", "capacity_export")))
    yield bases.REGIONAL_LOAD, in_regions
    sales = emergency_sales(sheet, flows.of("emergency_sale"))
    yield bases.REGIONAL_LOAD_AND_SALES, (*in_regions, *sales)
    yield bases.GENERATION, _system_wide(flows.of("generation"))
    yield bases.DEVIATIONS, _deviations(flows)
    yield bases.REQUESTS, _requests(sheet)
    loads, deviations = flows.of("real_time_load", "real_time_storage_load"), flows.of("load_deviation")
    if (loads or deviations) and (shortages := scarcity.shortages_of(sheet)).zones:
        yield bases.RELIEVED_DEVIATIONS, scarcity.relieved_deviations(sheet, shortages, deviations)
        yield bases.SCARCITY_LOAD, scarcity.affected_load(sheet, shortages, loads, flows.of("postured_load"))


def _system_wide(flows: Iterable[Sourced]) -> Iterator[Contribution]:
    return (
        Contribution(flow.account, "", flow.term, evidence, _SORTS.get(flow.measure, "")) for flow, evidence in flows
    )


def _at_nodes(flows: Iterable[Sourced]) -> Iterator[Contribution]:
    return (Contribution(flow.account, flow.location, flow.term, evidence) for flow, evidence in flows if flow.external)


def _deviations(flows: _Flows) -> Iterator[Contribution]:
    yield from _system_wide(flows.of("resource_deviation", "increment_deviation"))
    yield from _netted(flows.of("load_deviation"), "net load obligation deviation, III.F.3.2(f)")
    yield from _netted(flows.of("import_deviation"), "net import deviation, III.F.3.2(g)")


def _netted(flows: Iterable[Sourced], label: str) -> Iterator[Contribution]:
    for own in by_participant(flows):
        evidence = Evidence(*(each.evidence for each in own))
        accounts = {flow.account for flow, _ in own}
        signed = {one: summed(flow.term.hourly for flow, _ in own if flow.account == one) for one in accounts}
        sizes: dict[Account, Hourly] = {account: {} for account in signed}
        for hour in sorted({hour for hourly in signed.values() for hour in hourly}):
            for account, mwh in netted({account: signed[account].get(hour, ZERO) for account in signed}).items():
                if mwh:
                    sizes[account][hour] = mwh
        for account, hourly in sizes.items():
            yield Contribution(account, "", Term(label, hourly), evidence, _SORTS[own[0].flow.measure])


def _requests(sheet: Sheet) -> Iterator[Contribution]:
    """III.F.3.1.1(b) and III.F.3.1.2(b): the company that asked for a resource bears all of that hour's cost."""
    for resource, series in sheet.get(cost_assignments).items():
        requested: dict[str, Hourly] = defaultdict(dict)
        for hour, assignment in sorted(series.values.items()):
            if assignment.requested_by:
                requested[assignment.requested_by][hour] = Decimal(1)
        for company, hourly in requested.items():
            evidence = Evidence()
            evidence.note(series, hourly, Wanted(NcpcCostAssigned, resource))
            yield Contribution((company, ""), resource, Term(f"request for {resource}", hourly), evidence)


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
                yield from _unknown(sheet, flow, LOAD_ZONES, unplaced(flow))
            for zone in zones or ():
                yield Contribution(flow.account, zone, flow.term, evidence)


def emergency_sales(sheet: Sheet, sales: Iterable[Sourced]) -> Iterator[Contribution]:
    """III.F.3.3(b): a sale counts as load in the regions of its node, in hours with a second-contingency cost there."""
    for flow, own in sales:
        evidence = Evidence(own)
        ties = sheet.get(ExternalNodes).ties(flow.location, evidence)
        shares = emergency_sale_shares(ties)
        if shares is None:
            words = f"external_node_mapped of {flow.location}, with each region's limit_mw"
            wanted = Wanted(ExternalNodeMapped, flow.location, words)
            yield from _unknown(sheet, flow, [tie.region for tie in ties] or LOAD_ZONES, wanted)
            continue
        if sheet.scope == "portfolio":
            evidence.notice(_EVERY_HOUR_OF_A_SALE)
        for region, share in shares.items():
            hourly, regional = {hour: mwh * share for hour, mwh in flow.term.hourly.items()}, Evidence(evidence)
            if sheet.scope == "market":
                costs = [
                    each for each in sheet.get(_contingency_costs) if each.pool.place == region and each.hour in hourly
                ]
                regional.inherit_pool(
                    "the second-contingency cost", {id(each.posting): each.posting for each in costs}.values()
                )
                hourly = {each.hour: hourly[each.hour] for each in costs if each.amount}
            yield Contribution(flow.account, region, Term(flow.term.label, hourly), regional)


def _contingency_costs(sheet: Sheet) -> list[Designated]:
    return [each for each in designated_resource_credits(sheet) if each.pool.figure == "real_time_second_contingency"]


def _unknown(sheet: Sheet, flow: Flow, regions: Iterable[str], wanted: Wanted) -> Iterator[Contribution]:
    """A flow that could lie in any of these regions leaves them all incomplete."""
    if flow.term.hourly:
        evidence = Evidence()
        evidence.miss(wanted, sheet.day)
        for region in regions:
            yield Contribution(flow.account, region, Term(flow.term.label, {}), evidence)
