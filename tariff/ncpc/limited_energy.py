"""Posturing Credits of Limited Energy Resources: III.F.2.3.8. Those that share fuel finish in a pool step."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, MWh, Price, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import each_day, pool_step
from tallywatt.engine.units import Board
from tallywatt.engine.working import Working
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, eastern, hour_of, hour_start, instant
from tallywatt.events.catalog.operations import FUEL_SOURCE_SHELF, FuelSourceMeasured, ResourcePostured
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import curves, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import GENERATORS, STORAGE_GENERATORS
from tallywatt.tariff.market.effective_offer import Offer, in_place
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Reasons
from tallywatt.tariff.market.schedule import piece_at
from tallywatt.tariff.ncpc.apportionment import dollars
from tallywatt.tariff.ncpc.entry import Determinants, enter
from tallywatt.tariff.ncpc.lines import POSTURING

_LABEL = "Real-Time Posturing NCPC Credit of a Limited Energy Resource"
REPLACEMENT_HOURS_ENDING = ("03", "04", "05")


class UsableHour(NamedTuple):
    """An hour of the settlement period, with the least and the most energy that it can take if the resource runs."""

    start: Instant
    price: Price
    min_mwh: MWh
    max_mwh: MWh


class EnergyValue(NamedTuple):
    output_mwh: Sequence[MWh]  # Optimized, for each hour.
    estimated_revenue: Dollars
    estimated_avoided_cost: Dollars
    actual_revenue: Dollars
    actual_avoided_cost: Dollars

    @property
    def amount(self) -> Dollars:
        """III.F.2.3.8.9."""
        estimated = self.estimated_revenue + self.estimated_avoided_cost
        return max(ZERO, estimated - (self.actual_revenue + self.actual_avoided_cost))


def share_of_fuel(source_mwh: MWh, estimate_mwh: MWh, all_estimates_mwh: MWh) -> MWh:
    """III.F.2.3.8.3: a shared source's energy goes to its Postured resources in proportion to their estimates."""
    return source_mwh * estimate_mwh / all_estimates_mwh if all_estimates_mwh else ZERO


def storage_replacement_price(next_night: Sequence[Price]) -> Price:
    """III.F.2.3.8.4(i): the average of the next day's Day-Ahead Prices for hours ending 3 to 5."""
    return sum(next_night, ZERO) / len(next_night)


def oil_replacement_price(offers: Sequence[Offer]) -> Price:
    """III.F.2.3.8.4(ii): the mean of the offer's average hourly prices at its minimum and at its maximum.

    The proxy heat rate is that price divided by the oil index, and is then multiplied by it: the index cancels out.
    """
    limits = ((offer.curve, mw) for offer in offers for mw in (offer.terms.eco_min_mw, offer.terms.eco_max_mw))
    return sum((curves.price_at(curve, mw) for curve, mw in limits), ZERO) / (2 * len(offers))


def optimized_output(
    hours: Sequence[UsableHour], available_mwh: MWh, replacement: Price, fast_start: bool
) -> list[MWh]:
    """III.F.2.3.8.5: the use of the energy that earns the most above the cost of replacing it.

    A fast start may run in its dearest hours. Any other runs without a break from when it was Postured.
    """
    dearest = sorted(range(len(hours)), key=lambda index: -hours[index].price)
    order = [i for i in dearest if hours[i].min_mwh <= available_mwh] if fast_start else list(range(len(hours)))
    best, best_margin = [ZERO] * len(hours), ZERO
    for count in range(1, len(order) + 1):
        running = set(order[:count])
        output = [hour.min_mwh if index in running else ZERO for index, hour in enumerate(hours)]
        left = available_mwh - sum(output, ZERO)
        if left < 0:
            break
        for index in dearest:
            if index in running and hours[index].price > replacement:
                extra = min(left, hours[index].max_mwh - output[index])
                output[index] += extra
                left -= extra
        margin = sum((mwh * (hour.price - replacement) for mwh, hour in zip(output, hours, strict=True)), ZERO)
        if margin > best_margin:
            best, best_margin = output, margin
    return best


def credit(
    hours: Sequence[UsableHour],
    output_mwh: Sequence[MWh],
    supply_mwh: MWh,
    replacement: Price,
    actual_revenue: Dollars,
    remaining_mwh: MWh,
) -> EnergyValue:
    """III.F.2.3.8.5 to III.F.2.3.8.8. `supply_mwh` is the energy available when Postured, plus what was added later."""
    revenue = sum((mwh * hour.price for mwh, hour in zip(output_mwh, hours, strict=True)), ZERO)
    unused_mwh = supply_mwh - sum(output_mwh, ZERO)
    return EnergyValue(output_mwh, revenue, unused_mwh * replacement, actual_revenue, remaining_mwh * replacement)


class PosturedDay(Struct, frozen=True, array_like=True):
    """All that the credit needs but the share of a fuel source."""

    resource: str
    fuel_source: str | None
    first_hour: Instant
    reasons: Reasons
    fast_start: bool
    hours: tuple[UsableHour, ...]
    replacement: Decimal | None
    estimate_mwh: Decimal | None
    replenished_mwh: Decimal
    remaining_mwh: Decimal | None
    metered_mwh: Decimal
    actual_revenue: Decimal
    requested: bool


SHARED_FUEL = Board("ncpc.shared_fuel", PosturedDay)


def is_limited(sheet: Sheet, postured: ResourcePostured) -> bool:
    """A generator whose offer limits its daily energy, or whose posturing says what fuel it had."""
    offer = sheet.get(OfferBook).in_place("real_time", max(instant(postured.start), sheet.day.start))
    stated = postured.available_mwh is not None or postured.fuel_source is not None
    return (stated or bool(offer and offer.terms.max_daily_energy_mwh)) and sheet.get(Asset).kind in GENERATORS


def is_fast_start(sheet: Sheet, postured: ResourcePostured, evidence: Evidence) -> bool:
    """III.F.2.3.8.1 and III.F.2.3.9.5(c): as designated when committed or, if it was offline, when Postured."""
    decided = instant(postured.issued_at or postured.start)
    piece = piece_at(sheet, instant(postured.start) - (INTERVAL if postured.offline else 0), evidence)
    if piece:
        decided = piece.commitment.issued_at or piece.commitment.start
    return sheet.get(Asset).designation(decided).fast_start


def settle(sheet: Sheet, posturings: Sequence[ResourcePostured], evidence: Evidence) -> None:
    asset, day = sheet.get(Asset), sheet.day
    start = max(instant(posturings[0].start), day.start)
    # What a posturing says about energy is for its own first day.
    first = next((one for one in posturings if instant(one.start) == start), posturings[0])
    estimate_mwh = first.available_mwh if instant(first.start) == start else None
    hours: Sequence[UsableHour] = ()
    metered_mwh = revenue = ZERO
    replacement = None
    if first.cost_minimization_requested:
        if estimate_mwh is None:
            words = f"available_mwh in a resource_postured of {asset.resource} on {day.name}"
            evidence.miss(Wanted(ResourcePostured, asset.resource, words), day)
        hours, metered_mwh, revenue = _settlement_period(sheet, start, evidence)
        replacement = _replacement_price(sheet, instant(first.issued_at or first.start), evidence)
    postured = PosturedDay(
        asset.resource,
        first.fuel_source,
        hour_of(start),
        first.reasons,
        is_fast_start(sheet, first, evidence),
        tuple(hours),
        replacement,
        estimate_mwh,
        first.replenished_mwh,
        first.remaining_mwh if sheet.is_past(day.end) else None,
        metered_mwh,
        revenue,
        first.cost_minimization_requested,
    )
    if postured.fuel_source is None:
        _enter(sheet, postured, estimate_mwh, evidence)
    else:
        sheet.post(SHARED_FUEL, day, postured, evidence)


@pool_step("ncpc.shared_fuel", each_day(RESOURCE_SHELF), reads=[SHARED_FUEL], enters=[POSTURING])
def settle_shared_fuel(sheet: Sheet) -> None:
    """With no measure of the source itself, each resource keeps its own estimate."""
    postings = sheet.read(SHARED_FUEL, sheet.day)
    if not postings:
        return
    sources = sheet.records(FuelSourceMeasured, FUEL_SOURCE_SHELF.book("", sheet.day))
    measured = {fact.value.fuel_source: fact for fact in sources}
    for posting in postings:
        postured, evidence = posting.value, Evidence()
        evidence.inherit(posting)
        available_mwh = postured.estimate_mwh
        if available_mwh is not None and (source := measured.get(postured.fuel_source or "")):
            sharing = [one for one in postings if one.value.fuel_source == postured.fuel_source]
            others = Evidence()
            others.inherit_pool("the resources on the fuel source", sharing)
            evidence.cite(sheet.unit, [others])
            estimates = [one.value.estimate_mwh for one in sharing]
            disputed = any(gap.conflict for one in sharing if one is not posting for gap in one.quality.missing)
            if None in estimates or disputed:
                words = f"available_mwh of another resource on the fuel source {postured.fuel_source}"
                evidence.miss(Wanted(None, words=words), sheet.day)
            total_mwh = sum((mwh for mwh in estimates if mwh), ZERO)
            available_mwh = share_of_fuel(evidence.use(source).available_mwh, available_mwh, total_mwh)
        elif available_mwh is not None:
            evidence.notice(f"With no fuel_source_measured for {postured.fuel_source}, its own estimate is used.")
        _enter(sheet, postured, available_mwh, evidence)


def _settlement_period(sheet: Sheet, start: Instant, evidence: Evidence) -> tuple[list[UsableHour], MWh, Dollars]:
    """III.F.2.3.8.2 and III.F.2.3.8.7: the known hours up to the end of the day, and the output and revenue in them."""
    book, day = sheet.get(OfferBook), sheet.day
    due = readings.ended_until(sheet, day.end)
    if due < day.end:
        evidence.mark_provisional()
    meter, prices = readings.meter(sheet, day).values, readings.real_time_prices(sheet, day).values
    hours, metered, revenue = [], ZERO, ZERO
    for hour in range(hour_of(start), hour_of(due), HOUR):
        intervals = range(max(hour, start), hour + HOUR, INTERVAL)
        readings.need(sheet, evidence, readings.meter, intervals)
        readings.need(sheet, evidence, readings.real_time_prices, intervals)
        book.need(evidence, "real_time", (hour,))
        offer = book.in_place("real_time", hour)
        if offer and all(at in meter and at in prices for at in intervals):
            limits = (offer.terms.eco_min_mw, offer.terms.eco_max_mw) if offer.terms.available else (ZERO, ZERO)
            price = sum((prices[at] for at in intervals), ZERO) / len(intervals)
            hours.append(UsableHour(hour, price, *(dollars(mw * len(intervals)) for mw in limits)))
            metered += sum(meter[at] for at in intervals)
            revenue += sum(meter[at] * prices[at] for at in intervals)
    return hours, dollars(metered), dollars(revenue)


def _replacement_price(sheet: Sheet, decided: Instant, evidence: Evidence) -> Price | None:
    """III.F.2.3.8.4. None while it is not known."""
    asset, book = sheet.get(Asset), sheet.get(OfferBook)
    if asset.kind in STORAGE_GENERATORS:
        tomorrow = asset.day.plus(1)
        prices = readings.day_ahead_prices(sheet, tomorrow)
        night = [hour_start(tomorrow, label) for label in REPLACEMENT_HOURS_ENDING]
        # They are published the day before, so they are due by the time that this day ends.
        (evidence.need if sheet.is_past(tomorrow.start) else evidence.note)(prices, night)
        known = [prices.values[hour] for hour in night if hour in prices.values]
        return storage_replacement_price(known) if len(known) == len(night) else None
    if asset.registration and asset.registration.oil_fired:
        hours = [hour for hour in asset.day.hours if book.real_time(hour)]
        book.need(evidence, "real_time", hours)
        offers = [offer for hour in hours if (offer := in_place(book.real_time(hour), decided)).terms.blocks]
        return oil_replacement_price(offers) if offers else None
    return ZERO


def _enter(sheet: Sheet, postured: PosturedDay, available_mwh: MWh | None, evidence: Evidence) -> None:
    value = None
    if available_mwh is not None and postured.replacement is not None:
        supply_mwh, remaining_mwh = available_mwh + postured.replenished_mwh, postured.remaining_mwh
        if remaining_mwh is None:
            remaining_mwh = max(ZERO, supply_mwh - postured.metered_mwh)
            if postured.metered_mwh > supply_mwh:
                evidence.notice(f"{postured.resource} put out more than its available_mwh and replenished_mwh.")
        hours, replacement = postured.hours, postured.replacement
        output = optimized_output(hours, available_mwh, replacement, postured.fast_start)
        value = credit(hours, output, supply_mwh, replacement, postured.actual_revenue, remaining_mwh)
    amounts = {(postured.first_hour, postured.reasons): value.amount if value else ZERO}
    working = partial(_working, postured, available_mwh, value)
    determinants = partial(_determinants, postured.first_hour, value)
    enter(sheet, POSTURING, amounts, (postured.first_hour,), evidence, working, determinants, postured.resource)


def _determinants(first_hour: Instant, value: EnergyValue | None) -> Determinants:
    """Like the credit, they are the whole settlement period's, and stand in its first hour."""
    if value is None:
        return {}
    best_net = value.estimated_revenue + value.estimated_avoided_cost
    return {
        first_hour: {"best_net": cents(best_net), "actual_net": cents(value.actual_revenue + value.actual_avoided_cost)}
    }


def _working(postured: PosturedDay, available_mwh: MWh | None, credit: EnergyValue | None) -> Working:
    if not postured.requested:
        return Working(_LABEL, None, "III.F.2.3.8.1", "Not eligible: no request to minimize its production cost")
    if credit is None:
        return Working(_LABEL, None, "III.F.2.3.8", "Its available energy or its replacement cost is not known")
    revenue, avoided, actual, left = (figure(cents(amount)) for amount in credit[1:])
    return Working(
        _LABEL,
        None,
        "III.F.2.3.8.9",
        f"max(0, estimated revenue {revenue} + avoided cost {avoided} − (actual {actual} + avoided {left}))",
        inputs=[
            Working("Available energy, MWh", available_mwh, "III.F.2.3.8.3"),
            Working("Replacement cost of energy, $/MWh", cents(postured.replacement or ZERO), "III.F.2.3.8.4"),
        ],
        rows=[
            {"hour_start": eastern(hour.start), "price": cents(hour.price), "optimized_mwh": cents(mwh)}
            for hour, mwh in zip(postured.hours, credit.output_mwh, strict=True)
        ],
    )
