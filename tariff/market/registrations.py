"""Which registration holds for a resource at a given time."""

from collections.abc import Iterable

from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import RESOURCE_SHELF
from tallywatt.events.calendar import Instant, instant
from tallywatt.events.catalog.resources import REGISTRY, ResourceRegistered
from tallywatt.events.facts import Fact


class Registrations:
    """One resource's registrations. Each holds until its `end` or the start of the next."""

    def __init__(self, facts: Iterable[Fact[ResourceRegistered]]) -> None:
        self.spans: list[tuple[Instant, Instant | None, Fact[ResourceRegistered]]] = []
        following: Instant | None = None
        for fact in sorted(facts, key=lambda fact: fact.value.start, reverse=True):
            own_end = None if fact.value.end is None else instant(fact.value.end)
            ends = [end for end in (following, own_end) if end is not None]
            following = instant(fact.value.start)
            self.spans.insert(0, (following, min(ends, default=None), fact))

    def at(self, moment: Instant) -> Fact[ResourceRegistered] | None:
        during = self.during(moment, moment + 1)
        return during[0] if during else None

    def during(self, start: Instant, end: Instant) -> list[Fact[ResourceRegistered]]:
        """Those that hold at some time in [start, end), earliest first."""
        return [fact for first, last, fact in self.spans if first < end and (last is None or start < last)]


@kept()
def registrations(sheet: Sheet, resource: str) -> Registrations:
    return Registrations(sheet.records(ResourceRegistered, RESOURCE_SHELF.book(resource)))


def is_asset(registration: ResourceRegistered, asset: str) -> bool:
    """Whether this is the asset that a report means. ISO-NE pads its ids with zeros in some places."""
    return (registration.iso_asset_id or registration.resource).lstrip("0") == asset.lstrip("0")


def resource_of(sheet: Sheet, asset: str) -> str:
    """Our name for a report's asset on the sheet's day, which is its id if it is not registered."""
    held = (fact.value for one in sheet.get(registry).values() for fact in one.during(sheet.day.start, sheet.day.end))
    return min((one.resource for one in held if is_asset(one, asset)), default=asset)


def registry(sheet: Sheet) -> dict[str, Registrations]:
    """Every resource's registrations, for pools. A resource's own rules use `registrations`, which changes less."""
    by_resource: dict[str, list[Fact[ResourceRegistered]]] = {}
    for fact in sheet.records(ResourceRegistered, REGISTRY):
        by_resource.setdefault(fact.value.resource, []).append(fact)
    return {resource: Registrations(facts) for resource, facts in by_resource.items()}
