"""Which events a caller may be shown."""

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from functools import cache, cached_property

from msgspec import Struct

from tallywatt.engine.sheet import scratch_sheet
from tallywatt.engine.units import RESOURCE_STEP, Source, Unit
from tallywatt.events.base import Event
from tallywatt.events.calendar import Instant, Stretch, period_named
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.errors import BadInput
from tallywatt.events.facts import Fact
from tallywatt.tariff.market import registrations
from tallywatt.tariff.market.registrations import Registrations
from tallywatt.tariff.rules import RULES

ALWAYS = (0, 2**40)  # A span that holds every instant.
_PARTICIPANT_WORDS = frozenset({"participant", "owner", "owners", "by", "for"})  # As in `requested_by`.
_RESOURCE_WORDS = frozenset({"resource", "resources"})


@cache
def names_a_party(field: str) -> bool:
    return any(word in _PARTICIPANT_WORDS or word in _RESOURCE_WORDS for word in field.split("_"))


def parties(value: object, field: str = "") -> Iterator[tuple[bool, str]]:
    """Each name in an event, with True for a participant and False for a resource. Field names tell which."""
    if isinstance(value, str):
        if names_a_party(field):
            yield not _PARTICIPANT_WORDS.isdisjoint(field.split("_")), value
    elif isinstance(value, tuple) and value and not isinstance(value[0], Decimal):
        for item in value:
            yield from parties(item, field)
    elif isinstance(value, Struct):
        for name in value.__struct_fields__:
            yield from parties(getattr(value, name), name)


def bounds(period: str) -> Stretch:
    named = period_named(period)
    return named.start, named.end


def is_private(line: str) -> bool:
    """Whether a line's working is only for the participant that leads its resource."""
    return line not in RULES.lines or not RULES.lines[line].open_working


def registry(source: Source) -> dict[str, Registrations]:
    return registrations.registry(scratch_sheet(source))


class Viewer:
    """A caller who may see some participants, or everyone if `participants` is None."""

    def __init__(self, source: Source, participants: Collection[str] | None) -> None:
        self._source = source
        self._participants = participants
        # By the event's id. Holding the event keeps another from getting the same one.
        self._named: dict[int, tuple[Event, list[tuple[bool, str]]]] = {}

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

    def check_own(self, events: Iterable[Event]) -> None:
        """For a what-if. A made-up price or registration would let a caller probe the offers of others."""
        if self._participants is None:
            return
        for event in events:
            named = list(parties(event))
            own = all(
                self.sees_participant(name) if is_participant else self.sees_resource(name, *ALWAYS)
                for is_participant, name in named
            )
            if not (own and named) and type(event) is not ParameterSet:
                raise BadInput(
                    f"{event.type_name()}: with access to only some participants, a what-if takes parameters "
                    "and events about those participants and their own resources"
                )

    def _sees_event(self, event: Event, start: Instant, end: Instant) -> bool:
        if id(event) not in self._named:
            self._named[id(event)] = (event, list(parties(event)))
        named = self._named[id(event)][1]
        if not named:
            return event.public
        # An event with a `participant`, such as a registration or an election, is its own, whoever leads the resource.
        sender_named = "participant" in event.__struct_fields__
        return all(
            self.sees_participant(name) if is_participant else sender_named or self.sees_resource(name, start, end)
            for is_participant, name in named
        )

    @cached_property
    def _registry(self) -> dict[str, Registrations]:
        return registry(self._source)
