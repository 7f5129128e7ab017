"""The line `ncpc.posturing` of a Limited Energy Resource. Those that share fuel finish in a pool step."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from msgspec import Struct

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, MWh, Price, cents, figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Board
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, eastern, hour_of, hour_start, instant
from tallywatt.events.catalog.operations import FuelSourceMeasured, ResourcePostured
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import GENERATORS, STORAGE_GENERATORS
from tallywatt.tariff.market.effective_offer import in_place
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.ncpc import lines
from tallywatt.tariff.ncpc.apportionment import Reasons, dollars
from tallywatt.tariff.ncpc.entry import enter
from tallywatt.tariff.ncpc.formulas import limited_energy
from tallywatt.tariff.ncpc.formulas.limited_energy import Hour

_LABEL = "Real-Time Posturing NCPC Credit of a Limited Energy Resource"


class PosturedDay(Struct, frozen=True, array_like=True):
    """All that the credit needs but the share of a fuel source."""

    resource: str
    fuel_source: str | None
    first_hour: Instant
    reasons: Reasons
    fast_start: bool
    hours: tuple[Hour, ...]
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


def is_fast_start(sheet: Sheet, postured: ResourcePostured) -> bool:
    """III.F.2.3.8.1 and III.F.2.3.9.5(c): as designated when committed or, if it was offline, when Postured."""
    decided = instant(postured.issued_at or postured.start)
    piece = sheet.get(Schedule).piece_at(instant(postured.start) - (INTERVAL if postured.offline else 0))
    if piece:
        decided = piece.commitment.issued_at or piece.commitment.start
    return sheet.get(Asset).designation(decided).fast_start


def settle(sheet: Sheet, posturings: Sequence[ResourcePostured], evidence: Evidence) -> None:
    asset, day = sheet.get(Asset), sheet.day
    start = max(instant(posturings[0].start), day.start)
    # What a posturing says about energy is for its own first day.
    first = next((one for one in posturings if instant(one.start) == start), posturings[0])
    estimate_mwh = first.available_mwh if instant(first.start) == start else None
    hours: Sequence[Hour] = ()
    metered_mwh = revenue = ZERO
    replacement = None
    if first.cost_minimization_requested:
        if estimate_mwh is None:
            evidence.legacy_miss(f"available_mwh in a resource_postured of {asset.resource} on {day.name}")
        hours, metered_mwh, revenue = _settlement_period(sheet, start, evidence)
        replacement = _replacement_price(sheet, instant(first.issued_at or first.start), evidence)
    postured = PosturedDay(
        asset.resource,
        first.fuel_source,
        hour_of(start),
        first.reasons,
        is_fast_start(sheet, first),
        tuple(hours),
        replacement,
        estimate_mwh,
        first.replenished_mwh,
        first.remaining_mwh if asset.is_due(day.end) else None,
        metered_mwh,
        revenue,
        first.cost_minimization_requested,
    )
    if postured.fuel_source is None:
        _enter(sheet, postured, estimate_mwh, evidence)
    else:
        sheet.post(SHARED_FUEL, day, postured, evidence)


def settle_shared_fuel(sheet: Sheet) -> None:
    """With no measure of the source itself, each resource keeps its own estimate."""
    postings = sheet.read(SHARED_FUEL, sheet.day)
    if not postings:
        return
    measured = {
        fact.value.fuel_source: fact for fact in sheet.records(FuelSourceMeasured, ("fuel_source", "", sheet.day.name))
    }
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
            if None in estimates:
                evidence.legacy_miss(f"available_mwh of another resource on the fuel source {postured.fuel_source}")
            total_mwh = sum((mwh for mwh in estimates if mwh), ZERO)
            available_mwh = limited_energy.share_of_fuel(evidence.use(source).available_mwh, available_mwh, total_mwh)
        _enter(sheet, postured, available_mwh, evidence)


def _settlement_period(sheet: Sheet, start: Instant, evidence: Evidence) -> tuple[list[Hour], MWh, Dollars]:
    """III.F.2.3.8.2 and III.F.2.3.8.7: the known hours up to the end of the day, and the output and revenue in them."""
    asset, book, day = sheet.get(Asset), sheet.get(OfferBook), sheet.day
    due = asset.due_until(day.end)
    if due < day.end:
        evidence.mark_provisional()
    meter, prices = asset.meter(day).values, asset.real_time_prices(day).values
    hours, metered, revenue = [], ZERO, ZERO
    for hour in range(hour_of(start), hour_of(due), HOUR):
        intervals = range(max(hour, start), hour + HOUR, INTERVAL)
        asset.need_meter(evidence, intervals)
        asset.need_real_time_prices(evidence, intervals)
        book.need(evidence, "real_time", (hour,))
        offer = book.in_place("real_time", hour)
        if offer and all(at in meter and at in prices for at in intervals):
            limits = (offer.terms.eco_min_mw, offer.terms.eco_max_mw) if offer.terms.available else (ZERO, ZERO)
            price = sum((prices[at] for at in intervals), ZERO) / len(intervals)
            hours.append(Hour(hour, price, *(dollars(mw * len(intervals)) for mw in limits)))
            metered += sum(meter[at] for at in intervals)
            revenue += sum(meter[at] * prices[at] for at in intervals)
    return hours, dollars(metered), dollars(revenue)


def _replacement_price(sheet: Sheet, decided: Instant, evidence: Evidence) -> Price | None:
    """III.F.2.3.8.4. None while it is not known."""
    asset, book = sheet.get(Asset), sheet.get(OfferBook)
    if asset.kind in STORAGE_GENERATORS:
        tomorrow = asset.day.plus(1)
        prices = asset.day_ahead_prices(tomorrow)
        night = [hour_start(tomorrow, label) for label in limited_energy.REPLACEMENT_HOURS_ENDING]
        # They are published the day before, so they are due by the time that this day ends.
        (evidence.legacy_need if asset.is_due(tomorrow.start) else evidence.legacy_note)(
            asset.price_name("day-ahead"), prices, night
        )
        known = [prices.values[hour] for hour in night if hour in prices.values]
        return limited_energy.storage_replacement_price(known) if len(known) == len(night) else None
    if asset.registration and asset.registration.oil_fired:
        hours = [hour for hour in asset.day.hours if book.real_time(hour)]
        book.need(evidence, "real_time", hours)
        offers = [offer for hour in hours if (offer := in_place(book.real_time(hour), decided)).terms.blocks]
        return limited_energy.oil_replacement_price(offers) if offers else None
    return ZERO


def _enter(sheet: Sheet, postured: PosturedDay, available_mwh: MWh | None, evidence: Evidence) -> None:
    credit = None
    if available_mwh is not None and postured.replacement is not None:
        supply_mwh, remaining_mwh = available_mwh + postured.replenished_mwh, postured.remaining_mwh
        if remaining_mwh is None:
            remaining_mwh = max(ZERO, supply_mwh - postured.metered_mwh)
        hours, replacement = postured.hours, postured.replacement
        output = limited_energy.optimized_output(hours, available_mwh, replacement, postured.fast_start)
        credit = limited_energy.credit(hours, output, supply_mwh, replacement, postured.actual_revenue, remaining_mwh)
    amounts = {(postured.first_hour, postured.reasons): credit.amount if credit else ZERO}
    working = partial(_working, postured, available_mwh, credit)
    enter(sheet, lines.POSTURING, amounts, (postured.first_hour,), evidence, working, resource=postured.resource)


def _working(postured: PosturedDay, available_mwh: MWh | None, credit: limited_energy.Credit | None) -> Working:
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
