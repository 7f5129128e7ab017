"""Changed facts put into words, with their old and new values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from itertools import groupby
from typing import Any, Literal, TypeAlias

from msgspec import Struct, structs

from tallywatt.analysis.event_tables import change_table, title
from tallywatt.analysis.folding import Table
from tallywatt.analysis.provenance import claim, fields, spell, subject, summary
from tallywatt.analysis.runs import supposed
from tallywatt.events.base import Event, Identity, Readings
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, describe, period_named, runs
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.facts import Fact
from tallywatt.tariff.market.parameters import parameters

# `indirect`: through a pool, another resource or another period. `possible`: read, but not known to have been used.
Link: TypeAlias = Literal["direct", "indirect", "possible"]

_MOST_VALUES = 12
# Facts that differ only in these fields stand in for one another: a revenue reading for telemetry, a re-offer.
_VARIANTS = ("quality", "minutes", "submitted_at", "first_day")


class Cause(Struct, frozen=True):
    type: str  # Of the event.
    subject: str = ""
    span: str = ""
    old: str = ""
    new: str = ""
    link: Link = "direct"
    revision: int | None = None  # These three are of the new event.
    source: str | None = None
    recorded_at: datetime | None = None
    title: str = ""  # These two say the same for people, where the cause is an event's values.
    table: Table | None = None

    def __str__(self) -> str:
        what = ", ".join(filter(None, (f"{self.type} {self.subject}".strip(), self.span)))
        values = f": {self.old} -> {self.new}" if self.old or self.new else ""
        notes = [
            self.link if self.link != "direct" else "",
            f"revision {self.revision}" if self.revision else "",
            f"from {self.source}" if self.source else "",
        ]
        return what + values + (f" ({', '.join(filter(None, notes))})" if any(notes) else "")


@dataclass(frozen=True, slots=True)
class Change:
    """One fact in two settlements. It is missing from at most one."""

    old: Fact[Any] | None
    new: Fact[Any] | None
    partly_hidden: bool = False  # The side that is None exists, but is someone else's.

    @property
    def fact(self) -> Fact[Any]:
        fact = self.new or self.old
        assert fact is not None
        return fact

    @property
    def key(self) -> Identity:
        return self.fact.key


def as_causes(changes: Sequence[tuple[Link, Change]], used_before: Iterable[Fact[Any]], period: str) -> list[Cause]:
    """One cause for each record, and for each unbroken run of a series."""
    if any(change.old is None and not change.partly_hidden for _, change in changes):
        changes = _with_superseded(changes, used_before)
    groups: dict[tuple[Link, str, str], list[Change]] = {}
    for link, change in changes:
        groups.setdefault((link, change.fact.event.type_name(), subject(change.fact.event)), []).append(change)
    causes: list[Cause] = []
    for (link, _, _), group in sorted(groups.items(), key=lambda item: item[0]):
        event = group[0].fact.event
        if isinstance(event, Readings):
            by_time = {change.fact.at or 0: change for change in group}
            for span in runs(by_time, event.step()):
                causes.append(_cause(link, [by_time[at] for at in span], describe(span.start, span.stop), period))
        else:
            causes += [_cause(link, [change], "", period) for change in group]
    return causes


def _with_superseded(
    changes: Sequence[tuple[Link, Change]], used_before: Iterable[Fact[Any]]
) -> list[tuple[Link, Change]]:
    """Give a fact that is new the one whose place it took."""
    kinds = {type(change.fact.event) for _, change in changes if change.old is None}
    families: dict[tuple[type[Event], Identity], Identity] = {}

    def family(event: Event) -> Identity:
        key = (type(event), event.identity())
        if key not in families:
            families[key] = _family(event)
        return families[key]

    earlier: dict[tuple[Identity, Instant | None], Fact[Any]] = {}
    for fact in used_before:
        if type(fact.event) in kinds:
            earlier.setdefault((family(fact.event), fact.at), fact)
    paired = []
    for link, change in changes:
        if change.old is None and not change.partly_hidden:
            at = change.fact.at
            times = (None,) if at is None else (at, at - at % HOUR)
            candidates = (earlier.get((family(change.fact.event), time)) for time in times)
            change = replace(change, old=next((fact for fact in candidates if fact and _covers(fact, at)), None))
        paired.append((link, change))
    superseded = {change.old.key for _, change in paired if change.old and change.new}
    return [(link, change) for link, change in paired if change.new or change.key not in superseded]


def _family(event: Event) -> Identity:
    variants = {getattr(event, name, None) for name in _VARIANTS} | {None}
    if isinstance(event, Readings):
        variants.add(event.step() // 60)
    return (type(event), *(part for part in event.identity() if part not in variants))


def _covers(fact: Fact[Any], at: Instant | None) -> bool:
    step = fact.event.step() if isinstance(fact.event, Readings) else INTERVAL
    return at is None or fact.at is None or at < fact.at + step


def _cause(link: Link, changes: Sequence[Change], span: str, period: str) -> Cause:
    event = changes[-1].fact.event
    absent = "not shown" if changes[0].partly_hidden else "none"
    if isinstance(event, ParameterSet):
        dated = parameters()[event.name].on(period_named(period).days[0].date)
        old, new = (
            spell(fact.value.value if fact and not fact.event.retracted else dated and dated.value)
            for fact in (changes[0].old, changes[0].new)
        )
        named = event.name
    else:
        old, new = _values(changes, absent)
        named = subject(event)
    replaced = changes[0].old
    if replaced and changes[0].new and replaced.event.identity() != changes[0].new.event.identity():
        old += "" if isinstance(event, ParameterSet) else f" as {subject(replaced.event)}"
    old += " in conflict" if any(change.old and change.old.conflict for change in changes) else ""
    new += " in conflict" if any(change.new and change.new.conflict for change in changes) else ""
    revision = None if event.source == supposed.SOURCE else event.revision
    stamps = (revision, event.source, event.recorded_at) if changes[-1].new else (None, None, None)
    cause = Cause(event.type_name(), named, span, old, new, link, *stamps)
    if isinstance(event, ParameterSet):
        return cause
    table = change_table([(change.old, change.new) for change in changes], absent)
    return structs.replace(cause, title=_title(changes), table=table)


def _title(changes: Sequence[Change]) -> str:
    first, named = changes[0], title(changes[-1].fact.event)
    if first.old and first.new and first.old.event.identity() != first.new.event.identity():
        named += f", in place of {title(first.old.event).partition(': ')[2]}"
    if any(change.new and change.new.conflict for change in changes):
        return f"{named}, now in conflict"
    return f"{named}, no longer in conflict" if any(one.old and one.old.conflict for one in changes) else named


def _values(changes: Sequence[Change], absent: str) -> tuple[str, str]:
    pairs = [_pair(change, absent) for change in changes]
    sides = []
    for index, facts in enumerate(([change.old for change in changes], [change.new for change in changes])):
        words = [pair[index] for pair in pairs]
        stretches = [word for word, _ in groupby(words)]
        known = [fact for fact in facts if fact]
        if len(stretches) == 1:
            sides.append(words[0])
        elif all(isinstance(fact.value, Decimal) for fact in known):
            sides.append(f"[{', '.join(words)}]" if len(words) <= _MOST_VALUES else summary(known))
        else:
            sides.append("; ".join(stretches[:3]) + (f"; and {len(stretches) - 3} more" if len(stretches) > 3 else ""))
    return sides[0], sides[1]


def _pair(change: Change, absent: str) -> tuple[str, str]:
    """Of a value with several fields, only those that changed."""
    old, new = change.old, change.new
    if old and new and not (old.event.retracted or new.event.retracted):
        before, after = fields(old.value), fields(new.value)
        if differing := [name for name in after if before[name] != after[name]]:
            first, second = (", ".join(f"{name} {spell(side[name])}" for name in differing) for side in (before, after))
            return first, second
    return (claim(old) if old else absent), (claim(new) if new else absent)
