"""What an award or a cleared MW earns, whether it comes from a participant's own events or from a report."""

from collections.abc import Mapping, Sequence

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, intervals_of
from tallywatt.events.catalog.readings import LOCATION_SHELF, PricePosted
from tallywatt.tariff.ancillary import lines
from tallywatt.tariff.market import ancillary
from tallywatt.tariff.market.nodes import HUB
from tallywatt.tariff.market.prices import real_time_prices
from tallywatt.tariff.market.products import Earnings, Priced, hour_stretch

_AT_PRICE = "mw × price, rounded and summed"
FORMULAS = {
    **dict.fromkeys((lines.CREDIT, lines.FORECAST_ENERGY, lines.IMPORT, lines.EXPORT), _AT_PRICE),
    lines.CLOSE_OUT: "−mw × max(0, hub_price − strike_price), rounded and summed",
}


def close_out(award_mw: MW, hub_price: Price, strike_price: Price) -> Dollars:
    """An award is a call option on real-time energy. This is due whether or not the asset runs."""
    return cents(-award_mw * max(ZERO, hub_price - strike_price))


def credits(sheet: Sheet, product: str, mw: Mapping[Instant, MW]) -> Earnings:
    """Each hour's MW at the product's clearing price."""
    evidence, hours = Evidence(), sorted(hour for hour in mw if mw[hour])
    prices = ancillary.need_prices(sheet, product, hours, evidence)
    named = "" if product == ancillary.FORECAST_ENERGY else product
    priced = [
        Priced(hour, named, {"mw": mw[hour], "price": prices[hour]}, cents(mw[hour] * prices[hour]))
        for hour in hours
        if hour in prices
    ]
    return Earnings(priced, hours, evidence)


def close_outs(sheet: Sheet, product: str, mw: Mapping[Instant, MW]) -> Earnings:
    """Of the hours that have ended."""
    evidence, hours = Evidence(), sorted(hour for hour in mw if mw[hour])
    ended = [hour for hour in hours if sheet.is_past(hour + HOUR)]
    if len(ended) < len(hours):
        evidence.mark_provisional()
    strikes, priced = evidence.need(sheet.get(ancillary.strike_prices), ended), []
    for hour in ended:
        price, source = sheet.get(_hub_price, hour)
        evidence.include(source)
        if price is not None and hour in strikes:
            figures = {"mw": mw[hour], "hub_price": price, "strike_price": strikes[hour]}
            priced.append(Priced(hour, product, figures, close_out(mw[hour], price, strikes[hour])))
    return Earnings(priced, hours, evidence)


@kept(within=hour_stretch)
def _hub_price(sheet: Sheet, hour: Instant) -> tuple[Price | None, Evidence]:
    """The hourly real-time price: as ISO-NE posts it, or else the mean of its intervals, rounded as that is."""
    evidence, book = Evidence(), LOCATION_SHELF.book(HUB, sheet.day)
    for quality, minutes in (("final", 60), ("final", 5), ("stated", 60)):
        series = sheet.one_series(PricePosted, book, (HUB, "real_time", quality, minutes))
        if series and all(at in series.values for at in range(hour, hour + HOUR, series.step)):
            break
    else:
        series = sheet.get(real_time_prices, HUB, sheet.day)
    slots: Sequence[Instant] = [hour] if series.step == HOUR else intervals_of(hour)
    prices = evidence.need(series, slots)
    if not all(map(prices.__contains__, slots)):
        return None, evidence.condensed()
    total = sum((prices[at] for at in slots), ZERO)
    return total if series.step == HOUR else cents(total / INTERVALS_PER_HOUR), evidence.condensed()
