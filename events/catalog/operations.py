"""What happened to a resource in real time, where it departs from its commitments."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, TypeAlias

from msgspec import Struct

from tallywatt.events.base import RESOURCE_SHELF, BookKey, Identity, Readings, Record, Shelf, Span, day_books
from tallywatt.events.calendar import INTERVAL, instant
from tallywatt.events.catalog.instructions import Temperature
from tallywatt.events.catalog.offers import Blocks
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Numbers, Reason, Time, check_not_negative, check_span, slot

FUEL_SOURCE_SHELF = Shelf("fuel_source")
AuditKind: TypeAlias = Literal[
    "iso_initiated", "within_commitment", "self_scheduled", "unannounced", "first_capability", "testing"
]

_FARTHEST_FROM_SCHEDULE_SECONDS = 86400


class Episode(Record, kw_only=True, frozen=True):
    """A stretch of a resource's time, named by its start. A revision with an earlier `end` shortens it."""

    identified_by = ("resource", "start")
    moves = True
    resource: Identifier
    start: Time
    end: Time

    def check(self) -> None:
        check_span(self.start, self.end, INTERVAL)

    def books(self) -> Sequence[BookKey]:
        return day_books(RESOURCE_SHELF, self.resource, instant(self.start), instant(self.end))

    def intervals(self) -> range:
        return range(instant(self.start), instant(self.end), INTERVAL)


class ResourceStarted(Record, tag="resource_started", kw_only=True, frozen=True):
    """How a start really went. `scheduled_at` is the start of its commitment, or of its first cleared hour.

    `released_at` is when the resource was released for dispatch or, for demand response, began to reduce.
    `approved` says that the ISO approved an early synchronization as pool-scheduled; without it, an early release
    counts from `scheduled_at`. Each time must be within a day of `scheduled_at`.
    """

    identified_by = ("resource", "scheduled_at")
    moves = True
    resource: Identifier
    scheduled_at: Time
    synchronized_at: Time | None = None
    released_at: Time | None = None
    approved: bool = False

    def check(self) -> None:
        scheduled = slot(self.scheduled_at, INTERVAL, "scheduled_at")[0]
        for field, moment in (("synchronized_at", self.synchronized_at), ("released_at", self.released_at)):
            if moment is not None and abs(instant(moment) - scheduled) > _FARTHEST_FROM_SCHEDULE_SECONDS:
                raise invalid(field, f"{moment.isoformat()} is more than a day from `scheduled_at`")
        if self.synchronized_at and self.released_at and self.released_at < self.synchronized_at:
            raise invalid("released_at", f"{self.released_at.isoformat()} is before `synchronized_at`")

    def books(self) -> Sequence[BookKey]:
        scheduled, released = instant(self.scheduled_at), instant(self.released_at or self.scheduled_at)
        home = day_books(RESOURCE_SHELF, self.resource, scheduled, scheduled)
        days = day_books(RESOURCE_SHELF, self.resource, min(scheduled, released), max(scheduled, released) + 1)
        return list(dict.fromkeys(home + days))


class ResourceTripped(Episode, tag="resource_tripped", kw_only=True, frozen=True):
    """The resource was forced offline, or demand response became unavailable, from `start` to `end`.

    If it did not return, `end` is the end of its commitment. `transmission_related` says that the failure lay in the
    network. `restart_requested` says that the ISO asked for the return at `end`, in the state `temperature`;
    only a generator is paid for that start.
    """

    transmission_related: bool = False
    restart_requested: bool = False
    temperature: Temperature = "hot"


class AuditFuel(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The offer on the audit's fuel, the Reference Levels on the day-ahead fuel, and any extra start's fee."""

    blocks: Blocks
    no_load_fee: Decimal = Decimal(0)
    reference_blocks: Blocks | None = None
    additional_start_up_fee: Decimal = Decimal(0)


class AuditConducted(Episode, tag="audit_conducted", kw_only=True, frozen=True):
    """An audit or a test, III.F.1(f).

    `kind` is `iso_initiated` (no credit is lost), `within_commitment` (the participant changed the minimum of a
    pool-scheduled run for it), `self_scheduled`, `unannounced` (at the participant's request, without notice),
    `first_capability` (the year's first ISO-initiated audit of a resource rated at 0 MW) or `testing` (Facility and
    Equipment Testing). `fuel` is given when the ISO scheduled the audit on a higher-priced fuel.
    """

    kind: AuditKind = "iso_initiated"
    fuel: AuditFuel | None = None

    def check(self) -> None:
        super().check()
        if self.fuel:
            widths = (block.mw for block in (*self.fuel.blocks, *(self.fuel.reference_blocks or ())))
            check_not_negative("fuel", self.fuel.no_load_fee, self.fuel.additional_start_up_fee, *widths)


class CondensingInstructed(Episode, tag="condensing_instructed", kw_only=True, frozen=True):
    """The resource ran as a Synchronous Condenser. `from_offline` is false if it switched over from generating."""

    from_offline: bool = True
    reasons: tuple[Reason, ...] = ()


class ResourcePostured(Episode, tag="resource_postured", kw_only=True, frozen=True):
    """The ISO Postured the resource: held it down, held it `offline`, or raised a storage DARD's consumption.

    `issued_at` is the time of the decision; it defaults to `start`. The other fields are for a Limited Energy
    Resource, and describe the Operating Day of `start`: `available_mwh` is its energy when Postured, `replenished_mwh`
    what was added after that, and `remaining_mwh` what was left at the day's end, which defaults to the sum of those
    two less its output. Resources that name the same `fuel_source` share its energy in proportion to their
    `available_mwh`. `cost_minimization_requested` is false if the participant made no such request.
    """

    issued_at: Time | None = None
    offline: bool = False
    reasons: tuple[Reason, ...] = ()
    available_mwh: Decimal | None = None
    replenished_mwh: Decimal = Decimal(0)
    remaining_mwh: Decimal | None = None
    fuel_source: Identifier | None = None
    cost_minimization_requested: bool = True

    def check(self) -> None:
        super().check()
        for field in ("available_mwh", "replenished_mwh", "remaining_mwh"):
            check_not_negative(field, getattr(self, field))


class FuelSourceMeasured(Record, tag="fuel_source_measured", kw_only=True, frozen=True):
    """The energy in a shared fuel source when its resources were Postured, `at`. Send one for each such day."""

    fuel_source: Identifier
    at: Time
    available_mwh: Decimal

    def check(self) -> None:
        check_not_negative("available_mwh", self.available_mwh)

    def identity(self) -> Identity:
        return (self.fuel_source, self.books()[0][2])

    def books(self) -> Sequence[BookKey]:
        return day_books(FUEL_SOURCE_SHELF, "", instant(self.at), instant(self.at))


class RegulationProvided(Span, tag="regulation_provided", kw_only=True, frozen=True):
    """The resource provided Regulation in these intervals or, for continuous storage, its ATRR did."""

    identified_by = ("resource",)
    resource: Identifier


class NetSupplyRead(Readings, tag="net_supply_read", kw_only=True, frozen=True):
    """The part of a Demand Response Resource's `meter_read` that was Net Supply, in MW by five-minute interval."""

    identified_by = ("resource",)
    resource: Identifier
    mw: Numbers

    def check(self) -> None:
        super().check()
        check_not_negative("mw", *self.mw)
