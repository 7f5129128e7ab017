"""A worker's steps, one pass at a time on a real Valkey: what a tick wakes, what is forgotten, what is published."""

import msgspec
import pytest

from tallywatt.analysis.statement import Selection
from tallywatt.engine.batch import Batch
from tallywatt.events.codec import encode
from tallywatt.projections.live import Live
from tallywatt.projections.log import Message
from tallywatt.projections.positions import PeriodLines, PositionReader
from tallywatt.projections.published import changes_in, remember
from tallywatt.projections.source import RedisSource
from tallywatt.projections.store import Origin, Stamp, Store
from tallywatt.streams.backlog import catch_up, read_marks
from tallywatt.streams.keeper import Keeper
from tallywatt.streams.recorder import Stretch, record
from tallywatt.streams.settler import Settler
from tallywatt.streams.shards import POOL_SHARD, RESOURCE_SHARDS
from tallywatt.streams.valkey import Valkey
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import event, scenarios


class Stream:
    def __init__(self, url, scope):
        self.scope, self.events, self.store = scope, [], Store(url, "alarms")
        self.store.open(1, Origin(Stamp.own(scope), "", {}), replacing=0)
        self.generation = self.store.generation(1)
        self.resources, self.pools = Settler(self.generation, scope), Settler(self.generation, scope)

    def send(self, *events):
        """The steps of the pools that these events wake. The statement must then equal a batch's."""
        first = len(self.events)
        self.events += events
        messages = [Message(0, offset, 1, encode(one)) for offset, one in enumerate(events, first)]
        record(self.generation, [Stretch(0, first, len(self.events), messages)])
        self.resources.settle(RESOURCE_SHARDS)
        marks = {POOL_SHARD: read_marks(self.generation).shards[POOL_SHARD]}
        woken = catch_up(self.generation, RedisSource(self.generation, self.scope), marks)
        self.pools.settle([POOL_SHARD])
        Keeper(self.store, self.generation).after_pools()
        assert (
            Live(self.store).ask(lambda view: view.lines(Selection())) == Batch(RULES, self.events, self.scope).lines()
        )
        return {unit.step for unit in woken}


@pytest.fixture
def url(tmp_path):
    server = Valkey(tmp_path / "unused.rdb")
    server.start()
    yield server.url
    server.stop()


def test_ticks_inside_an_open_month_leave_it_alone(url):
    stream = Stream(url, "market")
    stream.send(*scenarios()["capacity/reallocation::excess"].events, event("clock_ticked", at="-20 12:00"))
    assert "capacity.base" not in stream.send(event("clock_ticked", at="-20 12:05"))
    assert "capacity.month" not in stream.send(event("clock_ticked", at="-5 23:55"))
    assert {"capacity.base", "capacity.month"} <= stream.send(event("clock_ticked", at="-4 00:00"))  # July begins.


@pytest.mark.parametrize(
    ("name", "day"),
    [
        ("capacity/reallocation::excess", "2023-06-14"),
        ("capacity_load/market::charges_and_fund", "2021-09-01"),
        ("inventoried_energy/charges::shared_by_load", "2025-01-21"),
    ],
)
def test_the_stream_equals_settle_as_the_clock_goes_forward_and_back(url, name, day):
    scenario = scenarios()[name]
    stream = Stream(url, scenario.scope)
    times = ("-1 23:55", "00:00", "00:05", "14:04", "14:05", "17:00", "23:55", "+1 00:00", "+45 00:00")
    stream.send(*scenario.events)
    for time in times:
        stream.send(event("clock_ticked", on=day, at=time))
    for time in reversed(times):
        stream.send(event("clock_ticked", on=day, at=time, revision=1, retracted=True))


def test_a_worker_forgets_a_day_once_the_clock_has_left_it_behind(url):
    stream = Stream(url, "portfolio")
    stream.send(*scenarios()["ncpc/commitment::tripped"].events, event("clock_ticked", at="+1 00:00"))
    assert list(stream.resources._running)
    for time in ("+1 04:00", "+1 08:00"):
        stream.send(event("clock_ticked", at=time))
    assert not list(stream.resources._running)
    stream.send(event("meter_read", resource="G1", start="14:00", mw=[1], revision=9))


def test_comparing_with_the_period_last_published_finds_the_same_changes(url):
    stream, day = Stream(url, "portfolio"), "2023-07-05"
    stream.send(*scenarios()["ncpc/commitment::tripped"].events)
    generation = stream.generation
    published = PositionReader(generation).periods([day])[day]
    first = [msgspec.json.encode(change) for change in changes_in(generation, day, published)]
    remember(generation, first, 0, len(first), {})
    stream.send(
        event("price_posted", location="4000", market="real_time", minutes=60, start="14:00", lmp=[40], revision=9)
    )
    revised = PositionReader(generation).periods([day])[day]
    for period in (revised, PeriodLines(revised.version)):  # In the second, every line is gone.
        assert changes_in(generation, day, period, published) == changes_in(generation, day, period) != []
