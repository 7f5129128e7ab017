"""Which events a caller may be shown."""

from collections.abc import Collection, Iterator
from functools import cached_property

from msgspec import Struct

from tallywatt.events.base import Event
from tallywatt.events.calendar import Instant, day_named, days_in
from tallywatt.events.catalog.resources import REGISTRY, ResourceRegistered
from tallywatt.events.facts import Fact
from tallywatt.settlement.engine import RESOURCE_STEP
from tallywatt.settlement.inputs.registrations import Registrations
from tallywatt.settlement.units import Source, Unit

# An event that names nobody is shown only if it is listed here, so that a new type is private until someone decides.
PUBLIC_EVENTS = frozenset(
    {"capacity_auction_cleared", "clock_ticked", "parameter_set", "price_posted", "scarcity_flagged"}
)
_PARTICIPANT_WORDS = frozenset({"participant", "participants", "owner", "owners", "buyer", "seller"})
_RESOURCE_WORDS = frozenset({"resource", "resources"})


def parties(value: object, field: str = "") -> Iterator[tuple[bool, str]]:
    """Each name in an event, with True for a participant and False for a resource. Field names tell which."""
    if isinstance(value, str):
        words = field.split("_")
        if not _PARTICIPANT_WORDS.isdisjoint(words):
            yield True, value
        elif not _RESOURCE_WORDS.isdisjoint(words):
            yield False, value
    elif isinstance(value, tuple):
        for item in value:
            yield from parties(item, field)
    elif isinstance(value, Struct):
        for name in value.__struct_fields__:
            yield from parties(getattr(value, name), name)


def bounds(period: str) -> tuple[Instant, Instant]:
    days = days_in(period) if len(period) == len("2025-06") else [day_named(period)]
    return days[0].start, days[-1].end


class Viewer:
    """A caller who may see some participants, or everyone if `participants` is None."""

    def __init__(self, source: Source, participants: Collection[str] | None) -> None:
        self._source = source
        self._participants = participants

    def sees_participant(self, participant: str) -> bool:
        return self._participants is None or participant in self._participants

    def sees_resource(self, resource: str, start: Instant, end: Instant) -> bool:
        """Whether the caller led the resource in this span, and nobody else did."""
        if self._participants is None:
            return True
        held = self._registry[resource].during(start, end) if resource in self._registry else []
        return bool(held) and all(fact.value.participant in self._participants for fact in held)

    def sees_unit(self, unit: Unit) -> bool:
        """Even the public prices that another's resource used would tell where and when it ran."""
        return unit.step != RESOURCE_STEP or self.sees_resource(unit.subject, *bounds(unit.period))

    def sees_fact(self, fact: Fact[object], period: str) -> bool:
        """`period` dates a record; a reading has its own time."""
        if self._participants is None:
            return True
        return self._sees_event(fact.event, *(bounds(period) if fact.at is None else (fact.at, fact.at + 1)))

    def _sees_event(self, event: Event, start: Instant, end: Instant) -> bool:
        named = list(parties(event))
        if not named:
            return event.type_name() in PUBLIC_EVENTS
        participants = [name for is_participant, name in named if is_participant]
        resources = [name for is_participant, name in named if not is_participant]
        if participants and len(resources) <= 1:
            # A registration or an ownership share belongs to those it names, whoever leads the resource.
            return all(map(self.sees_participant, participants))
        return all(map(self.sees_participant, participants)) and all(
            self.sees_resource(resource, start, end) for resource in resources
        )

    @cached_property
    def _registry(self) -> dict[str, Registrations]:
        by_resource: dict[str, list[Fact[ResourceRegistered]]] = {}
        for fact in self._source.book(REGISTRY).records(ResourceRegistered).values():
            if not fact.event.retracted:
                by_resource.setdefault(fact.value.resource, []).append(fact)
        return {resource: Registrations(facts) for resource, facts in by_resource.items()}
