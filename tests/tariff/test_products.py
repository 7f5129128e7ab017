"""Reserves, ancillary services and regulation: their events, and a simulated day."""

from collections import Counter

import msgspec
import pytest

from tallywatt.engine.batch import Batch
from tallywatt.events.errors import InvalidEvent
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event

FAMILIES = ("reserve", "ancillary", "regulation")
PERFORMED = {"resource": "G1", "start": "14:00", "capacity_mw": [10], "service_mw": [5], "score": [1]}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"score": [95]}, "95 is not between 0 and 1"),
        ({"regulating_minutes": [60]}, "60 is not between 0 and 5"),
        ({"service_mw": [5, 5]}, "it has 2 values"),
        ({"economic_mw": [50]}, "the opportunity cost needs all of"),
    ],
)
def test_regulation_that_cannot_be_meant_is_refused(fields, words):
    with pytest.raises((InvalidEvent, msgspec.ValidationError), match=words):
        event("regulation_performed", **PERFORMED | fields)


@pytest.mark.slow
@pytest.mark.parametrize("scope", ["portfolio", "market"])
def test_a_simulated_day_has_each_family_final_and_a_market_balances(scope):
    lines = Batch(RULES, simulate(10, scope=scope, families=FAMILIES), scope).lines()
    for family in FAMILIES:
        own = [line for line in lines if line.line.startswith(family)]
        assert {line.line.partition(".")[0] for line in own} == {family, f"{family}_charge"}
        assert {line.quality.status for line in own} == {"final"}
        hourly = Counter()
        for part in (part for line in own for part in line.parts):
            hourly[part.hour] += part.amount
        assert any(hourly.values()) == (scope == "portfolio")
