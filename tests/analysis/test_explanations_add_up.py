"""Every explanation of every scenario, and of simulated days, adds up to its line and keeps others' secrets."""

import re
from decimal import Decimal

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tallywatt.analysis.explain import explanation
from tallywatt.analysis.explain_text import as_text
from tallywatt.analysis.provenance import Tracer
from tallywatt.analysis.visibility import Viewer, names_a_party, parties
from tallywatt.engine.batch import Batch
from tallywatt.engine.lines import UNALLOCATED
from tallywatt.events.catalog import EVENT_TYPES, PUBLIC_EVENTS
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.feeds.simulator import DEFAULT_START, simulate
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import scenarios

CENT = Decimal("0.01")
DEALS = ("performance_score_transferred", "ncpc_cost_assigned")


def explanations(batch, visible=None):
    """Of every line that a rule entered, zeros included."""
    tracer, viewer, by_key = Tracer(batch), Viewer(batch, visible), {}
    for unit in (unit for period in batch.periods() for unit in batch.units(period)):
        for entry in tracer.sheet(unit).entries:
            if viewer.sees_participant(entry.line.participant):
                by_key.setdefault(entry.line.key, []).append(entry)
    return {key: explanation(tracer, viewer, entries) for key, entries in by_key.items()}


def check_parts(step, key):
    if step.parts:
        values = [part.value for part in step.parts]
        assert None not in (step.value, *values), (key, step.label)
        assert abs(sum(values) - step.value) <= CENT * len(values), (key, step.label, step.value, values)
    for inner in (*step.parts, *step.inputs):
        check_parts(inner, key)


def check_adds_up(batch):
    stated = {line.key: line for line in batch.lines()}
    explained = explanations(batch)
    assert stated.keys() <= explained.keys()
    for key, one in explained.items():
        assert one.amount == one.working.value == (stated[key].amount if key in stated else 0), key
        assert one.status == (stated[key].quality.status if key in stated else "final"), key
        assert one.working.formula or one.working.parts, f"{key} does not say how it comes about"
        assert one.sources or not one.amount, f"{key} has no source events"
        check_parts(one.working, key)
    assert msgspec.json.encode(list(explained.values())) and isinstance(as_text(explained.values(), full=True), str)


def check_secrets(batch, events, participants):
    everyone = {name for event in events for is_participant, name in parties(event) if is_participant}
    leads = {(event.resource, event.participant) for event in events if isinstance(event, ResourceRegistered)}
    for participant in set(participants) - {UNALLOCATED}:
        explained = explanations(batch, [participant])
        own = {resource for resource, lead in leads if lead == participant} | {key[1] for key in explained}
        secret = (everyone - {participant}) | ({resource for resource, _ in leads} - own)
        # The other side of a bilateral, or the resource that one asked for, is no secret. "A" is also a word.
        deals = ({name for _, name in parties(event)} for event in events if event.type_name() in DEALS)
        secret -= {"A", *(name for deal in deals if deal & {participant, *own} for name in deal)}
        for key, one in explained.items():
            named = secret & set(re.findall(r"[\w-]+", as_text([one], full=True)))
            assert not named, (key, named)


@pytest.mark.parametrize("scenario", scenarios().values(), ids=scenarios())
def test_a_scenarios_explanations_add_up_and_name_nobody_else(scenario):
    batch = scenario.settle()
    check_adds_up(batch)
    if len(participants := {line.participant for line in batch.lines()}) > 1:
        check_secrets(batch, scenario.events, participants)


@pytest.mark.parametrize("scope", ["portfolio", "market"])
@settings(max_examples=2, deadline=None, derandomize=True)
@given(seed=st.integers(0, 1000), percent_to_come=st.integers(0, 50))
def test_a_simulated_days_explanations_add_up_however_much_has_arrived(scope, seed, percent_to_come):
    events = list(simulate(5, 1, seed, DEFAULT_START, scope))
    arrived = events[: len(events) * (100 - percent_to_come) // 100]
    batch = Batch(RULES, arrived, scope)
    check_adds_up(batch)
    check_secrets(batch, arrived, [batch.lines()[0].participant])


@pytest.mark.parametrize("kind", EVENT_TYPES, ids=lambda kind: kind.type_name())
def test_each_type_of_event_is_public_or_says_whose_it_is(kind):
    for_full_access_only = ("fuel_source_measured", "message_rejected", "reject_dismissed")
    assert kind.type_name() in (*PUBLIC_EVENTS, *for_full_access_only) or any(
        map(names_a_party, kind.__struct_fields__)
    )
