"""III.13.7.1.3, III.13.7.5.3: the rates, in $/kW-month, at which load is credited export charges and the fund."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import LEAST_DIVISOR, MW, ZERO, Dollars, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.catalog.capacity_load import ZONES, CapacityZoneDefined
from tallywatt.events.facts import Wanted
from tallywatt.events.fields import years_of
from tallywatt.tariff.capacity_load.boards import POOL_PLANNED, RIGHTS
from tallywatt.tariff.capacity_load.obligations import obligations, obligations_in
from tallywatt.tariff.capacity_load.zones import Figure, net_regional_price, published_figure, rate_of, supply, worth
from tallywatt.tariff.market.boards import CAPACITY_EXPORTS, SUPPLY_OBLIGATIONS


def export_credit_rate(export_charges: Dollars, zone_obligation_mw: MW) -> Decimal:
    """III.13.7.1.3: what exporters paid goes to the load at the interface, in proportion to its obligations."""
    return rate_of(export_charges, zone_obligation_mw)


@dataclass(frozen=True, slots=True)
class FundPortion:
    """One constrained zone's part of the fund."""

    price_gap: Decimal
    transfer_mw: MW
    amount: Dollars


def direction(zone: CapacityZoneDefined) -> tuple[str, str]:
    """III.13.7.5.3.1: the zones from which and to which the interface limits transfer."""
    if zone.constraint == "import":
        return zone.adjacent_zone, zone.capacity_zone
    return zone.capacity_zone, zone.adjacent_zone


def behind(zone: str, defined: Mapping[str, CapacityZoneDefined]) -> set[str]:
    """A zone with those nested in it, whose capacity crosses its interface too."""
    inside = {zone}
    while nested := {name for name, other in defined.items() if other.adjacent_zone in inside} - inside:
        inside |= nested
    return inside


def fund_portion(
    zone: CapacityZoneDefined, from_price: Decimal, to_price: Decimal, obligation_mw: MW, supply_mw: MW
) -> FundPortion:
    """III.13.7.5.2, III.13.7.5.3.1: the gap in Net Regional Clearing Prices, on the MW that cross the interface."""
    load_mw = abs(obligation_mw)
    transfer_mw = load_mw - supply_mw if zone.constraint == "import" else abs(supply_mw) - load_mw
    return FundPortion(to_price - from_price, transfer_mw, worth(transfer_mw, to_price - from_price))


def sharing_zones(zone: CapacityZoneDefined, inside: Collection[str], zones: Collection[str]) -> list[str]:
    """III.13.7.5.3.2, III.13.7.5.3.3: the balance goes to the load on the import-constrained side."""
    return [name for name in zones if (name in inside) == (zone.constraint == "import")]


@dataclass(frozen=True, slots=True)
class _Interface:
    """The balance of one constrained zone's portion of the fund, as a rate."""

    sharing_zones: Sequence[str]
    rate: Figure


def export_rate(sheet: Sheet, zone: str) -> Figure | None:
    """None where nothing is known of an export."""
    label = f"Export credit rate of {zone}"
    exports = [
        posting
        for posting in sheet.read(CAPACITY_EXPORTS, sheet.month)
        if posting.value.interface_zone == zone and (posting.value.amount or posting.quality.status == "incomplete")
    ]
    required = bool(exports) and sheet.scope != "market"
    if (found := published_figure(sheet, zone, "export_credit_rate", label, required=required)) or not exports:
        return found
    evidence = Evidence()
    evidence.inherit_pool("the pool's export charges", exports)
    charged = sum((posting.value.amount for posting in exports), ZERO)
    mw = sum((obligation.mw for obligation in obligations_in(sheet, [zone], evidence)), ZERO)
    formula = f"${figure(charged)} of export charges / {figure(mw)} MW / 1,000"
    rate = export_credit_rate(charged, mw) if mw >= LEAST_DIVISOR else ZERO
    return Figure(Working(label, rate, "III.13.7.1.3", formula), evidence)


def fund_rate(sheet: Sheet, zone: str) -> Figure:
    label = f"Transfer fund rate of {zone}"
    if found := published_figure(sheet, zone, "transfer_fund_rate", label, required=sheet.scope != "market"):
        return found
    interfaces, layout_evidence = sheet.get(_interfaces)
    shared = [interface.rate for interface in interfaces if zone in interface.sharing_zones]
    formula = "" if shared else "this zone is on the import-constrained side of no interface"
    rate = sum((part.value for part in shared), ZERO)
    working = Working(label, rate, "III.13.7.5.3.2", formula, [part.working for part in shared if part.known])
    return Figure(working, Evidence(layout_evidence, *(part.evidence for part in shared)))


def _interfaces(sheet: Sheet) -> tuple[list[_Interface], Evidence]:
    month, period = sheet.month, years_of(sheet.month)
    evidence = Evidence()
    facts = [fact for fact in sheet.records(CapacityZoneDefined, ZONES) if fact.value.period == period]
    defined = {fact.value.capacity_zone: evidence.use(fact) for fact in facts}
    supplied = {posting.value.capacity_zone for posting in sheet.get(Sheet.read, SUPPLY_OBLIGATIONS, month)}
    names = sorted((supplied | {obligation.zone for obligation in sheet.get(obligations)}) - {""})
    # Only Rest-of-Pool has no interface of its own, so a price gap between two undefined zones cannot be shared out.
    undefined = [name for name in names if name not in defined]
    if len(undefined) > 1:
        prices = [sheet.get(net_regional_price, name) for name in undefined]
        evidence = Evidence(evidence, *(price.evidence for price in prices))
        if len({price.value for price in prices if price.known}) > 1:
            _miss_zone(sheet, f"for all but one of {', '.join(undefined)}", evidence)
    if any(zone.adjacent_zone in behind(name, defined) for name, zone in defined.items()):
        _miss_zone(sheet, "with no zone nested in itself", evidence)
    directions = set(map(direction, defined.values()))
    for right in sheet.get(Sheet.read, RIGHTS, month):
        across = (right.value.from_zone, right.value.to_zone)
        if across not in directions and (right.value.amount or right.quality.status == "incomplete"):
            _miss_zone(sheet, f"with an interface from {across[0]} to {across[1]}", evidence)
    return [_interface(sheet, zone, defined, names) for zone in defined.values()], evidence


def _miss_zone(sheet: Sheet, how: str, evidence: Evidence) -> None:
    words = f"capacity_zone_defined for {years_of(sheet.month)} {how}"
    evidence.miss(Wanted(CapacityZoneDefined, "", words), sheet.month)


def _interface(
    sheet: Sheet, zone: CapacityZoneDefined, defined: Mapping[str, CapacityZoneDefined], names: Sequence[str]
) -> _Interface:
    label = f"Interface of {zone.capacity_zone}"
    inside = sorted(behind(zone.capacity_zone, defined))
    sharing = sharing_zones(zone, inside, names)
    source, sink = (sheet.get(net_regional_price, name) for name in direction(zone))
    evidence = Evidence(source.evidence, sink.evidence)
    if not (source.known and sink.known):
        return _Interface(sharing, Figure(Working(label), evidence))
    obligation_mw = sum((obligation.mw for obligation in obligations_in(sheet, inside, evidence)), ZERO)
    supply_mw = sum((one.auction_mw for one in supply(sheet, evidence, inside)), ZERO)
    portion = fund_portion(zone, source.value, sink.value, obligation_mw, supply_mw)
    month = sheet.month
    rights = [p for p in sheet.read(RIGHTS, month) if (p.value.from_zone, p.value.to_zone) == direction(zone)]
    evidence.inherit_pool("the interface's specifically allocated rights", rights)
    evidence.inherit_pool(
        "the Pool-Planned Unit rights", (p for p in sheet.read(POOL_PLANNED, month) if p.value.to_zone in sharing)
    )
    allocated = sum((posting.value.amount for posting in rights), ZERO)
    sharing_mw = sum((one.mw - one.netted_mw for one in obligations_in(sheet, sharing, evidence)), ZERO)
    rate = rate_of(portion.amount - allocated, sharing_mw) if sharing_mw >= LEAST_DIVISOR else ZERO
    crossing = f"${figure(portion.price_gap)} × {figure(portion.transfer_mw)} MW across the interface × 1,000"
    prices = (sink.working, source.working)
    assigned = Working("Portion of the fund", portion.amount, "III.13.7.5.3.1", crossing, inputs=prices)
    formula = (
        f"(${figure(portion.amount)} − ${figure(allocated)} allocated specifically) / {figure(sharing_mw)} MW / 1,000"
    )
    return _Interface(sharing, Figure(Working(label, rate, "III.13.7.5.3.2", formula, inputs=(assigned,)), evidence))
