"""Day-ahead ancillary awards and their prices, which day-ahead NCPC needs too."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.layers import layered
from tallywatt.engine.money import Price
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import HOUR, Instant
from tallywatt.events.catalog.ancillary import (
    ANCILLARY_PRICES_SHELF,
    AncillaryAwarded,
    AncillaryPricePosted,
    Awarded,
    StrikePricePosted,
)
from tallywatt.events.facts import Series, Wanted

ANCILLARY_SERVICES_FROM = date(2025, 3, 1)
FLEXIBLE_RESPONSE = ("tmsr", "tmnsr", "tmor")
IMBALANCE_RESERVE = "eir"
PRODUCTS = (*FLEXIBLE_RESPONSE, IMBALANCE_RESERVE)
FORECAST_ENERGY = "fer"  # Has a price, but no awards: it is paid on cleared energy.

_QUALITIES = ("final", "stated")


def awards(sheet: Sheet, resource: str) -> dict[str, Series[Awarded]]:
    """By product."""
    found: Mapping[Any, Series[Awarded]] = sheet.series(AncillaryAwarded, RESOURCE_SHELF.book(resource, sheet.day))
    return {product: found[resource, product] for product in PRODUCTS if (resource, product) in found}


def clearing_prices(sheet: Sheet, product: str) -> Series[Price]:
    book = ANCILLARY_PRICES_SHELF.book("", sheet.day)
    names = (product, FORECAST_ENERGY) if product == IMBALANCE_RESERVE else (product,)
    layers = [(sheet.one_series(AncillaryPricePosted, book, (name, one)), True) for one in _QUALITIES for name in names]
    wanted = Wanted(AncillaryPricePosted, product, f"ancillary_price_posted for {product}")
    return sheet.get(layered, (book, product), wanted, HOUR).of(layers)


def strike_prices(sheet: Sheet) -> Series[Price]:
    book = ANCILLARY_PRICES_SHELF.book("", sheet.day)
    layers = [(sheet.one_series(StrikePricePosted, book, (quality,)), True) for quality in _QUALITIES]
    return sheet.get(layered, (book, "strike"), Wanted(StrikePricePosted), HOUR).of(layers)


def has_begun(sheet: Sheet) -> bool:
    """Whether the day has this market. A price shows that an earlier day does, as in ISO-NE's trial reports."""
    return sheet.day.date >= ANCILLARY_SERVICES_FROM or bool(sheet.get(clearing_prices, FORECAST_ENERGY).values)


def need_prices(sheet: Sheet, product: str, hours: Iterable[Instant], evidence: Evidence) -> Mapping[Instant, Price]:
    """A day-ahead price is missing only once its hour has ended. Until then the amount is provisional."""
    prices, wanted = sheet.get(clearing_prices, product), list(hours)
    due = [hour for hour in wanted if hour in prices.values or sheet.is_past(hour + HOUR)]
    if len(due) < len(wanted):
        evidence.mark_provisional()
    return evidence.need(prices, due)
