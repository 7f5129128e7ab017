"""The line `ncpc.day_ahead`."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from tallywatt.events.calendar import HOUR, Day, Instant, describe, eastern, runs
from tallywatt.settlement.evidence import Evidence
from tallywatt.settlement.ncpc.asset import Asset
from tallywatt.settlement.ncpc.entry import Credit, Determinants, enter
from tallywatt.settlement.ncpc.intervals import Rules
from tallywatt.settlement.ncpc.offers import OfferBook
from tallywatt.settlement.ncpc.orders import Commitment, Orders
from tallywatt.settlement.ncpc.runs import Piece, Run, offered_min_run, offers_in_run, runs_on
from tallywatt.settlement.ncpc.schedule import Schedule
from tallywatt.settlement.sheet import Sheet
from tallywatt.tariff.money import MW, ZERO, Dollars, Price, cents, figure
from tallywatt.tariff.ncpc import day_ahead, designations, effective_offer, self_schedules
from tallywatt.tariff.ncpc.apportionment import Apportioned, Reasons
from tallywatt.tariff.ncpc.effective_offer import EffectiveOffer, Offers
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.start_up import Spread
from tallywatt.tariff.working import Working

NO_ANCILLARY_AWARDS = (
    f"Day-ahead ancillary services began on {day_ahead.ANCILLARY_SERVICES_FROM}; their awards are not counted here."
)


class _Award(NamedTuple):
    hour: Instant
    mw: MW
    price: Price
    start_up_cost: Dollars
    self_scheduled: bool


class DayAhead:
    """The day-ahead market's view of a resource. Ask for it with `sheet.shared(DayAhead)`."""

    def __init__(self, sheet: Sheet) -> None:
        self._asset = sheet.shared(Asset)
        self._offers = sheet.shared(OfferBook)
        self._orders = sheet.shared(Orders)
        self._schedule = sheet.shared(Schedule)
        self.evidence = Evidence(self._asset.evidence)
        self.runs = runs_on(self._asset.day, self._pieces, self._min_run_minutes)

    def self_scheduled(self, hour: Instant) -> bool:
        issued = self._orders.issued_for(hour)
        named = any(one.self_scheduled for one in issued if one.market == "day_ahead")
        return named or self._schedule.self_scheduled("day_ahead", hour)

    def reasons(self, hour: Instant) -> Reasons:
        named = (one.reasons for one in self._orders.issued_for(hour) if one.market == "day_ahead")
        return self._asset.cleared(self._asset.day).values[hour].reasons or next(named, ())

    def offers(self, run: Run, hour: Instant, evidence: Evidence) -> tuple[Offers, Instant]:
        """An hour's day-ahead offers, and when the resource was committed on them."""
        source, offers = offers_in_run(self._offers, "day_ahead", run, hour)
        self._offers.need(evidence, "day_ahead", (source,))
        return offers, self._decided(hour)

    def start_up_fee(self, run: Run, evidence: Evidence) -> Dollars:
        offers, decided = self.offers(run, run.start, evidence)
        if not offers or self.self_scheduled(run.start):
            return ZERO
        return effective_offer.start_up_fee(offers, decided, run.end, run.first.temperature)

    def _decided(self, hour: Instant) -> Instant:
        """III.F.1(e): a commitment that came before the market fixes the offer. Else the last one before the hour."""
        return min((one.decided for one in self._orders.issued_for(hour)), default=hour)

    def _pieces(self, day: Day) -> list[Piece]:
        cleared = self._asset.cleared(day)
        self.evidence.note(f"day_ahead_cleared of {self._asset.resource}", cleared, list(cleared.values))
        pieces = []
        for hours in runs((hour for hour, award in cleared.values.items() if award.mw), HOUR):
            commitment = Commitment(hours.start, hours.stop, "day_ahead", self._decided(hours.start))
            for named in self._orders.issued_for(hours.start):
                if named.market == "day_ahead":
                    commitment = commitment._replace(temperature=named.temperature, issued_at=named.issued_at)
            pieces.append(Piece(hours.start, hours.stop, commitment))
        return pieces

    def _min_run_minutes(self, first: Piece) -> int:
        return offered_min_run(self._asset, self._offers.day_ahead(first.start), first)


def settle(sheet: Sheet) -> None:
    asset = sheet.shared(Asset)
    if not asset.cleared(asset.day).values or not designations.earns_day_ahead_credit(asset.kind):
        return
    market = sheet.shared(DayAhead)
    evidence = Evidence(market.evidence, sheet.shared(Orders).issued_evidence)
    if asset.day.date >= day_ahead.ANCILLARY_SERVICES_FROM:
        evidence.notice(NO_ANCILLARY_AWARDS)
    credits = [credit for run in market.runs for credit in _credits(asset, market, run, evidence)]
    amounts: Apportioned = {
        (hour.start, market.reasons(hour.start)): amount
        for credit in credits
        for hour, amount in zip(credit.hours, credit.amounts, strict=True)
        if amount
    }
    hours = [hour for run in market.runs for hour in hours_on(run, asset.day)]
    working, determinants = partial(_working, credits), partial(_determinants, credits)
    enter(sheet, asset.resource, Credit("ncpc.day_ahead", amounts, hours, evidence, working, determinants))


def hours_on(run: Run, day: Day) -> range:
    return range(max(run.start, day.start), min(run.end, day.end), HOUR)


def _credits(asset: Asset, market: DayAhead, run: Run, evidence: Evidence) -> Iterator[day_ahead.Credit]:
    day = asset.day
    cleared, prices = asset.cleared(day).values, asset.day_ahead_prices(day)
    unpriced = {hour for hour in hours_on(run, day) if hour not in prices.values and not asset.is_due(hour + HOUR)}
    if unpriced:
        evidence.mark_provisional()
    evidence.need(asset.price_name("day-ahead"), prices, [hour for hour in hours_on(run, day) if hour not in unpriced])
    fee = Spread(ZERO, run.start, run.fee_end)
    if fee.end > day.start and not asset.consumes:
        fee = fee._replace(amount=market.start_up_fee(run, evidence))
    starts = sum(other.start >= day.start for other in market.runs)
    rules = Rules(asset.kind, asset.floor, asset.losses)
    for designation, period in groupby(hours_on(run, day), asset.designation):
        hours, limits = [], []
        for hour in period:
            offers, decided = market.offers(run, hour, evidence)
            if offers and hour in prices.values:
                start_up_cost = fee.rate if hour < fee.end else ZERO
                award = _Award(hour, cleared[hour].mw, prices.values[hour], start_up_cost, market.self_scheduled(hour))
                hours.append(asset.sheet.remembered(hour, _hour, rules, award, offers, decided, run.end))
                limits.append(effective_offer.in_place(offers, decided).terms.max_daily_starts)
        if hours:
            yield day_ahead.credit(hours, day_ahead.settles_by_hour(designation, starts, limits[0]))


def market_offer(offers: Offers, decided: Instant, period_end: Instant) -> EffectiveOffer:
    """The market commits and dispatches in one decision."""
    return effective_offer.effective_offer(offers, decided, decided, period_end)


def _hour(rules: Rules, award: _Award, offers: Offers, decided: Instant, period_end: Instant) -> day_ahead.Hour:
    hour, mw, price, start_up_cost, self_scheduled = award
    offer, consumes = market_offer(offers, decided, period_end), rules.kind in designations.DARDS
    if self_scheduled:
        offer = self_schedules.day_ahead(offer, rules.floor, -price if consumes else price)
    if consumes:
        return day_ahead.storage_dard_hour(hour, mw, price, offer)
    has_no_load = rules.kind != "demand_response"
    return day_ahead.supply_hour(hour, mw, price, offer, start_up_cost, loss_factor(rules.losses), has_no_load)


def _figures(hour: day_ahead.Hour) -> dict[str, Dollars]:
    names = ("start_up_cost", "no_load_cost", "energy_cost", "cost", "revenue")
    return {name: cents(getattr(hour, name)) for name in names}


def _determinants(credits: Sequence[day_ahead.Credit]) -> Determinants:
    return {hour.start: _figures(hour) for credit in credits for hour in credit.hours}


def _working(credits: Sequence[day_ahead.Credit]) -> Working:
    formula = "" if credits else "No cleared hour has both an offer and a price"
    return Working("Day-Ahead Energy Market NCPC Credit", None, "III.F.2.1", formula, list(map(_period, credits)))


def _period(credit: day_ahead.Credit) -> Working:
    formula = f"max(0, cost {figure(cents(credit.cost))} − revenue {figure(cents(credit.revenue))})"
    return Working(
        f"Settlement period {describe(credit.hours[0].start, credit.hours[-1].start + HOUR)}",
        cents(sum(credit.amounts, ZERO)),
        "III.F.2.1.7" if credit.by_hour else "III.F.2.1.6",
        "Sum over the hours of max(0, cost − revenue)" if credit.by_hour else formula,
        rows=[
            {
                "hour_start": eastern(hour.start),
                "mw": hour.mw,
                "price": hour.price,
                **_figures(hour),
                "credit": cents(amount),
            }
            for hour, amount in zip(credit.hours, credit.amounts, strict=True)
        ],
    )
