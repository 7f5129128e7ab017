"""The rows of the portfolio: who holds what, with a jointly owned resource either whole or by its owners."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec import Struct

from tallywatt.engine.lines import UNREGISTERED
from tallywatt.web.figures.reference import Reference
from tallywatt.web.figures.tallies import Amount, Holder, Tally, total


class Owner(Struct):
    participant: str
    subaccount: str


class Holding(Struct):
    """A participant's lines for a resource. `lines` and `families` are of the span; its own have no resource.

    A whole resource has `owners` in place of a participant. Unless `listed_on_day`, no line is behind `day`.
    """

    participant: str
    resource: str
    subaccount: str
    name: str
    lines: Mapping[str, Amount]
    day: Amount
    month: Amount
    listed_on_day: bool
    owners: Sequence[Owner]
    transaction: bool
    families: Mapping[str, Amount] = {}

    @property
    def is_zero(self) -> bool:
        """An incomplete zero may hide any amount."""
        return not any(one.amount or one.status == "incomplete" for one in self.lines.values())


class Sums(Struct):
    rows: int
    day: Amount
    month: Amount
    listed_on_day: bool


def sums_of(rows: Sequence[Holding]) -> Sums:
    listed = any(row.listed_on_day for row in rows)
    return Sums(len(rows), total(row.day for row in rows), total(row.month for row in rows), listed)


def is_transaction(holder: Holder, known: Reference) -> bool:
    """A line names a transaction where it would name a resource, but no transaction is registered."""
    return bool(holder.resource) and holder.resource not in known.registry and holder.participant != UNREGISTERED


def joint_owners(tally: Tally, known: Reference) -> dict[str, list[Owner]]:
    """Of each registered resource whose lines go to more than one account."""
    owners: dict[str, list[Owner]] = defaultdict(list)
    for holder in sorted(tally):
        if holder.resource in known.registry:
            owners[holder.resource].append(Owner(holder.participant, holder.subaccount))
    return {resource: held_by for resource, held_by in owners.items() if len(held_by) > 1}


def whole_resources(tally: Tally, owners: Mapping[str, object]) -> Tally:
    """The tally with each of these resources under one holder, which has no participant."""
    kept = {holder: lines for holder, lines in tally.items() if holder.resource not in owners}
    wholes: dict[Holder, dict[str, Amount]] = defaultdict(dict)
    for holder in tally.keys() - kept.keys():
        whole = wholes[Holder("", holder.resource, "")]
        for line, one in tally[holder].items():
            whole[line] = total((whole[line], one)) if line in whole else one
    return {**kept, **wholes}
