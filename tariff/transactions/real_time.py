"""Real-Time External Transaction NCPC Credits, III.F.2.3.3."""

from collections.abc import Sequence
from typing import NamedTuple

from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import MW, ZERO, Price, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row
from tallywatt.events.calendar import INTERVAL, INTERVALS_PER_HOUR, Instant, eastern
from tallywatt.events.catalog.transactions import Scheduled
from tallywatt.tariff.market.prices import real_time_prices
from tallywatt.tariff.market.transactions import Flowed, Transaction, excluded, supplies, transactions
from tallywatt.tariff.transactions.credits import EXCLUSION, DayCredit, HourlyCredit
from tallywatt.tariff.transactions.lines import REAL_TIME_EXPORT, REAL_TIME_IMPORT

_Terms = tuple[LineKind, str, str | None]  # Line, location and subaccount.


class PricedInterval(NamedTuple):
    eligible_mw: MW
    price: Price  # Offered or bid.
    real_time_price: Price


def ineligibility(schedule: Scheduled) -> str:
    """III.F.2.3.3.1: why an interval earns nothing, or "" if it is eligible."""
    if excluded(schedule):
        return EXCLUSION
    if schedule.wheel:
        return "a wheel-through"
    if schedule.emergency and schedule.kind == "export":
        return "the ISO's own sale of Emergency energy"
    return "self-scheduled" if schedule.price is None else ""


def eligible_quantity(real_time: Scheduled, day_ahead: Scheduled | None) -> MW:
    """III.F.2.3.3.2: all that flowed, less what cleared day-ahead unless the price was revised since."""
    if day_ahead is None or day_ahead.kind != real_time.kind or day_ahead.price != real_time.price:
        return real_time.mw
    return max(real_time.mw - day_ahead.mw, ZERO)


def hourly_credit(importing: bool, intervals: Sequence[PricedInterval]) -> HourlyCredit:
    """III.F.2.3.3.3 to III.F.2.3.3.7: an hour's offer above its revenue, or its cost above its bid."""
    offered = sum((each.eligible_mw * each.price for each in intervals), ZERO) / INTERVALS_PER_HOUR
    at_market = sum((each.eligible_mw * each.real_time_price for each in intervals), ZERO) / INTERVALS_PER_HOUR
    loss = offered - at_market if importing else at_market - offered
    return HourlyCredit(offered, at_market, cents(max(loss, ZERO)))


def settle(sheet: Sheet) -> None:
    due = sheet.due_until(sheet.day.end)
    for transaction in sheet.get(transactions):
        for terms, hours in _flows_of(transaction, due).items():
            credit = DayCredit(transaction, *terms)
            priced = [at for hour, flows in hours.items() for at in _settle_hour(sheet, credit, hour, flows)]
            if priced:
                prices = sheet.get(real_time_prices, credit.location, sheet.day)
                credit.evidence.need(prices, priced)
            transaction.cite_day_ahead(hours, credit.evidence)
            transaction.cite_real_time(hours, due, credit.evidence)
            credit.enter(sheet)


def _flows_of(transaction: Transaction, due: Instant) -> dict[_Terms, dict[Instant, list[Flowed]]]:
    """An hour that cleared day-ahead at a price, and lacks its real-time schedule, is listed with no flows."""
    found: dict[_Terms, dict[Instant, list[Flowed]]] = {}
    for hour in transaction.hours():
        flows = transaction.flowed(hour, due)
        for flow in flows:
            found.setdefault(_terms(flow.schedule), {}).setdefault(hour, []).append(flow)
        cleared = transaction.day_ahead.values.get(hour)
        awaited = not flows and hour + INTERVAL <= due and transaction.must_flow(hour)
        if awaited and cleared and not ineligibility(cleared):
            found.setdefault(_terms(cleared), {})[hour] = []
    return found


def _terms(schedule: Scheduled) -> _Terms:
    return REAL_TIME_IMPORT if supplies(schedule) else REAL_TIME_EXPORT, schedule.location, schedule.subaccount


def _settle_hour(sheet: Sheet, credit: DayCredit, hour: Instant, flows: Sequence[Flowed]) -> list[Instant]:
    """Returns the intervals whose price the hour needs."""
    cleared = credit.transaction.day_ahead.values.get(hour)
    needed: list[Instant] = []
    priced: dict[Instant, PricedInterval] = {}
    for intervals, schedule in flows:
        why_not = ineligibility(schedule)
        mw = ZERO if why_not else eligible_quantity(schedule, cleared)
        if not mw:
            credit.unearned[hour] = why_not or "nothing flowed beyond the day-ahead schedule"
            continue
        prices = sheet.get(real_time_prices, credit.location, sheet.day).values
        needed += intervals
        priced |= {at: PricedInterval(mw, schedule.price or ZERO, prices[at]) for at in intervals if at in prices}
    if priced:
        result = hourly_credit(credit.line is REAL_TIME_IMPORT, list(priced.values()))
        credit.earned[hour] = (result, lambda: _rows(priced))
    elif needed or not flows:
        credit.unknown.append(hour)
    return needed


def _rows(priced: dict[Instant, PricedInterval]) -> list[Row]:
    return [{"interval": eastern(at), **interval._asdict()} for at, interval in priced.items()]
