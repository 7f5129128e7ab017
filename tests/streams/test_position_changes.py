"""A ledger that follows the topic of position changes."""

import asyncio
import json
from decimal import Decimal

from ops.stack import wait_for
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.kafka_log import KafkaLog
from tests.support.market import fields, one_hour_run, price


def changes(stack):
    async def read():
        log = KafkaLog(Cluster(stack.kafka, stack.prefix))
        try:
            topic = await log.topic("positions")
            return [json.loads(r.value) async for batch in log.records(topic, await log.ends_of(topic)) for r in batch]
        finally:
            await log.close()

    return [change for change in asyncio.run(read()) if change["line"] == "ncpc.commitment"]


def test_increments_add_up_and_versions_rise_through_the_loss_of_redis(cluster):
    def told(participant, amount):
        def latest():
            return [change["amount"] for change in changes(cluster) if change["participant"] == participant][-1:]

        wait_for(lambda: latest() == [amount], f"{participant} to be told {amount}")

    cluster.client.publish([*one_hour_run(), price(40)])
    told("P1", "1600.00")
    cluster.redis().flushall()
    cluster.client.publish(price(30, revision=1))
    told("P1", "2200.00")
    cluster.client.publish(fields("resource_registered", resource="G1", participant="P2", revision=1))
    told("P2", "2200.00")
    told("P1", "0.00")

    first_owner = [change for change in changes(cluster) if change["participant"] == "P1"]
    assert [change["increment"] for change in first_owner][-2:] == ["600.00", "-2200.00"]
    assert sum(Decimal(change["increment"]) for change in first_owner) == 0
    versions = [change["version"] for change in first_owner]
    assert versions == sorted(set(versions))
