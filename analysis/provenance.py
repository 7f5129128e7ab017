"""From a line back to the facts that it rests on, by running its units again."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

from msgspec import Struct, structs

from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import figure
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import Posting, Source, Unit
from tallywatt.events.base import ENVELOPE, Event, Span
from tallywatt.events.facts import Fact

_MOST_CLAIMS = 3


class Tracer:
    """Runs each unit of a finished settlement at most once."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._sheets: dict[Unit, Sheet] = {}

    def sheet(self, unit: Unit) -> Sheet:
        if unit not in self._sheets:
            self._sheets[unit] = evaluate(unit, self.source)
        return self._sheets[unit]

    def upstream(
        self, roots: Iterable[Evidence], follows: Callable[[Posting[Any]], bool]
    ) -> Iterator[tuple[Unit, Evidence]]:
        """The evidence of every posting that `roots` used, and all that they cited, and so on in turn."""
        waiting = list(roots)
        seen: set[object] = set(waiting)
        while waiting:
            user = waiting.pop()
            for unit, evidence in user.cited():
                if evidence not in seen:
                    seen.add(evidence)
                    waiting.append(evidence)
                    yield unit, evidence
            for posting in user.upstream():
                assert isinstance(posting, Posting)
                place = (posting.origin, posting.board, posting.index)
                if place not in seen:
                    seen.add(place)
                    if follows(posting):
                        evidence = self.sheet(posting.origin).postings[posting.board][posting.index][1]
                        waiting.append(evidence)
                        yield posting.origin, evidence


def subject(event: Event) -> str:
    """An event's identity in words: `G1 revenue 5`."""
    return " ".join(spell(part) for part in event.identity() if part not in (None, ""))


def claim(fact: Fact[Any]) -> str:
    """What a fact says, in words, beyond what its `subject` does."""
    if fact.event.retracted:
        return "retracted"
    if not isinstance(fact.value, Event):
        return spell(fact.value)
    identity = [part for part in fact.event.identity() if isinstance(part, str | date)]
    defaults = _defaults(type(fact.value))
    named = fields(fact.value).items()
    return _listed({name: inner for name, inner in named if inner not in (*identity, defaults[name])}) or "stated"


@cache
def _defaults(kind: type[Event]) -> dict[str, object]:
    return {field.name: field.default for field in structs.fields(kind)}


def summary(facts: Sequence[Fact[Any]]) -> str:
    """What some intervals of one series say, briefly."""
    values = [fact.value for fact in facts]
    if not any(fact.event.retracted for fact in facts):
        if isinstance(values[0], Decimal):
            return _range(values)
        if not isinstance(values[0], Event) and (names := fields(values[0])):
            ranges = ((name, _range([getattr(value, name) for value in values])) for name in names)
            return ", ".join(f"{name} {words}" for name, words in ranges if words)
    claims = list(dict.fromkeys(_claims(facts)))
    more = f"; and {len(claims) - _MOST_CLAIMS} more" if len(claims) > _MOST_CLAIMS else ""
    return "; ".join(claims[:_MOST_CLAIMS]) + more


def _range(values: Sequence[object]) -> str:
    """The lowest and highest number, or else each value that says something."""
    if numbers := [value for value in values if isinstance(value, Decimal)]:
        return " to ".join(map(spell, sorted({min(numbers), max(numbers)})))
    return " or ".join(spell(value) for value in dict.fromkeys(values) if value)


def _claims(facts: Iterable[Fact[Any]]) -> Iterator[str]:
    last = None
    for fact in facts:
        if last is None or (fact.value, fact.event.retracted) != last:
            last = (fact.value, fact.event.retracted)
            yield claim(fact)


def spell(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Decimal):
        return figure(value) if value == round(value, 6) else f"{value:f}"
    if isinstance(value, datetime | date):
        return value.isoformat()
    if named := fields(value):
        listed = _listed({name: inner for name, inner in named.items() if inner is not False})
        return f"({listed})" if isinstance(value, Struct) else listed
    if isinstance(value, tuple):
        return f"[{', '.join(map(spell, value))}]"
    return "none" if value is None else str(value)


def _listed(named: dict[str, object]) -> str:
    given = {name: inner for name, inner in named.items() if inner not in (None, (), "")}
    return ", ".join(f"{name} {spell(inner)}" for name, inner in given.items())


def fields(value: object) -> dict[str, object]:
    """The named parts of a fact's value, without its envelope; none if it is a plain value."""
    if isinstance(value, Struct):
        skipped = (*ENVELOPE, "start", "end") if isinstance(value, Span) else ENVELOPE
        names = [name for name in value.__struct_fields__ if not (isinstance(value, Event) and name in skipped)]
    else:
        names = getattr(value, "_fields", [])
    return {name: getattr(value, name) for name in names}
