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
from tallywatt.events.calendar import Instant, eastern
from tallywatt.events.catalog.ncpc_stated import AssetStated
from tallywatt.events.catalog.ownership import OwnershipAssigned
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import assignments
from tallywatt.tariff.market.assignments import AssignedOwners
from tallywatt.tariff.market.customers import Copy, copies
from tallywatt.tariff.market.registrations import is_asset

Owner: TypeAlias = assignments.Owner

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
class Owners(AssignedOwners):
    """Who is paid for each hour of the day. Before any assignment, a payment report can give the lead's own share."""

    def __init__(self, sheet: Sheet, resource: str) -> None:
        super().__init__(sheet, resource)
        if sheet.scope == "portfolio" and (stated := copies(sheet, AssetStated)):
            for hour in sheet.day.hours:
                if not self.is_assigned(hour) and (lead := self.registration(hour)):
                    self._take(hour, lead, stated_shares(stated, lead, hour))

    def _take(self, hour: Instant, lead: ResourceRegistered, stated: Sequence[Copy[AssetStated]]) -> None:
        shares: dict[Owner, Decimal] = {}
        for copy in stated:
            owner = (lead.participant, lead.subaccount or copy.account[1])
            shares[owner] = shares.get(owner, ZERO) + copy.series.values[hour]
        if shares and (taken := tuple(sorted(shares.items()))) != self.shares(hour):
            self._by_hour[hour], self.sole = taken, None
            for copy in stated:
                self.evidence.include(copy.customer.evidence)
                self.evidence.note(copy.series, [hour])
            if (share := sum(shares.values(), ZERO)) != _WHOLE:
                self.evidence.notice(
                    f"The Ownership Share of {figure(100 * share)}% is that in {stated[0].event.report}."
                )


def stated_shares(
    stated: Iterable[Copy[AssetStated]], lead: ResourceRegistered, hour: Instant
) -> list[Copy[AssetStated]]:
    """The lead's share in each of its subaccounts, from one report: those of the two markets repeat each other."""
    own = [
        copy
        for copy in stated
        if is_asset(lead, copy.event.asset)
        and (copy.account[0], copy.customer.known) == (lead.participant, True)
        and hour in copy.series.values
    ]
    latest = max(((copy.event.version, copy.event.report) for copy in own), default=None)
    return [copy for copy in own if (copy.event.version, copy.event.report) == latest]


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
