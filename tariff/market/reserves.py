"""III.10.1: the Reserve Quantity For Settlement of the resource being settled."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import Instant, hour_of
from tallywatt.events.catalog.instructions import ReserveDesignated
from tallywatt.events.catalog.offers import OfferSubmitted
from tallywatt.events.catalog.resources import Kind
from tallywatt.events.facts import Series
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import DARDS
from tallywatt.tariff.market.offers import OfferBook

Product: TypeAlias = str | None  # In lower case, or None for a designation that names none.

PRODUCTS = ("tmsr", "tmnsr", "tmor")  # Ten-minute spinning, ten-minute non-spinning and thirty-minute: best first.


def reserve_room(kind: Kind, metered_mw: MW, offer: OfferSubmitted | None) -> MW | None:
    """Manual M-36, 6.4.1: how far the resource could still have moved. None if that takes an offer, and it has none.

    A generator can rise to its Economic Maximum, a load can fall to its Minimum Consumption, and a pump can stop.
    """
    if kind == "binary_storage_dard":
        return abs(metered_mw)
    if offer is None:
        return None
    return max(abs(metered_mw) - offer.eco_min_mw if kind in DARDS else offer.eco_max_mw - metered_mw, ZERO)


def within_room(designated_mw: Mapping[Product, MW], room_mw: MW) -> dict[Product, MW]:
    """III.10.1: each product, best first, keeps as much of its designation as the room that is left allows."""
    quantities_mw = {}
    for product, mw in designated_mw.items():
        quantities_mw[product] = min(mw, room_mw)
        room_mw -= quantities_mw[product]
    return quantities_mw


def reserve_quantities(sheet: Sheet, slots: Sequence[Instant], evidence: Evidence) -> dict[Instant, dict[Product, MW]]:
    """By product, for those of the day's `slots` that have a designation above zero and a meter read."""
    designated: dict[Instant, dict[Product, MW]] = {}
    for product, series in designations(sheet).items():
        evidence.note(series, slots)
        for at in slots:
            if mw := series.values.get(at):
                designated.setdefault(at, {})[product] = mw
    if not designated:
        return {}
    kind, offers, wanted = sheet.get(Asset).kind, sheet.get(OfferBook), sorted(designated)
    metered = evidence.need(readings.meter(sheet, sheet.day), wanted)
    quantities, offered_hours = {}, set()
    for at in filter(metered.__contains__, wanted):
        if offer := offers.in_place("real_time", at):
            offered_hours.add(hour_of(at))
        room_mw = reserve_room(kind, metered[at], offer.terms if offer else None)
        if room_mw is None:
            limit = "Minimum Consumption" if kind in DARDS else "maximum"
            evidence.notice(f"no offer gives the {limit} of {sheet.unit.subject}, so its reserves count as designated")
        quantities[at] = designated[at] if room_mw is None else within_room(designated[at], room_mw)
    offers.need(evidence, "real_time", sorted(offered_hours))
    return quantities


def reserve_zone(sheet: Sheet, at: Instant) -> str:
    """Where the resource's reserve prices are posted, or "" if it is not registered."""
    asset = sheet.get(Asset)
    held = asset.registered(at) or asset.registration
    return held.reserve_zone or held.location if held else ""


def undesignated(sheet: Sheet, slots: Sequence[Instant]) -> list[Instant]:
    """The slots for which no designation was sent, not even of zero, though the resource has some that day."""
    sent = designations(sheet).values()
    return [at for at in slots if not any(at in series.values for series in sent)] if sheet.get(_has_any) else []


@kept(compared=True)
def _has_any(sheet: Sheet) -> bool:
    return any(any(series.values.values()) for series in designations(sheet).values())


def designations(sheet: Sheet) -> dict[Product, Series[MW]]:
    """Best product first. Any that the tariff does not name come last."""
    found: Mapping[Any, Series[MW]] = sheet.series(
        ReserveDesignated, RESOURCE_SHELF.book(sheet.unit.subject, sheet.day)
    )
    by_product = {product: series for (_, product), series in found.items()}
    order = [*PRODUCTS, *sorted(by_product.keys() - set(PRODUCTS), key=str)]
    return {product: by_product[product] for product in order if product in by_product}
