"""Hourly Shortfall NCPC Credits: III.F.2.3.7."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import (
    HOUR,
    INTERVALS_PER_HOUR,
    Instant,
    describe,
    eastern,
    hour_of,
    instant,
    intervals_of,
    runs,
)
from tallywatt.tariff.market import curves, designations, effective_offer, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import Designation
from tallywatt.tariff.market.effective_offer import EffectiveOffer
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.runs import Run
from tallywatt.tariff.market.schedule import Schedule, pieces_of
from tallywatt.tariff.ncpc.apportionment import Apportioned, to_losses
from tallywatt.tariff.ncpc.conditions import NORMAL, DayConditions
from tallywatt.tariff.ncpc.day_ahead import DayAhead
from tallywatt.tariff.ncpc.entry import Determinants, enter, was_scheduled
from tallywatt.tariff.ncpc.limited_energy import is_limited
from tallywatt.tariff.ncpc.lines import HOURLY_SHORTFALL
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.stances import Stance, offer_for, traits_of


class Terms(NamedTuple):
    """One market's offer for the hour."""

    offer: EffectiveOffer
    start_up_fee: Dollars


class ShortfallHour(NamedTuple):
    start: Instant
    eligible_mw: MW
    day_ahead_min_mw: MW
    day_ahead_price: Price
    real_time_price: Price


class ShortfallCredit(NamedTuple):
    """One settlement period. Each list has an amount for each hour."""

    hours: Sequence[ShortfallHour]
    at_minimum: Sequence[Dollars]
    hourly: Sequence[Dollars]


def exclusion(postured: bool, limited_and_postured_earlier: bool, intermittent_without_dne: bool) -> str | None:
    """III.F.2.3.7.1(a)-(c)."""
    if postured:
        return "(a) it was Postured in the hour"
    if limited_and_postured_earlier:
        return "(b) it is a Limited Energy Resource that was Postured earlier in the day"
    return "(c) it is an Intermittent Power Resource without DNE dispatch" if intermittent_without_dne else None


def eligible_quantity(designation: Designation, cleared_mw: MW, day_ahead: Terms, real_time: Terms) -> MW:
    """III.F.2.3.7.3: a resource that made itself dearer in real time loses what it repriced."""
    if designation.starts_on_dispatch:
        if _total(designation, real_time, cleared_mw) > _total(designation, day_ahead, cleared_mw):
            return ZERO  # (a), and (b) in mirror image.
    else:
        min_mw = day_ahead.offer.min_mw
        if _above(real_time, min_mw, cleared_mw) > _above(day_ahead, min_mw, cleared_mw):
            return min_mw  # (c)
    limit_mw = real_time.offer.terms.energy_limit_mw
    return min(cleared_mw, real_time.offer.max_mw, cleared_mw if limit_mw is None else limit_mw)  # (d)


def slow_start_credit(hours: Sequence[ShortfallHour], factor: Decimal) -> ShortfallCredit:
    """III.F.2.3.7.4: (a) the minimum nets over the period, and (b) above it each hour stands alone.

    III.F.2.4 apportions (a) to the hours in which the real-time price is the higher.
    """
    spreads = [(hour.real_time_price - hour.day_ahead_price) * factor for hour in hours]
    nets = [-spread * hour.day_ahead_min_mw for spread, hour in zip(spreads, hours, strict=True)]
    above = [
        max(ZERO, spread) * max(ZERO, hour.eligible_mw - hour.day_ahead_min_mw)
        for spread, hour in zip(spreads, hours, strict=True)
    ]
    return ShortfallCredit(hours, to_losses(max(ZERO, -sum(nets, ZERO)), nets), above)


def fast_start_credit(hours: Sequence[ShortfallHour], factor: Decimal) -> ShortfallCredit:
    """III.F.2.3.7.5: each hour's rise in price, on the eligible quantity."""
    amounts = [max(ZERO, hour.real_time_price - hour.day_ahead_price) * hour.eligible_mw * factor for hour in hours]
    return ShortfallCredit(hours, [ZERO] * len(hours), amounts)


def storage_dard_credit(hours: Sequence[ShortfallHour]) -> ShortfallCredit:
    """III.F.2.3.7.6: each hour's fall in price, on the eligible quantity."""
    amounts = [max(ZERO, hour.day_ahead_price - hour.real_time_price) * hour.eligible_mw for hour in hours]
    return ShortfallCredit(hours, [ZERO] * len(hours), amounts)


def _total(designation: Designation, terms: Terms, mw: MW) -> Dollars:
    energy = curves.cost(terms.offer.curve, mw)
    if designation.kind == "binary_storage_dard":
        return energy
    return energy + terms.start_up_fee + (ZERO if designation.kind == "demand_response" else terms.offer.no_load_fee)


def _above(terms: Terms, min_mw: MW, mw: MW) -> Dollars:
    return curves.cost(terms.offer.curve, max(mw, min_mw)) - curves.cost(terms.offer.curve, min_mw)


class Shortfalls:
    """The cleared hours in which the ISO did not run the resource: each is eligible, or has a reason why not."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._asset = sheet.get(Asset)
        self._market = sheet.get(DayAhead)
        self._offers = sheet.get(OfferBook)
        self._schedule = sheet.get(Schedule)
        self.evidence = Evidence(self._market.evidence, self._schedule.orders_evidence)
        self.eligible: dict[Instant, ShortfallHour] = {}
        self.excluded: dict[Instant, str] = {}

    def consider(self, run: Run, hour: Instant) -> None:
        if not self._sheet.is_past(hour + HOUR):
            self.evidence.mark_provisional()
            self.excluded[hour] = "the hour has not ended"
        elif why_not := self._exclusion(hour) or self._not_idle(hour):
            self.excluded[hour] = why_not
        elif priced := self._priced(run, hour):
            self.eligible[hour] = priced
        else:
            self.excluded[hour] = "an offer or a price is missing"

    def _exclusion(self, hour: Instant) -> str | None:
        asset = self._asset
        if self._market.awards[hour].self_scheduled:
            return "it was not pool-scheduled"
        posturings = [one for one in self._schedule.posturings if instant(one.start) < hour + HOUR]
        if posturings:
            self.evidence.include(self._schedule.evidence)
        registration = asset.registered(hour)
        return exclusion(
            any(instant(one.end) > hour for one in posturings),
            any(is_limited(self._sheet, one) for one in posturings),
            registration is not None and registration.intermittent and asset.kind != "dne_generator",
        )

    def _not_idle(self, hour: Instant) -> str | None:
        """III.F.2.3.7.1(3). A cancellation, or an instruction of zero, stands in for readings that are missing."""
        sheet, asset, intervals = self._sheet, self._asset, intervals_of(hour)
        conditions, offer = self._sheet.get(DayConditions), self._offers.in_place("real_time", hour)
        if (offer and not offer.terms.available) or any(conditions.at(at).tripped for at in intervals):
            self.evidence.include(conditions.evidence)
            self._offers.need(self.evidence, "real_time", (hour,))
            return "it was not available"
        dispatch = readings.dispatch(sheet, asset.day)
        instructed = [dispatch.values[at].mw for at in intervals if at in dispatch.values]
        metered = [mw for mw in readings.meter(sheet, asset.day).by_hour()[hour] if mw is not None]
        self.evidence.note(dispatch, intervals)
        on_dispatch = asset.designation(hour).starts_on_dispatch
        # Demand response is never quite at its baseline, so its meter does not show whether it was dispatched.
        if asset.kind != "demand_response" or (on_dispatch and not instructed):
            readings.need(sheet, self.evidence, readings.meter, intervals)
            if any(mw > 0 for mw in metered):
                return "it was on line"
        if any(mw > 0 for mw in instructed):
            return "it was dispatched"
        if on_dispatch and not (instructed or metered):
            return "nothing shows that it stayed offline"
        return "its generator was supplying" if self._generator_supplies(hour) else None

    def _generator_supplies(self, hour: Instant) -> bool:
        asset = self._asset
        generator = asset.registration.storage_generator if asset.registration and asset.consumes else None
        if generator is None:
            return False
        meter = self._sheet.get(metered_quantity, generator, asset.day)
        self.evidence.need(meter, intervals_of(hour))
        return any(meter.values.get(at, ZERO) > 0 for at in intervals_of(hour))

    def _priced(self, run: Run, hour: Instant) -> ShortfallHour | None:
        sheet, asset, evidence = self._sheet, self._asset, self.evidence
        day_ahead_prices = readings.day_ahead_prices(sheet, asset.day)
        real_time_prices = readings.real_time_prices(sheet, asset.day)
        evidence.need(day_ahead_prices, (hour,))
        evidence.need(real_time_prices, intervals_of(hour))
        self._offers.need(evidence, "real_time", (hour,))
        award, offered = self._market.awards[hour], self._offers.real_time(hour)
        prices = [price for price in map(real_time_prices.values.get, intervals_of(hour)) if price is not None]
        if not (award.offers and offered) or hour not in day_ahead_prices.values or len(prices) < INTERVALS_PER_HOUR:
            return None
        temperature = run.first.temperature
        day_ahead = Terms(award.effective_offer(), award.start_up_fee(temperature))
        # A request to be self-scheduled or dispatched that still left it offline was not honored: III.F.2.3.7.3(a)(i).
        offer = offer_for(Stance(offered, None, hour), hour, NORMAL, traits_of(sheet, evidence))
        waived = offer.self_scheduled or offer.self_dispatch_mw
        real_time = Terms(offer, ZERO if waived else effective_offer.start_up_fee(offered, hour, hour, temperature))
        mw = eligible_quantity(asset.designation(hour), award.mw, day_ahead, real_time)
        real_time_price = sum(prices, ZERO) / INTERVALS_PER_HOUR
        return ShortfallHour(hour, mw, day_ahead.offer.min_mw, day_ahead_prices.values[hour], real_time_price)


@resource_rule(enters=[HOURLY_SHORTFALL], when=was_scheduled)
@kept()
def settle(sheet: Sheet) -> None:
    asset = sheet.get(Asset)
    if not readings.cleared(sheet, asset.day).values or not designations.earns_commitment_credit(asset.kind):
        return
    market = sheet.get(DayAhead)
    idle = list(_hours_not_run(sheet))
    # A reading in conflict can make an hour look as if it was run.
    if not (idle or any(one.conflict for one in sheet.get(Schedule).evidence.quality().missing)):
        return
    shortfalls = Shortfalls(sheet)
    if not idle:
        shortfalls.evidence.include(sheet.get(Schedule).evidence)
    for run, hour in idle:
        shortfalls.consider(run, hour)
    credits = list(_credits(asset, shortfalls.eligible))
    amounts: Apportioned = {
        (hour.start, market.awards[hour.start].reasons): at_minimum + hourly
        for _, credit in credits
        for hour, at_minimum, hourly in zip(*credit, strict=True)
    }
    hours, working = [hour for _, hour in idle], partial(_working, credits, shortfalls.excluded)
    enter(
        sheet,
        HOURLY_SHORTFALL,
        amounts,
        hours,
        shortfalls.evidence,
        working,
        partial(_determinants, asset, shortfalls.eligible),
    )


def _hours_not_run(sheet: Sheet) -> Iterator[tuple[Run, Instant]]:
    """III.F.2.3.7.1(1) and (2)."""
    asset, market = sheet.get(Asset), sheet.get(DayAhead)
    pieces = pieces_of(asset.day, sheet.get(Schedule).commitments)  # Being held off is no shortfall.
    released = (range(hour_of(start), end, HOUR) for start, end, one in pieces if not one.aborted_release)
    ran = set().union(*released)
    for run in market.runs:
        yield from ((run, hour) for hour in run.hours_on(asset.day) if hour not in ran and market.awards[hour].mw)


def _credits(asset: Asset, eligible: Mapping[Instant, ShortfallHour]) -> Iterator[tuple[str, ShortfallCredit]]:
    """III.F.2.3.7.2: one for each settlement period, with its section."""
    factor = loss_factor(asset.losses)
    for contiguous in runs(eligible, HOUR):
        for designation, period in asset.by_designation(contiguous):
            hours = [eligible[hour] for hour in period]
            if asset.consumes:
                yield "III.F.2.3.7.6", storage_dard_credit(hours)
            elif designation.starts_on_dispatch:
                yield "III.F.2.3.7.5", fast_start_credit(hours, factor)
            else:
                yield "III.F.2.3.7.4", slow_start_credit(hours, factor)


def _determinants(asset: Asset, eligible: Mapping[Instant, ShortfallHour]) -> Determinants:
    """A supplier sold the eligible MW day-ahead and bought them back in real time. A DARD did the opposite."""
    factor = 1 if asset.consumes else loss_factor(asset.losses)
    names = ("revenue", "cost") if asset.consumes else ("cost", "revenue")
    return {
        start: {
            name: cents(price * hour.eligible_mw * factor)
            for name, price in zip(names, (hour.real_time_price, hour.day_ahead_price), strict=True)
        }
        for start, hour in eligible.items()
    }


_FORMULAS = {
    "III.F.2.3.7.4": "max(0, sum of (real-time − day-ahead price) × minimum) + each hour's rise × the MW above it",
    "III.F.2.3.7.5": "Sum over the hours of max(0, real-time − day-ahead price) × eligible MW",
    "III.F.2.3.7.6": "Sum over the hours of max(0, day-ahead − real-time price) × eligible MW",
}


def _working(credits: Sequence[tuple[str, ShortfallCredit]], excluded: Mapping[Instant, str]) -> Working:
    parts = [
        Working(
            f"Settlement period {describe(credit.hours[0].start, credit.hours[-1].start + HOUR)}",
            cents(sum((*credit.at_minimum, *credit.hourly), ZERO)),
            section,
            _FORMULAS[section],
            rows=list(_rows(credit)),
        )
        for section, credit in credits
    ]
    for hour, why_not in excluded.items():
        parts.append(Working(describe(hour, hour + HOUR), ZERO, "III.F.2.3.7.1", f"Not eligible: {why_not}"))
    return Working("Hourly Shortfall NCPC Credit", None, "III.F.2.3.7", parts=parts)


def _rows(credit: ShortfallCredit) -> Iterator[Row]:
    for hour, at_minimum, hourly in zip(*credit, strict=True):
        yield {
            "hour_start": eastern(hour.start),
            "eligible_mw": hour.eligible_mw,
            "day_ahead_min_mw": hour.day_ahead_min_mw,
            "day_ahead_price": hour.day_ahead_price,
            "real_time_price": cents(hour.real_time_price),
            "credit_at_minimum": cents(at_minimum),
            "hourly_credit": cents(hourly),
        }
