"""Which of the optional families of lines are settled."""

from collections.abc import Iterable
from operator import attrgetter

from tallywatt.events.base import Event, Record, Shelf
from tallywatt.events.fields import Identifier

FAMILIES = Shelf("families").book()


class FamilySwitched(Record, tag="family_switched", kw_only=True, frozen=True):
    """Switches an optional family of lines, such as `energy`, on or off for every day of the log.

    Without one, a family is off until the log holds an event that only that family uses. Tallywatt then notes a
    switch of its own, marked `implied`, which counts only while there is no other.
    """

    public = True
    book = FAMILIES
    identified_by = ("family", "implied")
    family: Identifier
    enabled: bool = True
    implied: bool = False


def implied_switches(events: Iterable[Event]) -> list[FamilySwitched]:
    """To be filed with these events. Every unit reads the book of switches, so the events themselves stay out of it."""
    families = set(map(attrgetter("switches_on"), events)) - {""}
    return [FamilySwitched(family=family, implied=True) for family in sorted(families)]
