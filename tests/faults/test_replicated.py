"""Three brokers. Only `make chaos` runs this file."""

import pytest

from ops.chaos.faults import REPLICATED
from ops.kafka.broker import ThreeBrokers
from tallywatt.events.errors import Unavailable
from tallywatt.projections.log import closing
from tallywatt.streams.kafka_log import KafkaLog
from tests.support import kafka

ON_KAFKA, SCOPE = True, "portfolio"


@pytest.fixture(scope="module")
def own_broker(tmp_path_factory):
    brokers = ThreeBrokers(tmp_path_factory.mktemp("kafka"))
    try:
        brokers.start()
        yield brokers
    finally:
        brokers.kill()


async def test_a_log_with_too_few_replicas_is_a_fault(own_broker):
    await kafka.create(cluster := kafka.new_cluster(own_broker), "events", replicas=1)
    async with closing(KafkaLog(cluster)) as log:
        with pytest.raises(Unavailable, match="is on only 1 of 3 brokers"):
            await log.check()


async def test_a_log_made_while_a_broker_is_down_still_gets_three_replicas_and_needs_two(own_broker):
    own_broker.nodes[3].stop()
    try:
        async with closing(KafkaLog(cluster := kafka.new_cluster(own_broker))) as log:
            await log.append([b"a"])
        await kafka.soon(lambda: kafka.has_settings(cluster, "events", {"min.insync.replicas": "2"}))
        async with cluster.admin() as admin:
            (topic,) = await admin.describe_topics([cluster.topic("events")])
        assert {len(partition["replicas"]) for partition in topic["partitions"]} == {3}
    finally:
        own_broker.nodes[3].start()


@pytest.mark.parametrize("fault", REPLICATED, ids=lambda fault: fault.__name__)
def test_survives(survive, fault):
    survive(fault)
