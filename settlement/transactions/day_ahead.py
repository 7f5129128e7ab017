"""Day-ahead credits at External Nodes, with the offsets among Affiliates."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tallywatt.events.calendar import HOUR, Instant, describe
from tallywatt.events.catalog.transactions import AFFILIATIONS, AffiliationDeclared, Scheduled
from tallywatt.events.facts import Fact
from tallywatt.settlement.inputs.prices import day_ahead_prices
from tallywatt.settlement.sheet import Sheet
from tallywatt.settlement.transactions.credits import DayCredit
from tallywatt.settlement.transactions.schedules import Transaction, at_external_node, transactions
from tallywatt.tariff.money import MW, ZERO
from tallywatt.tariff.transactions import day_ahead as rule
from tallywatt.tariff.working import Row


class _Cleared(NamedTuple):
    credit: DayCredit
    schedule: Scheduled
    ineligibility: str


def settle(sheet: Sheet) -> None:
    credits: list[DayCredit] = []
    meeting: dict[tuple[str, str, str, Instant], list[_Cleared]] = defaultdict(list)
    affiliations = _affiliations(sheet)
    for transaction in sheet.shared(transactions):
        declared = affiliations.get(transaction.participant)
        group = declared and declared.value.group
        family = ("group", group) if group else ("alone", transaction.participant)
        for credit, hours in _credits_of(transaction):
            credits.append(credit)
            if declared:
                credit.evidence.use(declared)
            for hour in hours:
                schedule = transaction.day_ahead.values[hour]
                why_not = rule.ineligibility(schedule, at_external_node(sheet, schedule))
                if why_not:
                    credit.unearned[hour] = why_not
                if not rule.excluded(schedule):
                    meeting[*family, schedule.location, hour].append(_Cleared(credit, schedule, why_not))
    for (*_, hour), cleared in meeting.items():
        _settle_hour(sheet, hour, cleared)
    for credit in credits:
        _cite_prices(sheet, credit)
        credit.enter(sheet)


def _affiliations(sheet: Sheet) -> dict[str, Fact[AffiliationDeclared]]:
    begun = [f for f in sheet.records(AffiliationDeclared, AFFILIATIONS) if f.value.first_day <= sheet.day.date]
    return {fact.value.participant: fact for fact in sorted(begun, key=lambda fact: fact.value.first_day)}


def _credits_of(transaction: Transaction) -> Iterator[tuple[DayCredit, list[Instant]]]:
    """Usually one. A transaction's direction, place and subaccount can change by the hour."""
    hours: dict[tuple[str, str, str | None], list[Instant]] = defaultdict(list)
    for hour, schedule in sorted(transaction.day_ahead.values.items()):
        line = "ncpc.day_ahead_import" if rule.supplies(schedule) else "ncpc.day_ahead_export"
        hours[line, schedule.location, schedule.subaccount].append(hour)
    for key, own in hours.items():
        credit = DayCredit(transaction, *key)
        transaction.cite_day_ahead(own, credit.evidence)
        yield credit, own


def _settle_hour(sheet: Sheet, hour: Instant, cleared: list[_Cleared]) -> None:
    """One family of Affiliates at one node."""
    disputed = len(cleared) > 1 and any(hour in each.credit.transaction.day_ahead.conflicts for each in cleared)
    for supplying in (True, False):
        eligible = {
            index: each.schedule
            for index, each in enumerate(cleared)
            if rule.supplies(each.schedule) == supplying and not each.ineligibility
        }
        opposite_mw = sum((each.schedule.mw for each in cleared if rule.supplies(each.schedule) != supplying), ZERO)
        for index, offset_mw in rule.offsets(eligible, opposite_mw).items():
            credit = cleared[index].credit
            _price(sheet, hour, credit, eligible[index], offset_mw)
            if disputed:
                credit.evidence.miss(f"conflicting schedules that may offset it, {describe(hour, hour + HOUR)}")


def _price(sheet: Sheet, hour: Instant, credit: DayCredit, schedule: Scheduled, offset_mw: MW) -> None:
    mw = schedule.mw - offset_mw
    if not mw:
        credit.unearned[hour] = "offset in full by flows in the other direction" if offset_mw else "nothing cleared"
        return
    price = sheet.shared(day_ahead_prices, schedule.location, sheet.day).values.get(hour)
    if price is None:
        credit.unknown.append(hour)
        return
    earn = rule.import_credit if rule.supplies(schedule) else rule.export_credit
    row: Row = {"cleared_mw": schedule.mw, "offset_mw": offset_mw, "price": schedule.price, "day_ahead_price": price}
    credit.earned[hour] = (earn(mw, schedule.price or ZERO, price), lambda: [row])


def _cite_prices(sheet: Sheet, credit: DayCredit) -> None:
    due = sheet.due_until(sheet.day.end)
    if hours := [*credit.earned, *(hour for hour in credit.unknown if hour + HOUR <= due)]:
        prices = sheet.shared(day_ahead_prices, credit.location, sheet.day)
        credit.evidence.need(f"day-ahead price_posted at {credit.location}", prices, hours)
