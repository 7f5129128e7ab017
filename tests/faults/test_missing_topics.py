"""A worker that starts as the broker dies can come to lead its group before it has learnt of any topic."""

from aiokafka.admin import AIOKafkaAdminClient

from ops.stack import Stack, wait_for
from tallywatt.streams.kafka_cluster import Cluster
from tallywatt.streams.worker import WAKE_UP_PARTITIONS
from tests.support.market import credits, one_hour_run, price


async def test_a_leader_that_found_no_shards_to_deal_looks_again(tmp_path, broker):
    """Hitting that moment depends on timing, so the topics are taken away until the leader has dealt without them."""
    with Stack(tmp_path, broker.address, workers=1) as stack:
        stack.client.publish([*one_hour_run(), price(40)])
        assert credits(stack.client) == [("P1", "2023-07-05", "1600.00", "final")]  # 4,000 - 60 x 40
        cluster, (worker,) = Cluster(broker.address, stack.prefix), stack.workers
        topics = [cluster.topic(name) for name in WAKE_UP_PARTITIONS]
        admin = AIOKafkaAdminClient(bootstrap_servers=broker.address)
        await admin.start()
        await admin.delete_topics(topics)
        await admin.close()
        wait_for(lambda: all(f"Ignoring missing topic: {t!r}" in worker.said() for t in topics), "an empty deal")
        for name, partitions in WAKE_UP_PARTITIONS.items():
            await cluster.ensure_topic(name, partitions, {})

        stack.client.publish(price(30, revision=1))
        corrected = [("P1", "2023-07-05", "2200.00", "final")]  # 4,000 - 60 x 30
        wait_for(lambda: credits(stack.client) == corrected, "the shards to be dealt again", 60)
