"""The line `ncpc.day_ahead`."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents, figure
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, Day, Instant, day_of, describe, eastern, hour_of, runs
from tallywatt.events.catalog.instructions import Temperature
from tallywatt.tariff.market import designations, effective_offer, self_schedules
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import EffectiveOffer, Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment, Orders
from tallywatt.tariff.market.runs import Piece, Run, offered_min_run, offers_in_run, runs_on
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.ncpc import lines
from tallywatt.tariff.ncpc.apportionment import Apportioned, Reasons
from tallywatt.tariff.ncpc.entry import Determinants, enter
from tallywatt.tariff.ncpc.formulas import day_ahead
from tallywatt.tariff.ncpc.intervals import Rules
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.start_up import Spread

NO_ANCILLARY_AWARDS = (
    f"Day-ahead ancillary services began on {day_ahead.ANCILLARY_SERVICES_FROM}; their awards are not counted here."
)


class Award(NamedTuple):
    """A cleared hour, with the offers that it cleared on."""

    hour: Instant
    mw: MW
    reasons: Reasons
    offers: Offers
    decided: Instant
    period_end: Instant
    self_scheduled: bool

    def effective_offer(self) -> EffectiveOffer:
        """The market commits and dispatches in one decision."""
        return effective_offer.effective_offer(self.offers, self.decided, self.decided, self.period_end)

    def start_up_fee(self, temperature: Temperature) -> Dollars:
        return effective_offer.start_up_fee(self.offers, self.decided, self.period_end, temperature)


@kept()
class DayAhead:
    """The day-ahead market's view of a resource."""

    def __init__(self, sheet: Sheet) -> None:
        asset = sheet.get(Asset)
        evidence = Evidence(asset.evidence, sheet.get(Orders).issued_evidence)
        self.runs = runs_on(asset.day, partial(_pieces, sheet, evidence), partial(_min_run_minutes, sheet))
        self.awards = {award.hour: award for run in self.runs for award in _awards(sheet, run, asset.day, evidence)}
        self.evidence = evidence.condensed()


def _awards(sheet: Sheet, run: Run, day: Day, evidence: Evidence) -> Iterator[Award]:
    book = sheet.get(OfferBook)
    offers, sources = offers_in_run(book, "day_ahead", run, day)
    book.need(evidence, "day_ahead", sorted(sources) if day == sheet.day else (run.start,))
    cleared, issued, end = sheet.get(Asset).cleared(day).values, sheet.get(Orders).issued(day), run.end
    offered = sheet.get(Schedule).self_scheduled_hours("day_ahead", day)
    for hour, stack in offers.items():
        (mw, reasons), decided, self_scheduled = cleared[hour], hour, hour in offered
        for commitment in issued:
            if commitment.start <= hour < commitment.end:
                # III.F.1(e): a commitment that came before the market fixes the offer, unless it was gone by then.
                if not (stack and commitment.cancelled_at and commitment.cancelled_at <= stack[-1].submitted):
                    decided = min(decided, commitment.decided)
                if commitment.market == "day_ahead":
                    reasons, self_scheduled = reasons or commitment.reasons, self_scheduled or commitment.self_scheduled
        yield Award(hour, mw, reasons, stack, decided, end, self_scheduled)


def _pieces(sheet: Sheet, evidence: Evidence, day: Day) -> list[Piece]:
    cleared = sheet.get(Asset).cleared(day)
    evidence.legacy_note(f"day_ahead_cleared of {sheet.unit.subject}", cleared, list(cleared.values))
    pieces = []
    for hours in runs((hour for hour, award in cleared.values.items() if award.mw), HOUR):
        commitment = Commitment(hours.start, hours.stop, "day_ahead", hours.start)
        for named in sheet.get(Orders).issued_for(hours.start):
            if named.market == "day_ahead":
                commitment = named._replace(start=hours.start, end=hours.stop, name="")
        pieces.append(Piece(hours.start, hours.stop, commitment))
    return pieces


def _min_run_minutes(sheet: Sheet, first: Piece) -> int:
    return offered_min_run(sheet.get(Asset), sheet.get(OfferBook).day_ahead(first.start), first)


def settle(sheet: Sheet) -> None:
    asset, day = sheet.get(Asset), sheet.day
    cleared = asset.cleared(day)
    issued = [one for one in sheet.get(Orders).issued(day) if one.market == "day_ahead"]
    if not (cleared.values or issued) or not designations.earns_day_ahead_credit(asset.kind):
        return
    market = sheet.get(DayAhead)
    evidence = Evidence(market.evidence, asset.evidence, sheet.get(Orders).issued_evidence)
    named = [hour for one in issued for hour in day.hours if hour_of(one.start) <= hour < one.end]
    evidence.legacy_need(f"day_ahead_cleared of {asset.resource}", cleared, named)
    if day.date >= day_ahead.ANCILLARY_SERVICES_FROM:
        evidence.notice(NO_ANCILLARY_AWARDS)
    credits = [credit for run in market.runs for credit in _credits(asset, market, run, evidence)]
    amounts: Apportioned = {
        (hour.start, market.awards[hour.start].reasons): amount
        for credit in credits
        for hour, amount in zip(credit.hours, credit.amounts, strict=True)
        if amount
    }
    hours, working, determinants = [*market.awards, *named], partial(_working, credits), partial(_determinants, credits)
    enter(sheet, lines.DAY_AHEAD, amounts, hours, evidence, working, determinants)


def _credits(asset: Asset, market: DayAhead, run: Run, evidence: Evidence) -> Iterator[day_ahead.Credit]:
    day, hours = asset.day, run.hours_on(asset.day)
    prices = asset.day_ahead_prices(day)
    due = [hour for hour in hours if hour in prices.values or asset.is_due(hour + HOUR)]
    if len(due) < len(hours):
        evidence.mark_provisional()
    evidence.legacy_need(asset.price_name("day-ahead"), prices, due)
    fee = Spread(ZERO, run.start, run.fee_end)
    if fee.end > day.start and not asset.consumes:
        fee = fee._replace(amount=_start_up_fee(asset.sheet, market, run, evidence))
        if fee.amount and _may_go_on(asset, run):
            evidence.mark_provisional()
    starts = sum(other.start >= day.start for other in market.runs)
    rules = Rules(asset.kind, asset.floor, asset.losses)
    for designation, period in asset.by_designation(hours):
        priced = [
            (market.awards[h], prices.values[h]) for h in period if h in prices.values and market.awards[h].offers
        ]
        if priced:
            first = priced[0][0]
            most_starts = effective_offer.in_place(first.offers, first.decided).terms.max_daily_starts
            by_hour = day_ahead.settles_by_hour(designation, starts, most_starts)
            yield _credit(rules, priced, fee, by_hour)


def _start_up_fee(sheet: Sheet, market: DayAhead, run: Run, evidence: Evidence) -> Dollars:
    first = market.awards.get(run.start) or next(_awards(sheet, run, day_of(run.start), evidence))
    return first.start_up_fee(run.first.temperature) if first.offers and not first.self_scheduled else ZERO


def _may_go_on(asset: Asset, run: Run) -> bool:
    """III.F.2.1.4.2: whether a market that has yet to clear could take a share of the fee."""
    next_day = day_of(run.end)
    return run.fee_end == next_day.start and not asset.cleared(next_day).values and not asset.is_due(run.end)


def _credit(rules: Rules, priced: Sequence[tuple[Award, Price]], fee: Spread, by_hour: bool) -> day_ahead.Credit:
    hours = [_hour(rules, award, price, fee.rate if award.hour < fee.end else ZERO) for award, price in priced]
    return day_ahead.credit(hours, by_hour)


def _hour(rules: Rules, award: Award, price: Price, start_up_cost: Dollars) -> day_ahead.Hour:
    offer, consumes = award.effective_offer(), rules.kind in designations.DARDS
    if award.self_scheduled:
        offer = self_schedules.day_ahead(offer, rules.floor, -price if consumes else price)
    if consumes:
        return day_ahead.storage_dard_hour(award.hour, award.mw, price, offer)
    factor, has_no_load = loss_factor(rules.losses), rules.kind != "demand_response"
    return day_ahead.supply_hour(award.hour, award.mw, price, offer, start_up_cost, factor, has_no_load)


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
