"""III.13.7.1.2: Peak Energy Rent. What the proxy unit earned in each month, and each supplier's deduction."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_month, pool_step
from tallywatt.engine.units import Board
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Day, Instant, Month, day_of, intervals_of, month_named
from tallywatt.events.catalog.capacity import CapacityAuctionCleared
from tallywatt.events.catalog.capacity_2014 import (
    PROXY_FUEL_SHELF,
    PUBLISHED_RENTS,
    PeakEnergyRentPublished,
    ProxyFuelPriced,
)
from tallywatt.events.catalog.peak_hours import SystemLoadMeasured
from tallywatt.events.facts import Wanted
from tallywatt.events.fields import years_of
from tallywatt.tariff.capacity.gaps import named_months
from tallywatt.tariff.capacity.lines import PEAK_ENERGY_RENT
from tallywatt.tariff.capacity.suppliers import (
    KW_PER_MW,
    REST_OF_POOL,
    CapacityPrice,
    Supplier,
    auction,
    auctions,
    no_auction,
    open_until,
)
from tallywatt.tariff.capacity.wordings import wording_on
from tallywatt.tariff.market.nodes import HUB
from tallywatt.tariff.market.parameters import number, switch
from tallywatt.tariff.market.prices import real_time_prices, reserve_prices

MONTHS_AVERAGED = 12
_REST_OF_SYSTEM = "7000"  # The reserve zone of the Hub.


def price_location(zone: str) -> str:
    """III.13.7.1.2: the Rest-of-Pool zone takes the Hub's price, and any other zone its own."""
    return HUB if zone == REST_OF_POOL else zone


def strike_price(oil: Decimal, gas: Decimal, oil_markup: Decimal, heat_rate_btu_per_kwh: Decimal) -> Price:
    """III.13.7.1.2.1(b): the proxy unit's heat rate times the dearer of its fuels, which are in $/MMBtu."""
    return max(oil * (1 + oil_markup), gas) * heat_rate_btu_per_kwh / 1000


def strike_adjustment(thirty_minute: Price, non_spinning: Price) -> Price:
    """III.13.7.1.2.1(a) of 2018: an interval's reserve prices above the penalty factors of $500 and $850."""
    return max(thirty_minute - 500, ZERO) + max(non_spinning - thirty_minute - 850, ZERO)


def hourly_rent(lmp: Price, strike: Price, load_mw: MW, peak_load_mw: MW, availability: Decimal) -> Decimal:
    """III.13.7.1.2.1(a): in $/kW, the price above the strike, scaled by load and by availability."""
    scaling = min(max(load_mw, ZERO) / peak_load_mw, Decimal(1))
    return max(lmp - strike, ZERO) * scaling * availability / KW_PER_MW


def average_monthly_rent(monthly: Iterable[CapacityPrice]) -> CapacityPrice:
    """III.13.7.1.2.2: the average over the twelve months before the Obligation Month."""
    return sum(monthly, ZERO) / MONTHS_AVERAGED


def deduction(
    average: CapacityPrice, obligation_mw: MW, self_supplied_mw: MW, clearing: CapacityPrice | None
) -> Dollars:
    """III.13.7.1.2.2: on the MW that are not self-supplied, from zero up to the obligation at the clearing price."""
    amount = average * (obligation_mw - self_supplied_mw)
    if clearing is not None:
        amount = min(amount, obligation_mw * clearing)
    return max(amount, ZERO) * KW_PER_MW


class MonthlyRent(Struct, frozen=True, array_like=True):
    zone: str
    rent: CapacityPrice


class _Average(NamedTuple):
    value: CapacityPrice
    months: dict[Month, CapacityPrice]  # Empty for a published average.
    evidence: Evidence


MONTHLY_RENTS = Board("capacity.rents", MonthlyRent)  # By month.


@pool_step("capacity.rents", each_month(PROXY_FUEL_SHELF), posts=[MONTHLY_RENTS])
def post_monthly_rents(sheet: Sheet) -> None:
    """III.13.7.1.2.2: the sum of the month's hourly rents, for each zone of its auction."""
    month = sheet.month
    fuels = {fact.value.day: fact for fact in sheet.records(ProxyFuelPriced, PROXY_FUEL_SHELF.book("", month))}
    due = [day for day in month.days if sheet.is_past(day.start + HOUR)]
    for fact in sheet.get(auctions).values():
        if not fuels or fact.value.period != years_of(month):
            continue
        evidence = open_until(sheet, month.end)
        cleared, rent = evidence.use(fact), ZERO
        for day in due:
            if day.date in fuels:
                rent += sum(_hourly_rents(sheet, day, cleared, evidence.use(fuels[day.date]), evidence))
        if unpriced := [day for day in due if day.date not in fuels]:
            words = f"proxy_fuel_priced for {len(unpriced)} days from {unpriced[0]}"
            evidence.miss(Wanted(ProxyFuelPriced, "", words), (unpriced[0].start, unpriced[-1].end))
        sheet.post(MONTHLY_RENTS, month, MonthlyRent(cleared.capacity_zone, rent), evidence)


def enter_rent(sheet: Sheet, supplier: Supplier, evidence: Evidence) -> Dollars:
    """Enter the supplier's deduction, and return it as a positive number."""
    own_mw = sum((one.mw for one in supplier.obligations if one.self_supplied_for is not None), ZERO)
    reason = ""
    if any(one.audited_mw is not None for one in supplier.obligations):
        reason = "A finished resource that waits for transmission has none deducted"
    elif supplier.passive and wording_on(sheet, sheet.month.first_day, evidence).rent_spares_passive_demand:
        reason = "An On-Peak or Seasonal Peak Demand Resource has none deducted"
    elif supplier.obligation_mw <= own_mw:
        reason = "The resource has no obligation that is not self-supplied"
    elif not supplier.zone:
        reason = "The resource's zone is unknown"
    if reason:
        working = partial(Working, "Peak Energy Rent", ZERO, "III.13.7.1.2", reason)
        supplier.enter(sheet, PEAK_ENERGY_RENT, ZERO, evidence, working)
        return ZERO
    average = sheet.get(_average, supplier.zone)
    evidence.include(average.evidence)
    cleared = auction(sheet, supplier.zone, sheet.month, evidence) if average.value else None
    clearing = cleared.clearing_price if cleared else None
    rent = cents(deduction(average.value, supplier.obligation_mw, own_mw, clearing))
    working = partial(_working, rent, average, supplier.obligation_mw, own_mw, clearing)
    supplier.enter(sheet, PEAK_ENERGY_RENT, -rent, evidence, working)
    return rent


def _hourly_rents(
    sheet: Sheet, day: Day, cleared: CapacityAuctionCleared, fuel: ProxyFuelPriced, evidence: Evidence
) -> Iterator[Decimal]:
    markup, heat_rate, availability = (
        number(sheet, f"capacity.proxy_{name}", day, evidence) or ZERO
        for name in ("oil_markup", "heat_rate", "availability")
    )
    strike = strike_price(fuel.oil, fuel.gas, markup, heat_rate)
    location = cleared.price_location or price_location(cleared.capacity_zone)
    prices = real_time_prices(sheet, location, day)
    hours = [hour for hour in day.hours if sheet.is_past(hour + HOUR)]
    evidence.need(prices, [at for hour in hours for at in intervals_of(hour)])
    lmps = {
        hour: sum((prices.values[at] for at in intervals_of(hour)), ZERO) / INTERVALS_PER_HOUR
        for hour in hours
        if all(at in prices.values for at in intervals_of(hour))
    }
    above = [hour for hour, lmp in lmps.items() if lmp > strike]
    if not above:
        return
    load = evidence.need(sheet.readings(SystemLoadMeasured, "", day, HOUR), above)
    if cleared.peak_load_mw is None:
        evidence.miss(no_auction(cleared.capacity_zone, cleared.period, "peak_load_mw"), day.month)
        return
    adjusted = switch(sheet, "capacity.rent_strike_adjusted", day, evidence)
    for hour in above:
        raised = strike + (_hourly_adjustment(sheet, location, hour, evidence) if adjusted else ZERO)
        if hour in load:
            yield hourly_rent(lmps[hour], raised, load[hour], cleared.peak_load_mw, availability)


def _hourly_adjustment(sheet: Sheet, location: str, hour: Instant, evidence: Evidence) -> Price:
    """The mean over the hour. The Hub's reserve prices may be posted under its own id or under its reserve zone's."""
    slots, prices = intervals_of(hour), []
    for product in ("tmor", "tmnsr"):
        posted = reserve_prices(sheet, location, product, day_of(hour))
        if location == HUB and not posted.values:
            in_zone = reserve_prices(sheet, _REST_OF_SYSTEM, product, day_of(hour))
            posted = in_zone if in_zone.values else posted
        prices.append(evidence.need(posted, slots))
    thirty_minute, non_spinning = prices
    known = [at for at in slots if at in thirty_minute and at in non_spinning]
    return sum((strike_adjustment(thirty_minute[at], non_spinning[at]) for at in known), ZERO) / INTERVALS_PER_HOUR


def _average(sheet: Sheet, zone: str) -> _Average:
    month, evidence = sheet.month, Evidence()
    facts = sheet.get(Sheet.records, PeakEnergyRentPublished, PUBLISHED_RENTS)
    published = {month_named(fact.value.month): fact for fact in facts if fact.value.capacity_zone == zone}
    if (fact := published.get(month)) and fact.value.average is not None:
        evidence.use(fact)
        return _Average(fact.value.average, {}, evidence)
    monthly: dict[Month, CapacityPrice] = {}
    earlier_months = [month.plus(-count) for count in range(MONTHS_AVERAGED, 0, -1)]
    for earlier in earlier_months:
        if (fact := published.get(earlier)) and fact.value.monthly is not None:
            evidence.use(fact)
            monthly[earlier] = fact.value.monthly
            continue
        for posting in sheet.read(MONTHLY_RENTS, earlier):
            if posting.value.zone == zone:
                evidence.inherit(posting)
                monthly[earlier] = posting.value.rent
    if unknown := [earlier for earlier in earlier_months if earlier not in monthly]:
        words = f"peak_energy_rent_published for zone {zone} in {month}, or the rents of {named_months(unknown)}"
        evidence.miss(Wanted(PeakEnergyRentPublished, zone, words), month)
    return _Average(average_monthly_rent(monthly.values()), monthly, evidence)


def _working(
    rent: Dollars, average: _Average, obligation_mw: MW, own_mw: MW, clearing: CapacityPrice | None
) -> Working:
    deducted_on = f"({figure(obligation_mw)} − {figure(own_mw)} self-supplied) MW"
    formula = f"−${figure(average.value)}/kW-month × {KW_PER_MW:,} × {deducted_on}"
    if clearing is not None:
        formula += f", and no more than {figure(obligation_mw)} MW at the clearing price of ${figure(clearing)}"
    rows: list[Row] = [{"month": month.name, "rent_per_kw": value} for month, value in average.months.items()]
    used = Working("Average Monthly PER, $/kW-month", average.value, "III.13.7.1.2.2", rows=rows)
    return Working("Peak Energy Rent", cents(-rent), "III.13.7.1.2.2", formula, inputs=[used])
