"""Stage 30: each account's quantity on every basis that NCPC is charged on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.events.catalog.load import NetworkLoadReported
from tallywatt.tariff.market.boards import REAL_TIME_LOAD, RealTimeLoad
from tallywatt.tariff.ncpc_charges import regional, scarcity
from tallywatt.tariff.ncpc_charges.boards import (
    QUANTITIES,
    RESOURCE_FLOWS,
    Account,
    FlowMeasure,
    Hourly,
    Quantity,
    Term,
)
from tallywatt.tariff.ncpc_charges.categories import Basis
from tallywatt.tariff.ncpc_charges.emergencies import shortages_of
from tallywatt.tariff.ncpc_charges.figures import Published
from tallywatt.tariff.ncpc_charges.flows import Contribution, Sourced, summed
from tallywatt.tariff.ncpc_charges.obligations import obligation_flows
from tallywatt.tariff.ncpc_charges.pools import cost_assignments
from tallywatt.tariff.ncpc_charges.pro_rata import chargeable
from tallywatt.tariff.ncpc_charges.transaction_flows import transaction_flows


def netted(by_subaccount: Mapping[Account, MWh]) -> dict[Account, MWh]:
    """III.F.3.2(f) and (g): the size of a participant's net deviation in an hour, shared by the size of its parts."""
    net = abs(sum(by_subaccount.values(), ZERO))
    gross = sum(map(abs, by_subaccount.values()), ZERO)
    return {key: net * abs(mwh) / gross if net else ZERO for key, mwh in by_subaccount.items()}


class _Flows:
    """The day's flows, by measure."""

    def __init__(self, sheet: Sheet) -> None:
        reported = [*obligation_flows(sheet), *transaction_flows(sheet)]
        # A portfolio of resources alone hears of charges only once a resource is known to have caused one.
        quiet = sheet.scope == "portfolio" and not reported and not sheet.get(Published)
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


def settle_quantities(sheet: Sheet) -> None:
    is_open = not sheet.is_past(sheet.day.end)
    for basis, contributions in _bases(sheet, _Flows(sheet)):
        grouped: dict[tuple[Account, str], list[Contribution]] = defaultdict(list)
        for each in contributions:
            grouped[each.account, each.place].append(each)
        for (account, place), own in sorted(grouped.items()):
            evidence = Evidence(*(each.evidence for each in own))
            if is_open:
                evidence.mark_provisional()
            terms = tuple(each.term for each in own if each.term.hourly)
            total = chargeable(sum((mwh for term in terms for mwh in term.hourly.values()), ZERO))
            sheet.post(QUANTITIES[basis], sheet.day.name, Quantity(account, place, total, terms), evidence)
            if basis == "real_time_load":
                sheet.post(REAL_TIME_LOAD, sheet.day, RealTimeLoad(*account, total), evidence)
    post_network_load(sheet)


def post_network_load(sheet: Sheet) -> None:
    """The month's Regional Network Load, as quantities of this unit's period."""
    month = sheet.unit.period[: len("2025-06")]
    for fact in sheet.records(NetworkLoadReported, ("network_load", "", month)):
        evidence = Evidence()
        load = evidence.use(fact)
        account, mw = (load.participant, load.subaccount or ""), chargeable(load.mw)
        sheet.post(QUANTITIES["network_load"], sheet.unit.period, Quantity(account, "", mw, ()), evidence)
        regional_load = Quantity(account, load.region, mw, ())
        sheet.post(QUANTITIES["regional_network_load"], sheet.unit.period, regional_load, evidence)


def _bases(sheet: Sheet, flows: _Flows) -> Iterator[tuple[Basis, Iterable[Contribution]]]:
    day_ahead_load = flows.of("day_ahead_load", "day_ahead_storage_load")
    yield "day_ahead_load", _system_wide(day_ahead_load)
    yield "day_ahead_load_without_storage", _system_wide(flows.of("day_ahead_load"))
    yield "day_ahead_load_at_node", _at_nodes(day_ahead_load)
    yield "day_ahead_generation_at_node", _at_nodes(flows.of("day_ahead_external_supply"))
    yield "real_time_load", _system_wide(flows.of("real_time_load"))
    in_regions = list(regional.regional_load(sheet, flows.of("real_time_load", "capacity_export")))
    yield "regional_load", in_regions
    sales = regional.emergency_sales(sheet, flows.of("emergency_sale"))
    yield "regional_load_with_emergency_sales", (*in_regions, *sales)
    yield "generation", _system_wide(flows.of("generation"))
    yield "deviations", _deviations(flows)
    yield "requests", _requests(sheet)
    loads, deviations = flows.of("real_time_load", "real_time_storage_load"), flows.of("load_deviation")
    if (loads or deviations) and (shortages := shortages_of(sheet)).zones:
        yield "relieved_deviations", scarcity.relieved_deviations(sheet, shortages, deviations)
        yield "scarcity_load", scarcity.affected_load(sheet, shortages, loads, flows.of("postured_load"))


def _system_wide(flows: Iterable[Sourced]) -> Iterator[Contribution]:
    return (Contribution(flow.account, "", flow.term, evidence) for flow, evidence in flows)


def _at_nodes(flows: Iterable[Sourced]) -> Iterator[Contribution]:
    return (Contribution(flow.account, flow.location, flow.term, evidence) for flow, evidence in flows if flow.external)


def _deviations(flows: _Flows) -> Iterator[Contribution]:
    yield from _system_wide(flows.of("resource_deviation", "increment_deviation"))
    yield from _netted(flows.of("load_deviation"), "net load obligation deviation, III.F.3.2(f)")
    yield from _netted(flows.of("import_deviation"), "net import deviation, III.F.3.2(g)")


def _netted(flows: Iterable[Sourced], label: str) -> Iterator[Contribution]:
    by_participant: dict[str, list[Sourced]] = defaultdict(list)
    for each in flows:
        by_participant[each.flow.account[0]].append(each)
    for own in by_participant.values():
        evidence = Evidence(*(each.evidence for each in own))
        signed = {
            account: summed(flow.term.hourly for flow, _ in own if flow.account == account)
            for account in {flow.account for flow, _ in own}
        }
        sizes: dict[Account, Hourly] = {account: {} for account in signed}
        for hour in sorted({hour for hourly in signed.values() for hour in hourly}):
            for account, mwh in netted({account: signed[account].get(hour, ZERO) for account in signed}).items():
                if mwh:
                    sizes[account][hour] = mwh
        for account, hourly in sizes.items():
            yield Contribution(account, "", Term(label, hourly), evidence)


def _requests(sheet: Sheet) -> Iterator[Contribution]:
    """III.F.3.1.1(b) and III.F.3.1.2(b): the company that asked for a resource bears all of that hour's cost."""
    for resource, series in sheet.get(cost_assignments).items():
        requested: dict[str, Hourly] = defaultdict(dict)
        for hour, assignment in sorted(series.values.items()):
            if assignment.requested_by:
                requested[assignment.requested_by][hour] = Decimal(1)
        for company, hourly in requested.items():
            evidence = Evidence()
            evidence.legacy_note(f"ncpc_cost_assigned of {resource}", series, hourly)
            yield Contribution((company, ""), resource, Term(f"request for {resource}", hourly), evidence)
