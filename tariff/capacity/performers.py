"""The resources that a day's scarcity scores, each with what its assets provided."""

from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting
from tallywatt.events.calendar import INTERVAL, Instant, hour_of
from tallywatt.events.catalog.capacity_months import EnergyEfficiencyReported
from tallywatt.events.catalog.capacity_performance import (
    ASSET_MAP,
    CAPACITY_SALES_SHELF,
    CapacityAssetMapped,
    CapacityBackedSaleDelivered,
)
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.catalog.resources import Kind
from tallywatt.events.facts import Fact, Series, Wanted
from tallywatt.tariff.capacity.provided import (
    CAPACITY_PROVIDED,
    LOADS,
    NOTHING,
    TRADES_PROVIDED,
    AssetProvided,
    Provided,
    Trade,
    by_passive_demand,
    less_external_sales,
    loss_factor,
    not_below_zero,
    registration_during,
    summed,
)
from tallywatt.tariff.capacity.scarcity import Scarcity
from tallywatt.tariff.capacity.suppliers import Supplier, Suppliers, no_registration
from tallywatt.tariff.capacity.wordings import Wording
from tallywatt.tariff.demand.peak_hours import is_on_peak, seasonal_peak_hours
from tallywatt.tariff.market.parameters import switch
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


@dataclass(frozen=True, slots=True)
class Efficiency:
    obligation_mw: MW = ZERO
    outside_ratio_mw: MW = ZERO  # The obligation that the balancing ratio leaves out.
    provided: Provided | None = NOTHING  # In a scored interval. None if it is needed and was not reported.
    scored: Collection[Instant] = ()
    off_peak_mw: MW = ZERO  # What it adds to the balancing ratio's load in the other intervals.

    def in_score(self, intervals: Iterable[Instant]) -> dict[Instant, Provided]:
        """What the measures add to each interval's score, where that is known."""
        added = ((at, self.provided if at in self.scored else NOTHING) for at in intervals)
        return {at: provided for at, provided in added if provided is not None}


NO_EFFICIENCY = Efficiency()


def efficiency_intervals(intervals: Iterable[Instant], peak_hours: Container[Instant]) -> set[Instant]:
    """III.13.7.2.4, before April 2021: energy efficiency is scored only in its resource's peak hours."""
    return {at for at in intervals if hour_of(at) in peak_hours}


@dataclass(slots=True)
class Performer:
    key: str  # The resource's name, or what tells a transaction from all else that has its name.
    supplier: Supplier
    kind: Kind | None
    zone: str
    present: Sequence[Instant]  # The due scarcity intervals, of any zone, in which it should have provided.
    intervals: Sequence[Instant]  # Those of them in which it is scored.
    basis: Evidence  # Of all but the assets' readings.
    assets: dict[str, list[Posting[AssetProvided]]] = field(default_factory=dict)
    efficiency: Efficiency = NO_EFFICIENCY
    provided: dict[Instant, Provided] = field(default_factory=dict)  # An interval that lacks an input is absent.
    trade: Trade | None = None  # For an External Transaction with no capacity resource behind it.

    def readings(self) -> Evidence:
        """What its own capacity in its scored intervals rests on."""
        evidence = Evidence(self.basis)
        for asset, postings in self.assets.items():
            evidence.need(Series(Wanted(MeterRead, asset), INTERVAL, _merged(postings)), self.intervals)
            for posting in postings:
                if not posting.value.intervals.keys().isdisjoint(self.intervals):
                    evidence.inherit(posting)
        return evidence


def energy_efficiency(sheet: Sheet, one: Performer, wording: Wording) -> Efficiency:
    supplier, kind, intervals, evidence = one.supplier, one.kind, one.present, one.basis
    day, obligation_mw = sheet.day, supplier.efficiency_mw(evidence)
    if supplier.efficiency is None:
        return NO_EFFICIENCY
    if switch(sheet, "capacity.energy_efficiency_excluded", day, evidence):
        return Efficiency(obligation_mw, obligation_mw)
    hours = {hour_of(at) for at in intervals}
    peak = (
        set(filter(is_on_peak, hours)) if kind == "on_peak_demand" else seasonal_peak_hours(sheet, day, evidence, hours)
    )
    scored = efficiency_intervals(intervals, peak)
    reduction_mw = supplier.efficiency.value.reduction_mw
    if reduction_mw is None:
        if not scored and not wording.efficiency_provides_off_peak:
            return Efficiency(obligation_mw)
        if not scored.isdisjoint(one.intervals):
            words = f"reduction_mw in energy_efficiency_reported for {supplier.resource}"
            evidence.miss(Wanted(EnergyEfficiencyReported, supplier.resource, words), day.month)
        return Efficiency(obligation_mw, ZERO, None, scored)
    provided = by_passive_demand(reduction_mw, ZERO, loss_factor(sheet, evidence))
    off_peak_mw = provided.energy_mw if wording.efficiency_provides_off_peak else ZERO
    return Efficiency(obligation_mw, ZERO, provided, scored, off_peak_mw)


def performers(sheet: Sheet, scarcity: Scarcity, wording: Wording) -> list[Performer]:
    """Every resource that can provide capacity, has an obligation or was metered, in order of name."""
    roster, sales = _Roster(sheet, scarcity), _sales(sheet)
    everyone = [roster.performer(name) for name in roster.names()]
    for one in everyone:
        one.efficiency = energy_efficiency(sheet, one, wording)
        one.provided = _from_assets(one)
        for seller in sorted(sales.keys() & {one.key, *one.assets}):
            _deduct_sales(one, sales[seller])
        if (
            wording.floors_provided
            and not one.trade
            and any(provided.energy_mw < 0 for provided in one.provided.values())
        ):
            one.provided = {at: not_below_zero(provided) for at, provided in one.provided.items()}
    return everyone


class _Roster:
    """Who is scored, where, and on which assets' readings."""

    def __init__(self, sheet: Sheet, scarcity: Scarcity) -> None:
        self._scarcity, self._due = scarcity, list(scarcity.intervals)
        self._suppliers, self._registry = sheet.get(Suppliers), sheet.get(registry)
        self._registered = {
            name: fact for name, own in self._registry.items() if (fact := registration_during(own, self._due))
        }
        self._posted: dict[str, list[Posting[AssetProvided]]] = {}
        for posting in (*sheet.read(CAPACITY_PROVIDED, sheet.day), *sheet.read(TRADES_PROVIDED, sheet.day)):
            self._posted.setdefault(posting.value.asset, []).append(posting)
        loads = {name for name, fact in self._registered.items() if fact.value.kind in LOADS}
        mappings = {asset: fact for asset, fact in asset_mappings(sheet).items() if asset not in loads}
        self._not_their_own = loads | mappings.keys()
        self._members: dict[str, list[Fact[CapacityAssetMapped]]] = {}
        for mapping in mappings.values():
            self._members.setdefault(mapping.value.capacity_resource, []).append(mapping)
        self._in_zone: dict[str, list[Instant]] = {}

    def names(self) -> list[str]:
        obligated = (supplier.resource for supplier in self._suppliers.obligated() if supplier.obligation_mw)
        return sorted({*self._registered, *self._posted} - self._not_their_own | {*self._members, *obligated})

    def performer(self, name: str) -> Performer:
        if name not in self._registered and (posted := self._posted.get(name)) and (trade := posted[0].value.trade):
            return self._of_trade(name, trade)
        supplier = self._suppliers.named(name)
        basis, kind, zone = Evidence(supplier.evidence), None, supplier.zone
        if name in self._registered:
            registered = basis.use(self._registered[name])
            kind, zone = registered.kind, registered.capacity_zone
        elif zone:
            basis.miss(no_registration(name, "during the scarcity"), (self._due[0], self._due[-1] + INTERVAL))
        one = Performer(name, supplier, kind, zone, self._due, self._scarce_in(zone), basis)
        if kind and not supplier.obligation_mw:
            self._keep_to_registered_time(one)
        assets = [basis.use(mapping).resource for mapping in self._members.get(name, ())]
        if name not in self._not_their_own and not (assets and kind in _AGGREGATES):
            assets.append(name)
        one.assets = {asset: self._posted.get(asset, []) for asset in assets}
        return one

    def _of_trade(self, key: str, trade: Trade) -> Performer:
        """III.13.7.2.2: an External Transaction is scored as an import with no obligation."""
        basis = Evidence()
        basis.inherit(self._posted[key][0])
        supplier = Supplier(trade.transaction, trade.participant, trade.subaccount, trade.zone, Evidence())
        one = Performer(key, supplier, "import_capacity", trade.zone, self._due, self._scarce_in(trade.zone), basis)
        one.assets, one.trade = {key: self._posted[key]}, trade
        return one

    def _scarce_in(self, zone: str) -> list[Instant]:
        if zone not in self._in_zone:
            self._in_zone[zone] = list(self._scarcity.in_zone(zone))
        return self._in_zone[zone]

    def _keep_to_registered_time(self, one: Performer) -> None:
        """A resource that joins or leaves in the middle of the scarcity owes no readings for the rest of it."""
        own = self._registry[one.supplier.resource]
        if not (own.at(self._due[0]) and own.at(self._due[-1])):
            one.present, one.intervals = list(filter(own.at, one.present)), list(filter(own.at, one.intervals))


def asset_mappings(sheet: Sheet) -> dict[str, Fact[CapacityAssetMapped]]:
    """The mapping of each asset that counts for another resource on the day."""
    today = sheet.day.date
    begun = [fact for fact in sheet.records(CapacityAssetMapped, ASSET_MAP) if fact.value.first_day <= today]
    latest = {fact.value.resource: fact for fact in sorted(begun, key=lambda fact: fact.value.first_day)}
    return {asset: fact for asset, fact in sorted(latest.items()) if today <= (fact.value.last_day or date.max)}


def _sales(sheet: Sheet) -> dict[str, list[Series[MW]]]:
    sales: dict[str, list[Series[MW]]] = {}
    delivered = sheet.series(CapacityBackedSaleDelivered, CAPACITY_SALES_SHELF.book("", sheet.day))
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
        name = one.supplier.resource
        one.basis.miss(Wanted(CapacityAssetMapped, name, f"an asset that provides capacity for {name}"))
        return {}
    if len(parts) == 1:
        return parts[0]
    return {at: summed(part[at] for part in parts) for at in parts[0] if all(at in part for part in parts)}


def _deduct_sales(one: Performer, sales: Sequence[Series[MW]]) -> None:
    hours = sorted({hour_of(at) for at in one.present})
    for sale in sales:
        one.basis.note(sale, hours)
        one.provided = {
            at: less_external_sales(provided, sale.values.get(hour_of(at), ZERO))
            for at, provided in one.provided.items()
        }


def _merged(postings: Sequence[Posting[AssetProvided]]) -> dict[Instant, Provided]:
    if len(postings) == 1:
        return postings[0].value.intervals
    return {at: provided for posting in postings for at, provided in posting.value.intervals.items()}
