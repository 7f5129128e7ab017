"""Enters an asset's credit: rounded once, designated by hour and reason, posted, and shared among its owners."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple, TypeAlias

from msgspec import structs

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, Part
from tallywatt.engine.money import ZERO, Dollars, figure
from tallywatt.engine.reuse import kept, while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.calendar import HOUR, Instant, eastern, instant
from tallywatt.events.catalog.ownership import OwnershipAssigned
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.tariff.market.boards import NCPC_CREDITS, AssetCredit
from tallywatt.tariff.market.registrations import registrations
from tallywatt.tariff.ncpc import apportionment
from tallywatt.tariff.ncpc.apportionment import Apportioned
from tallywatt.tariff.ncpc.formulas import day_ahead

Payee: TypeAlias = tuple[str, str]  # Participant and subaccount.
Shares: TypeAlias = tuple[tuple[Payee, Decimal], ...]
Determinants: TypeAlias = Mapping[Instant, Mapping[str, Dollars]]  # By hour.

_WHOLE = Decimal(1)
_DETERMINANTS = ("start_up_cost", "no_load_cost", "energy_cost", "cost", "revenue")
EARLIER_TEXT = f"An earlier text of Appendix F applied before {day_ahead.TEXT_IN_FORCE_FROM}; this uses the later one."


class Credit(NamedTuple):
    """A whole asset's credit for the day."""

    line: str
    amounts: Apportioned
    hours: Iterable[Instant]  # All that it was worked out for. Their owners get a line, even one of zero.
    evidence: Evidence
    working: Callable[[], Working]  # Its value is filled in.
    determinants: Callable[[], Determinants] = dict


@kept()
class Owners:
    """Who is paid for each hour."""

    def __init__(self, sheet: Sheet, resource: str) -> None:
        day = sheet.day
        self.evidence = Evidence()
        self._whole_market = sheet.scope == "market"
        self._registrations = sheet.get(registrations, resource)
        facts = sorted(sheet.records(OwnershipAssigned, ("resource", resource, "")), key=lambda fact: fact.value.start)
        begun = [fact for fact in facts if instant(fact.value.start) < day.end]
        first = max((i for i, fact in enumerate(begun) if instant(fact.value.start) <= day.start), default=0)
        self._assignments = [self.evidence.use(fact) for fact in begun[first:]]
        self._by_hour: dict[Instant, Shares] = {}
        lead = self._registrations.at(day.start)
        unchanged = lead is not None and lead is self._registrations.at(day.end - 1) and not self._assignments
        self.sole: Payee | None = self.shares(day.start)[0][0] if unchanged else None  # Paid all, all day.

    def registration(self, hour: Instant) -> ResourceRegistered | None:
        during = self._registrations.during(hour, hour + HOUR)
        return during[0].value if during else None

    def shares(self, hour: Instant) -> Shares:
        if hour not in self._by_hour:
            self._by_hour[hour] = self._shares(hour)
        return self._by_hour[hour]

    def _shares(self, hour: Instant) -> Shares:
        begun = [assignment for assignment in self._assignments if instant(assignment.start) <= hour]
        if not begun:
            lead = self.registration(hour)
            return (((lead.participant, lead.subaccount or "") if lead else (UNREGISTERED, ""), _WHOLE),)
        shares = sorted(((owner.participant, owner.subaccount or ""), owner.share) for owner in begun[-1].owners)
        rest = _WHOLE - sum(share for _, share in shares)
        # The whole credit is charged to the market, so all of it has to be paid to someone.
        return (*shares, ((UNREGISTERED, ""), rest)) if rest and self._whole_market else tuple(shares)


def enter(sheet: Sheet, resource: str, credit: Credit) -> None:
    owners, day = sheet.get(Owners, resource), sheet.day
    evidence = Evidence(credit.evidence, owners.evidence)
    if day.date < day_ahead.TEXT_IN_FORCE_FROM:
        evidence.notice(EARLIER_TEXT)
    # Until the day ends, the ISO can still commit, dispatch or cancel.
    if credit.line != "ncpc.day_ahead" and not sheet.is_past(day.end):
        evidence.mark_provisional()
    evidence = evidence.condensed()
    parts = sheet.get(_parts, (resource, credit.line), credit.amounts) if credit.amounts else []
    # With a sole owner, any one hour says who is paid.
    hours = (not owners.sole and sorted({*credit.hours, *(part.hour for part in parts)})) or [day.start]
    payees = {owners.sole: parts} if owners.sole else _by_payee(owners, hours, parts)
    for payee, own in sorted(payees.items()):
        own_evidence = evidence
        if payee[0] == UNREGISTERED:
            own_evidence = Evidence(evidence)
            registered = all(map(owners.registration, hours))
            own_evidence.legacy_miss(f"{'ownership_assigned' if registered else 'resource_registered'} of {resource}")
        sheet.add(
            credit.line,
            participant=payee[0],
            resource=resource,
            subaccount=payee[1],
            amount=_total(own),
            parts=own,
            evidence=own_evidence,
            working=partial(_working, credit, parts, own, owners, payee),
        )
    if parts or evidence.quality().status != "final":
        lead = owners.registration(hours[0]) or owners.registration(hours[-1])
        posting = AssetCredit(resource, UNREGISTERED, None, "", "", credit.line, tuple(parts))
        if lead:
            place = (lead.participant, lead.kind, lead.location, lead.load_zone)
            posting = AssetCredit(resource, *place, credit.line, tuple(parts))
        sheet.post(NCPC_CREDITS, sheet.period, posting, evidence)
    sheet.tabulate("ncpc_hours", partial(_hour_rows, resource, payees, credit, parts))


@while_equal
def _parts(amounts: Apportioned) -> list[Part]:
    return [
        Part(hour, amount, reason) for (hour, reason), amount in apportionment.designated(amounts).items() if amount
    ]


def _by_payee(owners: Owners, hours: Sequence[Instant], parts: Sequence[Part]) -> dict[Payee, list[Part]]:
    payees: dict[Payee, list[Part]] = {payee: [] for hour in hours for payee, _ in owners.shares(hour)}
    for part in parts:
        shares = owners.shares(part.hour)
        if shares[0][1] == _WHOLE:
            payees[shares[0][0]].append(part)
            continue
        for index, amount in apportionment.owned(
            part.amount, {i: share for i, (_, share) in enumerate(shares)}
        ).items():
            payees[shares[index][0]].append(Part(part.hour, amount, part.reason))
    return payees


def _total(parts: Iterable[Part]) -> Dollars:
    return sum([part.amount for part in parts], ZERO)


def _working(credit: Credit, parts: Sequence[Part], own: Sequence[Part], owners: Owners, payee: Payee) -> Working:
    asset = structs.replace(credit.working(), value=_total(parts))
    if list(own) == list(parts):
        return asset
    whole = {(part.hour, part.reason): part.amount for part in parts}
    rows: list[Row] = [
        {
            "hour_start": eastern(part.hour),
            "reason": part.reason,
            "asset_credit": whole[part.hour, part.reason],
            "share": dict(owners.shares(part.hour))[payee],
            "amount": part.amount,
        }
        for part in own
    ]
    formula = f"The share of each hour of the asset's {figure(_total(parts))}, rounded, then summed"
    return Working("Ownership Share", _total(own), "III.F.2.4", formula, inputs=[asset], rows=rows)


def _hour_rows(resource: str, payees: Iterable[Payee], credit: Credit, parts: Sequence[Part]) -> Iterable[Row]:
    determinants, participants = credit.determinants(), sorted({participant for participant, _ in payees})
    for hour in sorted({*determinants, *(part.hour for part in parts)}):
        known = determinants.get(hour, {})
        for participant in participants:
            yield {
                "participant": participant,
                "resource": resource,
                "line": credit.line,
                "hour_start": eastern(hour),
                **{name: known.get(name) for name in _DETERMINANTS},
                "credit": _total(part for part in parts if part.hour == hour),
            }
