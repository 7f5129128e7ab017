"""Making topics, and seeing to it that those which are kept for good can lose nothing."""

import asyncio
import logging
from collections.abc import Mapping
from functools import partial
from typing import Any

import aiokafka.admin.client
import aiokafka.client
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType
from aiokafka.errors import InvalidReplicationFactorError, TopicAlreadyExistsError, for_code
from aiokafka.protocol.metadata import MetadataRequest

from tallywatt.events.errors import Unavailable

logger = logging.getLogger(__name__)

# The log is the only truth: nothing in it may expire, no replica that lags may come to lead it, and as-of needs the
# broker's stamps, not the producers'.
KEPT_FOREVER = {
    "cleanup.policy": "delete",
    "retention.ms": "-1",
    "retention.bytes": "-1",
    "message.timestamp.type": "LogAppendTime",
    "unclean.leader.election.enable": "false",
}
_REPLICAS = 3
_IN_SYNC = "min.insync.replicas"
_NEVER_MS = str(2**63 - 1)
_SET_ON_THE_TOPIC = 1  # A setting's source, as against a broker's default.

# aiokafka has no option for this. Without it, merely asking after a deleted topic has the broker make one that expires.
for _module in (aiokafka.client, aiokafka.admin.client):
    _module.MetadataRequest = partial(MetadataRequest, allow_auto_topic_creation=False)


class Compacted(Unavailable):
    """Nobody can tell what compaction has removed from a topic, so a person must judge."""


async def ensure(admin: AIOKafkaAdminClient, topic: str, partitions: int, settings: Mapping[str, str]) -> int:
    """Create a topic unless it exists, and return its number of partitions."""
    if topic not in await admin.list_topics():
        await _create(admin, topic, partitions, settings)
    while not (found := await _partitions(admin, topic)) or any(one["leader"] < 0 for one in found):
        await asyncio.sleep(0.05)
    return len(found)


async def safeguard(admin: AIOKafkaAdminClient, topic: str) -> list[str]:
    """Mend the settings of a topic that is kept for good. Returns the dangers that remain, or raises `Compacted`."""
    partitions = await _partitions(admin, topic)
    dangers = _thin_replication(topic, partitions, len((await admin.describe_cluster())["brokers"]))
    (reply,) = await admin.describe_configs([ConfigResource(ConfigResourceType.TOPIC, topic)])
    code, _, _, _, entries = reply.resources[0]
    if code:
        refusal = for_code(code).__name__
        return [*dangers, f"the settings of the topic {topic} cannot be checked ({refusal}); allow DescribeConfigs"]
    actual = {name: value for name, value, *_ in entries}
    wanted = _wanted(actual, min((len(one["replicas"]) for one in partitions), default=0))
    if wrong := {name: value for name, value in wanted.items() if actual.get(name, value) != value}:
        own = {name: value for name, value, _, source, *_ in entries if source == _SET_ON_THE_TOPIC}
        dangers += await _mend(admin, topic, own, actual, wrong)
    if _is_compacted(actual):
        raise Compacted(
            f"the topic {topic} is compacted, which loses events; restore a backup, or if none is lost, "
            "set its cleanup.policy to delete"
        )
    if any(len(one["isr"]) < int(wanted[_IN_SYNC]) for one in partitions):
        dangers.append(f"the topic {topic} takes no writes, since fewer than {wanted[_IN_SYNC]} replicas are in sync")
    return dangers


async def _create(admin: AIOKafkaAdminClient, topic: str, partitions: int, settings: Mapping[str, str]) -> None:
    """The controller also counts brokers that are down just now, so it is asked for the most replicas first."""
    for replicas in range(_REPLICAS, 0, -1):
        chosen = _wanted({}, replicas) if settings is KEPT_FOREVER else dict(settings)
        reply = await admin.create_topics([NewTopic(topic, partitions, replicas, None, chosen)])
        if (code := reply.topic_errors[0][1]) != InvalidReplicationFactorError.errno:
            break
    if code not in (0, TopicAlreadyExistsError.errno):
        raise for_code(code)(topic)


async def _partitions(admin: AIOKafkaAdminClient, topic: str) -> list[dict[str, Any]]:
    return list((await admin.describe_topics([topic]))[0]["partitions"])


def _is_compacted(settings: Mapping[str, str]) -> bool:
    return "compact" in settings.get("cleanup.policy", "")


def _wanted(actual: Mapping[str, str], replicas: int) -> dict[str, str]:
    """With three replicas, an event is acknowledged once two have it, so that any one broker may be lost."""
    wanted = KEPT_FOREVER | {_IN_SYNC: str(max(int(actual.get(_IN_SYNC, 1)), 2 if replicas >= _REPLICAS else 1))}
    if _is_compacted(actual):  # The policy stays as evidence, but the cleaner is kept from removing any more.
        del wanted["cleanup.policy"]
        wanted |= {"min.compaction.lag.ms": _NEVER_MS, "max.compaction.lag.ms": _NEVER_MS}
    return wanted


async def _mend(
    admin: AIOKafkaAdminClient, topic: str, own: dict[str, str], actual: Mapping[str, str], wrong: dict[str, str]
) -> list[str]:
    """AlterConfigs replaces all of a topic's own settings, so the others are sent again."""
    (reply,) = await admin.alter_configs([ConfigResource(ConfigResourceType.TOPIC, topic, own | wrong)])
    found = ", ".join(f"{name}={actual[name]}" for name in wrong)
    needed = ", ".join(f"{name}={value}" for name, value in wrong.items())
    if code := reply.resources[0][0]:
        return [f"the topic {topic} has {found}, which cannot be mended ({for_code(code).__name__}); set {needed}"]
    logger.warning("the topic %s had %s, and now has %s", topic, found, needed)
    return []


def _thin_replication(topic: str, partitions: list[dict[str, Any]], brokers: int) -> list[str]:
    wanted = min(brokers, _REPLICAS)
    if (fewest := min((len(one["replicas"]) for one in partitions), default=wanted)) >= wanted:
        return []
    return [f"the topic {topic} is on only {fewest} of {brokers} brokers; reassign it to {wanted} replicas"]
