"""What an administrator does to topics."""

import asyncio
import secrets

from aiokafka.admin import NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType

from ops.stack import wait_for
from tallywatt.streams.kafka_cluster import Cluster


def new_cluster(broker):
    return Cluster(broker.address, f"t{secrets.token_hex(4)}")


async def create(cluster, name, settings=None, replicas=1):
    async with cluster.admin() as admin:
        await admin.create_topics([NewTopic(cluster.topic(name), 1, replicas, None, settings or {})])
    await soon(lambda: settings_of(cluster, name))


async def settings_of(cluster, name):
    async with cluster.admin() as admin:
        (reply,) = await admin.describe_configs([ConfigResource(ConfigResourceType.TOPIC, cluster.topic(name))])
    return {entry[0]: entry[1] for entry in reply.resources[0][4]}


async def configure(cluster, name, settings):
    async with cluster.admin() as admin:
        await admin.alter_configs([ConfigResource(ConfigResourceType.TOPIC, cluster.topic(name), settings)])


async def has_settings(cluster, name, settings):
    return settings.items() <= (await settings_of(cluster, name)).items()


async def delete(cluster, name):
    async with cluster.admin() as admin:
        await admin.delete_topics([cluster.topic(name)])


async def soon(condition):
    """A broker learns of a change a moment after its controller has acknowledged it."""
    loop = asyncio.get_running_loop()
    await asyncio.to_thread(
        wait_for, lambda: asyncio.run_coroutine_threadsafe(condition(), loop).result(), "Kafka to show a change"
    )
