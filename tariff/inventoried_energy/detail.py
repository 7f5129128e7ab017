"""One participant's day in the program, and its rows in the table `inventoried_energy`.

The columns follow ISO-NE's SD_INVENERGYDETAIL report. A customer's row has no `resource`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, MWh, shown
from tallywatt.engine.working import Row
from tallywatt.events.calendar import Day
from tallywatt.tariff.inventoried_energy.elections import Election
from tallywatt.tariff.inventoried_energy.inventories import AssetHolding, Inventory
from tallywatt.tariff.inventoried_energy.program import BaseRate, DayWeather, spot_rate

COLUMNS = (
    "participant",
    "resource",
    "subaccount",
    "period",
    "base_credit",
    "spot_credit",
    "status",
    "missing",
    "days_in_period",
    "forward_rate",
    "spot_rate",
    "forward_capability_mwh",
    "forward_mwh",
    "stored_mwh",
    "initial_lng_mwh",
    "final_lng_mwh",
    # A customer's row only.
    "forward_lng_mwh",
    "initial_forward_lng_mwh",
    "initial_spot_lng_mwh",
    "guaranteed_lng_mwh",
    "remaining_lng_mwh",
    "remaining_adjusted_lng_mwh",
    # An asset's row only.
    "ownership_share",
    "forward",
    "maximum_mwh",
    "share_of_maximum_mwh",
    "available_mwh",
    "reported_mwh",
    "reported_lng_mwh",
    "outcome",
    "reviewed_mwh",
    "reviewed_lng_mwh",
    "output_adjusted_mwh",
    "non_lng_mwh",
    "share_of_non_lng_mwh",
)


@dataclass(frozen=True, slots=True)
class Payments:
    """The determinants and amounts. Assets are numbered in the order of the election."""

    election: Election
    rate: BaseRate
    weather: DayWeather
    days_in_winter: int
    forward_shares_mwh: Sequence[MWh]
    inventory: Inventory | None  # None unless this is an Inventoried Energy Day.
    base: Mapping[int, Dollars]
    spot: Mapping[int, Dollars]


def rows(paid: Payments, day: Day, evidence: Evidence) -> Iterator[Row]:
    quality = evidence.quality()
    common: Row = {
        **dict.fromkeys(COLUMNS),
        "participant": paid.election.submitted.participant,
        "period": day.name,
        "status": quality.status,
        "missing": "; ".join(quality.missing_texts),
        "days_in_period": paid.days_in_winter,
        "forward_rate": paid.rate.value,
        "spot_rate": spot_rate(paid.rate.value),
    }
    yield {**common, **_customer(paid)}
    for index in paid.base:
        yield {**common, **_asset(paid, index)}


def _customer(paid: Payments) -> Row:
    forward = paid.election.forward
    quantities = {
        "forward_capability_mwh": forward.capability_mwh,
        "forward_mwh": forward.mwh,
        "forward_lng_mwh": forward.lng_mwh,
    }
    if paid.inventory is not None:
        lng = paid.inventory.lng
        held = zip(paid.election.assets, paid.inventory.holdings, strict=True)
        forward_lng_mwh = sum((holding.inventory.lng_mwh for asset, holding in held if asset.elected.forward), ZERO)
        quantities |= {
            "stored_mwh": sum((holding.stored_mwh for holding in paid.inventory.holdings), ZERO),
            "initial_lng_mwh": lng.initial_mwh,
            "initial_forward_lng_mwh": forward_lng_mwh,
            "initial_spot_lng_mwh": lng.initial_mwh - forward_lng_mwh,
            "guaranteed_lng_mwh": lng.guaranteed_mwh,
            "remaining_lng_mwh": lng.initial_mwh - lng.guaranteed_mwh,
            "remaining_adjusted_lng_mwh": lng.final_mwh - lng.guaranteed_mwh,
            "final_lng_mwh": lng.final_mwh,
        }
    return {
        "resource": "",
        "base_credit": sum(paid.base.values(), ZERO),
        "spot_credit": sum(paid.spot.values(), ZERO),
        **{name: shown(mwh) for name, mwh in quantities.items()},
    }


def _asset(paid: Payments, index: int) -> Row:
    asset = paid.election.assets[index]
    elected = asset.elected
    row: Row = {
        "resource": elected.resource,
        "subaccount": elected.subaccount,
        "base_credit": paid.base[index],
        "spot_credit": paid.spot[index],
        "ownership_share": elected.ownership_share,
        "forward": elected.forward and bool(paid.election.forward.mwh),
        "maximum_mwh": shown(asset.maximum_mwh),
        "share_of_maximum_mwh": shown(asset.maximum_mwh * elected.ownership_share),
        "forward_capability_mwh": shown(asset.forward_capability_mwh),
        "forward_mwh": shown(paid.forward_shares_mwh[index]),
    }
    return row if paid.inventory is None else {**row, **_held(paid.inventory.holdings[index])}


def _held(holding: AssetHolding) -> Row:
    report, inventory = holding.report, holding.inventory
    quantities = {
        "available_mwh": inventory.available_mwh,
        "reviewed_mwh": inventory.reviewed_mwh,
        "reviewed_lng_mwh": inventory.reviewed_lng_mwh,
        "output_adjusted_mwh": inventory.limited_mwh,
        "non_lng_mwh": inventory.whole_non_lng_mwh,
        "share_of_non_lng_mwh": inventory.non_lng_mwh,
        "initial_lng_mwh": inventory.lng_mwh,
        "final_lng_mwh": holding.final_lng_mwh,
        "stored_mwh": holding.stored_mwh,
    }
    return {
        "reported_mwh": report.mwh if report else None,
        "reported_lng_mwh": report.lng_mwh if report else None,
        "outcome": inventory.void or "approved",
        **{name: shown(mwh) for name, mwh in quantities.items()},
    }
