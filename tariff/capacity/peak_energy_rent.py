"""Peak Energy Rent: what the proxy unit earned in each month, and each supplier's deduction."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import LEGACY_UNNAMED, Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Board
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Day, days_in, intervals_of, month_plus
from tallywatt.events.catalog.capacity import CapacityAuctionCleared
from tallywatt.events.catalog.capacity_2014 import PUBLISHED_RENTS, PeakEnergyRentPublished, ProxyFuelPriced
from tallywatt.events.catalog.peak_hours import SystemLoadMeasured
from tallywatt.events.facts import Series
from tallywatt.events.years import years_of
from tallywatt.tariff.capacity.formulas import peak_energy_rent as rules
from tallywatt.tariff.capacity.formulas.base import KW_PER_MW, CapacityPrice
from tallywatt.tariff.capacity.suppliers import Supplier, auction, auctions, month_end, named_months, open_until
from tallywatt.tariff.market.parameters import number
from tallywatt.tariff.market.prices import real_time_prices

LINE = "capacity.peak_energy_rent"


class MonthlyRent(Struct, frozen=True, array_like=True):
    zone: str
    rent: CapacityPrice


class _Average(NamedTuple):
    value: CapacityPrice
    months: dict[str, CapacityPrice]  # Empty for a published average.
    evidence: Evidence


MONTHLY_RENTS = Board("capacity.rents", MonthlyRent)  # By month.


def post_monthly_rents(sheet: Sheet) -> None:
    """III.13.7.1.2.2: the sum of the month's hourly rents, for each zone of its auction."""
    month = sheet.unit.period
    fuels = {fact.value.day: fact for fact in sheet.records(ProxyFuelPriced, ("proxy_fuel", "", month))}
    due = [day for day in days_in(month) if sheet.is_past(day.start + HOUR)]
    for fact in sheet.get(auctions).values():
        if not fuels or fact.value.period != years_of(month):
            continue
        evidence = open_until(sheet, month_end(month))
        cleared, rent = evidence.use(fact), ZERO
        for day in due:
            if day.date in fuels:
                rent += sum(_hourly_rents(sheet, day, cleared, evidence.use(fuels[day.date]), evidence))
        if unpriced := [day.name for day in due if day.date not in fuels]:
            evidence.legacy_miss(f"proxy_fuel_priced for {len(unpriced)} days from {unpriced[0]}")
        sheet.post(MONTHLY_RENTS, month, MonthlyRent(cleared.capacity_zone, rent), evidence)


def enter_rent(sheet: Sheet, supplier: Supplier, evidence: Evidence) -> Dollars:
    """Enter the supplier's deduction, and return it as a positive number."""
    own_mw = sum((one.mw for one in supplier.obligations if one.self_supplied_for is not None), ZERO)
    reason = ""
    if any(one.audited_mw is not None for one in supplier.obligations):
        reason = "A finished resource that waits for transmission has none deducted"
    elif supplier.obligation_mw <= own_mw:
        reason = "The resource has no obligation that is not self-supplied"
    elif not supplier.zone:
        reason = "The resource's zone is unknown"
    if reason:
        supplier.enter(sheet, LINE, ZERO, evidence, partial(Working, "Peak Energy Rent", ZERO, "III.13.7.1.2", reason))
        return ZERO
    average = sheet.get(_average, supplier.zone)
    evidence.include(average.evidence)
    cleared = auction(sheet, supplier.zone, sheet.unit.period, evidence) if average.value else None
    clearing = cleared.clearing_price if cleared else None
    rent = cents(rules.deduction(average.value, supplier.obligation_mw, own_mw, clearing))
    supplier.enter(
        sheet, LINE, -rent, evidence, partial(_working, rent, average, supplier.obligation_mw, own_mw, clearing)
    )
    return rent


def _hourly_rents(
    sheet: Sheet, day: Day, cleared: CapacityAuctionCleared, fuel: ProxyFuelPriced, evidence: Evidence
) -> Iterator[Decimal]:
    markup, heat_rate, availability = (
        number(sheet, f"capacity.proxy_{name}", day, evidence) or ZERO
        for name in ("oil_markup", "heat_rate", "availability")
    )
    strike = rules.strike_price(fuel.oil, fuel.gas, markup, heat_rate)
    location = cleared.price_location or rules.price_location(cleared.capacity_zone)
    prices = real_time_prices(sheet, location, day)
    hours = [hour for hour in day.hours if sheet.is_past(hour + HOUR)]
    evidence.legacy_need(
        f"real-time price_posted at {location}", prices, [at for hour in hours for at in intervals_of(hour)]
    )
    lmps = {
        hour: sum((prices.values[at] for at in intervals_of(hour)), ZERO) / INTERVALS_PER_HOUR
        for hour in hours
        if all(at in prices.values for at in intervals_of(hour))
    }
    above = [hour for hour, lmp in lmps.items() if lmp > strike]
    if not above:
        return
    load = sheet.series(SystemLoadMeasured, ("system_load", "", day.name)).get(("",)) or Series(LEGACY_UNNAMED, HOUR)
    evidence.legacy_need("system_load_measured", load, above)
    if cleared.peak_load_mw is None:
        evidence.legacy_miss(
            f"peak_load_mw in capacity_auction_cleared for zone {cleared.capacity_zone} in {cleared.period}"
        )
        return
    for hour in above:
        if hour in load.values:
            yield rules.hourly_rent(lmps[hour], strike, load.values[hour], cleared.peak_load_mw, availability)


def _average(sheet: Sheet, zone: str) -> _Average:
    month, evidence = sheet.unit.period, Evidence()
    facts = sheet.get(Sheet.records, PeakEnergyRentPublished, PUBLISHED_RENTS)
    published = {fact.value.month: fact for fact in facts if fact.value.capacity_zone == zone}
    if (fact := published.get(month)) and fact.value.average is not None:
        evidence.use(fact)
        return _Average(fact.value.average, {}, evidence)
    monthly: dict[str, CapacityPrice] = {}
    earlier_months = [month_plus(month, -count) for count in range(rules.MONTHS_AVERAGED, 0, -1)]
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
        evidence.legacy_miss(
            f"peak_energy_rent_published for zone {zone} in {month}, or the rents of {named_months(unknown)}"
        )
    return _Average(rules.average_monthly_rent(monthly.values()), monthly, evidence)


def _working(
    rent: Dollars, average: _Average, obligation_mw: MW, own_mw: MW, clearing: CapacityPrice | None
) -> Working:
    deducted_on = f"({figure(obligation_mw)} − {figure(own_mw)} self-supplied) MW"
    formula = f"−${figure(average.value)}/kW-month × {KW_PER_MW:,} × {deducted_on}"
    if clearing is not None:
        formula += f", and no more than {figure(obligation_mw)} MW at the clearing price of ${figure(clearing)}"
    rows: list[Row] = [{"month": month, "rent_per_kw": value} for month, value in average.months.items()]
    used = Working("Average Monthly PER, $/kW-month", average.value, "III.13.7.1.2.2", rows=rows)
    return Working("Peak Energy Rent", cents(-rent), "III.13.7.1.2.2", formula, inputs=[used])
