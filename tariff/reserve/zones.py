"""III.10.3: how one product's credits in an hour are divided among the Load Zones."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, NamedTuple, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import LEAST_DIVISOR, MW, ZERO, Dollars, Price, rounded_together, shown
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, eastern, intervals_of
from tallywatt.events.catalog.reserves import ReserveLoadPublished, ZoneLoad
from tallywatt.events.catalog.stated import POOL_TOTALS_SHELF, PoolTotalPublished
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.nodes import CONNECTICUT, HUB, NEMA, RESERVE_ZONES
from tallywatt.tariff.market.prices import reserve_prices
from tallywatt.tariff.market.shares import wanted_total
from tallywatt.tariff.reserve.credit import Held
from tallywatt.tariff.reserve.lines import CHARGE

_RATE_PLACES = Decimal("1e-6")
_PUBLISHED_ROUNDING_MW = Decimal("0.1")
_REST_OF_SYSTEM, _SOUTHWEST_CONNECTICUT, _CONNECTICUT, _BOSTON = RESERVE_ZONES
_WITHIN = {CONNECTICUT: (_SOUTHWEST_CONNECTICUT, _CONNECTICUT), NEMA: (_BOSTON,)}


class ZoneCharge(NamedTuple):
    mw: MW
    price: Price
    ratio: Decimal
    rate: Price
    dollars: Dollars  # Negative, since load pays.


Divided: TypeAlias = Mapping[Instant, Mapping[str, ZoneCharge]]  # By hour, and then by Load Zone.


def zone_charges(dollars: Dollars, loads: Mapping[str, ZoneLoad]) -> dict[str, ZoneCharge]:
    """Each zone's load is weighted by its price over the lowest that is not zero. The charges add up to `dollars`.

    With no weighted load there is nobody to charge, and they are all zero.
    """
    reference = min((load.price for load in loads.values() if load.price), default=ZERO)
    ratios = {zone: load.price / reference if reference else ZERO for zone, load in sorted(loads.items())}
    weighted_mw = sum((loads[zone].mw * ratio for zone, ratio in ratios.items()), ZERO)
    base = dollars / weighted_mw if abs(weighted_mw) >= LEAST_DIVISOR else ZERO
    charges = rounded_together({zone: base * ratio * loads[zone].mw for zone, ratio in ratios.items()})
    return {
        zone: ZoneCharge(*loads[zone], ratio, (-base * ratio).quantize(_RATE_PLACES, ROUND_HALF_UP) + 0, charges[zone])
        for zone, ratio in ratios.items()
    }


def as_published(sheet: Sheet, product: str, evidence: Evidence) -> Divided:
    """The hours for which ISO-NE has published the pool's total. One with nothing to pay has no zones."""
    book = POOL_TOTALS_SHELF.book("", sheet.day)
    totals = sheet.one_series(PoolTotalPublished, book, (CHARGE.name, product, 60))
    if totals is None:
        return {}
    evidence.note(totals, list(totals.values), wanted_total(CHARGE, product))
    published: Mapping[Any, Series[ZoneLoad]] = sheet.series(ReserveLoadPublished, book)
    zones = {zone: series for (zone, own), series in sorted(published.items()) if own == product}
    paid = [hour for hour, total in totals.values.items() if total.dollars]
    for series in zones.values():
        evidence.note(series, paid)
    divided: dict[Instant, Mapping[str, ZoneCharge]] = {hour: {} for hour in totals.values}
    for hour in paid:
        total = totals.values[hour]
        loads = {zone: series.values[hour] for zone, series in zones.items() if hour in series.values}
        divided[hour] = zone_charges(total.dollars, loads)
        unlisted = abs(total.mw - sum(load.mw for load in loads.values())) > _PUBLISHED_ROUNDING_MW
        if unlisted or not any(charge.dollars for charge in divided[hour].values()):
            words = f"reserve_load_published for {product}, with a price, whose zones add up to the pool's MW"
            evidence.miss(Wanted(ReserveLoadPublished, "", words), (hour, hour + HOUR))
    return divided


def zone_loads(
    sheet: Sheet, product: str, hour: Instant, mw: Mapping[str, MW], held: Iterable[Held], evidence: Evidence
) -> dict[str, ZoneLoad]:
    """The zones' loads with their prices, by the log. One whose price is missing is charged as the cheapest."""
    weights: dict[str, dict[str, MW]] = defaultdict(lambda: defaultdict(Decimal))
    for one in held:
        weights[one.load_zone][one.reserve_zone] += one.mw
    prices = {
        zone: _mean_price(sheet, product, hour, weights.get(zone) or _usual_zones(sheet, zone, product), evidence)
        for zone in mw
    }
    lowest = min(filter(None, prices.values()), default=Decimal(1))
    return {zone: ZoneLoad(mw[zone], lowest if price is None else price) for zone, price in prices.items()}


def _usual_zones(sheet: Sheet, load_zone: str, product: str) -> Mapping[str, MW]:
    """Where a Load Zone in which nobody holds the product takes its price. A log may have one price, at the Hub."""
    own = _WITHIN.get(load_zone, (_REST_OF_SYSTEM,))
    choices = (own, (load_zone,), (HUB,))
    posted = (zones for zones in choices if any(_prices(sheet, zone, product).values for zone in zones))
    return dict.fromkeys(next(posted, own), Decimal(1))


def _mean_price(
    sheet: Sheet, product: str, hour: Instant, weights: Mapping[str, MW], evidence: Evidence
) -> Price | None:
    slots = intervals_of(hour)
    prices = {zone: evidence.need(_prices(sheet, zone, product), slots) for zone in sorted(weights)}
    if not all(at in own for own in prices.values() for at in slots):
        return None
    weighted = sum((weights[zone] * own[at] for zone, own in prices.items() for at in slots), ZERO)
    return weighted / sum(weights.values(), ZERO) / INTERVALS_PER_HOUR


def _prices(sheet: Sheet, zone: str, product: str) -> Series[Price]:
    return sheet.get(reserve_prices, zone, product or None, sheet.day)


def working(by_product: Mapping[str, Divided]) -> Sequence[Working]:
    rows: list[Row] = []
    total = ZERO
    for product, divided in by_product.items():
        for hour, zones in sorted(divided.items()):
            for zone, charge in zones.items():
                figures = {name: shown(getattr(charge, name)) for name in ("mw", "price", "ratio", "rate")}
                where: Row = {"product": product, "hour_start": eastern(hour), "load_zone": zone}
                rows.append({**where, **figures, "charge": charge.dollars})
                total += charge.dollars
    formula = "rate = the pool's credits × ratio / Σ (mw × ratio), where ratio = price / the lowest price above zero"
    return [Working("The pool's charges by Load Zone", total, CHARGE.section, formula, rows=rows)] if rows else []
