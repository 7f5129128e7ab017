"""Real-time credits of imports and exports."""

from collections.abc import Sequence

from tallywatt.engine.money import ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row
from tallywatt.events.calendar import INTERVAL, Instant, eastern
from tallywatt.events.catalog.transactions import Scheduled
from tallywatt.tariff.market.prices import real_time_prices
from tallywatt.tariff.market.transactions import Flowed, Transaction, transactions
from tallywatt.tariff.transactions.credits import DayCredit
from tallywatt.tariff.transactions.formulas import real_time as rule

_Terms = tuple[str, str, str | None]  # Line, location and subaccount.


def settle(sheet: Sheet) -> None:
    due = sheet.due_until(sheet.day.end)
    for transaction in sheet.get(transactions):
        for terms, hours in _flows_of(transaction, due).items():
            credit = DayCredit(transaction, *terms)
            priced = [at for hour, flows in hours.items() for at in _settle_hour(sheet, credit, hour, flows)]
            if priced:
                prices = sheet.get(real_time_prices, credit.location, sheet.day)
                credit.evidence.legacy_need(f"real-time price_posted at {credit.location}", prices, priced)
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
        if awaited and cleared and not rule.ineligibility(cleared):
            found.setdefault(_terms(cleared), {})[hour] = []
    return found


def _terms(schedule: Scheduled) -> _Terms:
    return f"ncpc.real_time_{schedule.kind}", schedule.location, schedule.subaccount


def _settle_hour(sheet: Sheet, credit: DayCredit, hour: Instant, flows: Sequence[Flowed]) -> list[Instant]:
    """Returns the intervals whose price the hour needs."""
    cleared = credit.transaction.day_ahead.values.get(hour)
    needed: list[Instant] = []
    priced: dict[Instant, rule.Interval] = {}
    for intervals, schedule in flows:
        why_not = rule.ineligibility(schedule)
        mw = ZERO if why_not else rule.eligible_quantity(schedule, cleared)
        if not mw:
            credit.unearned[hour] = why_not or "nothing flowed beyond the day-ahead schedule"
            continue
        prices = sheet.get(real_time_prices, credit.location, sheet.day).values
        needed += intervals
        priced |= {at: rule.Interval(mw, schedule.price or ZERO, prices[at]) for at in intervals if at in prices}
    if priced:
        result = rule.credit(credit.line.endswith("import"), list(priced.values()))
        credit.earned[hour] = (result, lambda: _rows(priced))
    elif needed or not flows:
        credit.unknown.append(hour)
    return needed


def _rows(priced: dict[Instant, rule.Interval]) -> list[Row]:
    return [{"interval": eastern(at), **interval._asdict()} for at, interval in priced.items()]
