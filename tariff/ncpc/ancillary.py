"""What day-ahead ancillary services would add to the hours of the day-ahead credit.

Appendix F was amended for them on 2025-03-01, but the amended text was not found. So this reading is behind a switch.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence, general_notice
from tallywatt.engine.money import MW, ZERO, Dollars, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.catalog.ancillary import AncillaryAwarded, AncillaryStated
from tallywatt.events.catalog.stated import STATED_SHELF
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market.ancillary import ANCILLARY_SERVICES_FROM, FORECAST_ENERGY, PRODUCTS, awards, need_prices
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.customers import copies
from tallywatt.tariff.market.proposals import Proposal

COUNTED = Proposal("ncpc.day_ahead_counts_ancillary", "with ancillary services and the forecast energy credit counted")
NOT_COUNTED = general_notice(
    f"Day-ahead ancillary services began on {ANCILLARY_SERVICES_FROM}; their awards are not counted here."
)


class Added(NamedTuple):
    cost: Dollars  # The awards at their offers, which already allow for the close-out.
    revenue: Dollars  # The awards and the cleared energy at their ancillary prices.


def added(sheet: Sheet, cleared_mw: Mapping[Instant, MW], evidence: Evidence) -> dict[Instant, Added]:
    """For these cleared hours. An award in any other hour is in no settlement period."""
    asset = sheet.get(Asset)
    cost, revenue = dict.fromkeys(cleared_mw, ZERO), dict.fromkeys(cleared_mw, ZERO)
    quantities = {} if asset.consumes else {FORECAST_ENERGY: cleared_mw}
    for product, awarded in awards(sheet, asset.resource).items():
        evidence.note(awarded, list(cleared_mw))
        own = {hour: award for hour in cleared_mw if (award := awarded.values.get(hour)) and award.mw}
        quantities[product] = {hour: award.mw for hour, award in own.items()}
        for hour, (mw, offer_price) in own.items():
            cost[hour] += mw * (offer_price or ZERO)
            if offer_price is None:
                _miss_offer(asset.resource, hour, evidence)
    for product, hourly in quantities.items():
        prices = need_prices(sheet, product, hourly, evidence)
        for hour in filter(prices.__contains__, hourly):
            revenue[hour] += cents(hourly[hour] * prices[hour])
    for hour in _only_in_report(sheet, asset, list(cleared_mw)):
        _miss_offer(asset.resource, hour, evidence)
    return {hour: Added(cost[hour], revenue[hour]) for hour in cleared_mw}


def _only_in_report(sheet: Sheet, asset: Asset, hours: Sequence[Instant]) -> list[Instant]:
    """The hours with an award that only SD_DAASDT gives. It has no offers."""
    if not (asset.registration and sheet.series(AncillaryStated, STATED_SHELF.book("", sheet.day))):
        return []
    name, own = (asset.registration.iso_asset_id or asset.resource).lstrip("0"), awards(sheet, asset.resource)
    return [
        hour
        for event, series, _ in sheet.get(copies, AncillaryStated)
        if event.name.lstrip("0") == name and event.item in PRODUCTS
        for hour in hours
        if series.values.get(hour) and not (event.item in own and hour in own[event.item].values)
    ]


def _miss_offer(resource: str, hour: Instant, evidence: Evidence) -> None:
    words = f"ancillary_awarded of {resource} with an offer_price"
    evidence.miss(Wanted(AncillaryAwarded, resource, words), (hour, hour + HOUR))


def give_notice(amount: Dollars, supposed: Dollars, under_reading: Evidence, evidence: Evidence) -> None:
    """Say what the credit would be. A zero becomes provisional, since a final one would not be listed."""
    quality = under_reading.quality()
    if supposed != amount:
        lacking = f", though that lacks {'; '.join(quality.missing_texts)}" if quality.missing else ""
        evidence.notice(COUNTED.notice(f"the asset's credit is {supposed:,.2f}{lacking}"))
        if not amount:
            evidence.mark_provisional()
    elif quality.status != "final":
        evidence.notice(NOT_COUNTED)
