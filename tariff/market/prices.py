"""The prices that settle."""

from collections.abc import Hashable
from decimal import Decimal

from tallywatt.engine.layers import layered
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day
from tallywatt.events.catalog.pricing import ReservePricePosted
from tallywatt.events.catalog.readings import LOCATION_SHELF, PricePosted
from tallywatt.events.facts import Series, Wanted

# By market: the quality and minutes of each series of prices, best first.
PRECEDENCE = {
    "day_ahead": (("final", 60), ("stated", 60), ("preliminary", 60)),
    "real_time": (("final", 5), ("stated", 5), ("preliminary", 5), ("final", 60), ("stated", 60), ("preliminary", 60)),
}


def day_ahead_prices(sheet: Sheet, location: str, day: Day) -> Series[Decimal]:
    """By hour: final, or else preliminary."""
    return _prices(sheet, location, day, "day_ahead", HOUR)


def real_time_prices(sheet: Sheet, location: str, day: Day) -> Series[Decimal]:
    """By five-minute interval: final, or else preliminary; an hourly price only where neither is known."""
    return _prices(sheet, location, day, "real_time", INTERVAL)


def reserve_prices(sheet: Sheet, zone: str, product: Hashable, day: Day) -> Series[Decimal]:
    """By five-minute interval: final, or else preliminary; an hourly price only where neither is known."""
    book = LOCATION_SHELF.book(zone, day)
    posted = sheet.series(ReservePricePosted, book)
    layers = [
        (posted.get((zone, product, quality, *hourly)), quality == "final")
        for hourly in ((), (60,))
        for quality in ("final", "preliminary")
    ]
    wanted = Wanted(
        ReservePricePosted, zone, f"reserve_price_posted at {zone}" + (f" for {product}" if product else "")
    )
    return sheet.get(layered, (book, "reserve", product), wanted, INTERVAL).of(layers)


def wanted_price(market: str, location: str) -> Wanted:
    return Wanted(PricePosted, location, f"{market.replace('_', '-')} price_posted at {location}")


def _prices(sheet: Sheet, location: str, day: Day, market: str, step: int) -> Series[Decimal]:
    book = LOCATION_SHELF.book(location, day)
    layers = [
        (sheet.one_series(PricePosted, book, (location, market, quality, minutes)), quality != "preliminary")
        for quality, minutes in PRECEDENCE[market]
    ]
    return sheet.get(layered, (book, market), wanted_price(market, location), step).of(layers)
