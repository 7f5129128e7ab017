"""Day-ahead credits at External Nodes, with the offsets among Affiliates: III.F.2.3.1 and III.F.2.3.2."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import LineKind
from tallywatt.engine.money import MW, ZERO, Price, cents
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row
from tallywatt.events.calendar import HOUR, Instant, describe
from tallywatt.events.catalog.transactions import AFFILIATIONS, AffiliationDeclared, Scheduled, TransactionScheduled
from tallywatt.events.facts import Fact, Wanted
from tallywatt.tariff.market.prices import day_ahead_prices
from tallywatt.tariff.market.transactions import Transaction, at_external_node, excluded, supplies, transactions
from tallywatt.tariff.transactions.credits import EXCLUSION, DayCredit, HourlyCredit
from tallywatt.tariff.transactions.lines import DAY_AHEAD_EXPORT, DAY_AHEAD_IMPORT


def ineligibility(schedule: Scheduled, external: bool) -> str:
    """III.F.2.3.1.1 and III.F.2.3.2.1: why an hour earns nothing, or "" if it is eligible."""
    if excluded(schedule):
        return EXCLUSION
    if not external:
        return "not at an External Node"
    if schedule.price is None:
        return "self-scheduled"
    return "conditioned on Congestion Costs" if schedule.up_to_congestion else ""


def offsets(eligible: Mapping[int, Scheduled], opposite_mw: MW) -> dict[int, MW]:
    """III.F.2.3.1.4 and III.F.2.3.2.4: the MW of each that Affiliates' flows in the other direction cancel.

    The dearest offers and the cheapest bids go first. All of `eligible` run one way, at one node, in one hour.
    """
    merit = {key: (one.price or ZERO) * (-1 if supplies(one) else 1) for key, one in eligible.items()}
    offset = {}
    for key in sorted(eligible, key=merit.__getitem__):
        offset[key] = min(eligible[key].mw, opposite_mw)
        opposite_mw -= offset[key]
    return offset


def import_credit(mw: MW, offer_price: Price, day_ahead_price: Price) -> HourlyCredit:
    """III.F.2.3.1.2 to III.F.2.3.1.4: what the offer exceeds the revenue by, for the MW that are not offset."""
    offer, revenue = mw * offer_price, mw * day_ahead_price
    return HourlyCredit(offer, revenue, cents(max(offer - revenue, ZERO)))


def export_credit(mw: MW, bid_price: Price, day_ahead_price: Price) -> HourlyCredit:
    """III.F.2.3.2.2 to III.F.2.3.2.4: what the cost exceeds the bid by, for the MW that are not offset."""
    bid, cost = mw * bid_price, mw * day_ahead_price
    return HourlyCredit(bid, cost, cents(max(cost - bid, ZERO)))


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
                wanted = Wanted(AffiliationDeclared, words="affiliation_declared of a former Affiliate")
                _cite_others(sheet, credit, departures[group], wanted)
            for hour in hours:
                schedule = transaction.day_ahead.values[hour]
                why_not = ineligibility(schedule, at_external_node(sheet, schedule, credit.evidence))
                if why_not:
                    credit.unearned[hour] = why_not
                if not excluded(schedule):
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


def _cite_others(sheet: Sheet, credit: DayCredit, others: Evidence, wanted: Wanted) -> None:
    """These events may be an Affiliate's, so a conflict in them is named only by its kind."""
    credit.evidence.cite(sheet.unit, [others])
    if others.quality().status == "incomplete":
        credit.evidence.miss(wanted, sheet.day, conflict=True)


def _credits_of(transaction: Transaction) -> Iterator[tuple[DayCredit, list[Instant]]]:
    """A credit, with its hours, for each direction, location and subaccount that the transaction has that day."""
    hours: dict[tuple[LineKind, str, str | None], list[Instant]] = defaultdict(list)
    for hour, schedule in sorted(transaction.day_ahead.values.items()):
        line = DAY_AHEAD_IMPORT if supplies(schedule) else DAY_AHEAD_EXPORT
        hours[line, schedule.location, schedule.subaccount].append(hour)
    for key, own in hours.items():
        credit = DayCredit(transaction, *key)
        transaction.cite_day_ahead(own, credit.evidence)
        yield credit, own


def _settle_hour(sheet: Sheet, hour: Instant, cleared: list[_Cleared]) -> None:
    """Offsets and prices what one group of Affiliates cleared at one node in this hour."""
    together = _meeting_evidence(hour, cleared) if len(cleared) > 1 else None
    for supplying in (True, False):
        eligible = {
            index: each.schedule
            for index, each in enumerate(cleared)
            if supplies(each.schedule) == supplying and not each.ineligibility
        }
        opposite_mw = sum((each.schedule.mw for each in cleared if supplies(each.schedule) != supplying), ZERO)
        for index, offset_mw in offsets(eligible, opposite_mw).items():
            credit = cleared[index].credit
            _price(sheet, hour, credit, eligible[index], offset_mw)
            if together:
                words = f"schedules that may offset it, {describe(hour, hour + HOUR)}"
                _cite_others(sheet, credit, together, Wanted(TransactionScheduled, words=words))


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
    earn = import_credit if supplies(schedule) else export_credit
    row: Row = {"cleared_mw": schedule.mw, "offset_mw": offset_mw, "price": schedule.price, "day_ahead_price": price}
    credit.earned[hour] = (earn(mw, schedule.price or ZERO, price), lambda: [row])


def _cite_prices(sheet: Sheet, credit: DayCredit) -> None:
    due = sheet.due_until(sheet.day.end)
    if hours := [*credit.earned, *(hour for hour in credit.unknown if hour + HOUR <= due)]:
        prices = sheet.get(day_ahead_prices, credit.location, sheet.day)
        credit.evidence.need(prices, hours)
