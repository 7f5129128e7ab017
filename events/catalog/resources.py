"""What a resource is, and whose."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from tallywatt.events.base import RESOURCE_SHELF, BookKey, Record, Shelf
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Minutes, Text, Time

REGISTRY = Shelf("registry").book()

Kind: TypeAlias = Literal[
    "generator",
    "dne_generator",
    "demand_response",
    "binary_storage_generator",
    "binary_storage_dard",
    "continuous_storage_generator",
    "continuous_storage_dard",
    "dard",
    # These take part in the capacity market only.
    "generating_capacity",
    "import_capacity",
    "active_demand_capacity",
    "on_peak_demand",
    "seasonal_peak_demand",
    "emergency_generation",
]


class ResourceRegistered(Record, tag="resource_registered", kw_only=True, frozen=True):
    """A resource's Lead Market Participant, place and designation, from `start` until its next registration.

    `flexible` marks a Flexible DNE Dispatchable Generator, and `intermittent` an Intermittent Power Resource.
    `dispatchable` is false for a resource that cannot respond to Dispatch Instructions, a Settlement Only Resource
    included. `storage_generator` names the generator side of a storage DARD. `reserve_zone` is the location of the
    resource's reserve prices; it defaults to `location`.
    """

    identified_by = ("resource", "start")
    resource: Identifier
    participant: Identifier
    kind: Kind
    location: Identifier
    load_zone: Identifier
    capacity_zone: Identifier
    start: Time
    end: Time | None = None
    fast_start: bool = False
    min_run_minutes: Minutes = 60
    name: Text | None = None
    iso_asset_id: Identifier | None = None
    subaccount: Identifier | None = None
    flexible: bool = False
    intermittent: bool = False
    dispatchable: bool = True
    oil_fired: bool = False
    storage_generator: Identifier | None = None
    reserve_zone: Identifier | None = None

    def check(self) -> None:
        if self.end is not None and self.end <= self.start:
            raise invalid("end", f"{self.end.isoformat()} is not after `start`")

    def books(self) -> Sequence[BookKey]:
        return (RESOURCE_SHELF.book(self.resource), REGISTRY)
