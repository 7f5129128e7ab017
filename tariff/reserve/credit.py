"""III.10.2: the Real-Time Reserve Credit."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Part
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.engine.reuse import common, kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.units import Board
from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Instant, hour_of, runs
from tallywatt.events.catalog.instructions import ReserveDesignated
from tallywatt.events.catalog.operations import NetSupplyRead
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import NCPC_KINDS
from tallywatt.tariff.market.hours import ended_hours
from tallywatt.tariff.market.nodes import RESERVE_ZONES
from tallywatt.tariff.market.prices import reserve_prices
from tallywatt.tariff.market.products import Earnings, Priced, Relief, hour_stretch, joined, pay, post_relief
from tallywatt.tariff.market.reserves import PRODUCTS, designations, reserve_quantities, reserve_zone
from tallywatt.tariff.reserve.lines import CREDIT

_FORMULA = "mw × (1 + losses) × price / 12, rounded and summed. An hour with no price earns nothing, and is not listed"
_NET_SUPPLY = "All of its reserves are raised by the avoided losses, though any that are Net Supply would not be."


class Held(Struct, frozen=True, array_like=True):
    """One product that one resource held in one hour."""

    hour: Instant
    product: str
    load_zone: str
    reserve_zone: str
    mw: MW  # Summed over the intervals. It only weighs one Reserve Zone against another.


class Supplied(Struct, frozen=True, array_like=True):
    """A resource's reserves in the hours that have ended."""

    products: Sequence[str]
    credits: Sequence[Part]
    held: Sequence[Held]


SUPPLIED = Board("reserve.supplied", Supplied)  # By day, in market scope.
DARD_RESERVES = Board("reserve.dards", Relief)  # By day.


def reserve_credit(quantity_mw: MW, price: Price, losses: Decimal) -> Dollars:
    """III.10.2: one product in one interval. Only demand response has `losses`."""
    return cents(quantity_mw * (1 + losses) * price / INTERVALS_PER_HOUR)


class _Hour(NamedTuple):
    earnings: Earnings
    held: Sequence[Held]


def holds_reserves(sheet: Sheet) -> bool:
    return (
        bool(sheet.series(ReserveDesignated, readings.book(sheet, sheet.day))) and sheet.get(Asset).kind in NCPC_KINDS
    )


@resource_rule(enters=[CREDIT], posts=[SUPPLIED, DARD_RESERVES], when=holds_reserves)
def pay_reserves(sheet: Sheet) -> None:
    asset, ended = sheet.get(Asset), ended_hours(sheet)
    evidence = Evidence(asset.evidence)
    if not sheet.is_past(sheet.day.end):
        evidence.mark_provisional()
    if asset.losses and any(sheet.readings(NetSupplyRead, asset.resource, sheet.day).values.values()):
        evidence.notice(_NET_SUPPLY)
    hours = {hour: sheet.get(_hour, hour) for hour in _hours_that_matter(sheet, evidence)}
    credit = pay(sheet, CREDIT, joined([each.earnings for each in hours.values()], evidence), _FORMULA)
    if sheet.scope == "market":
        products = [product or "" for product in sheet.get(designations)]
        held = [one for hour, each in hours.items() if hour in ended for one in each.held]
        supplied = Supplied(products, [part for part in credit.parts if part.hour in ended], held)
        sheet.post(SUPPLIED, sheet.day, supplied, credit.evidence)
    if asset.consumes:
        _relieve(sheet)


def _hours_that_matter(sheet: Sheet, evidence: Evidence) -> list[Instant]:
    """Reserves are free in most hours, and then the quantity need not be worked out, nor the meter read."""
    day, until = sheet.day, readings.ended_until(sheet, sheet.day.end)
    found: set[Instant] = set()
    for zone, hours in sheet.get(_zones).items():
        # A Load Zone's price weighs its Reserve Zones by their quantities, so a price next door matters too.
        elsewhere = sheet.get(_priced_anywhere) if sheet.scope == "market" and zone in RESERVE_ZONES else ()
        for product, designated in sheet.get(designations).items():
            prices = sheet.get(reserve_prices, zone, product, day)
            mw, price, free = designated.by_hour(), prices.by_hour(), []
            for hour in hours:
                if hour < until and any(mw[hour]):
                    due = price[hour][: (until - hour) // INTERVAL]
                    if any(due) or None in due or hour in elsewhere:
                        found.add(hour)
                    else:
                        free.append(hour)
            for run in runs(free, HOUR):
                evidence.note(prices, range(run.start, min(run.stop, until), INTERVAL))
            if designated.conflicts:  # Of two designations that tie, the one that counts may be zero.
                found.update(hour for at in designated.conflicts if at < until and (hour := hour_of(at)) in hours)
    return sorted(found)


@kept()
def _zones(sheet: Sheet) -> Mapping[str, Sequence[Instant]]:
    """The hours of the day, by the Reserve Zone that the resource is then in."""
    found = defaultdict(list)
    for hour in sheet.day.hours:
        found[reserve_zone(sheet, hour)].append(hour)
    return found


@common
def _priced_anywhere(sheet: Sheet) -> set[Instant]:
    series = (sheet.get(reserve_prices, zone, one, sheet.day) for zone in RESERVE_ZONES for one in (*PRODUCTS, None))
    return {hour_of(at) for prices in series for at, price in prices.values.items() if price}


@kept(within=hour_stretch)
def _hour(sheet: Sheet, hour: Instant) -> _Hour:
    asset, zone, evidence = sheet.get(Asset), reserve_zone(sheet, hour), Evidence()
    quantities = reserve_quantities(sheet, range(hour, readings.ended_until(sheet, hour + HOUR), INTERVAL), evidence)
    registered = asset.registered(hour) or asset.registration
    priced, held = [], []
    for product in sheet.get(designations) if registered else ():
        mw = {at: each[product] for at, each in quantities.items() if each.get(product)}
        prices = evidence.need(sheet.get(reserve_prices, zone, product, sheet.day), list(mw))
        for at in filter(prices.__contains__, mw):
            figures = {"designated_mw": sheet.get(designations)[product].values[at], "mw": mw[at], "price": prices[at]}
            figures |= {"losses": asset.losses} if asset.losses else {}
            priced.append(Priced(at, product or "", figures, reserve_credit(mw[at], prices[at], asset.losses)))
        if mw and registered:
            held.append(Held(hour, product or "", registered.load_zone, zone, sum(mw.values(), ZERO)))
    return _Hour(Earnings(priced, [hour], evidence.condensed()), held)


def _relieve(sheet: Sheet) -> None:
    """III.10.3: a DARD is not charged for the load that it held as reserve, of whatever product."""
    hours = {hour: sheet.get(_mean_quantity, hour) for hour in ended_hours(sheet)}
    evidence = Evidence(*(own for _, own in hours.values()))
    post_relief(sheet, DARD_RESERVES, "reserves held", {hour: (mw,) for hour, (mw, _) in hours.items() if mw}, evidence)


@kept(within=hour_stretch)
def _mean_quantity(sheet: Sheet, hour: Instant) -> tuple[MW, Evidence]:
    evidence = Evidence()
    quantities = reserve_quantities(sheet, range(hour, hour + HOUR, INTERVAL), evidence)
    total_mw = sum((mw for each in quantities.values() for mw in each.values()), ZERO)
    return total_mw / INTERVALS_PER_HOUR, evidence.condensed()
