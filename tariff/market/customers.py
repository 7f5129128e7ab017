"""Which of a day's settlement reports count, and which participant each is about."""

from collections.abc import Iterator
from datetime import datetime
from typing import Generic, NamedTuple, TypeVar

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import UNREGISTERED
from tallywatt.engine.money import MW
from tallywatt.engine.sheet import Sheet
from tallywatt.events.catalog.energy import BilateralScheduled
from tallywatt.events.catalog.load import GenerationObligationReported, LoadObligationReported
from tallywatt.events.catalog.ncpc_stated import AssetStated, NcpcQuantityStated
from tallywatt.events.catalog.stated import (
    CUSTOMERS,
    STATED_SHELF,
    Copied,
    CustomerIdentified,
    PositionStated,
    ShareStated,
)
from tallywatt.events.catalog.transactions import TransactionScheduled
from tallywatt.events.facts import Series, Wanted
from tallywatt.tariff.market.assignments import AssignedOwners, Owner
from tallywatt.tariff.market.registrations import registry

S = TypeVar("S", bound=Copied)
_COPIES: tuple[type[Copied], ...] = (PositionStated, ShareStated, NcpcQuantityStated, AssetStated)
_OWN_SERIES = (LoadObligationReported, GenerationObligationReported, TransactionScheduled, BilateralScheduled)


class Customer(NamedTuple):
    participant: str
    known: bool  # If not, its reports may repeat any participant's own data, so their quantities must be left out.
    evidence: Evidence


class Copy(NamedTuple, Generic[S]):
    """One series of a report."""

    event: S  # Any of its events, for the fields that they share.
    series: Series[MW]
    customer: Customer

    @property
    def account(self) -> Owner:
        return self.customer.participant, self.event.subaccount or ""


def copies(sheet: Sheet, kind: type[S]) -> list[Copy[S]]:
    """The series in the latest version of each of the day's reports, in a fixed order."""
    found = list(_standing(sheet, kind))
    latest: dict[tuple[str, str], datetime] = {}
    for event, _ in found:
        report = (_id(event.customer_id), event.report)
        latest[report] = max(event.version, latest.get(report, event.version))
    return [
        Copy(event, series, sheet.get(customer, event.customer_id, event.participant))
        for event, series in sorted(found, key=lambda pair: str(pair[0].identity()))
        if event.version == latest[_id(event.customer_id), event.report]
    ]


def customer(sheet: Sheet, customer_id: str, name: str) -> Customer:
    """The participant that is declared or named to be this customer, or else the only one that it could be."""
    evidence = Evidence()
    if participant := _named(sheet, customer_id, name, evidence):
        return Customer(participant, True, evidence)
    stated = (event for kind in _COPIES for event, _ in _standing(sheet, kind))
    everyone = {(_id(event.customer_id), event.participant) for event in stated} | {(_id(customer_id), name)}
    named = {number: _named(sheet, number, called, Evidence()) for number, called in sorted(everyone)}
    candidates = sheet.get(_participants) - set(named.values())
    if not candidates:
        return Customer(name, True, evidence)
    if len(candidates) == 1 and list(named.values()).count("") == 1:
        evidence.notice(f"The reports of ISO-NE's customer {_id(customer_id)} are taken to be this participant's.")
        return Customer(min(candidates), True, evidence)
    words = f"customer_identified for customer {_id(customer_id)}, to say which participant its reports are about"
    evidence.miss(Wanted(CustomerIdentified, _id(customer_id), words), sheet.day)
    return Customer(name, False, evidence)


def _named(sheet: Sheet, customer_id: str, name: str, evidence: Evidence) -> str:
    for fact in sheet.records(CustomerIdentified, CUSTOMERS):
        if _id(fact.value.customer_id) == _id(customer_id):
            return evidence.use(fact).participant
    alike = (
        one for one in sheet.get(_participants) if one.casefold() == name.casefold() or _id(one) == _id(customer_id)
    )
    return min(alike, default="")


def _participants(sheet: Sheet) -> set[str]:
    """Those who have a resource or a quantity on this day by their own events."""
    day = sheet.day
    found = {str(identity[0]) for kind in _OWN_SERIES for identity in sheet.series(kind, kind.shelf.book("", day))}
    for resource, held in sheet.get(registry).items():
        if held.during(day.start, day.end):
            owners = AssignedOwners(sheet, resource)
            found.update(participant for hour in day.hours for (participant, _), _ in owners.shares(hour))
    return found - {UNREGISTERED}


def _standing(sheet: Sheet, kind: type[S]) -> Iterator[tuple[S, Series[MW]]]:
    for series in sheet.series(kind, STATED_SHELF.book("", sheet.day)).values():
        for fact in series.facts(min(series.values)) if series.values else ():
            assert isinstance(fact.event, kind)
            yield fact.event, series


def _id(text: str) -> str:
    """The ISO pads its ids with zeros in some places."""
    return text.lstrip("0")
