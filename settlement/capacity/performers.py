"""The resources that a day's scarcity scores, each with what its assets provided."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from tallywatt.events.calendar import INTERVAL, Instant, hour_of
from tallywatt.events.catalog.capacity_performance import ASSET_MAP, CapacityAssetMapped, CapacityBackedSaleDelivered
from tallywatt.events.catalog.resources import Kind, ResourceRegistered
from tallywatt.events.facts import Fact, Series
from tallywatt.settlement.capacity.provided import (
    CAPACITY_PROVIDED,
    LOADS,
    AssetProvided,
    loss_factor,
    registration_during,
)
from tallywatt.settlement.capacity.scarcity import Scarcity
from tallywatt.settlement.capacity.suppliers import Supplier, Suppliers
from tallywatt.settlement.demand.peak_hours import seasonal_peak_hours
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.inputs.registrations import registry
from tallywatt.settlement.sheet import Sheet
from tallywatt.settlement.units import Posting
from tallywatt.tariff.capacity import provided as rules
from tallywatt.tariff.capacity.performance import efficiency_is_scored
from tallywatt.tariff.capacity.provided import Provided
from tallywatt.tariff.demand.peak_hours import is_on_peak
from tallywatt.tariff.money import MW, ZERO

# With assets mapped to it, a resource of these kinds has no meter of its own.
_AGGREGATES: tuple[Kind, ...] = (
    "generating_capacity",
    "import_capacity",
    "active_demand_capacity",
    "on_peak_demand",
    "seasonal_peak_demand",
    "emergency_generation",
)


@dataclass(frozen=True, slots=True)
class Wording:
    """The dated switches of a day."""

    of_2014: bool
    efficiency_excluded: bool


@dataclass(slots=True)
class Performer:
    supplier: Supplier
    kind: Kind | None
    zone: str
    present: Sequence[Instant]  # The due scarcity intervals, of any zone, in which it should have provided.
    intervals: Sequence[Instant]  # Those of them in which it is scored.
    basis: Evidence  # Of all but the assets' readings.
    assets: dict[str, list[Posting[AssetProvided]]]
    provided: dict[Instant, Provided] = field(default_factory=dict)  # An interval that lacks an input is absent.
    efficiency_mw: MW = ZERO  # Of the obligation.
    efficiency_scored: Collection[Instant] = ()
    unscored_efficiency_mw: MW | None = ZERO  # Provided in the other intervals, for the ratio. None if unknown.

    def readings(self) -> Evidence:
        """What its own capacity in its scored intervals rests on."""
        evidence = Evidence(self.basis)
        for asset, postings in self.assets.items():
            evidence.need(f"meter_read of {asset}", Series(INTERVAL, _merged(postings)), self.intervals)
            for posting in postings:
                if not posting.value.intervals.keys().isdisjoint(self.intervals):
                    evidence.inherit(posting)
        return evidence


def performers(sheet: Sheet, scarcity: Scarcity, wording: Wording) -> list[Performer]:
    """Every resource that can provide capacity, has an obligation or was metered, in order of name."""
    day, due = sheet.day, list(scarcity.intervals)
    suppliers, known = sheet.shared(Suppliers, day.month), sheet.shared(registry)
    posted: dict[str, list[Posting[AssetProvided]]] = {}
    for posting in sheet.read(CAPACITY_PROVIDED, day.name):
        posted.setdefault(posting.value.asset, []).append(posting)
    registered = {name: fact for name, own in known.items() if (fact := registration_during(own, due))}
    loads = {name for name, fact in registered.items() if fact.value.kind in LOADS}
    mapped = {asset: fact for asset, fact in _mappings(sheet).items() if asset not in loads}
    members: dict[str, list[Fact[CapacityAssetMapped]]] = {}
    for mapping in mapped.values():
        members.setdefault(mapping.value.capacity_resource, []).append(mapping)
    names = ({*registered, *posted} - loads - mapped.keys()) | members.keys()
    names |= {supplier.resource for supplier in suppliers.obligated() if supplier.obligation_mw}
    in_zone: dict[str, list[Instant]] = {}
    sales = _sales(sheet)
    found = []
    for name in sorted(names):
        one = _performer(suppliers.named(name), registered.get(name), due)
        if one.zone not in in_zone:
            in_zone[one.zone] = list(scarcity.in_zone(one.zone))
        one.intervals = in_zone[one.zone]
        if (
            name in registered
            and not one.supplier.obligation_mw
            and not (known[name].at(due[0]) and known[name].at(due[-1]))
        ):
            one.present = [at for at in due if known[name].at(at)]
            one.intervals = [at for at in one.intervals if known[name].at(at)]
        assets = [one.basis.use(mapping).resource for mapping in members.get(name, ())]
        if name not in mapped and name not in loads and not (assets and one.kind in _AGGREGATES):
            assets.append(name)
        one.assets = {asset: posted.get(asset, []) for asset in assets}
        _add_up(sheet, one, wording, [sale for asset in sorted({name, *assets}) for sale in sales.get(asset, ())])
        found.append(one)
    return found


def pool_imports(everyone: Iterable[Performer], readings: dict[str, Evidence]) -> None:
    """Share each participant's imports among those of them that are under scarcity, and have an obligation."""
    owned: dict[str, dict[str, Performer]] = {}
    for one in everyone:
        if one.kind == "import_capacity" and one.supplier.obligation_mw > 0 and one.intervals:
            owned.setdefault(one.supplier.participant, {})[one.supplier.resource] = one
    for imports in (imports for imports in owned.values() if len(imports) > 1):
        obligations_mw = {name: one.supplier.obligation_mw for name, one in imports.items()}
        pooled: dict[str, dict[Instant, Provided]] = {name: {} for name in imports}
        for at in sorted({at for one in imports.values() for at in one.intervals}):
            scarce = {name: one for name, one in imports.items() if at in one.intervals}
            if all(at in one.provided for one in scarce.values()):
                delivered = {name: one.provided[at] for name, one in scarce.items()}
                for name, share in rules.pooled_imports(delivered, obligations_mw).items():
                    pooled[name][at] = share
        together = Evidence(*(readings[name] for name in imports))
        for name, one in imports.items():
            one.provided, readings[name] = pooled[name], Evidence(together)


def _performer(supplier: Supplier, registration: Fact[ResourceRegistered] | None, due: list[Instant]) -> Performer:
    basis = Evidence(supplier.evidence)
    if registration is None:
        if supplier.zone:
            basis.miss(f"resource_registered for {supplier.resource} during the scarcity")
        return Performer(supplier, None, supplier.zone, due, due, basis, {})
    registered = basis.use(registration)
    return Performer(supplier, registered.kind, registered.capacity_zone, due, due, basis, {})


def _mappings(sheet: Sheet) -> dict[str, Fact[CapacityAssetMapped]]:
    """The mapping of each asset that counts for another resource on the day."""
    today = sheet.day.date
    begun = [fact for fact in sheet.records(CapacityAssetMapped, ASSET_MAP) if fact.value.first_day <= today]
    latest = {fact.value.resource: fact for fact in sorted(begun, key=lambda fact: fact.value.first_day)}
    return {asset: fact for asset, fact in sorted(latest.items()) if today <= (fact.value.last_day or date.max)}


def _sales(sheet: Sheet) -> dict[str, list[Series[MW]]]:
    sales: dict[str, list[Series[MW]]] = {}
    delivered = sheet.series(CapacityBackedSaleDelivered, ("capacity_sales", "", sheet.unit.period))
    for (resource, _), series in sorted(delivered.items(), key=lambda item: str(item[0])):
        sales.setdefault(str(resource), []).append(series)
    return sales


def _add_up(sheet: Sheet, one: Performer, wording: Wording, sales: Sequence[Series[MW]]) -> None:
    """Fill in what the resource provided. The postings' own mappings are shared, so they are never changed."""
    parts = [_merged(postings) for postings in one.assets.values()]
    if one.supplier.efficiency is not None and one.kind in ("on_peak_demand", "seasonal_peak_demand"):
        efficiency = _efficiency(sheet, one, wording)
        if (
            0 < one.efficiency_mw == one.supplier.obligation_mw
            and parts == [{}]
            and one.supplier.resource in one.assets
        ):
            one.assets, parts = {}, []  # All of it is energy efficiency, which has no meter.
        parts.append(efficiency)
    if not parts:
        one.basis.miss(f"an asset that provides capacity for {one.supplier.resource}")
        return
    provided = parts[0]
    if len(parts) > 1:
        known = [at for at in provided if all(at in part for part in parts)]
        provided = {at: rules.summed(part[at] for part in parts) for at in known}
    for sale in sales:
        hours = sorted({hour_of(at) for at in one.present})
        one.basis.note(f"capacity_backed_sale_delivered of {one.supplier.resource}", sale, hours)
        provided = {
            at: rules.less_external_sales(mw, sale.values.get(hour_of(at), ZERO)) for at, mw in provided.items()
        }
    if not wording.of_2014 and any(mw.energy_mw < 0 for mw in provided.values()):
        provided = {at: rules.not_below_zero(mw) for at, mw in provided.items()}
    one.provided = provided


def _efficiency(sheet: Sheet, one: Performer, wording: Wording) -> dict[Instant, Provided]:
    """What the resource's energy efficiency measures add to its score."""
    assert one.supplier.efficiency is not None
    one.efficiency_mw = one.supplier.efficiency_mw(one.basis)
    hours = {hour_of(at) for at in one.intervals}
    if one.kind == "on_peak_demand" or wording.efficiency_excluded:
        peak: Collection[Instant] = set(filter(is_on_peak, hours))
    else:
        peak = seasonal_peak_hours(sheet, sheet.day, one.basis, hours)
    scored = {at for at in one.intervals if efficiency_is_scored(hour_of(at) in peak, wording.efficiency_excluded)}
    one.efficiency_scored = scored
    provided = {at: rules.NOTHING for at in one.present if at not in scored}
    if wording.efficiency_excluded:
        return provided
    reduction_mw = one.supplier.efficiency.value.reduction_mw
    if reduction_mw is None:
        one.unscored_efficiency_mw = None
        if scored:
            one.basis.miss(f"reduction_mw in energy_efficiency_reported for {one.supplier.resource}")
        return provided
    reduction = rules.by_passive_demand(reduction_mw, ZERO, loss_factor(sheet, sheet.day, one.basis))
    one.unscored_efficiency_mw = reduction.energy_mw
    return provided | dict.fromkeys(scored, reduction)


def _merged(postings: Sequence[Posting[AssetProvided]]) -> dict[Instant, Provided]:
    if len(postings) == 1:
        return postings[0].value.intervals
    return {at: provided for posting in postings for at, provided in posting.value.intervals.items()}
