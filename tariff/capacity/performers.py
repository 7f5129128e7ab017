"""The resources that a day's scarcity scores, each with what its assets provided."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from tallywatt.engine.evidence import LEGACY_UNNAMED, Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.events.calendar import INTERVAL, Instant, hour_of
from tallywatt.events.catalog.capacity_performance import ASSET_MAP, CapacityAssetMapped, CapacityBackedSaleDelivered
from tallywatt.events.catalog.resources import Kind
from tallywatt.events.facts import Fact, Series
from tallywatt.tariff.capacity.efficiency import NO_EFFICIENCY, Efficiency, energy_efficiency
from tallywatt.tariff.capacity.formulas import provided as rules
from tallywatt.tariff.capacity.formulas.provided import Provided
from tallywatt.tariff.capacity.provided import CAPACITY_PROVIDED, LOADS, AssetProvided, registration_during
from tallywatt.tariff.capacity.scarcity import Scarcity
from tallywatt.tariff.capacity.suppliers import Supplier, Suppliers
from tallywatt.tariff.market.registrations import registry

# With assets mapped to it, a resource of these kinds has no meter of its own.
_AGGREGATES: tuple[Kind, ...] = (
    "generating_capacity",
    "import_capacity",
    "active_demand_capacity",
    "on_peak_demand",
    "seasonal_peak_demand",
    "emergency_generation",
)


@dataclass(slots=True)
class Performer:
    supplier: Supplier
    kind: Kind | None
    zone: str
    present: Sequence[Instant]  # The due scarcity intervals, of any zone, in which it should have provided.
    intervals: Sequence[Instant]  # Those of them in which it is scored.
    basis: Evidence  # Of all but the assets' readings.
    assets: dict[str, list[Posting[AssetProvided]]] = field(default_factory=dict)
    efficiency: Efficiency = NO_EFFICIENCY
    provided: dict[Instant, Provided] = field(default_factory=dict)  # An interval that lacks an input is absent.

    def readings(self) -> Evidence:
        """What its own capacity in its scored intervals rests on."""
        evidence = Evidence(self.basis)
        for asset, postings in self.assets.items():
            evidence.legacy_need(
                f"meter_read of {asset}", Series(LEGACY_UNNAMED, INTERVAL, _merged(postings)), self.intervals
            )
            for posting in postings:
                if not posting.value.intervals.keys().isdisjoint(self.intervals):
                    evidence.inherit(posting)
        return evidence


def performers(sheet: Sheet, scarcity: Scarcity, wording_2014: bool) -> list[Performer]:
    """Every resource that can provide capacity, has an obligation or was metered, in order of name."""
    roster, sales = _Roster(sheet, scarcity), _sales(sheet)
    everyone = [roster.performer(name) for name in roster.names()]
    for one in everyone:
        one.efficiency = energy_efficiency(sheet, one.supplier, one.kind, one.intervals, one.basis)
        one.provided = _from_assets(one)
        for seller in sorted(sales.keys() & {one.supplier.resource, *one.assets}):
            _deduct_sales(one, seller, sales[seller])
        if not wording_2014 and any(provided.energy_mw < 0 for provided in one.provided.values()):
            one.provided = {at: rules.not_below_zero(provided) for at, provided in one.provided.items()}
    return everyone


class _Roster:
    """Who is scored, where, and on which assets' readings."""

    def __init__(self, sheet: Sheet, scarcity: Scarcity) -> None:
        self._scarcity, self._due = scarcity, list(scarcity.intervals)
        self._suppliers, self._registry = sheet.get(Suppliers, sheet.day.month.name), sheet.get(registry)
        self._registered = {
            name: fact for name, own in self._registry.items() if (fact := registration_during(own, self._due))
        }
        self._posted: dict[str, list[Posting[AssetProvided]]] = {}
        for posting in sheet.read(CAPACITY_PROVIDED, sheet.period):
            self._posted.setdefault(posting.value.asset, []).append(posting)
        loads = {name for name, fact in self._registered.items() if fact.value.kind in LOADS}
        mappings = {asset: fact for asset, fact in _mappings(sheet).items() if asset not in loads}
        self._not_their_own = loads | mappings.keys()
        self._members: dict[str, list[Fact[CapacityAssetMapped]]] = {}
        for mapping in mappings.values():
            self._members.setdefault(mapping.value.capacity_resource, []).append(mapping)
        self._in_zone: dict[str, list[Instant]] = {}

    def names(self) -> list[str]:
        obligated = (supplier.resource for supplier in self._suppliers.obligated() if supplier.obligation_mw)
        return sorted({*self._registered, *self._posted} - self._not_their_own | {*self._members, *obligated})

    def performer(self, name: str) -> Performer:
        supplier = self._suppliers.named(name)
        basis, kind, zone = Evidence(supplier.evidence), None, supplier.zone
        if name in self._registered:
            registered = basis.use(self._registered[name])
            kind, zone = registered.kind, registered.capacity_zone
        elif zone:
            basis.legacy_miss(f"resource_registered for {name} during the scarcity")
        if zone not in self._in_zone:
            self._in_zone[zone] = list(self._scarcity.in_zone(zone))
        one = Performer(supplier, kind, zone, self._due, self._in_zone[zone], basis)
        if kind and not supplier.obligation_mw:
            self._keep_to_registered_time(one)
        assets = [basis.use(mapping).resource for mapping in self._members.get(name, ())]
        if name not in self._not_their_own and not (assets and kind in _AGGREGATES):
            assets.append(name)
        one.assets = {asset: self._posted.get(asset, []) for asset in assets}
        return one

    def _keep_to_registered_time(self, one: Performer) -> None:
        """A resource that joins or leaves in the middle of the scarcity owes no readings for the rest of it."""
        own = self._registry[one.supplier.resource]
        if not (own.at(self._due[0]) and own.at(self._due[-1])):
            one.present, one.intervals = list(filter(own.at, one.present)), list(filter(own.at, one.intervals))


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


def _from_assets(one: Performer) -> dict[Instant, Provided]:
    """The result may be a posting's own mapping, which other units share: replace it, never change it."""
    parts = [_merged(postings) for postings in one.assets.values()]
    if one.efficiency is not NO_EFFICIENCY:
        only_efficiency = one.efficiency.obligation_mw == max(one.supplier.obligation_mw, ZERO)
        if only_efficiency and one.assets == {one.supplier.resource: []}:
            one.assets, parts = {}, []  # Energy efficiency has no meter.
        parts.append(one.efficiency.in_score(one.present))
    if not parts:
        one.basis.legacy_miss(f"an asset that provides capacity for {one.supplier.resource}")
        return {}
    if len(parts) == 1:
        return parts[0]
    return {at: rules.summed(part[at] for part in parts) for at in parts[0] if all(at in part for part in parts)}


def _deduct_sales(one: Performer, seller: str, sales: Sequence[Series[MW]]) -> None:
    hours = sorted({hour_of(at) for at in one.present})
    for sale in sales:
        one.basis.legacy_note(f"capacity_backed_sale_delivered of {seller}", sale, hours)
        one.provided = {
            at: rules.less_external_sales(provided, sale.values.get(hour_of(at), ZERO))
            for at, provided in one.provided.items()
        }


def _merged(postings: Sequence[Posting[AssetProvided]]) -> dict[Instant, Provided]:
    if len(postings) == 1:
        return postings[0].value.intervals
    return {at: provided for posting in postings for at, provided in posting.value.intervals.items()}
