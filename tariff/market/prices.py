"""The prices that settle."""

from collections.abc import Hashable
from decimal import Decimal

from tallywatt.engine.layers import layered
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day
from tallywatt.events.catalog.pricing import ReservePricePosted
from tallywatt.events.catalog.readings import LOCATION_SHELF, PricePosted
from tallywatt.events.facts import Series, Wanted


def day_ahead_prices(sheet: Sheet, location: str, day: Day) -> Series[Decimal]:
    """By hour: final, or else preliminary."""
    return _prices(sheet, location, day, "day_ahead", HOUR, (60,))


def real_time_prices(sheet: Sheet, location: str, day: Day) -> Series[Decimal]:
    """By five-minute interval: final, or else preliminary; an hourly price only where neither is known."""
    return _prices(sheet, location, day, "real_time", INTERVAL, (5, 60))


def reserve_prices(sheet: Sheet, zone: str, product: Hashable, day: Day) -> Series[Decimal]:
    """By five-minute interval: final, or else preliminary."""
    book = LOCATION_SHELF.book(zone, day)
    posted = sheet.series(ReservePricePosted, book)
    layers = [(posted.get((zone, product, quality)), quality == "final") for quality in ("final", "preliminary")]
    wanted = Wanted(
        ReservePricePosted, zone, f"reserve_price_posted at {zone}" + (f" for {product}" if product else "")
    )
    return sheet.get(layered, (book, "reserve", product), wanted, INTERVAL).of(layers)


def wanted_price(market: str, location: str) -> Wanted:
    return Wanted(PricePosted, location, f"{market.replace('_', '-')} price_posted at {location}")


def _prices(sheet: Sheet, location: str, day: Day, market: str, step: int, lengths: tuple[int, ...]) -> Series[Decimal]:
    book = LOCATION_SHELF.book(location, day)
    layers = [
        (sheet.one_series(PricePosted, book, (location, market, quality, minutes)), quality == "final")
        for minutes in lengths
        for quality in ("final", "preliminary")
    ]
    return sheet.get(layered, (book, market), wanted_price(market, location), step).of(layers)
