"""Topics that an administrator, a producer or a broker's defaults have made unsafe."""

import re

import pytest
from aiokafka import AIOKafkaProducer
from aiokafka.admin import NewPartitions
from aiokafka.protocol.admin import CreateAclsRequest

from ops.stack import Stack, wait_for
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.projections.log import closing
from tallywatt.streams.kafka_log import KafkaLog
from tallywatt.streams.kafka_topics import KEPT_FOREVER
from tests.support import kafka
from tests.support.docs import ROOT
from tests.support.market import credits, one_hour_run, price

UNSAFE = {"retention.ms": "604800000", "message.timestamp.type": "CreateTime", "unclean.leader.election.enable": "true"}
# Kafka's codes.
RESOURCES = {"Topic": 2, "Group": 3, "TransactionalId": 5}
OPERATIONS = {"Read": 3, "Write": 4, "Create": 5, "Describe": 8, "DescribeConfigs": 10, "AlterConfigs": 11}
PREFIXED, ALLOW = 4, 3


@pytest.fixture
async def log(broker):
    async with closing(KafkaLog(kafka.new_cluster(broker))) as log:
        yield log


async def read(log):
    return sorted([message.raw async for batch in log.read(await log.ends()) for message in batch])


async def danger(log):
    try:
        await log.check()
    except Unavailable as error:
        return str(error)
    return ""


async def says(log, words):
    return words in await danger(log)


async def allow(cluster, resource, *operations):
    """Once a name has any access control list, all that is not on it is denied."""
    async with cluster.admin() as admin:
        for operation in operations:
            rule = (RESOURCES[resource], cluster.topic(""), PREFIXED, "User:*", "*", OPERATIONS[operation], ALLOW)
            assert (await admin._send_request(CreateAclsRequest(*rule))).creation_responses[0][0] == 0


async def test_added_partitions_are_read_at_once(log):
    await log.append([b"before"])
    topic = await log.topic("events")
    async with log.cluster.admin() as admin:
        await admin.create_partitions({topic: NewPartitions(9)})
        while len((await admin.describe_topics([topic]))[0]["partitions"]) < 9:
            pass
    async with AIOKafkaProducer(bootstrap_servers=log.cluster.servers) as producer:
        await producer.send_and_wait(topic, b"new", partition=8)
    assert await read(log) == [b"before", b"new"]


async def test_a_topic_that_a_producer_made_is_mended_and_keeps_its_other_settings(log):
    await kafka.create(log.cluster, "events", UNSAFE | {"segment.ms": "7200000"})
    await log.ends()
    await kafka.soon(lambda: kafka.has_settings(log.cluster, "events", KEPT_FOREVER | {"segment.ms": "7200000"}))


async def test_a_deleted_topic_is_made_again_to_be_kept_for_good(log):
    await log.append([b"lost"])
    await kafka.delete(log.cluster, "events")

    async def emptied():
        return not any((await log.ends()).values())

    await kafka.soon(emptied)
    assert len(await log.ends()) == 8  # The broker would have made one partition.
    assert await kafka.has_settings(log.cluster, "events", KEPT_FOREVER)
    await log.append([b"kept"])
    assert await read(log) == [b"kept"]


async def test_a_compacted_topic_is_refused_and_its_cleaner_stopped(log):
    await log.append([b"a"])
    await kafka.configure(log.cluster, "events", KEPT_FOREVER | {"cleanup.policy": "compact"})
    await kafka.soon(lambda: says(log, "is compacted"))
    await kafka.soon(lambda: kafka.has_settings(log.cluster, "events", {"min.compaction.lag.ms": str(2**63 - 1)}))
    with pytest.raises(Unavailable, match="is compacted"):
        await read(log)
    async with closing(KafkaLog(log.cluster)) as starting:
        with pytest.raises(BadInput, match="is compacted"):
            await starting.ends()


async def test_settings_that_cannot_be_checked_or_mended_are_a_fault(log):
    await kafka.create(log.cluster, "events", UNSAFE)
    await allow(log.cluster, "Topic", "Read", "Write")
    await kafka.soon(lambda: refuses_settings(log.cluster))
    assert "allow DescribeConfigs" in await danger(log)
    await allow(log.cluster, "Topic", "DescribeConfigs")
    await kafka.soon(lambda: says(log, "retention.ms=604800000"))
    assert "cannot be mended" in await danger(log)


async def refuses_settings(cluster):
    return not await kafka.settings_of(cluster, "events")


async def test_a_cluster_runs_and_mends_its_log_with_the_documented_rights_alone(tmp_path, broker, monkeypatch):
    """It also writes nothing where it was started, which may be read-only."""
    stack = Stack(tmp_path / "stack", broker.address, workers=1)
    cluster = kafka.Cluster(broker.address, stack.prefix)
    rights = re.findall(r"^\| `(Topic|Group|TransactionalId)` \| (.*?) \|", (ROOT / "docs/kafka.md").read_text(), re.M)
    assert len(rights) == 3
    for resource, operations in rights:
        await allow(cluster, resource, *re.findall(r"\w+", operations))
    (started_in := tmp_path / "started-in").mkdir()
    monkeypatch.chdir(started_in)
    with stack:
        stack.client.publish([*one_hour_run(), price(40)])
        assert credits(stack.client) == [("P1", "2023-07-05", "1600.00", "final")]  # 4,000 - 60 x 40
        await kafka.configure(cluster, "events", UNSAFE)
        wait_for(lambda: "had retention.ms=604800000" in stack.workers[0].said(), "the worker's own check")
        await kafka.soon(lambda: kafka.has_settings(cluster, "events", KEPT_FOREVER))
        async with closing(KafkaLog(cluster)) as log:
            await kafka.soon(lambda: published(log))
        assert stack.connection.json("/health") == {"healthy": True}
    assert list(started_in.iterdir()) == []


async def published(log):
    return any((await log.ends_of(await log.topic("positions"))).values())
