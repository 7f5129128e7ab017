"""III.K.3.2.1: Real-Time Energy Inventory on an Inventoried Energy Day, by asset and with LNG prorated."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import pool_step
from tallywatt.events.calendar import EASTERN, HOUR, Day, Instant, day_of, describe, instant
from tallywatt.events.catalog.inventoried_energy import DAY_SHELF, InventoryReported
from tallywatt.events.catalog.peak_hours import HOLIDAYS, HolidayPosted
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.demand.peak_hours import business_day_after
from tallywatt.tariff.inventoried_energy.boards import FORWARD_LNG, HELD_LNG, HeldLng
from tallywatt.tariff.inventoried_energy.elections import LONGEST_HOURS, Election, ReviewedAsset, elections
from tallywatt.tariff.inventoried_energy.program import elected_days, miss_published, published, term, weather


@dataclass(frozen=True, slots=True)
class AssetInventory:
    """The last two fields are the owner's share. The other MWh are those of the whole asset."""

    void: str = ""  # Why it counts as zero, or "".
    reviewed_mwh: MWh = ZERO
    reviewed_lng_mwh: MWh = ZERO
    available_mwh: MWh = ZERO
    limited_mwh: MWh = ZERO
    whole_non_lng_mwh: MWh = ZERO  # With LNG from an adjacent facility, which is never prorated.
    non_lng_mwh: MWh = ZERO
    lng_mwh: MWh = ZERO


@dataclass(frozen=True, slots=True)
class LngInventory:
    """One participant's LNG on an Inventoried Energy Day."""

    initial_mwh: MWh
    guaranteed_mwh: MWh
    final_mwh: MWh


def report_deadline(day: Day, other_holidays: Container[date]) -> Instant:
    """III.K.3.2.1.1(a): 13:00 on the second Business Day after."""
    return instant(datetime.combine(business_day_after(day, 2, other_holidays).date, time(13), EASTERN))


def report_failure(report: InventoryReported, day: Day, deadline: Instant) -> str:
    """III.K.3.2.1.1(b), (e): why a report does not count, or ""."""
    if report.outcome != "approved":
        return f"its inventory was {report.outcome}"
    opens = instant(datetime.combine(day.plus(1).date, time(7), EASTERN))
    if report.measured_at and not opens <= instant(report.measured_at) <= opens + HOUR:
        return f"its inventory was measured outside {describe(opens, opens + HOUR)}"
    if report.reported_at and instant(report.reported_at) > deadline:
        return f"its inventory was reported after {describe(deadline)}"
    return ""


def asset_inventory(report: InventoryReported, asset: ReviewedAsset) -> AssetInventory:
    """III.K.3.2.1, III.K.3.2.1.1(f)(ii): at most 72 hours of available output, shared by ownership.

    LNG and other fuel are cut in proportion, as in ISO-NE's report.
    """
    mwh, lng_mwh = report.mwh or ZERO, report.lng_mwh
    if asset.rejections:
        # III.K.3.2.1.1(a)(ii): gas counts only under an accepted contract.
        lng_mwh = min(lng_mwh, asset.gas_mwh)
        mwh = min(mwh - report.lng_mwh + lng_mwh, asset.elected.stored_mwh + asset.gas_mwh)
    available_mwh = (report.available_mw or ZERO) * LONGEST_HOURS
    limited_mwh = min(mwh, available_mwh)
    prorated_mwh = limited_mwh * lng_mwh / mwh if mwh and not asset.elected.adjacent_lng else ZERO
    other_mwh, share = limited_mwh - prorated_mwh, asset.elected.ownership_share
    return AssetInventory(
        "", mwh, lng_mwh, available_mwh, limited_mwh, other_mwh, other_mwh * share, prorated_mwh * share
    )


def guaranteed_lng(lng_mwh: MWh, forward_lng_mwh: MWh) -> MWh:
    """III.K.3.2.1.2(a): the LNG that a forward election matches."""
    return min(lng_mwh, forward_lng_mwh)


def prorated_lng(
    lng_mwh: MWh, guaranteed_mwh: MWh, pool_mwh: MWh, pool_guaranteed_mwh: MWh, cap_mwh: MWh
) -> LngInventory:
    """III.K.3.2.1.2(b): above the cap, the unmatched LNG shares the room that the matched LNG leaves."""
    remaining_mwh = lng_mwh - guaranteed_mwh
    pool_remaining_mwh = max(pool_mwh - pool_guaranteed_mwh, remaining_mwh)
    room_mwh = max(cap_mwh - pool_guaranteed_mwh, ZERO)
    if pool_remaining_mwh > room_mwh:
        remaining_mwh = remaining_mwh * room_mwh / pool_remaining_mwh
    return LngInventory(lng_mwh, guaranteed_mwh, guaranteed_mwh + remaining_mwh)


def final_asset_lng(asset: AssetInventory, owner: LngInventory) -> MWh:
    """III.K.3.2.1: an asset's part of its owner's prorated LNG."""
    return asset.lng_mwh * owner.final_mwh / owner.initial_mwh if asset.lng_mwh else ZERO


@dataclass(frozen=True, slots=True)
class AssetHolding:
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
    """One participant's inventory. `holdings` are in the order of its assets."""

    holdings: Sequence[AssetHolding]
    lng: LngInventory


@pool_step("iep.lng", elected_days, reads=[FORWARD_LNG], posts=[HELD_LNG])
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
        lng = prorated_lng(held.mwh, held.guaranteed_mwh, pool.mwh, pool.guaranteed_mwh, cap_mwh)
    prorated = [
        AssetHolding(own.report, own.inventory, final_asset_lng(own.inventory, lng), evidence)
        if own.inventory.lng_mwh
        else own
        for own in holdings
    ]
    return Inventory(prorated, lng)


def _holding(sheet: Sheet, asset: ReviewedAsset) -> AssetHolding:
    """An asset's inventory before its LNG is prorated.

    A report that is not in the log may still have reached the ISO, so its absence is never a certain zero.
    """
    evidence = Evidence()
    if asset.ineligible:
        return AssetHolding(None, AssetInventory(asset.ineligible), ZERO, evidence)
    resource = asset.elected.resource
    deadline, deadline_evidence = sheet.get(_deadline)
    fact = sheet.get(_reports).get(resource)
    if fact is None:
        words = f"inventory_reported of {resource} for {sheet.day}, due by {describe(deadline)}"
        evidence.miss(Wanted(InventoryReported, resource, words), sheet.day)
        return AssetHolding(None, AssetInventory("no report of its inventory is known"), ZERO, evidence)
    report = evidence.use(fact)
    if report.reported_at:
        evidence.include(deadline_evidence)
    if failure := report_failure(report, sheet.day, deadline):
        evidence.notice(f"{resource} counts as empty: {failure}")
        return AssetHolding(report, AssetInventory(failure), ZERO, evidence)
    inventory = asset_inventory(report, asset)
    return AssetHolding(report, inventory, inventory.lng_mwh, evidence)


def _held_lng(election: Election, holdings: Sequence[AssetHolding]) -> tuple[HeldLng, Evidence | None]:
    """A participant's LNG, with no evidence if none of its assets can have any."""
    concerned = [
        holding.evidence
        for asset, holding in zip(election.assets, holdings, strict=True)
        if holding.inventory.lng_mwh or ("natural_gas" in asset.elected.fuels and not asset.elected.adjacent_lng)
    ]
    mwh = sum((holding.inventory.lng_mwh for holding in holdings), ZERO)
    held = HeldLng(mwh, guaranteed_lng(mwh, election.forward.lng_mwh))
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
    return {fact.value.resource: fact for fact in sheet.records(InventoryReported, DAY_SHELF.book("", sheet.day))}


def _deadline(sheet: Sheet) -> tuple[Instant, Evidence]:
    evidence = Evidence()
    holidays = sheet.records(HolidayPosted, HOLIDAYS)
    deadline = report_deadline(sheet.day, {fact.value.day for fact in holidays})
    for fact in holidays:
        if sheet.day.date < fact.value.day < day_of(deadline).date:
            evidence.use(fact)
    return deadline, evidence
