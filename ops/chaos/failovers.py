"""Faults in which another server takes a failed one's place."""

import asyncio
from typing import Any

from redis import Redis

from ops.chaos.rig import Rig
from ops.kafka.broker import ThreeBrokers, free_port
from ops.stack import wait_for
from tallywatt.streams.kafka_cluster import Cluster


def fail_redis_over(rig: Rig) -> None:
    """A planned failover. The address moves to the new primary, and the old one keeps its clients, as a replica."""
    stack, port = rig.stack, free_port()
    old_server, old, new = stack.redis_server, rig.redis(), Redis("127.0.0.1", port)
    rig.catch_up()
    replica = [*stack.redis_command(port), "--replicaof", "127.0.0.1", str(stack.redis_port)]
    new_server = stack.spawn("redis", replica)
    wait_for(lambda: old.info("replication").get("slave0", {}).get("state") == "online", "the replica")
    assert new.info("server")["process_id"] == new_server.popen.pid
    old.execute_command("FAILOVER")  # type: ignore[no-untyped-call]
    wait_for(lambda: old.info("replication").get("master_link_status") == "up", "the failover")
    old.config_set("port", free_port())
    new.config_set("port", stack.redis_port)
    stack.redis_server, new_server.command = new_server, old_server.command
    rig.flow()
    rig.catch_up()
    old_server.kill()


def kill_log_leader(rig: Rig) -> None:
    _kill_leader(rig, "events")


def kill_positions_leader(rig: Rig) -> None:
    _kill_leader(rig, "positions")


def _kill_leader(rig: Rig, topic: str) -> None:
    """Events are acknowledged and settled while it is dead."""
    assert isinstance(rig.broker, ThreeBrokers)
    cluster = Cluster(rig.broker.address, rig.stack.prefix)

    def in_sync() -> bool:
        partitions = asyncio.run(_partitions(cluster, topic))
        return bool(partitions) and all(len(partition["isr"]) == 3 for partition in partitions)

    rig.wait_for(in_sync, "three replicas in sync")
    leader = rig.broker.nodes[rig.random.choice(asyncio.run(_partitions(cluster, topic)))["leader"]]
    leader.kill()
    rig.flow()
    rig.catch_up()
    leader.start()
    rig.wait_for(in_sync, "the broker to catch up")


async def _partitions(cluster: Cluster, topic: str) -> list[dict[str, Any]]:
    async with cluster.admin() as admin:
        return list((await admin.describe_topics([cluster.topic(topic)]))[0]["partitions"])
