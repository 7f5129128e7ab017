"""What the ISO told a resource to do."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import repeat
from typing import Literal, NamedTuple, TypeAlias

from msgspec import Struct

from tallywatt.events.base import (
    RESOURCE_SHELF,
    BookKey,
    Event,
    Identity,
    Readings,
    Record,
    Shelf,
    day_books,
    series_books,
)
from tallywatt.events.calendar import HOUR, INTERVAL, day_of, instant
from tallywatt.events.catalog.readings import without_dust
from tallywatt.events.errors import invalid
from tallywatt.events.fields import (
    CHECKED,
    Identifier,
    Market,
    Name,
    Numbers,
    Reason,
    Time,
    check_name,
    check_not_negative,
    check_numbers,
    check_readings,
    check_span,
)

Temperature: TypeAlias = Literal["cold", "intermediate", "hot"]


class Cleared(NamedTuple):
    mw: Decimal
    reasons: tuple[Reason, ...]


class Dispatch(Struct, frozen=True, gc=False):
    mw: Decimal
    economic_mw: Decimal | None
    reasons: tuple[Reason, ...]


COMMITMENT_SHELF = Shelf("commitment")


def commitment_book(resource: str, commitment: str) -> BookKey:
    """Where all revisions and the cancellation of one commitment meet, whichever days they name."""
    return COMMITMENT_SHELF.book(f"{resource}\t{commitment}")


class DayAheadCleared(Readings, tag="day_ahead_cleared", kw_only=True, frozen=True):
    """The MW that cleared the Day-Ahead Energy Market, by hour."""

    resource: Identifier
    mw: Numbers
    reasons: tuple[Reason, ...] = ()

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)

    def step(self) -> int:
        return HOUR

    def identity(self) -> Identity:
        return (self.resource,)

    def values(self) -> Sequence[Cleared]:
        return [Cleared(mw, self.reasons) for mw in without_dust(self.mw)]


class CommitmentIssued(Record, tag="commitment_issued", kw_only=True, frozen=True):
    """A Commitment Period. The resource is released for dispatch at `start`.

    `issued_at` is the time of the decision, which picks the offer that the commitment was made on; it defaults to
    `start`, or to an earlier cancellation. `temperature` picks the Start-Up Fee.
    `self_scheduled` marks a run that the participant asked for.
    """

    identified_by = ("resource", "commitment", "market")
    moves = True
    resource: Identifier
    commitment: Identifier
    start: Time
    end: Time
    market: Market = "real_time"
    issued_at: Time | None = None
    temperature: Temperature = "cold"
    reasons: tuple[Reason, ...] = ()
    self_scheduled: bool = False

    def check(self) -> None:
        check_span(self.start, self.end, INTERVAL)

    def books(self) -> Sequence[BookKey]:
        days = day_books(RESOURCE_SHELF, self.resource, instant(self.start), instant(self.end))
        return (commitment_book(self.resource, self.commitment), *days)


def reused_id(rivals: Iterable[Event]) -> str | None:
    """If these revisions of one commitment are really commitments of different days, words that say so."""
    issued = [one for one in rivals if isinstance(one, CommitmentIssued) and not one.retracted]
    days = sorted({day_of(instant(one.start)).name for one in issued})
    if len(days) < 2 or max(one.start for one in issued) < min(one.end for one in issued):
        return None
    when = " and ".join(days) if len(days) == 2 else f"{len(days)} days from {days[0]} to {days[-1]}"
    return f"commitment_issued of {issued[0].resource}, whose id {issued[0].commitment} is used on {when}"


REUSED_ID_ADVICE = (
    "Give the later commitment an id of its own, and send the earlier one again with a higher `revision`. "
    "To move a commitment to another day, give it a higher `revision` yourself"
)


class CommitmentCancelled(Record, tag="commitment_cancelled", kw_only=True, frozen=True):
    """The ISO's order, given at `at`, to drop a commitment: a cancelled start, or an approved early shutdown.

    While no such commitment stands, the resource's real-time credits on the day of `at` are incomplete.
    """

    identified_by = ("resource", "commitment")
    moves = True
    resource: Identifier
    commitment: Identifier
    at: Time

    def books(self) -> Sequence[BookKey]:
        at = instant(self.at)
        return (commitment_book(self.resource, self.commitment), *day_books(RESOURCE_SHELF, self.resource, at, at))


class DispatchInstructed(Readings, tag="dispatch_instructed", kw_only=True, frozen=True):
    """Desired Dispatch Points by five-minute interval, and the Economic Dispatch Points if the ISO gave them."""

    resource: Name
    mw: Numbers
    economic_mw: Numbers | None = None
    reasons: tuple[Reason, ...] = ()

    def __post_init__(self) -> None:
        # This type and the next are as frequent as meter reads, and take the same short cuts.
        if CHECKED.get():
            return
        check_name(self.resource, "resource")
        check_readings(self.start, INTERVAL, "mw", self.mw)
        if self.economic_mw is not None:
            check_numbers("economic_mw", self.economic_mw)
            if len(self.economic_mw) != len(self.mw):
                raise invalid("economic_mw", f"it has {len(self.economic_mw)} values, but `mw` has {len(self.mw)}")

    def identity(self) -> Identity:
        return (self.resource,)

    def books(self) -> Sequence[BookKey]:
        return series_books(RESOURCE_SHELF, self.resource, self.start, INTERVAL, len(self.mw))

    def values(self) -> Sequence[Dispatch]:
        return list(map(Dispatch, without_dust(self.mw), self.economic_mw or repeat(None), repeat(self.reasons)))


class ReserveDesignated(Readings, tag="reserve_designated", kw_only=True, frozen=True):
    """Real-Time Reserve Designations of one product, by five-minute interval."""

    resource: Name
    mw: Numbers
    product: Identifier | None = None

    def __post_init__(self) -> None:
        if CHECKED.get():
            return
        check_name(self.resource, "resource")
        check_readings(self.start, INTERVAL, "mw", self.mw)
        check_not_negative("mw", *self.mw)

    def books(self) -> Sequence[BookKey]:
        return series_books(RESOURCE_SHELF, self.resource, self.start, INTERVAL, len(self.mw))

    def identity(self) -> Identity:
        return (self.resource, self.product and self.product.lower())

    def values(self) -> Sequence[Decimal]:
        return self.mw
