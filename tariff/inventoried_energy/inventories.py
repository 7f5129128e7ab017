"""Real-Time Energy Inventory on an Inventoried Energy Day, by asset and with the pool's LNG prorated."""

from collections.abc import Sequence
from dataclasses import dataclass

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import Instant, day_of, describe
from tallywatt.events.catalog.inventoried_energy import DAY_SHELF, InventoryReported
from tallywatt.events.catalog.peak_hours import HOLIDAYS, HolidayPosted
from tallywatt.events.facts import Fact
from tallywatt.tariff.inventoried_energy import spot_payment as rules
from tallywatt.tariff.inventoried_energy.boards import HELD_LNG, HeldLng
from tallywatt.tariff.inventoried_energy.election import ReviewedAsset
from tallywatt.tariff.inventoried_energy.elections import Election, elections
from tallywatt.tariff.inventoried_energy.program import miss_published, published, term, weather
from tallywatt.tariff.inventoried_energy.spot_payment import AssetInventory, LngInventory


@dataclass(frozen=True, slots=True)
class Holding:
    """One elected asset's inventory."""

    report: InventoryReported | None
    inventory: AssetInventory
    final_lng_mwh: MWh
    evidence: Evidence

    @property
    def stored_mwh(self) -> MWh:
        return self.inventory.non_lng_mwh + self.final_lng_mwh


@dataclass(frozen=True, slots=True)
class Inventory:
    """One participant's. `holdings` are in the order of its assets."""

    holdings: Sequence[Holding]
    lng: LngInventory


def post_lng(sheet: Sheet) -> None:
    if sheet.scope == "market" and weather(sheet).cold:
        for election in elections(sheet):
            held, evidence = _held_lng(election, [_holding(sheet, asset) for asset in election.assets])
            if evidence is not None:
                sheet.post(HELD_LNG, sheet.day, held, evidence)


def inventory_of(sheet: Sheet, election: Election) -> Inventory:
    holdings = [_holding(sheet, asset) for asset in election.assets]
    held, evidence = _held_lng(election, holdings)
    lng = LngInventory(held.mwh, held.guaranteed_mwh, held.mwh)
    if evidence is None:
        return Inventory(holdings, lng)
    if held.mwh > held.guaranteed_mwh:
        pool, cap_mwh, pool_evidence = sheet.get(_lng_pool)
        evidence.include(pool_evidence)
        lng = rules.prorated_lng(held.mwh, held.guaranteed_mwh, pool.mwh, pool.guaranteed_mwh, cap_mwh)
    prorated = [
        Holding(own.report, own.inventory, rules.final_asset_lng(own.inventory, lng), evidence)
        if own.inventory.lng_mwh
        else own
        for own in holdings
    ]
    return Inventory(prorated, lng)


def _holding(sheet: Sheet, asset: ReviewedAsset) -> Holding:
    """Before proration.

    A report that is not in the log may still have reached the ISO, so its absence is never a certain zero.
    """
    evidence = Evidence()
    if asset.ineligible:
        return Holding(None, AssetInventory(asset.ineligible), ZERO, evidence)
    resource = asset.elected.resource
    deadline, deadline_evidence = sheet.get(_deadline)
    fact = sheet.get(_reports).get(resource)
    if fact is None:
        evidence.legacy_miss(f"inventory_reported of {resource} for {sheet.day.name}, due by {describe(deadline)}")
        return Holding(None, AssetInventory("no report of its inventory is known"), ZERO, evidence)
    report = evidence.use(fact)
    if report.reported_at:
        evidence.include(deadline_evidence)
    if failure := rules.report_failure(report, sheet.day, deadline):
        evidence.notice(f"{resource} counts as empty: {failure}")
        return Holding(report, AssetInventory(failure), ZERO, evidence)
    inventory = rules.asset_inventory(report, asset)
    return Holding(report, inventory, inventory.lng_mwh, evidence)


def _held_lng(election: Election, holdings: Sequence[Holding]) -> tuple[HeldLng, Evidence | None]:
    """A participant's LNG, with no evidence if none of its assets can have any."""
    concerned = [
        holding.evidence
        for asset, holding in zip(election.assets, holdings, strict=True)
        if holding.inventory.lng_mwh or ("natural_gas" in asset.elected.fuels and not asset.elected.adjacent_lng)
    ]
    mwh = sum((holding.inventory.lng_mwh for holding in holdings), ZERO)
    held = HeldLng(mwh, rules.guaranteed_lng(mwh, election.forward.lng_mwh))
    return held, Evidence(election.evidence, *concerned) if concerned else None


def _lng_pool(sheet: Sheet) -> tuple[HeldLng, MWh, Evidence]:
    evidence = Evidence()
    cap_mwh = term(sheet, "lng_cap", evidence)
    mwh, guaranteed_mwh = published(sheet, "lng_mwh", evidence), published(sheet, "guaranteed_lng_mwh", evidence)
    if mwh is not None and (guaranteed_mwh is not None or mwh <= cap_mwh):
        return HeldLng(mwh, guaranteed_mwh or ZERO), cap_mwh, evidence
    if sheet.scope == "portfolio":
        miss_published(sheet, "lng_mwh" if mwh is None else "guaranteed_lng_mwh", evidence)
        return HeldLng(mwh or ZERO, ZERO), cap_mwh, evidence
    postings = sheet.read(HELD_LNG, sheet.day)
    evidence.inherit_pool("the pool's LNG inventory", postings)
    if mwh is None:
        mwh = sum((posting.value.mwh for posting in postings), ZERO)
    return HeldLng(mwh, sum((posting.value.guaranteed_mwh for posting in postings), ZERO)), cap_mwh, evidence


def _reports(sheet: Sheet) -> dict[str, Fact[InventoryReported]]:
    return {
        fact.value.resource: fact for fact in sheet.records(InventoryReported, (DAY_SHELF.name, "", sheet.day.name))
    }


def _deadline(sheet: Sheet) -> tuple[Instant, Evidence]:
    evidence = Evidence()
    holidays = sheet.records(HolidayPosted, HOLIDAYS)
    deadline = rules.report_deadline(sheet.day, {fact.value.day for fact in holidays})
    for fact in holidays:
        if sheet.day.date < fact.value.day < day_of(deadline).date:
            evidence.use(fact)
    return deadline, evidence
