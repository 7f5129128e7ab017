"""The prices that settle. Ask through `sheet.shared`, so that a unit prepares each once."""

from collections.abc import Hashable
from decimal import Decimal

from tallywatt.engine.layers import Layered
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day
from tallywatt.events.catalog.pricing import ReservePricePosted
from tallywatt.events.catalog.readings import PricePosted
from tallywatt.events.facts import Series


def day_ahead_prices(sheet: Sheet, location: str, day: Day) -> Series[Decimal]:
    """By hour: final, or else preliminary."""
    return _prices(sheet, location, day, "day_ahead", HOUR, (60,))


def real_time_prices(sheet: Sheet, location: str, day: Day) -> Series[Decimal]:
    """By five-minute interval: final, or else preliminary; an hourly price only where neither is known."""
    return _prices(sheet, location, day, "real_time", INTERVAL, (5, 60))


def reserve_prices(sheet: Sheet, zone: str, product: Hashable, day: Day) -> Series[Decimal]:
    """By five-minute interval: final, or else preliminary."""
    book = ("location", zone, day.name)
    posted = sheet.series(ReservePricePosted, book)
    layers = [(posted.get((zone, product, quality)), quality == "final") for quality in ("final", "preliminary")]
    return sheet.lasting((book, "reserve", product), Layered, INTERVAL).of(layers)


def _prices(sheet: Sheet, location: str, day: Day, market: str, step: int, lengths: tuple[int, ...]) -> Series[Decimal]:
    book = ("location", location, day.name)
    layers = [
        (sheet.one_series(PricePosted, book, (location, market, quality, minutes)), quality == "final")
        for minutes in lengths
        for quality in ("final", "preliminary")
    ]
    return sheet.lasting((book, market), Layered, step).of(layers)
