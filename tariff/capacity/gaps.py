"""Inputs that are absent, though the inputs around them suggest that they were only forgotten."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import Record, Shelf
from tallywatt.events.calendar import Instant, Month, describe, month_in
from tallywatt.events.facts import Wanted
from tallywatt.events.fields import first_year

R = TypeVar("R", bound=Record)
Key: TypeAlias = tuple[Hashable, ...]


@dataclass(frozen=True, slots=True)
class Gap(Generic[R]):
    """A monthly record that the unit's month lacks, and that other months of its Capacity Commitment Period have."""

    month: Month
    found: Mapping[Month, R]

    @property
    def nearest(self) -> R:
        return self.found[min(self.found, key=lambda other: abs(other.start - self.month.start))]

    @property
    def follows(self) -> bool:
        return self.month.plus(-1) in self.found

    @property
    def adjoins(self) -> bool:
        return self.follows or self.month.plus(1) in self.found

    @property
    def enclosed(self) -> bool:
        return self.follows and self.month.plus(1) in self.found

    def wanted(self, subject: str, of: str = "") -> Wanted:
        """`of` tells the record from others of the same subject."""
        kind, others = type(self.nearest), named_months(list(self.found))
        return Wanted(
            kind, subject, f"{kind.type_name()} of {of or subject} in {self.month} (there is one in {others})"
        )


def gaps(sheet: Sheet, kind: type[R], shelf: Shelf, *fields: str) -> dict[Key, Gap[R]]:
    """By the values of `fields`, which say what counts as the same record in another month."""
    month, held = sheet.month, sheet.get(_by_month, kind, shelf, fields)
    return {key: Gap(month, found) for key, found in held.items() if month not in found}


def blanked(sheet: Sheet, event: Record, shelf: Shelf, fields: tuple[str, ...], *optional: str) -> Iterator[str]:
    """A notice for each `optional` field that `event` leaves out, and that the same record has in a month beside it."""
    found = sheet.get(_by_month, type(event), shelf, fields)[key := _key(event, fields)]
    for field in optional:
        beside = [month for month in map(sheet.month.plus, (-1, 1)) if getattr(found.get(month), field, None)]
        if beside and getattr(event, field) is None:
            yield f"{event.type_name()} of {' '.join(map(str, key))} has no {field}, though it has in {beside[0]}"


def taken_as_zero(wanted: Wanted, slots: Sequence[Instant]) -> str:
    return f"{wanted} is taken as zero in {len(slots)} intervals without one, the first at {describe(slots[0])}"


def named_months(months: Sequence[Month]) -> str:
    return ", ".join(map(str, months)) if len(months) < 4 else f"{len(months)} months from {months[0]} to {months[-1]}"


@kept()
def _by_month(sheet: Sheet, kind: type[Record], shelf: Shelf, fields: tuple[str, ...]) -> dict[Key, dict[Month, Any]]:
    held: dict[Key, dict[Month, Any]] = {}
    for month in map(month_in(first_year(sheet.month), 6).plus, range(12)):
        for fact in sheet.records(kind, shelf.book("", month)):
            held.setdefault(_key(fact.value, fields), {})[month] = fact.value
    return held


def _key(event: Record, fields: tuple[str, ...]) -> Key:
    return tuple(getattr(event, field) for field in fields)
