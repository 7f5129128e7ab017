"""Who is paid for a jointly owned asset."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated

from msgspec import Meta, Struct

from tallywatt.events.base import RESOURCE_SHELF, BookKey, Record
from tallywatt.events.calendar import HOUR
from tallywatt.events.errors import invalid
from tallywatt.events.fields import Identifier, Time, check_not_negative, slot


class Owner(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A participant's Ownership Share, as a fraction of 1."""

    participant: Identifier
    share: Decimal
    subaccount: Identifier | None = None


class OwnershipAssigned(Record, tag="ownership_assigned", kw_only=True, frozen=True):
    """The owners of a resource's NCPC credits, from the hour `start` until its next assignment.

    Before the first assignment, all goes to the Lead Market Participant. A portfolio may list only its own shares.
    """

    identified_by = ("resource", "start")
    resource: Identifier
    start: Time
    owners: Annotated[tuple[Owner, ...], Meta(min_length=1, max_length=100)]

    def check(self) -> None:
        slot(self.start, HOUR)
        check_not_negative("owners", *(owner.share for owner in self.owners))
        if (total := sum(owner.share for owner in self.owners)) > 1:
            raise invalid("owners", f"the shares add up to {total}, which is more than 1")
        if len({(owner.participant, owner.subaccount) for owner in self.owners}) < len(self.owners):
            raise invalid("owners", "an owner is listed twice")

    def books(self) -> Sequence[BookKey]:
        return (RESOURCE_SHELF.book(self.resource),)
