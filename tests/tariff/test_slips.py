"""Delete, misspell or duplicate one input, and no amount changes in silence. docs/events.md lists the exceptions.

Each file of scenarios gets each kind of slip in each type and field once. Set ALL_SLIPS=1 to try every one.
"""

import os
import re
from collections import Counter
from itertools import groupby
from pathlib import Path

import pytest

from tallywatt.events.catalog import EVENT_TYPES
from tests.support.mutations import Outcome, is_optional_offer, replaces_another, silent_changes, slips
from tests.support.scenarios import scenarios

TRIES = 10**6 if os.environ.get("ALL_SLIPS") else 1
MANUAL = (Path(__file__).parents[2] / "docs" / "events.md").read_text("utf-8")
TABLE = MANUAL.partition("## What cannot be noticed")[2].partition("\n## ")[0]
UNNOTICED = {name for cell in re.findall(r"^\|([^|]*)", TABLE, re.MULTILINE) for name in re.findall(r"`(\w+)`", cell)}
FILES = {name: list(own) for name, own in groupby(scenarios().values(), lambda one: one.name.partition("::")[0])}


def is_excused(event, events):
    return event.type_name() in UNNOTICED or replaces_another(event, events) or is_optional_offer(event, events)


def test_the_manual_excuses_only_types_that_exist_and_never_a_reading_that_rules_need():
    assert {kind.type_name() for kind in EVENT_TYPES} >= UNNOTICED
    assert UNNOTICED.isdisjoint({"meter_read", "price_posted", "offer_submitted", "resource_registered"})


def test_a_slip_that_nothing_notices_is_found():
    scenario = scenarios()["iso/ncpc_charges::import"]
    deletion = next(slips(scenario.events[0]))
    ((_, old, new),) = silent_changes(scenario, Outcome(scenario.events, scenario.scope), deletion)
    assert (old, new) == (15400, 0)


@pytest.mark.slow
@pytest.mark.parametrize("file", FILES)
def test_no_slip_changes_an_amount_in_silence(file):
    tried, silent = Counter(), []
    for scenario in FILES[file]:
        before = None
        for slip in (slip for event in scenario.events for slip in slips(event)):
            kind = slip.event.type_name()
            if slip.kind == "delete" and is_excused(slip.event, scenario.events):
                continue
            tried[slip.kind, kind, slip.field] += 1
            if tried[slip.kind, kind, slip.field] <= TRIES:
                before = before or Outcome(scenario.events, scenario.scope)
                found = silent_changes(scenario, before, slip)
                silent += [f"{scenario.name}: {slip.kind} {kind} {slip.field}: {change}" for change in found[:1]]
    assert not silent, "\n".join(silent)
