"""Which reports count, whose they are, and which of our resources their assets are."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from tallywatt.analysis.reconcile.ledger import Ledger
from tallywatt.engine.lines import UNALLOCATED, UNREGISTERED
from tallywatt.events.errors import BadInput
from tallywatt.events.places import plain
from tallywatt.events.statements import Statement


def newest(statements: Iterable[Statement]) -> list[Statement]:
    """For each kind, customer and day, the latest version. Plain tables have no versions, and all count."""
    kept: dict[object, Statement] = {}
    for index, statement in enumerate(statements):
        key = (statement.kind, _id(statement.customer_id), statement.day) if statement.version else index
        held = kept.setdefault(key, statement)
        if statement.version and held.version:
            if statement.version == held.version and replace(statement, file=held.file) != held:
                raise BadInput(f"{held.file} and {statement.file} are the same version of one report, yet they differ")
            if statement.version > held.version:
                kept[key] = statement
    return list(kept.values())


def resources_of(ledger: Ledger, asset: str, period: str) -> list[str]:
    """By `iso_asset_id`; failing that, the resource whose own id it is, unless that has another asset id."""
    registered = ledger.registrations(period)
    matched = {one.resource for one in registered if one.iso_asset_id and _id(one.iso_asset_id) == _id(asset)}
    taken = {one.resource for one in registered if one.iso_asset_id}
    known = {one.resource for one in registered} | {line.resource for line in ledger.lines(period)}
    return sorted(matched or ({asset} & known) - taken)


class Customer(NamedTuple):
    """Whose a report is."""

    participant: str  # For the amounts that do not say. It may be "" if we know of nobody.
    foreign: bool = False  # It is not that participant's at all, so nothing can be claimed from it.
    note: str = ""


def customer_of(ledger: Ledger, statement: Statement, chosen: str | None, given: Sequence[Statement]) -> Customer:
    """`given` is every report at hand, since the assets in one can show whose the same customer's others are."""
    periods = {period for _, period in statement.covers}
    known = {line.participant for period in periods for line in ledger.lines(period)}
    known |= {one.participant for period in periods for one in ledger.registrations(period)}
    known = set(filter(ledger.sees, known)) - {UNALLOCATED, UNREGISTERED}
    whose = " ".join(filter(None, (statement.customer_id, statement.customer_name and f"({statement.customer_name})")))
    declared = ledger.identified(statement.customer_id) if statement.customer_id else ""
    named = [declared] if declared in known else [name for name in known if _is_named(name, statement)]
    if chosen is not None and known and chosen not in known:
        raise BadInput(f"{statement.file}: the events of its days have no participant {chosen!r}; {_some(known)}")
    if not known:
        return Customer(chosen or "")
    candidates = ([chosen] if chosen else [], named, sorted(known), _holders(ledger, statement, known))
    participant = next((names[0] for names in candidates if len(names) == 1), None)
    if participant is None:
        customer = f"customer {whose}" if whose else "the table"
        raise BadInput(f"{statement.file}: say which participant {customer} is for, with --participant; {_some(known)}")
    if not whose or participant in named:
        return Customer(participant)
    if named:
        return Customer(participant, True, f"it is for customer {whose}, not {participant}, so nothing is claimed")
    same = [
        one
        for one in given
        if (_id(one.customer_id), one.customer_name) == (_id(statement.customer_id), statement.customer_name)
    ]
    assets = {(stated.asset, stated.period) for one in same for stated in one.amounts if stated.asset}
    if any(resources_of(ledger, *asset) for asset in assets):
        return Customer(participant)
    if assets:
        note = (
            f"it is for customer {whose}, and none of its assets is registered to {participant}, so nothing is claimed"
        )
        return Customer(participant, True, note)
    assumed = f"it is for customer {whose}, taken to be {participant}; confirm that with --participant"
    return Customer(participant, note="" if chosen else assumed)


def _is_named(participant: str, statement: Statement) -> bool:
    return _id(participant) == _id(statement.customer_id) or plain(participant) == plain(statement.customer_name)


def _holders(ledger: Ledger, statement: Statement, known: set[str]) -> Sequence[str]:
    """Those who lead, or are paid for, every one of the report's assets that we know."""
    holders = set(known)
    for asset, resource, period in {(one.asset, one.resource, one.period) for one in statement.amounts}:
        if resources := resources_of(ledger, asset, period) if asset else [resource] if resource else []:
            leads = {one.participant for one in ledger.registrations(period) if one.resource in resources}
            holders &= leads | {line.participant for line in ledger.lines(period) if line.resource in resources}
    return sorted(holders)


def _id(text: str) -> str:
    """The ISO pads its ids with zeros in some places."""
    return text.lstrip("0") if text.isdigit() else text


def _some(participants: Iterable[str]) -> str:
    names = sorted(participants)
    return f"there are {', '.join(names[:8])}{' and others' if len(names) > 8 else ''}"
