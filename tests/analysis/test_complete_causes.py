"""An event whose absence changes an amount is among that line's sources."""

import random
from collections import defaultdict

import pytest

from tallywatt.analysis.provenance import Tracer
from tallywatt.engine.batch import Batch
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.catalog.families import implied_switches
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import scenarios

MOST_UNITS = 150  # Settled again for one scenario. Where dropping every event would take more, some are drawn.


def sources_by_line(settled):
    """The ids of the events behind every line that was entered, zeros included."""
    tracer, roots = Tracer(settled), defaultdict(list)
    for period in settled.periods():
        for unit in settled.units(period):
            for entry in tracer.sheet(unit).entries:
                roots[entry.line.key].append(entry.evidence)
    trails = {key: [*own, *(more for _, more in tracer.upstream(own, lambda _: True))] for key, own in roots.items()}
    return {key: {id(fact.event) for one in trail for fact in one.facts()} for key, trail in trails.items()}


def amounts(settled):
    return defaultdict(int, {line.key: line.amount for line in settled.lines()})


def unnamed_causes(scenario):
    """A tick is no fact. A retraction is found from the other side of a comparison, where its fact still stands."""
    whole = scenario.settle()
    sources, before = sources_by_line(whole), amounts(whole)
    suspects = [
        (event, lines)
        for event in scenario.events
        if not (isinstance(event, ClockTicked) or event.retracted)
        and (lines := [key for key, used in sources.items() if id(event) not in used])
    ]
    most = 1 + MOST_UNITS // max(sum(len(whole.units(period)) for period in whole.periods()), 1)
    for event, lines in random.Random(scenario.name).sample(suspects, min(len(suspects), most)):
        others = [other for other in (*scenario.events, *implied_switches(scenario.events)) if other is not event]
        after = amounts(Batch(RULES, others, scenario.scope))
        yield from ((scenario.name, key[2], event.type_name()) for key in lines if before[key] != after[key])


@pytest.mark.parametrize("name", scenarios())
def test_an_event_that_moves_an_amount_is_among_its_sources(name):
    assert list(unnamed_causes(scenarios()[name])) == []
