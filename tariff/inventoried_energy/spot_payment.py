"""III.K.3: Inventoried Energy Days, Real-Time Energy Inventory and the spot payment."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal

from tallywatt.engine.money import ZERO, Dollars, MWh, Price
from tallywatt.events.calendar import EASTERN, HOUR, Day, Instant, describe, instant
from tallywatt.events.catalog.inventoried_energy import InventoryReported
from tallywatt.tariff.demand.formulas.peak_hours import business_day_after
from tallywatt.tariff.inventoried_energy.election import LONGEST_HOURS, ReviewedAsset


@dataclass(frozen=True, slots=True)
class AssetInventory:
    """MWh of the whole asset, up to `whole_non_lng_mwh`; the owner's share after that."""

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


def is_inventoried_energy_day(high_f: Decimal, low_f: Decimal, threshold_f: Decimal) -> bool:
    """III.K.3.1, for a day in December, January or February."""
    return (high_f + low_f) / 2 <= threshold_f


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


def spot_rate(base_rate: Price) -> Price:
    """III.K.3.2: a tenth of the base payment rate."""
    return base_rate / 10


def spot_payment(inventory_mwh: MWh, forward_mwh: MWh, rate: Price) -> Dollars:
    """III.K.3.2: unrounded, and negative where the inventory falls short of the forward election."""
    return (inventory_mwh - forward_mwh) * rate
