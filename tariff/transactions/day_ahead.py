"""Day-ahead credits at External Nodes, with the offsets among Affiliates."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row
from tallywatt.events.calendar import HOUR, Instant, describe
from tallywatt.events.catalog.transactions import AFFILIATIONS, AffiliationDeclared, Scheduled
from tallywatt.events.facts import Fact
from tallywatt.tariff.market.prices import day_ahead_prices
from tallywatt.tariff.market.transactions import Transaction, at_external_node, transactions
from tallywatt.tariff.transactions.credits import DayCredit
from tallywatt.tariff.transactions.formulas import day_ahead as rule


class _Cleared(NamedTuple):
    credit: DayCredit
    schedule: Scheduled
    ineligibility: str
    affiliation: Fact[AffiliationDeclared] | None


def settle(sheet: Sheet) -> None:
    credits: list[DayCredit] = []
    meeting: dict[tuple[str, str, str, Instant], list[_Cleared]] = defaultdict(list)
    affiliations, departures = _affiliations(sheet)
    for transaction in sheet.get(transactions):
        declared = affiliations.get(transaction.participant)
        group = declared and declared.value.group
        family = ("group", group) if group else ("alone", transaction.participant)
        for credit, hours in _credits_of(transaction):
            credits.append(credit)
            if declared:
                credit.evidence.use(declared)
            if group in departures:
                _cite_others(sheet, credit, departures[group], "affiliation_declared of a former Affiliate")
            for hour in hours:
                schedule = transaction.day_ahead.values[hour]
                why_not = rule.ineligibility(schedule, at_external_node(sheet, schedule, credit.evidence))
                if why_not:
                    credit.unearned[hour] = why_not
                if not rule.excluded(schedule):
                    meeting[*family, schedule.location, hour].append(_Cleared(credit, schedule, why_not, declared))
    for (*_, hour), cleared in meeting.items():
        _settle_hour(sheet, hour, cleared)
    for credit in credits:
        _cite_prices(sheet, credit)
        credit.enter(sheet)


def _affiliations(sheet: Sheet) -> tuple[dict[str, Fact[AffiliationDeclared]], dict[str | None, Evidence]]:
    """Each participant's standing declaration and, for each group, those by which its members have left it."""
    begun = [f for f in sheet.records(AffiliationDeclared, AFFILIATIONS) if f.value.first_day <= sheet.day.date]
    standing = {fact.value.participant: fact for fact in sorted(begun, key=lambda fact: fact.value.first_day)}
    departures: dict[str | None, Evidence] = {}
    for fact in begun:
        latest = standing[fact.value.participant]
        if fact.value.group and fact.value.group != latest.value.group:
            departures.setdefault(fact.value.group, Evidence()).use(latest)
    return standing, departures


def _cite_others(sheet: Sheet, credit: DayCredit, others: Evidence, name: str) -> None:
    """These events may be an Affiliate's, so a conflict in them is named only by its kind."""
    credit.evidence.cite(sheet.unit, [others])
    if others.quality().status == "incomplete":
        credit.evidence.legacy_miss(f"conflicting {name}")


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
    together = _meeting_evidence(hour, cleared) if len(cleared) > 1 else None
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
            if together:
                _cite_others(sheet, credit, together, f"schedules that may offset it, {describe(hour, hour + HOUR)}")


def _meeting_evidence(hour: Instant, cleared: list[_Cleared]) -> Evidence:
    evidence = Evidence()
    for each in cleared:
        each.credit.transaction.cite_day_ahead((hour,), evidence)
        if each.affiliation:
            evidence.use(each.affiliation)
    return evidence


def _price(sheet: Sheet, hour: Instant, credit: DayCredit, schedule: Scheduled, offset_mw: MW) -> None:
    mw = schedule.mw - offset_mw
    if not mw:
        credit.unearned[hour] = "offset in full by flows in the other direction" if offset_mw else "nothing cleared"
        return
    price = sheet.get(day_ahead_prices, schedule.location, sheet.day).values.get(hour)
    if price is None:
        credit.unknown.append(hour)
        return
    earn = rule.import_credit if rule.supplies(schedule) else rule.export_credit
    row: Row = {"cleared_mw": schedule.mw, "offset_mw": offset_mw, "price": schedule.price, "day_ahead_price": price}
    credit.earned[hour] = (earn(mw, schedule.price or ZERO, price), lambda: [row])


def _cite_prices(sheet: Sheet, credit: DayCredit) -> None:
    due = sheet.due_until(sheet.day.end)
    if hours := [*credit.earned, *(hour for hour in credit.unknown if hour + HOUR <= due)]:
        prices = sheet.get(day_ahead_prices, credit.location, sheet.day)
        credit.evidence.legacy_need(f"day-ahead price_posted at {credit.location}", prices, hours)
