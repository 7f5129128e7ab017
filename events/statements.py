"""Someone else's statement of amounts, in a form that is the same for every kind of report. These are not events."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from tallywatt.events.base import Event
from tallywatt.events.calendar import Instant


@dataclass(frozen=True)
class Measure:
    """A kind of amount in a report, and the lines of ours that add up to it."""

    label: str
    lines: tuple[str, ...]  # Names or families, as a statement's filter takes them.
    by_resource: bool = False  # Otherwise it is the participant's total.
    reason: str = ""  # Only the parts with this NCPC reason.
    table: str = ""  # Where our determinants are.


@dataclass(frozen=True)
class Determinant:
    heading: str  # As the report calls it.
    column: str  # Of the measure's table.
    value: Decimal
    hour: Instant | None = None
    where: Mapping[str, str] = field(default_factory=dict)  # Further cells that our row must have.


@dataclass
class StatedAmount:
    """One measure for one period. It names a resource by the ISO's `asset` id or by our own."""

    measure: Measure
    period: str
    amount: Decimal
    asset: str = ""
    resource: str = ""
    participant: str = ""
    subaccount: str | None = None  # None for all of them.
    hours: dict[Instant, Decimal] = field(default_factory=dict)  # Empty if the report gives none.
    determinants: list[Determinant] = field(default_factory=list)
    rounding: Decimal = Decimal(0)  # How far `amount` may be off, where it is derived from an ownership share.


@dataclass(frozen=True)
class Statement:
    """One report. It claims that all it `covers`, as (measure, period), is zero unless it is in `amounts`."""

    file: str
    kind: str  # "SD_DANCPCPYMT", or "amounts" for a plain table.
    amounts: Sequence[StatedAmount]
    covers: Sequence[tuple[Measure, str]]
    day: str = ""
    version: datetime | None = None
    customer_id: str = ""
    customer_name: str = ""
    inputs: Sequence[Event] = field(default=(), compare=False)  # What the report holds besides amounts.
