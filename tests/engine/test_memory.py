"""A unit that keeps its memory between passes must always say what a fresh run says."""

from datetime import timedelta
from decimal import localcontext
from functools import cache
from random import Random

import pytest
from msgspec import structs

from tallywatt.engine import sheet
from tallywatt.engine.clock import latest_tick
from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.memory import END_OF_TIME, Memory
from tallywatt.engine.money import EXACT
from tallywatt.engine.reuse import common, kept
from tallywatt.engine.units import RESOURCE_STEP, Unit
from tallywatt.events.base import Readings, Span
from tallywatt.events.book import Book
from tallywatt.events.calendar import eastern, instant
from tallywatt.events.catalog.control import CLOCK, ClockTicked
from tallywatt.events.catalog.families import implied_switches
from tallywatt.events.catalog.pricing import RapidResponseFlagged, system_book
from tallywatt.feeds.simulator import simulate
from tallywatt.tariff.rules import RULES
from tests.support.resource_days import random_events
from tests.support.scenarios import at, event, scenarios

HOUR = 3600


class Stream:
    """Books grow in place, and a unit is settled again only when a worker would do so."""

    rules = RULES

    def __init__(self, scope="portfolio"):
        self.scope = scope
        self.book = cache(Book)
        self.board = cache(lambda key: {})
        self.now = lambda: None
        self.wall_clock = lambda: None
        self.units = {}

    def take(self, events):
        before, changed = self.now() or END_OF_TIME, set()
        for one in (*events, *implied_switches(events)):
            for key in one.books():
                self.book(key).events.append(one)
                changed.add(key)
        tick = latest_tick(self.book(CLOCK))
        self.now, now = (lambda: tick), tick or END_OF_TIME
        for unit in {unit for key in changed for unit in RULES.units_opened_by(key)}:
            self.units.setdefault(unit, (Memory(), None))
        for unit in sorted(self.units, key=RULES.settling_order):
            memory, last = self.units[unit]
            clock_matters = last and before != now and last.horizon > min(before, now)
            if not last or clock_matters or (last.alarm and last.alarm <= now) or last.reads & changed:
                self.units[unit] = (memory, warm := evaluate(unit, self, memory))
                changed |= self._repost(unit, posted(last) if last else {}, posted(warm))

    def _repost(self, unit, before, after):
        for key in before.keys() - after.keys():
            del self.board(key)[unit]
        for key, postings in after.items():
            self.board(key)[unit] = postings
        return {key for key in before.keys() | after.keys() if before.get(key) != after.get(key)}

    def check(self):
        for unit, (_, warm) in self.units.items():
            assert results(warm) == results(evaluate(unit, self))


def posted(settled):
    return {key: [one for one, _ in posts] for key, posts in settled.postings.items()}


def results(settled):
    with localcontext(EXACT):
        lines = [(entry.line, entry.working()) for entry in settled.entries]
        tables = {name: [row for rows in offered for row in rows()] for name, offered in settled.tables.items()}
    return lines, posted(settled), tables


def single_readings(one):
    """Each with the time at which it would be known."""
    if not isinstance(one, Readings) or isinstance(one, Span):
        return [(0, one)]
    count, step = len(one.values()), one.step()
    lists = [n for n in one.__struct_fields__ if n != "reasons" and isinstance(getattr(one, n), tuple)]
    pieces = []
    for index in range(count):
        own = {name: getattr(one, name)[index : index + 1] for name in lists}
        piece = structs.replace(one, start=one.start + timedelta(seconds=step * index), **own)
        ahead = "day_ahead" in (one.type_name()[:9], getattr(one, "market", ""))
        pieces.append((0 if ahead else instant(piece.start) + step, piece))
    return pieces


def bursts(events, random, count):
    """Mostly in time order with a moving clock. Some events are late or early, and some readings are sent again."""
    timed = [pair for one in events if not isinstance(one, ClockTicked) for pair in single_readings(one)]
    times = sorted({when for when, _ in timed if when}) or [at("12:00")]
    for when, one in list(timed):
        if when and one.type_name() == "meter_read" and one.minutes == 5 and random.random() < 0.5:
            timed.append((when - random.choice((0, HOUR)), structs.replace(one, quality="telemetry")))
        if when and random.random() < 0.02:
            timed.append((when + 2 * HOUR, structs.replace(one, revision=random.randint(0, 3), retracted=True)))
    odd = random.choice((0.03, 0.2))
    timed = [(random.choice(times) if random.random() < odd else when, one) for when, one in timed]
    last = -1
    for until in [*sorted(random.sample(times, min(count, len(times)))), times[-1] + 50 * HOUR]:
        tick = ClockTicked(at=eastern(until))
        yield [*(one for when, one in timed if last < when <= until), tick]
        if random.random() < 0.1:
            yield [structs.replace(tick, retracted=True, revision=1)]
        last = until


def play(events, seed, count, scope="portfolio"):
    stream = Stream(scope)
    for burst in bursts(events, Random(seed), count):
        stream.take(burst)
        stream.check()
    return {entry.line.line for _, warm in stream.units.values() for entry in warm.entries}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_random_days(seed):
    play(random_events(Random(seed)), seed, 25)


@pytest.mark.slow
@pytest.mark.timeout(900)  # Minutes of CPU time, which a busy machine stretches past the usual limit.
def test_the_scenarios_of_every_family():
    small = {name: scenario for name, scenario in scenarios().items() if len(scenario.events) < 40}
    entered = {line for name, one in small.items() for line in play(one.events, name, 3, one.scope)}
    assert {RULES.lines[line].family.name for line in entered} == set(RULES.families)


@pytest.mark.slow
def test_a_simulated_day():
    stream, burst = Stream(), []
    for one in simulate(6):
        burst.append(one)
        if isinstance(one, ClockTicked):
            stream.take(burst)
            burst = []
            if instant(one.at) % (5 * 300) == 0:  # Every fifth burst, which meets each place in the hour.
                stream.check()
    assert any(entry.line.amount for _, warm in stream.units.values() for entry in warm.entries)


def test_a_new_reading_leaves_the_plan_alone(monkeypatch):
    stream, done = Stream(), []
    stream.take([*scenarios()["ncpc/hourly_shortfall::shut_down_early"].events, event("clock_ticked", at="23:05")])
    run = sheet.Sheet._work_out
    monkeypatch.setattr(sheet.Sheet, "_work_out", lambda own, kept: done.append(kept.work.__name__) or run(own, kept))
    price = event("price_posted", location="4000", market="real_time", start="23:05", lmp=[50])
    stream.take([price, event("clock_ticked", at="23:10")])
    assert not {"Stances", "DayAhead", "DayConditions"} & set(done)
    stream.take(
        [event("commitment_issued", resource="G1", commitment="x", market="real_time", start="20:00", end="21:00")]
    )
    assert "Stances" in done


def test_a_book_that_was_loaded_again_is_not_trusted():
    stream = Stream()
    stream.take([*scenarios()["ncpc/hourly_shortfall::shut_down_early"].events, event("clock_ticked", at="23:05")])
    stream.book.cache_clear()
    stream.take(scenarios()["ncpc/commitment::tripped"].events)
    stream.check()


def test_what_is_common_to_all_units_is_never_confined():
    @common
    def flagged(own, day):
        return sum(len(series.values) for series in own.series(RapidResponseFlagged, system_book(day)).values())

    @kept(within=lambda own: (own.day.start, own.day.start + HOUR))
    def first_hour(own):
        return own.get(flagged, own.day)

    stream, memory, counts = Stream(), Memory(), []
    for start, end in ("14:00", "14:05"), ("15:00", "15:10"):
        stream.take([event("rapid_response_flagged", start=start, end=end)])
        memory.begin_pass(stream)
        counts.append(sheet.Sheet(Unit(RESOURCE_STEP, "G1", "2023-07-05"), stream, memory).get(first_hour))
    assert counts == [1, 3]
