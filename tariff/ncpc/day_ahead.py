"""Day-Ahead Energy Market NCPC Credits: III.F.2.1."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.families import switched_on
from tallywatt.engine.money import MW, ZERO, Dollars, Price, cents, figure
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, Day, Instant, day_of, describe, eastern, hour_of, runs
from tallywatt.events.catalog.instructions import Temperature
from tallywatt.tariff.market import curves, designations, effective_offer, parameters, readings, self_schedules
from tallywatt.tariff.market.ancillary import ANCILLARY_SERVICES_FROM
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.designations import CONTINUOUS_STORAGE, Designation
from tallywatt.tariff.market.effective_offer import EffectiveOffer, Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment, Orders, Reasons
from tallywatt.tariff.market.runs import Piece, Run, min_run_end_at, offered_min_run, offers_in_run, runs_on
from tallywatt.tariff.ncpc import ancillary
from tallywatt.tariff.ncpc.apportionment import Apportioned, to_losses
from tallywatt.tariff.ncpc.entry import DETERMINANTS, Determinants, enter, was_scheduled
from tallywatt.tariff.ncpc.lines import DAY_AHEAD
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.start_up import Spread

_MOST_DAYS_HELD = 3  # How far back to look for a run, past days whose last hour did not clear.


class ClearedHour(NamedTuple):
    """For a Storage DARD, `energy_cost` is what its energy costs at the price, and `revenue` is its bid."""

    start: Instant
    mw: MW
    price: Price
    start_up_cost: Dollars
    no_load_cost: Dollars
    energy_cost: Dollars
    revenue: Dollars
    services: ancillary.Added | None = None  # If they are counted. `revenue` then includes theirs.

    @property
    def cost(self) -> Dollars:
        return (
            self.start_up_cost + self.no_load_cost + self.energy_cost + (self.services.cost if self.services else ZERO)
        )


class PeriodCredit(NamedTuple):
    """One settlement period."""

    hours: Sequence[ClearedHour]
    by_hour: bool
    cost: Dollars
    revenue: Dollars
    amounts: Sequence[Dollars]  # One for each hour.


def supply_hour(
    start: Instant, mw: MW, price: Price, offer: EffectiveOffer, start_up_cost: Dollars, factor: Decimal, no_load: bool
) -> ClearedHour:
    """III.F.2.1.3, III.F.2.1.4(a)-(b) and III.F.2.1.5. `factor` adds the losses of demand response to energy alone."""
    no_load_cost = offer.no_load_fee if no_load else ZERO
    return ClearedHour(
        start, mw, price, start_up_cost, no_load_cost, curves.cost(offer.curve, mw) * factor, price * mw * factor
    )


def storage_dard_hour(start: Instant, mw: MW, price: Price, bid: EffectiveOffer) -> ClearedHour:
    """III.F.2.1.3A and III.F.2.1.4(c)."""
    return ClearedHour(start, mw, price, ZERO, ZERO, price * mw, -curves.cost(bid.curve, mw))


def settles_by_hour(designation: Designation, daily_starts: int, max_daily_starts: int | None) -> bool:
    """III.F.2.1.7: continuous storage always; a resource that starts on dispatch while it has starts to spare."""
    has_spare_start = max_daily_starts is None or daily_starts < max_daily_starts
    return designation.kind in CONTINUOUS_STORAGE or (designation.starts_on_dispatch and has_spare_start)


def credit(hours: Sequence[ClearedHour], by_hour: bool) -> PeriodCredit:
    """III.F.2.1.6: the period's cost less its revenue. III.F.2.1.7: the same for each hour alone."""
    cost, revenue = sum((hour.cost for hour in hours), ZERO), sum((hour.revenue for hour in hours), ZERO)
    nets = [hour.revenue - hour.cost for hour in hours]
    amounts = [max(ZERO, -net) for net in nets] if by_hour else to_losses(max(ZERO, -sum(nets, ZERO)), nets)
    return PeriodCredit(hours, by_hour, cost, revenue, amounts)


class Award(NamedTuple):
    """A cleared hour, with the offers that it cleared on. One of 0 MW is held only by a Minimum Run Time."""

    hour: Instant
    mw: MW
    reasons: Reasons
    offers: Offers
    decided: Instant
    period_end: Instant
    self_scheduled: bool
    dispatched: Instant  # Picks the offer for the MW above the minimum.

    def effective_offer(self) -> EffectiveOffer:
        return effective_offer.effective_offer(self.offers, self.decided, self.dispatched, self.period_end)

    def start_up_fee(self, temperature: Temperature) -> Dollars:
        return effective_offer.start_up_fee(self.offers, self.decided, self.period_end, temperature)


@kept()
class DayAhead:
    """The day-ahead market's view of a resource."""

    def __init__(self, sheet: Sheet) -> None:
        asset = sheet.get(Asset)
        evidence = Evidence(asset.evidence)
        self.runs = runs_on(sheet, partial(_pieces, sheet, evidence), partial(_min_run_minutes, sheet), evidence)
        self.awards = {award.hour: award for run in self.runs for award in _awards(sheet, run, asset.day, evidence)}
        self.evidence = evidence.condensed()


def _awards(sheet: Sheet, run: Run, day: Day, evidence: Evidence) -> Iterator[Award]:
    book = sheet.get(OfferBook)
    offers, sources = offers_in_run(book, "day_ahead", run, day, evidence)
    book.need(evidence, "day_ahead", sorted(sources) if day == sheet.day else (run.start,))
    cleared, issued, end = readings.cleared(sheet, day).values, sheet.get(Orders, day).issued, run.end
    offered = self_schedules.self_scheduled_hours(sheet, "day_ahead", day, evidence)
    results = effective_offer.market_results(day)
    for hour, stack in offers.items():
        (mw, reasons), decided, self_scheduled = cleared.get(hour, (ZERO, run.first.reasons)), hour, hour in offered
        for commitment in issued:
            if commitment.start <= hour < commitment.end:
                # III.F.1(e): a commitment that came before the market fixes the offer, unless it was gone by then.
                if not (stack and commitment.cancelled_at and commitment.cancelled_at <= stack[-1].submitted):
                    decided = min(decided, commitment.decided)
                if commitment.market == "day_ahead":
                    reasons, self_scheduled = reasons or commitment.reasons, self_scheduled or commitment.self_scheduled
        # The market itself decides the MW above the minimum, on the offer that it has.
        early = decided < results and not parameters.switch(
            sheet, "ncpc.early_commitment_fixes_whole_offer", day, evidence
        )
        yield Award(hour, mw, reasons, stack, decided, end, self_scheduled, hour if early else decided)


def _pieces(sheet: Sheet, evidence: Evidence, day: Day) -> list[Piece]:
    """The cleared hours, and those that an earlier day's Minimum Run Time holds committed whether they clear or not."""
    pieces, earlier = _cleared_pieces(sheet, evidence, day), Evidence()
    if pieces and (pieces[0].start, pieces[0].end) == (day.start, day.end):
        return pieces

    def min_run(first: Piece) -> int:
        if not sheet.get(OfferBook).day_ahead(first.start):
            sheet.get(OfferBook).need(evidence, "day_ahead", (first.start,))
        return _min_run_minutes(sheet, first)

    cleared_on = partial(_cleared_pieces, sheet, earlier)
    held = max(min_run_end_at(day.plus(-back).start, cleared_on, min_run) for back in range(_MOST_DAYS_HELD))
    if held <= day.start:
        return pieces
    evidence.include(earlier)
    return _cleared_pieces(sheet, evidence, day, range(day.start, min(held, day.end), HOUR))


def _cleared_pieces(sheet: Sheet, evidence: Evidence, day: Day, held: Iterable[Instant] = ()) -> list[Piece]:
    cleared, pieces = readings.cleared(sheet, day), []
    evidence.note(cleared, list(cleared.values))
    for hours in runs({*held, *(hour for hour, award in cleared.values.items() if award.mw)}, HOUR):
        commitment, orders = Commitment(hours.start, hours.stop, "day_ahead", hours.start), sheet.get(Orders, day)
        evidence.include(orders.issued_evidence)
        for named in orders.covering(hours.start):
            if named.market == "day_ahead":
                # Its name matters only where it makes one Commitment Period of two days' hours.
                commitment = named if named.start < day.start or named.end > day.end else named._replace(name="")
        pieces.append(Piece(hours.start, hours.stop, commitment))
    return pieces


def _min_run_minutes(sheet: Sheet, first: Piece) -> int:
    return offered_min_run(sheet.get(Asset), sheet.get(OfferBook).day_ahead(first.start), first)


@resource_rule(enters=[DAY_AHEAD], when=was_scheduled)
@kept()
def settle(sheet: Sheet) -> None:
    asset, day = sheet.get(Asset), sheet.day
    cleared = readings.cleared(sheet, day)
    issued = [one for one in sheet.get(Orders, day).issued if one.market == "day_ahead"]
    if not designations.earns_day_ahead_credit(asset.kind):
        return
    market = sheet.get(DayAhead)
    if not (cleared.values or issued or market.runs):
        return
    evidence = Evidence(market.evidence, sheet.get(Orders, day).issued_evidence)
    named = [hour for one in issued for hour in day.hours if hour_of(one.start) <= hour < one.end]
    evidence.need(cleared, named)
    credits = [one for run in market.runs for one in _credits(sheet, market, run, evidence)]
    if day.date >= ANCILLARY_SERVICES_FROM:
        credits = _under_ancillary_reading(sheet, credits, evidence)
    amounts: Apportioned = {
        (hour.start, market.awards[hour.start].reasons): amount
        for credit in credits
        for hour, amount in zip(credit.hours, credit.amounts, strict=True)
        if amount
    }
    hours, working, determinants = [*market.awards, *named], partial(_working, credits), partial(_determinants, credits)
    enter(sheet, DAY_AHEAD, amounts, hours, evidence, working, determinants)


def _under_ancillary_reading(sheet: Sheet, credits: list[PeriodCredit], evidence: Evidence) -> list[PeriodCredit]:
    """The credits that stand. While the reading is off and unconfirmed, a notice gives the amount under it."""
    if ancillary.COUNTED.applies(sheet, evidence):
        return _with_services(sheet, credits, evidence)
    if "ancillary" not in sheet.get(switched_on):
        evidence.notice(ancillary.NOT_COUNTED)
    elif ancillary.COUNTED.is_pending(sheet):
        supposed = _with_services(sheet, credits, under_reading := Evidence())
        ancillary.give_notice(_total(credits), _total(supposed), under_reading, evidence)
    return credits


def _with_services(sheet: Sheet, credits: Sequence[PeriodCredit], evidence: Evidence) -> list[PeriodCredit]:
    added = ancillary.added(sheet, {hour.start: hour.mw for one in credits for hour in one.hours}, evidence)

    def counted(hour: ClearedHour) -> ClearedHour:
        return hour._replace(revenue=hour.revenue + added[hour.start].revenue, services=added[hour.start])

    return [credit(list(map(counted, one.hours)), one.by_hour) for one in credits]


def _total(credits: Sequence[PeriodCredit]) -> Dollars:
    return cents(sum((amount for one in credits for amount in one.amounts), ZERO))


def _credits(sheet: Sheet, market: DayAhead, run: Run, evidence: Evidence) -> Iterator[PeriodCredit]:
    asset, day, hours = sheet.get(Asset), sheet.day, run.hours_on(sheet.day)
    prices = readings.day_ahead_prices(sheet, day)
    cleared = [hour for hour in hours if market.awards[hour].mw]
    due = [hour for hour in cleared if hour in prices.values or sheet.is_past(hour + HOUR)]
    if len(due) < len(cleared):
        evidence.mark_provisional()
    evidence.need(prices, due)
    outlasts = run.min_run_end > run.end == day_of(run.end).start
    fee = Spread(ZERO, run.start, run.min_run_end + -run.min_run_end % HOUR if outlasts else run.fee_end)
    if fee.end > day.start and not asset.consumes:
        fee = fee._replace(amount=_start_up_fee(sheet, market, run, evidence))
        if fee.amount:
            _check_later_markets(sheet, run, fee, evidence)
    starts = sum(other.start >= day.start for other in market.runs)
    floor = self_schedules.floor(sheet, evidence)
    for designation, period in asset.by_designation(hours):
        awards = [market.awards[hour] for hour in period if hour in prices.values or hour not in cleared]
        priced = [(award, prices.values.get(award.hour, ZERO)) for award in awards if award.offers]
        if priced:
            first = priced[0][0]
            most_starts = effective_offer.in_place(first.offers, first.decided).terms.max_daily_starts
            by_hour = settles_by_hour(designation, starts, most_starts)
            yield credit([_hour(asset, floor, award, price, fee) for award, price in priced], by_hour)


def _start_up_fee(sheet: Sheet, market: DayAhead, run: Run, evidence: Evidence) -> Dollars:
    first = market.awards.get(run.start) or next(_awards(sheet, run, day_of(run.start), evidence))
    return first.start_up_fee(run.first.temperature) if first.offers and not first.self_scheduled else ZERO


def _check_later_markets(sheet: Sheet, run: Run, fee: Spread, evidence: Evidence) -> None:
    """III.F.2.1.4.2: a market whose awards are not known could take a share of the fee, or a larger one."""
    last = day_of(fee.end if run.spans_days else fee.end - 1)
    if last.start < sheet.day.end or readings.cleared(sheet, last).values:
        return
    if not sheet.is_past(last.start):
        evidence.mark_provisional()
    elif fee.end > last.start:
        evidence.notice(
            f"The Start-Up Fee of {sheet.unit.subject} is spread until {describe(fee.end)}. No award for {last} is"
            " known; one that goes on longer would lower this day's share."
        )


def _hour(asset: Asset, floor: Price, award: Award, price: Price, fee: Spread) -> ClearedHour:
    offer, consumes = award.effective_offer(), asset.consumes
    if award.self_scheduled:
        offer = self_schedules.day_ahead(offer, floor, -price if consumes else price)
    if consumes:
        return storage_dard_hour(award.hour, award.mw, price, offer)
    factor, has_no_load = loss_factor(asset.losses), asset.kind != "demand_response" and award.mw > 0
    start_up_cost = fee.rate if award.hour < fee.end else ZERO
    return supply_hour(award.hour, award.mw, price, offer, start_up_cost, factor, has_no_load)


def _figures(hour: ClearedHour) -> dict[str, Dollars]:
    services = hour.services._asdict() if hour.services else {}
    figures = {name: cents(getattr(hour, name)) for name in DETERMINANTS}
    return figures | {f"ancillary_{name}": cents(amount) for name, amount in services.items()}


def _determinants(credits: Sequence[PeriodCredit]) -> Determinants:
    return {hour.start: _figures(hour) for credit in credits for hour in credit.hours}


def _working(credits: Sequence[PeriodCredit]) -> Working:
    formula = "" if credits else "No cleared hour has both an offer and a price"
    return Working("Day-Ahead Energy Market NCPC Credit", None, "III.F.2.1", formula, list(map(_period, credits)))


def _period(credit: PeriodCredit) -> Working:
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
