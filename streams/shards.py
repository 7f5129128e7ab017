"""How units are divided among workers."""

from zlib import crc32

from tallywatt.engine.units import RESOURCE_STEP, Unit

RESOURCE_SHARDS = range(8)
# Pools read one another in a chain, so one owner settles them all, in order.
POOL_SHARD = len(RESOURCE_SHARDS)


def shard_of(unit: Unit) -> int:
    return crc32(unit.subject.encode()) % len(RESOURCE_SHARDS) if unit.step == RESOURCE_STEP else POOL_SHARD
