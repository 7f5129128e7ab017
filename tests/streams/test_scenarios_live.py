"""Every worked scenario, shuffled and in small batches, through the three steps and a real server."""

import itertools
import random

import pytest

from tallywatt.analysis.statement import Selection
from tallywatt.engine.batch import Batch
from tallywatt.engine.clock import wall_clock
from tallywatt.events.codec import encode
from tallywatt.projections.live import Live
from tallywatt.projections.log import Message
from tallywatt.projections.store import Origin, Stamp, Store
from tallywatt.streams.keeper import Keeper
from tallywatt.streams.recorder import Stretch, record
from tallywatt.streams.settler import Settler
from tallywatt.streams.shards import POOL_SHARD, RESOURCE_SHARDS
from tallywatt.streams.valkey import Valkey
from tallywatt.tariff.rules import RULES
from tests.support.scenarios import scenarios

MOST_BATCHES = 8
prefixes = (f"s{number}" for number in itertools.count())


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = Valkey(tmp_path_factory.mktemp("valkey") / "unused.rdb")
    server.start()
    yield server
    server.stop()


@pytest.mark.parametrize("scenario", scenarios().values(), ids=scenarios())
def test_the_stream_equals_settle(scenario, server):
    store = Store(server.url, next(prefixes))
    store.open(1, Origin(Stamp.own(scenario.scope), "", {}), replacing=0)
    generation = store.generation(1)
    resources, pools = Settler(generation, scenario.scope), Settler(generation, scenario.scope)
    keeper = Keeper(store, generation)
    shuffled = random.Random(scenario.name).sample(scenario.events, len(scenario.events))
    messages = [Message(0, offset, 1, encode(event)) for offset, event in enumerate(shuffled)]
    size = -(-len(messages) // MOST_BATCHES)
    for start in range(0, len(messages), size):
        batch = messages[start : start + size]
        record(generation, [Stretch(0, start, start + len(batch), batch)])
        resources.settle(RESOURCE_SHARDS)
        pools.settle([POOL_SHARD])
        keeper.after_pools()
        keeper.pack_until(generation.seen)
    batch_lines = Batch(RULES, scenario.events, scenario.scope, wall_clock=wall_clock()).lines()
    assert Live(store).ask(lambda view: view.lines(Selection())) == batch_lines
