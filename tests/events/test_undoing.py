"""After a load is taken back, a book says what it would if the load had never come."""

import random
from datetime import UTC, datetime

import pytest

from tallywatt.events.base import content
from tallywatt.events.book import Book
from tallywatt.events.codec import decode, encode
from tallywatt.events.corrections import facts_in
from tallywatt.events.undoing import changes, undoing
from tests.support.scenarios import event

NOW = datetime(2025, 8, 1, tzinfo=UTC)


def said(key, events):
    facts = facts_in(Book(key, events), list({type(one) for one in events}))
    standing = {identity: fact for identity, fact in facts.items() if fact.conflict or not fact.event.retracted}
    return {identity: "conflict" if fact.conflict else content(fact.value) for identity, fact in standing.items()}


def invented(kind, chance, **envelope):
    hour, count = chance.randrange(10, 13), chance.randrange(1, 4)
    start, end, values = f"{hour}:00", f"{hour + count}:00", [chance.choice([40, 50]) for _ in range(count)]
    if kind == "meter_read":
        return event(kind, resource="G1", start=start, minutes=60, mw=values, **envelope)
    if kind == "commitment_issued":
        return event(kind, resource="G1", commitment="c1", start=start, end=end, **envelope)
    if kind == "offer_submitted":
        terms = {"eco_min_mw": 5, "eco_max_mw": 5, "blocks": [{"mw": 5, "price": values[0]}]}
        return event(kind, resource="G1", market="real_time", start=start, end=end, **terms, **envelope)
    parts = chance.choice([{}, {"congestion_component": [1] * count, "loss_component": [chance.randrange(2)] * count}])
    return event(kind, location="4000", market="day_ahead", start=start, lmp=values, **parts, **envelope)


@pytest.mark.parametrize("kind", ["meter_read", "commitment_issued", "offer_submitted", "price_posted"])
def test_loads_are_taken_back_in_any_order(kind):
    for seed in range(100):
        chance = random.Random(seed)
        sources = [chance.choice(["kept", "a", "b"]) for _ in range(6)]
        given = [
            invented(kind, chance, source=source, revision=chance.randrange(3), retracted=chance.random() < 0.1)
            for source in sources
        ]
        key, logged, gone = given[0].books()[0], list(given), {"undone"}
        for load in "ab":
            gone.add(load)
            for one in list(undoing(Book(key, logged), lambda one, gone=gone: one.source in gone, NOW)):
                logged.append(decode(encode(one).replace(f'"{one.source}"'.encode(), b'"undone"')))
            assert said(key, logged) == said(key, [one for one in given if one.source not in gone]), seed


def test_a_report_that_is_issued_later_wins_over_the_retraction():
    def reading(mw, **envelope):
        return event("meter_read", resource="G1", start="14:00", mw=[mw], **envelope)

    loaded = reading(50)
    key = loaded.books()[0]
    book = Book(key, [loaded, *undoing(Book(key, [loaded]), lambda _: True, NOW)])
    outcomes = [
        next(changes([one], lambda _: book)).outcome
        for one in (reading(48, recorded_at="2025-08-02T00:00:00Z"), reading(48))
    ]
    assert outcomes == ["new", "outranked"]
