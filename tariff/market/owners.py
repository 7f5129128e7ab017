"""Who owns a resource in each hour, and how a whole asset's credit is paid to them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple, TypeAlias

from msgspec import structs

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED, LineKind, Part
from tallywatt.engine.money import ZERO, Dollars, cents, figure, split
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Row, Working
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import HOUR, Instant, eastern, instant
from tallywatt.events.catalog.ownership import OwnershipAssigned
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market.registrations import registrations

Owner: TypeAlias = tuple[str, str]  # Participant and subaccount.
Shares: TypeAlias = tuple[tuple[Owner, Decimal], ...]

_WHOLE = Decimal(1)


class Credit(NamedTuple):
    """A whole asset's amount for the day, before its owners are paid. A charge is negative."""

    line: LineKind
    parts: Sequence[Part]  # By hour, in whole cents.
    hours: Iterable[Instant]  # All that it was worked out for. Their owners get a line, even one of zero.
    evidence: Evidence
    working: Callable[[], Working]  # Its value is filled in from the parts.
    # By hour and reason, the amounts that a part is the sum of, if each is shared and rounded on its own.
    pieces: Mapping[tuple[Instant, str], Sequence[Dollars]] = {}

    @classmethod
    def by_hour(
        cls, line: LineKind, amounts: Mapping[Instant, Dollars], evidence: Evidence, working: Callable[[], Working]
    ) -> "Credit":
        """Each hour's amount is rounded to the cent."""
        parts = [Part(hour, cents(amount)) for hour, amount in sorted(amounts.items()) if cents(amount)]
        return cls(line, parts, amounts, evidence, working)


@kept()
class Owners:
    """Who is paid for each hour of the day. With no `ownership_assigned`, that is the Lead Market Participant."""

    def __init__(self, sheet: Sheet, resource: str) -> None:
        day, book = sheet.day, RESOURCE_SHELF.book(resource)
        self.evidence = Evidence()
        self._whole_market = sheet.scope == "market"
        self._registrations = sheet.get(registrations, resource)
        facts = sorted(sheet.records(OwnershipAssigned, book), key=lambda fact: fact.value.start)
        begun = [fact for fact in facts if instant(fact.value.start) < day.end]
        first = max((i for i, fact in enumerate(begun) if instant(fact.value.start) <= day.start), default=0)
        self._assignments = [self.evidence.use(fact) for fact in begun[first:]]
        self._by_hour: dict[Instant, Shares] = {}
        lead = self._registrations.at(day.start)
        unchanged = lead is not None and lead is self._registrations.at(day.end - 1) and not self._assignments
        self.sole: Owner | None = self.shares(day.start)[0][0] if unchanged else None  # Paid all, all day.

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


class Payment(NamedTuple):
    """What `pay_owners` did, for a caller that goes on to post the credit."""

    owners: Iterable[Owner]
    lead: ResourceRegistered | None  # The registration in the credit's hours.
    evidence: Evidence  # That of the credit and of the ownership.


def pay_owners(sheet: Sheet, resource: str, credit: Credit, share_section: str) -> Payment:
    """Enter a line for each owner. `share_section` is where the tariff shares this credit by Ownership Share."""
    owners, parts = sheet.get(Owners, resource), credit.parts
    evidence = Evidence(credit.evidence, owners.evidence).condensed()
    # With a sole owner, any one hour says who is paid.
    hours = (not owners.sole and sorted({*credit.hours, *(part.hour for part in parts)})) or [sheet.day.start]
    by_owner = {owners.sole: parts} if owners.sole else _by_owner(owners, hours, credit)
    for owner, own in sorted(by_owner.items()):
        own_evidence = evidence
        if owner[0] == UNREGISTERED:
            own_evidence, registered = Evidence(evidence), all(map(owners.registration, hours))
            own_evidence.miss(Wanted(OwnershipAssigned if registered else ResourceRegistered, resource), sheet.day)
        sheet.add(
            credit.line,
            participant=owner[0],
            resource=resource,
            subaccount=owner[1],
            amount=total(own),
            parts=own,
            evidence=own_evidence,
            working=partial(_working, credit, own, owners, owner, share_section),
        )
    return Payment(by_owner, owners.registration(hours[0]) or owners.registration(hours[-1]), evidence)


def total(parts: Iterable[Part]) -> Dollars:
    return sum([part.amount for part in parts], ZERO)


def owned(amount: Dollars, shares: Sequence[Decimal]) -> list[Dollars]:
    """Each Ownership Share of an hour's credit, rounded. Shares that make a whole add back to the credit exactly."""
    rounded = [cents(amount * share) for share in shares]
    if sum(shares) == 1 and sum(rounded) != amount:
        return list(split(amount, dict(enumerate(shares))).values())
    return rounded


def _by_owner(owners: Owners, hours: Sequence[Instant], credit: Credit) -> Mapping[Owner, Sequence[Part]]:
    by_owner: dict[Owner, list[Part]] = {owner: [] for hour in hours for owner, _ in owners.shares(hour)}
    for part in credit.parts:
        shares = owners.shares(part.hour)
        if shares[0][1] == _WHOLE:
            by_owner[shares[0][0]].append(part)
            continue
        pieces = credit.pieces.get((part.hour, part.reason), [part.amount])
        shared = [owned(piece, [share for _, share in shares]) for piece in pieces]
        for (owner, _), *amounts in zip(shares, *shared, strict=True):
            by_owner[owner].append(Part(part.hour, sum(amounts, ZERO), part.reason))
    return by_owner


def _working(credit: Credit, own: Sequence[Part], owners: Owners, owner: Owner, section: str) -> Working:
    asset = structs.replace(credit.working(), value=total(credit.parts))
    if list(own) == list(credit.parts):
        return asset
    whole = {(part.hour, part.reason): part.amount for part in credit.parts}
    rows: list[Row] = [
        {
            "hour_start": eastern(part.hour),
            **({"reason": part.reason} if part.reason else {}),
            "asset_credit": whole[part.hour, part.reason],
            "share": dict(owners.shares(part.hour))[owner],
            "amount": part.amount,
        }
        for part in own
    ]
    unit = "interval" if any(len(pieces) > 1 for pieces in credit.pieces.values()) else "hour"
    formula = f"The share of each {unit} of the asset's {figure(total(credit.parts))}, rounded, then summed"
    return Working("Ownership Share", total(own), section, formula, inputs=[asset], rows=rows)
