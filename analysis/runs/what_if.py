"""A what-if over the whole statement: the log as it is, against the log with other events laid over it."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import NamedTuple

from tallywatt.analysis.runs.causes import Causes
from tallywatt.analysis.runs.differences import differences
from tallywatt.analysis.runs.replay import Replay
from tallywatt.analysis.runs.unused import unused
from tallywatt.analysis.scarcity.outlook import Outcome, Outlook, own_lines, selected
from tallywatt.analysis.scarcity.overlay import Figures
from tallywatt.analysis.scarcity.plan import Plan
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.visibility import Viewer
from tallywatt.engine.batch import Inputs
from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.lines import Scope
from tallywatt.engine.settled import Settled
from tallywatt.engine.shelves import MemoryShelves
from tallywatt.engine.units import Unit
from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.calendar import Day, Instant
from tallywatt.events.catalog.control import ParameterSet
from tallywatt.events.codec import build
from tallywatt.events.errors import BadInput, InvalidEvent
from tallywatt.tariff.capacity.performance import settle_performance
from tallywatt.tariff.intake import check
from tallywatt.tariff.rules import RULES


class Question(NamedTuple):
    events: Sequence[Event] = ()
    settings: Mapping[str, str] = {}  # Parameters' values, as text.
    plan: Plan = Plan()


def setting(name: str, text: str) -> Event:
    """The event that gives a parameter one value on every day."""
    value: Decimal | bool | None = {"true": True, "on": True, "false": False, "off": False}.get(text.strip().lower())
    try:
        value = Decimal(text) if value is None else value
        if isinstance(value, Decimal) and not (value.is_finite() and text.isascii() and "_" not in text):
            raise InvalidOperation
        event = build(
            {"type": "parameter_set", "name": name, "first_day": date(limits.FIRST_YEAR, 1, 1), "value": value}
        )
        check(event)
    except InvalidOperation:
        raise BadInput(f"{name}={text}: the value must be a plain number, true or false") from None
    except InvalidEvent as error:
        raise BadInput(f"{name}={text}: {error}") from None
    return event


def what_if(
    logged: Sequence[Event],
    scope: Scope,
    now: Instant | None,
    question: Question,
    selection: Selection,
    visible: Collection[str] | None,
    wall_clock: Instant | None = None,
) -> Outcome:
    """Settle the log twice, as it is and as supposed. A setting replaces every logged override of its parameter."""
    extra, settings, plan = question
    if not (extra or settings or plan):
        raise BadInput("a what-if needs a parameter to set or an event to add, or else a trip, a scarcity or a trade")
    books = Inputs(RULES, MemoryShelves(logged), scope, now)
    periods = {key.period for key in books.shelves.filed() if key.period}
    outlook = Outlook(books, periods, [*extra, *(setting(*each) for each in settings.items())], plan, visible)
    # Unless the clock has run on, a supposed tick may set it.
    now = now if outlook.now == books.now() else outlook.now

    def is_set(event: Event) -> bool:
        return type(event) is ParameterSet and event.name in settings

    kept = [event for event in logged if not is_set(event)]
    laid = [event for event in outlook.laid if not (event.retracted and is_set(event))]
    before = Replay([*logged, *outlook.held.events], scope, now, selection.periods, wall_clock)
    after = Replay([*kept, *outlook.held.events, *laid], scope, now, selection.periods, wall_clock)
    old, new = before.lines(), after.lines()
    if visible is not None and plan.scarcity_minutes:  # A share of a pool would tell what the others provided.
        old, new = own_lines(old), own_lines(new)
    found = differences(old, new, selection, visible, Causes(before, after, visible).of)
    traded, cut = outlook.trades(partial(_table, before), partial(_table, after))
    idle = unused(outlook.supposed, before, after, found, Viewer(after, visible))
    return Outcome([*found, *selected(traded, selection)], idle, [*outlook.notes(), *cut])


def _table(settled: Settled, name: str, day: Day) -> Sequence[Figures]:
    return evaluate(Unit(settle_performance.name, "", day.name), settled).rows(name)
