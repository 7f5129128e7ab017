"""Who owns a resource in each hour, by its registrations and assignments."""

from decimal import Decimal
from typing import TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import HOUR, Instant, instant
from tallywatt.events.catalog.ownership import OwnershipAssigned
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.tariff.market.registrations import registrations

Owner: TypeAlias = tuple[str, str]  # Participant and subaccount.
Shares: TypeAlias = tuple[tuple[Owner, Decimal], ...]

_WHOLE = Decimal(1)


class AssignedOwners:
    """Each hour's owners by the user's own events. With no `ownership_assigned`, the Lead Market Participant."""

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

    def is_assigned(self, hour: Instant) -> bool:
        return any(instant(assignment.start) <= hour for assignment in self._assignments)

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
