"""Ties a generation to the content of its log. Offsets cannot: a log that was put back or reloaded has the same ones.

A generation keeps a digest of the first and the last message that it took from each partition, with the log's stamp.
If the log has something else in any of those places, it is another log.
"""

import asyncio
import hashlib
import logging
import time
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import msgspec

from tallywatt.projections.generation import Command, Generation
from tallywatt.projections.log import Log, Message, Trimmed

logger = logging.getLogger(__name__)

_REPLACED = "the log no longer holds the events that the positions were settled from"


class Witness(NamedTuple):
    partition: int
    offset: int
    digest: bytes

    @classmethod
    def of(cls, message: Message) -> "Witness":
        digest = hashlib.sha256(b"%d %b" % (message.logged_ms, message.raw)).digest()
        return cls(message.partition, message.offset, digest)


def witnessing(generation: Generation, messages: Sequence[Message]) -> Iterator[Command]:
    """For the write that records these messages of one partition."""
    key, partition = generation.key("witnesses"), messages[0].partition
    yield "HSETNX", key, f"first:{partition}", msgspec.msgpack.encode(Witness.of(messages[0]))
    yield "HSET", key, f"last:{partition}", msgspec.msgpack.encode(Witness.of(messages[-1]))


async def read_witnesses(generation: Generation) -> set[Witness]:
    _, (stored,) = await asyncio.to_thread(generation.read, [("HVALS", generation.key("witnesses"))])
    return {msgspec.msgpack.decode(encoded, type=Witness) for encoded in stored}


async def require_same_log(generation: Generation, log: Log, witnesses: Collection[Witness] | None = None) -> None:
    """Condemn the generation, which raises `Stale`, unless the log bears out its witnesses."""
    witnesses = await read_witnesses(generation) if witnesses is None else witnesses
    if not witnesses:
        return
    ends = await log.ends()

    async def borne_out(witness: Witness) -> bool:
        if witness.offset >= ends.get(witness.partition, 0):
            return False
        try:
            message = await log.at(witness.partition, witness.offset)
        except Trimmed:  # The positions are then all that is left of it. `Log.check` reports the loss.
            return True
        return message is not None and Witness.of(message) == witness

    if not all(await asyncio.gather(*map(borne_out, witnesses))):
        logger.warning("%s, so they are dropped and rebuilt", _REPLACED)
        await asyncio.to_thread(generation.redis.set, _replaced_key(generation), int(time.time()))
        await asyncio.to_thread(generation.condemn, _REPLACED)


def replaced_at(generation: Generation) -> int:
    """When a log was last found replaced, in seconds since 1970, or 0."""
    return int(generation.redis.get(_replaced_key(generation)) or 0)


def _replaced_key(generation: Generation) -> str:
    """Outside the generation, which it must outlive."""
    return f"{generation.prefix.partition(':')[0]}:log-replaced"
