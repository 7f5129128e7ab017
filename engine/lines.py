"""Statement lines and their status."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, TypeAlias

from msgspec import Struct

from tallywatt.events.calendar import Instant

Status: TypeAlias = Literal["incomplete", "provisional", "final"]
Scope: TypeAlias = Literal["portfolio", "market"]
LineKey: TypeAlias = tuple[str, str, str, str, str]

UNALLOCATED = "unallocated"  # Takes what nobody can be charged.
UNREGISTERED = "unregistered"  # Stands in for the owner of a resource that has no registration.

_STRENGTH: dict[Status, int] = {"incomplete": 0, "provisional": 1, "final": 2}


def weakest(statuses: Iterable[Status]) -> Status:
    return min(statuses, key=_STRENGTH.__getitem__, default="final")


class Quality(Struct, frozen=True, array_like=True):
    """How far an amount can be trusted."""

    status: Status = "final"
    missing: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()

    def combined(self, other: "Quality") -> "Quality":
        return Quality(
            weakest((self.status, other.status)),
            tuple(sorted({*self.missing, *other.missing})),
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

    @property
    def key(self) -> LineKey:
        return (self.participant, self.resource, self.line, self.period, self.subaccount)

    @property
    def listed(self) -> bool:
        """A statement leaves out only what is certainly zero."""
        return bool(self.amount) or self.quality.status != "final"
