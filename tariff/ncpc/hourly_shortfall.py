"""The line `ncpc.hourly_shortfall`."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, cents
from tallywatt.engine.sheet import Sheet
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
from tallywatt.tariff.market import designations, effective_offer
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.meter import metered_quantity
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.runs import Run
from tallywatt.tariff.market.schedule import Schedule, laid_out
from tallywatt.tariff.ncpc import lines
from tallywatt.tariff.ncpc.apportionment import Apportioned
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.day_ahead import DayAhead
from tallywatt.tariff.ncpc.entry import enter
from tallywatt.tariff.ncpc.formulas import hourly_shortfall
from tallywatt.tariff.ncpc.formulas.hourly_shortfall import Hour, Terms
from tallywatt.tariff.ncpc.intervals import NORMAL, Stance, offer_for
from tallywatt.tariff.ncpc.limited_energy import is_limited
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.stances import rules_of


class _Shortfalls:
    """The cleared hours in which the ISO did not run the resource: each is eligible, or has a reason why not."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._asset = sheet.get(Asset)
        self._market = sheet.get(DayAhead)
        self._offers = sheet.get(OfferBook)
        self._schedule = laid_out(sheet)
        self.evidence = Evidence(self._market.evidence, self._asset.evidence, sheet.get(Orders).evidence)
        self.eligible: dict[Instant, Hour] = {}
        self.excluded: dict[Instant, str] = {}

    def consider(self, run: Run, hour: Instant) -> None:
        if not self._asset.is_due(hour + HOUR):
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
        posturings = [one for one in self._schedule.posturings(asset.day) if instant(one.start) < hour + HOUR]
        if posturings:
            self.evidence.include(self._schedule.evidence)
        registration = asset.registered(hour)
        return hourly_shortfall.exclusion(
            any(instant(one.end) > hour for one in posturings),
            any(is_limited(self._sheet, one) for one in posturings),
            registration is not None and registration.intermittent and asset.kind != "dne_generator",
        )

    def _not_idle(self, hour: Instant) -> str | None:
        """III.F.2.3.7.1(3). A cancellation, or an instruction of zero, stands in for readings that are missing."""
        asset, intervals = self._asset, intervals_of(hour)
        conditions, offer = self._sheet.get(DayConditions), self._offers.in_place("real_time", hour)
        if (offer and not offer.terms.available) or any(conditions.at(at).tripped for at in intervals):
            self.evidence.include(conditions.evidence)
            self._offers.need(self.evidence, "real_time", (hour,))
            return "it was not available"
        dispatch = asset.dispatch(asset.day)
        instructed = [dispatch.values[at].mw for at in intervals if at in dispatch.values]
        metered = [mw for mw in map(asset.metered_mw, intervals) if mw is not None]
        self.evidence.legacy_note(f"dispatch_instructed of {asset.resource}", dispatch, intervals)
        on_dispatch = asset.designation(hour).starts_on_dispatch
        # Demand response is never quite at its baseline, so its meter does not show whether it was dispatched.
        if asset.kind != "demand_response" or (on_dispatch and not instructed):
            asset.need_meter(self.evidence, intervals)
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
        self.evidence.legacy_need(f"meter_read of {generator}", meter, intervals_of(hour))
        return any(meter.values.get(at, ZERO) > 0 for at in intervals_of(hour))

    def _priced(self, run: Run, hour: Instant) -> Hour | None:
        asset, evidence = self._asset, self.evidence
        day_ahead_prices, real_time_prices = asset.day_ahead_prices(asset.day), asset.real_time_prices(asset.day)
        evidence.legacy_need(asset.price_name("day-ahead"), day_ahead_prices, (hour,))
        asset.need_real_time_prices(evidence, intervals_of(hour))
        self._offers.need(evidence, "real_time", (hour,))
        award, offered = self._market.awards[hour], self._offers.real_time(hour)
        prices = [price for price in map(real_time_prices.values.get, intervals_of(hour)) if price is not None]
        if not (award.offers and offered) or hour not in day_ahead_prices.values or len(prices) < INTERVALS_PER_HOUR:
            return None
        temperature = run.first.temperature
        day_ahead = Terms(award.effective_offer(), award.start_up_fee(temperature))
        # A request to be self-scheduled or dispatched that still left it offline was not honored: III.F.2.3.7.3(a)(i).
        offer = offer_for(Stance(hour, hour, offered, None, hour), hour, NORMAL, rules_of(asset, evidence))
        waived = offer.self_scheduled or offer.self_dispatch_mw
        real_time = Terms(offer, ZERO if waived else effective_offer.start_up_fee(offered, hour, hour, temperature))
        mw = hourly_shortfall.eligible_quantity(asset.designation(hour), award.mw, day_ahead, real_time)
        real_time_price = sum(prices, ZERO) / INTERVALS_PER_HOUR
        return Hour(hour, mw, day_ahead.offer.min_mw, day_ahead_prices.values[hour], real_time_price)


def settle(sheet: Sheet) -> None:
    asset = sheet.get(Asset)
    if not asset.cleared(asset.day).values or not designations.earns_commitment_credit(asset.kind):
        return
    market = sheet.get(DayAhead)
    idle = list(_hours_not_run(sheet))
    if not idle:
        return
    shortfalls = _Shortfalls(sheet)
    for run, hour in idle:
        shortfalls.consider(run, hour)
    credits = list(_credits(asset, shortfalls.eligible))
    amounts: Apportioned = {
        (hour.start, market.awards[hour.start].reasons): at_minimum + hourly
        for _, credit in credits
        for hour, at_minimum, hourly in zip(*credit, strict=True)
    }
    hours, working = [hour for _, hour in idle], partial(_working, credits, shortfalls.excluded)
    enter(sheet, lines.HOURLY_SHORTFALL, amounts, hours, shortfalls.evidence, working)


def _hours_not_run(sheet: Sheet) -> Iterator[tuple[Run, Instant]]:
    """III.F.2.3.7.1(1) and (2)."""
    asset = sheet.get(Asset)
    pieces = sheet.get(Schedule).as_if_not_held_off(asset.day)
    released = (range(hour_of(start), end, HOUR) for start, end, one in pieces if not one.aborted_release)
    ran = set().union(*released)
    for run in sheet.get(DayAhead).runs:
        yield from ((run, hour) for hour in run.hours_on(asset.day) if hour not in ran)


def _credits(asset: Asset, eligible: Mapping[Instant, Hour]) -> Iterator[tuple[str, hourly_shortfall.Credit]]:
    """III.F.2.3.7.2: one for each settlement period, with its section."""
    factor = loss_factor(asset.losses)
    for contiguous in runs(eligible, HOUR):
        for designation, period in asset.by_designation(contiguous):
            hours = [eligible[hour] for hour in period]
            if asset.consumes:
                yield "III.F.2.3.7.6", hourly_shortfall.storage_dard_credit(hours)
            elif designation.starts_on_dispatch:
                yield "III.F.2.3.7.5", hourly_shortfall.fast_start_credit(hours, factor)
            else:
                yield "III.F.2.3.7.4", hourly_shortfall.slow_start_credit(hours, factor)


_FORMULAS = {
    "III.F.2.3.7.4": "max(0, sum of (real-time − day-ahead price) × minimum) + each hour's rise × the MW above it",
    "III.F.2.3.7.5": "Sum over the hours of max(0, real-time − day-ahead price) × eligible MW",
    "III.F.2.3.7.6": "Sum over the hours of max(0, day-ahead − real-time price) × eligible MW",
}


def _working(credits: Sequence[tuple[str, hourly_shortfall.Credit]], excluded: Mapping[Instant, str]) -> Working:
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


def _rows(credit: hourly_shortfall.Credit) -> Iterator[Row]:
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
