"""Which supposed events no amount rests on."""

from collections.abc import Iterator, Sequence

from tallywatt.analysis.provenance import subject
from tallywatt.analysis.runs.differences import Difference
from tallywatt.analysis.runs.supposed import SOURCE, Supposed
from tallywatt.analysis.visibility import Viewer
from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.settled import Settled
from tallywatt.engine.units import RESOURCE_STEP, Unit
from tallywatt.events.base import RESOURCE_SHELF, Event, Readings, Record
from tallywatt.events.calendar import describe, instant
from tallywatt.events.catalog.control import ClockTicked


def unused(
    supposed: Sequence[Supposed], before: Settled, after: Settled, found: Sequence[Difference], viewer: Viewer
) -> list[str]:
    """Each in words. Units are run again only until every event has turned up."""
    causes = {(cause.type, cause.subject) for one in found for cause in one.causes}
    waiting = [one for one in supposed if not _used_unseen(one.given, before, causes)]
    for unit in _units(after):
        if not (any(_may_read(unit, event) for one in waiting for event in one.laid) and viewer.sees_unit(unit)):
            continue
        sheet = evaluate(unit, after)
        evidence = [*(entry.evidence for entry in sheet.entries), *(e for on in sheet.postings.values() for _, e in on)]
        facts = (fact for each in evidence for fact in each.facts() if fact.event.source == SOURCE)
        used = set({id(fact.event): fact.event for fact in facts}.values())
        waiting = [one for one in waiting if used.isdisjoint(one.laid)]
    return [_in_words(one.given) for one in waiting]


def _used_unseen(event: Event, before: Settled, causes: set[tuple[str, str]]) -> bool:
    """A tick, a retraction, or a record that silences a rule, leaves no trace in the evidence."""
    if isinstance(event, Record):
        held = before.book(event.books()[0]).records(type(event)) if event.books() else {}
        withdraws = event.retracted and event.identity() in held
        return isinstance(event, ClockTicked) or withdraws or (event.type_name(), subject(event)) in causes
    assert isinstance(event, Readings)
    return event.retracted and any(event.identity() in before.book(key).series(type(event)) for key in event.books())


def _units(settled: Settled) -> Iterator[Unit]:
    for period in reversed(settled.periods()):
        yield from settled.units(period)


def _may_read(unit: Unit, event: Event) -> bool:
    """Most units are resources' days. Each reads its own books, and rarely those of the resource paired with it."""
    books = event.books()
    if unit.step != RESOURCE_STEP or not books or not all(map(RESOURCE_SHELF.holds, books)):
        return True
    return any(unit.subject == key.subject or unit.period == key.period for key in books)


def _in_words(event: Event) -> str:
    since = f" from {describe(instant(event.start))}" if isinstance(event, Readings) else ""
    return f"{event.type_name()} {subject(event)}".strip() + since
