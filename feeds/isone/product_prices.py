"""The web services' prices of ancillary services and regulation, and their hourly reserve prices."""

import logging
from collections.abc import Callable, Iterator, Mapping

from tallywatt.events.calendar import HOUR, INTERVAL, Instant, day_of, eastern
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, marks
from tallywatt.feeds.drafts import Draft, Intervals
from tallywatt.feeds.isone.replies import Item, Reply

log = logging.getLogger(__name__)

_RESERVES = ("tmsr", "tmnsr", "tmor")


def _ancillary_prices(reply: Reply) -> Iterator[Draft]:
    hours = Intervals(reply.place, keep_both=True)
    for item in reply:
        for product in (*_RESERVES, "fer"):
            series = {"type": "ancillary_price_posted", "product": product}
            _add_price(hours, item, series, _market_hour(item), f"{product}_clearing_price")
    return hours.lists()


def _strike_prices(reply: Reply) -> Iterator[Draft]:
    hours = Intervals(reply.place, keep_both=True)
    for item in reply:
        price = {"price": item.decimal("strike_price")}
        hours.add(item.number, {"type": "strike_price_posted"}, _market_hour(item), HOUR, price)
    return hours.lists()


def _market_hour(item: Item) -> Instant:
    """`local_day` is the hour's beginning, and `gmt_begin_date` the day's, whatever their names say."""
    at = item.read(cells.parse_instant, "market_hour", "local_day")
    day, label = day_of(at), ("market_hour", "local_hour_end")
    # No reply shows how the hours of a clock change are labelled. The offset of `local_day` tells them apart.
    if (
        len(day.hours) == 24
        and item.get(*label)
        and item.read(lambda text: cells.parse_hour_ending(day, text), *label) != at
    ):
        raise BadInput(f"{item.place}: an hour that begins at {eastern(at).isoformat()} is not its `local_hour_end`")
    return at


def _hourly_reserve_prices(reply: Reply) -> Iterator[Draft]:
    hours = Intervals(reply.place, keep_both=True)
    for item in reply:
        for product in _RESERVES:
            where = {"location": item.name("ReserveZoneId"), "product": product}
            series = {"type": "reserve_price_posted", **where, "minutes": 60}
            _add_price(hours, item, series, item.time("BeginDate"), f"{product.title()}ClearingPrice")
    return hours.lists()


def _add_price(hours: Intervals, item: Item, series: Mapping[str, object], at: Instant, field: str) -> None:
    if item.get(field) is None:
        log.warning("%s: it has no `%s`, so that price is left out", item.place, field)
    else:
        hours.add(item.number, series, at, HOUR, {"price": item.decimal(field)})


def _regulation_prices(reply: Reply) -> Iterator[Draft]:
    """The service has a path that says neither final nor preliminary. Its prices cannot be taken for final."""
    quality = marks.marked(marks.QUALITIES, reply.name, reply.titles) or "preliminary"
    intervals = Intervals(reply.place, keep_both=True)
    for item in reply:
        at = item.time("BeginDate")  # It falls some seconds into its interval.
        prices = {f"{name}_price": item.decimal(f"Reg{name.title()}ClearingPrice") for name in ("capacity", "service")}
        intervals.add(
            item.number, {"type": "regulation_price_posted", "quality": quality}, at - at % INTERVAL, INTERVAL, prices
        )
    return intervals.lists()


READERS: Mapping[str, Callable[[Reply], Iterator[Draft]]] = {
    "day_ahead_reserve": _ancillary_prices,
    "day_ahead_strike_price": _strike_prices,
    "FinalHourlyReservePrice": _hourly_reserve_prices,
    "FiveMinRcp": _regulation_prices,
}
