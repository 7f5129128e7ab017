"""Which reports count, whose they are, and which of our resources their assets are."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tallywatt.analysis.reconcile.ledger import Ledger
from tallywatt.engine.lines import UNALLOCATED, UNREGISTERED
from tallywatt.events.errors import BadInput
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


def customer_of(ledger: Ledger, statement: Statement, chosen: str | None) -> str:
    """The participant whose report it is, for the amounts that do not say. It may be "" if we know of nobody."""
    periods = {period for _, period in statement.covers}
    known = {line.participant for period in periods for line in ledger.lines(period)}
    known |= {one.participant for period in periods for one in ledger.registrations(period)}
    known = set(filter(ledger.sees, known)) - {UNALLOCATED, UNREGISTERED}
    if chosen is not None:
        if known and chosen not in known:
            raise BadInput(f"{statement.file}: the events of its days have no participant {chosen!r}; {_some(known)}")
        return chosen
    named = [name for name in known if _id(name) == _id(statement.customer_id) or name == statement.customer_name]
    for candidates in (named, sorted(known), _holders(ledger, statement, known)):
        if len(candidates) == 1:
            return candidates[0]
    if not known:
        return ""
    customer = f"customer {statement.customer_id} ({statement.customer_name})" if statement.customer_id else "the table"
    raise BadInput(f"{statement.file}: say which participant {customer} is for, with --participant; {_some(known)}")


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
