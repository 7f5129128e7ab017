"""Statement lines: what kinds there are, what one holds, and how far it can be trusted."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from operator import add, attrgetter
from types import UnionType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from msgspec import Struct, structs

from tallywatt.events.calendar import Day, Instant, Month, Period, Stretch

if TYPE_CHECKING:
    from tallywatt.engine.units import Board

Status: TypeAlias = Literal["incomplete", "provisional", "final"]
Scope: TypeAlias = Literal["portfolio", "market"]
LineKey: TypeAlias = tuple[str, str, str, str, str]
# Whom a line pays or charges: a resource's owners by their shares, the participant that leads the resource,
# or a participant in its own right, as for load and transactions.
Payee: TypeAlias = Literal["owners", "lead", "participant"]

UNALLOCATED = "unallocated"  # Takes what nobody can be charged.
UNREGISTERED = "unregistered"  # Stands in for the owner of a resource that has no registration.

_STRENGTH: dict[Status, int] = {"incomplete": 0, "provisional": 1, "final": 2}
_KEY = attrgetter("participant", "resource", "line", "period", "subaccount")  # `Line.key`, but faster.


@dataclass(frozen=True)
class Deadline:
    """When the ISO stops taking corrections of the data behind a line."""

    days: int  # Counted from the end of the line's month.
    data: str  # What can be corrected until then.


@dataclass(frozen=True)
class Family:
    """The lines whose names begin with `name` and a dot."""

    name: str
    title: str
    deadline: Deadline
    # The name under which it is switched on, if it is off until then. A family and load's charges for it share one.
    switch: str = ""


@dataclass(frozen=True, eq=False)
class LineKind:
    """The declaration of a line. All that is said of a line outside its rule comes from here."""

    family: Family
    suffix: str
    _: KW_ONLY
    title: str
    section: str  # Of the tariff.
    payee: Payee
    period: type[Period] | UnionType = Day  # `Day`, `Month`, or `Day | Month` for a line that can have either.
    pool: "Board[Any] | None" = None  # Where the amounts are posted, if they are charged to others.
    # A working can show a resource's offers and readings, so only the participant that leads the resource sees it.
    # Set this if it holds nothing that the line's payee may not see.
    open_working: bool = False
    # The month from which the ISO bills this monthly line by the day: in equal parts, unless the rule gives `days`.
    daily_from: Month | None = None

    @property
    def name(self) -> str:
        return f"{self.family.name}.{self.suffix}"

    @property
    def period_names(self) -> list[str]:
        return [kind.__name__.lower() for kind in (Day, Month) if issubclass(kind, self.period)]


def weakest(statuses: Iterable[Status]) -> Status:
    return min(statuses, key=_STRENGTH.__getitem__, default="final")


class Missing(Struct, frozen=True, order=True, array_like=True, omit_defaults=True, gc=False):
    """An input that an amount needs, and that is absent or in conflict."""

    text: str  # As the statement prints it.
    type: str = ""  # Of the event that would supply it, or "" if no one event would.
    subject: str = ""
    spans: tuple[Stretch, ...] = ()  # When it is missing, if that can be said.
    conflict: bool = False


def distinct(missing: Iterable[Missing]) -> tuple[Missing, ...]:
    """In order, and only one of those that read alike."""
    return tuple({one.text: one for one in sorted(missing)}.values())


class Quality(Struct, frozen=True, array_like=True):
    """How far an amount can be trusted."""

    status: Status = "final"
    missing: tuple[Missing, ...] = ()
    notices: tuple[str, ...] = ()  # Caveats, which leave the status alone.

    @property
    def missing_texts(self) -> tuple[str, ...]:
        return tuple(one.text for one in self.missing)

    def combined(self, other: "Quality") -> "Quality":
        return Quality(
            weakest((self.status, other.status)),
            distinct((*self.missing, *other.missing)),
            tuple(sorted({*self.notices, *other.notices})),
        )


class Part(Struct, frozen=True, array_like=True):
    """The share of a line that belongs to one hour and, for an NCPC credit, one reason (III.F.2.5)."""

    hour: Instant
    amount: Decimal
    reason: str = ""


class Line(Struct, frozen=True, array_like=True):
    """Dollars paid to a participant, or charged if negative. `parts`, if there are any, add up to `amount`."""

    participant: str
    resource: str  # "" for a line of the participant as a whole.
    line: str
    period: str
    amount: Decimal
    quality: Quality = Quality()
    subaccount: str = ""
    parts: tuple[Part, ...] = ()
    days: tuple[Decimal, ...] = ()  # What is billed for each day of its month. Any rest is billed with the month.

    @property
    def key(self) -> LineKey:
        return (self.participant, self.resource, self.line, self.period, self.subaccount)

    @property
    def listed(self) -> bool:
        """A statement leaves out only what is certainly zero."""
        return bool(self.amount) or self.quality.status != "final"


def merged(lines: Iterable[Line]) -> list[Line]:
    """The listed lines in statement order, with those that share a key added together."""
    by_key: dict[LineKey, Line] = {}
    for line in lines:
        held = by_key.get(key := _KEY(line))
        if held is not None:
            line = structs.replace(
                held,
                amount=held.amount + line.amount,
                quality=held.quality.combined(line.quality),
                parts=tuple(sorted(held.parts + line.parts, key=structs.astuple)),
                days=tuple(map(add, held.days, line.days)) or held.days or line.days,
            )
        by_key[key] = line
    return [line for key in sorted(by_key) if (line := by_key[key]).amount or line.listed]
