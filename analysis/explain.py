"""Why a line has its amount. The arithmetic comes from the rule that computed it, run again."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext
from typing import Any, Generic, TypeVar

import msgspec
from msgspec import Struct, structs

from tallywatt.analysis.daily import is_billed_daily, whole_months
from tallywatt.analysis.event_tables import SourceTable, source_tables
from tallywatt.analysis.names import registrations, unknown_names
from tallywatt.analysis.provenance import Tracer, subject, summary
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.visibility import Viewer, bounds, is_private
from tallywatt.analysis.worksheet import Step, why, worksheet
from tallywatt.engine.lines import Line, LineKey, Quality, Status
from tallywatt.engine.money import EXACT, ZERO, cents
from tallywatt.engine.settled import Settled
from tallywatt.engine.sheet import Entry, Figure, Sheet
from tallywatt.engine.units import RESOURCE_STEP, Posting, Unit
from tallywatt.engine.working import Working
from tallywatt.events.base import RESOURCE_SHELF, Event, Identity, Readings
from tallywatt.events.calendar import describe, runs
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput
from tallywatt.events.facts import Fact

Tree = TypeVar("Tree")

MOST_LINES = 100
_MOST_SOURCE_TABLES = 200  # A pool's charge can rest on every series of the market.
_SHARE_LABEL = "Ownership Share"
_WITHHELD = "The asset's working shows the offers and readings of its Lead Market Participant, so it is left out."


class SourceEvents(Struct, frozen=True):
    """The events of one type and identity that an amount rests on."""

    type: str
    subject: str
    direct: bool  # False if they reach the line only through a pool, another resource or another period.
    count: int  # Of events.
    intervals: int  # 0 for a record.
    spans: list[str]
    says: str  # The value, or the range of the values.
    revisions: list[int]
    senders: list[str]  # Their `source` fields.
    conflict: bool
    events: list[msgspec.Raw]  # Filled only on request.


class Explanation(Struct, Generic[Tree], frozen=True):
    participant: str
    resource: str
    line: str
    period: str
    subaccount: str
    amount: Decimal
    status: Status
    missing: tuple[str, ...]
    notices: tuple[str, ...]
    working: Tree
    sources: list[SourceEvents]
    withheld: bool = False  # Whether it also rests on events of participants whom the caller may not see.
    # These are filled only on request.
    why: str = ""
    worksheet: Step | None = None
    source_tables: list[SourceTable] = []
    source_tables_left_out: int = 0


def explain(
    settled: Settled,
    selection: Selection,
    visible: Collection[str] | None = None,
    *,
    with_events: bool = False,
    whole_workings: bool = False,
    figure: str | None = None,
    as_worksheet: bool = False,
) -> list[Explanation[Working]]:
    """Explain each selected line. Lines that are zero are included for a resource that the selection names.

    With `visible`, only those participants' lines are explained, and only their events and public ones are shown.
    Of a private line of a resource that they do not lead, they get only their share, unless `whole_workings`.
    With `figure`, the figure of that name beside each line is explained in the line's place.
    """
    if not selection.periods:
        raise BadInput("name the period to explain, a day (2025-06-24) or a month (2025-06)")
    if selection.lines and all(is_billed_daily(line, day) for line in selection.lines for day in selection.periods):
        selection = whole_months(selection)  # A day of such a line is part of the month's.
    tracer, viewer = Tracer(settled), Viewer(settled, visible)
    found: dict[LineKey, list[Entry]] = {}
    for entry in _entries(settled, tracer, selection, viewer, figure):
        found.setdefault(entry.line.key, []).append(entry)
    if not found:
        if figure:
            raise BadInput(f"no line that matches has the figure {figure!r}")
        if visible is None:
            _check_names(settled, selection)
        explained = [_never_entered(settled, tracer, selection, viewer)]
    elif len(found) > MOST_LINES:
        raise BadInput(f"{len(found):,} lines match, and the limit is {MOST_LINES}; name a resource, a line or a day")
    else:
        explained = [explanation(tracer, viewer, found[key], with_events, as_worksheet) for key in sorted(found)]
        if not whole_workings:
            explained = [_as_seen(settled, viewer, one) for one in explained]
    return list(map(_with_worksheet, explained)) if as_worksheet else explained


def _with_worksheet(one: Explanation[Working]) -> Explanation[Working]:
    top = worksheet(one.working, one.line)
    return structs.replace(one, why=why(top), worksheet=top)


def explanation(
    tracer: Tracer, viewer: Viewer, entries: Sequence[Entry], with_events: bool = False, with_tables: bool = False
) -> Explanation[Working]:
    """Explain the entries that make up one line."""
    line = entries[0].line
    amount = sum((entry.line.amount for entry in entries), ZERO)
    quality = Quality()
    for entry in entries:
        quality = quality.combined(entry.line.quality)
    with localcontext(EXACT):
        workings = [entry.working() for entry in entries]
    working = workings[0] if len(workings) == 1 else Working(line.line, amount, parts=workings)
    groups, withheld = _source_facts(tracer, viewer, entries)
    sources = [_grouped(direct, facts, with_events) for direct, facts in groups]
    sources.sort(key=lambda group: (not group.direct, group.type, group.subject))
    one = Explanation(
        *line.key, amount, quality.status, quality.missing_texts, quality.notices, working, sources, withheld
    )
    if not with_tables:
        return one
    tables, left_out = source_tables(groups, _MOST_SOURCE_TABLES)
    return structs.replace(one, source_tables=tables, source_tables_left_out=left_out)


def _as_seen(settled: Settled, viewer: Viewer, one: Explanation[Working]) -> Explanation[Working]:
    if is_private(one.line) and _is_of_anothers_asset(settled, viewer, one):
        return _share_only(one)
    hidden = False

    def seen(step: Working) -> Working:
        nonlocal hidden
        inputs = [
            used
            for used in step.inputs
            if not used.private_to or viewer.sees_resource(used.private_to, *bounds(one.period))
        ]
        hidden |= len(inputs) < len(step.inputs)
        return structs.replace(step, parts=list(map(seen, step.parts)), inputs=list(map(seen, inputs)))

    working = seen(one.working)
    return structs.replace(one, working=working, withheld=True) if hidden else one


def _is_of_anothers_asset(settled: Settled, viewer: Viewer, one: Explanation[Working]) -> bool:
    """A participant's own line can show any resource that it rests on.

    A transaction stands in the place of a resource too, but no resource's day stands behind it.
    """
    if not one.resource:
        return one.withheld
    day = Unit(RESOURCE_STEP, one.resource, one.period)
    return not viewer.sees_unit(day) and day in settled.units(one.period)


def _share_only(one: Explanation[Working]) -> Explanation[Working]:
    whole = one.working
    if whole.label == _SHARE_LABEL:
        kept = Working(whole.label, whole.value, whole.section, f"{whole.formula}. {_WITHHELD}", rows=whole.rows)
    else:
        kept = Working(whole.label, whole.value, whole.section, _WITHHELD)
    return structs.replace(one, working=kept, withheld=True)


def _entries(
    settled: Settled, tracer: Tracer, selection: Selection, viewer: Viewer, figure: str | None = None
) -> list[Entry]:
    """Runs as few units as it can: a month's days, and resources with nothing listed, only as a last resort."""

    def entered(units: Iterable[Unit]) -> list[Entry]:
        sheets = map(tracer.sheet, sorted(units, key=settled.rules.settling_order))
        entries = (entry for sheet in sheets for entry in (_figures(sheet, figure) if figure else sheet.entries))
        return [e for e in entries if selection.takes(e.line) and viewer.sees_participant(e.line.participant)]

    periods = [period for period in settled.periods() if selection.takes_period(period)]
    units = {unit: lines for period in periods for unit, lines in settled.units(period).items()}
    likely = [
        unit
        for unit, lines in units.items()
        if unit.step != RESOURCE_STEP or unit.subject in selection.resources or any(map(selection.takes, lines))
    ]
    entries = entered(unit for unit in likely if unit.period in selection.periods)
    if not selection.lines or not set(selection.lines) <= {entry.line.line for entry in entries}:
        entries = entered(likely)
    if selection.resources:
        return entries
    return [entry for entry in entries if entry.line.listed] or entries or entered(units)


def _figures(sheet: Sheet, name: str) -> list[Entry]:
    def as_entry(one: Figure) -> Entry:
        amount, quality = one.working.value or cents(ZERO), one.evidence.quality()
        line = Line(one.participant, one.resource, one.line.name, sheet.unit.period, amount, quality)
        return Entry(line, one.evidence, lambda: one.working)

    return [as_entry(one) for one in sheet.figures() if one.name == name]


def _check_names(settled: Settled, selection: Selection) -> None:
    names = replace(selection, lines=())
    if any(unknown_names(names, registrations(settled))):  # Load and transactions have lines, but no registration.
        for unknown in unknown_names(names, [*registrations(settled), *settled.lines()]):
            raise BadInput(f"no line matches: {unknown}")


def _never_entered(settled: Settled, tracer: Tracer, selection: Selection, viewer: Viewer) -> Explanation[Working]:
    """A line that no rule had cause to look at. It is zero, if the question names one line that exists."""
    if unknown := next(filter(None, map(settled.rules.unknown_line, selection.lines)), None):
        raise BadInput(unknown)
    named = (selection.participants, selection.resources, selection.lines, selection.periods, selection.subaccounts)
    participant, resource, line, period, subaccount = (next(iter(names), "") for names in named)
    if not line or not (participant or resource) or selection.statuses or any(len(names) > 1 for names in named):
        raise BadInput("no line matches")
    start, end = bounds(period)
    if participant and not viewer.sees_participant(participant):
        raise BadInput("no line matches")
    if resource and not viewer.sees_resource(resource, start, end):
        raise BadInput("no line matches")
    if not any(map(selection.takes_period, settled.periods())):
        raise BadInput(f"no line matches: the events give nothing to settle in {period}")
    if resource and not settled.book(RESOURCE_SHELF.book(resource)).records(ResourceRegistered):
        raise BadInput(f"no line matches: no resource {resource!r} is registered")
    reason = f"No event of {resource or participant} in {period} gives rise to a line named {line}, so it is zero."
    if others := {entry.line.line for entry in _entries(settled, tracer, replace(selection, lines=()), viewer)}:
        reason += f" Its lines are {', '.join(sorted(others))}."
    now = settled.now() or settled.wall_clock()
    status: Status = "provisional" if now is not None and now < end else "final"
    zero = cents(ZERO)
    working = Working(line, zero, formula=reason)
    return Explanation(participant, resource, line, period, subaccount, zero, status, (), (), working, [])


def _source_facts(
    tracer: Tracer, viewer: Viewer, entries: Sequence[Entry]
) -> tuple[list[tuple[bool, Collection[Fact[Any]]]], bool]:
    """The facts of each type and identity, with whether they are used directly; and whether any are withheld."""
    withheld = False

    def follows(posting: Posting[Any]) -> bool:
        nonlocal withheld
        withheld |= not (seen := viewer.sees_unit(posting.origin))
        return seen

    roots = [entry.evidence for entry in entries]
    line = entries[0].line
    own = Unit(RESOURCE_STEP, line.resource, line.period)
    trail = [(True, line.period, evidence) for evidence in roots]
    trail += [(unit == own, unit.period, evidence) for unit, evidence in tracer.upstream(roots, follows)]
    trail.sort(key=lambda step: not step[0])
    groups: dict[tuple[type[Event], Identity], tuple[bool, dict[int | None, Fact[Any]]]] = {}
    for direct, period, evidence in trail:
        for fact in evidence.facts():
            if viewer.sees_fact(fact, period):
                groups.setdefault((type(fact.event), fact.event.identity()), (direct, {}))[1][fact.at] = fact
            else:
                withheld = True
    return [(direct, facts.values()) for direct, facts in groups.values()], withheld


def _grouped(direct: bool, unordered: Iterable[Fact[Any]], with_events: bool) -> SourceEvents:
    facts = sorted(unordered, key=lambda fact: fact.at or 0)
    events = list({id(fact.event): fact.event for fact in facts}.values())
    first = events[0]
    slots = [fact.at for fact in facts if fact.at is not None]
    spans = runs(slots, first.step()) if isinstance(first, Readings) else []
    return SourceEvents(
        type=first.type_name(),
        subject=subject(first),
        direct=direct,
        count=len(events),
        intervals=len(slots),
        spans=[describe(span.start, span.stop) for span in spans],
        says=summary(facts),
        revisions=sorted({event.revision for event in events}),
        senders=sorted({event.source for event in events if event.source}),
        conflict=any(fact.conflict for fact in facts),
        events=[msgspec.Raw(encode(event)) for event in events] if with_events else [],
    )
