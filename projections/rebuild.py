"""Starting a new generation."""

import asyncio
import secrets

from tallywatt.projections.log import Log
from tallywatt.projections.store import Origin, Stamp, Store

# One record for each generation ever begun. A record's place is its generation's number, so that numbers,
# and the versions made from them, keep rising when Redis is lost.
JOURNAL = "generations"


async def open_generation(store: Store, log: Log, stamp: Stamp, replacing: int) -> int:
    """Have the workers start again from the beginning of the log. Raises `Overtaken` if another process was first."""
    if await asyncio.to_thread(store.servable, replacing, stamp):
        # Raises if the log has been trimmed. Sound positions must not be frozen for ones that can never be finished.
        await anext(aiter(log.read(await log.ends())), None)
    token = f"v1:{secrets.token_hex(8)}"
    await log.keep(JOURNAL, token.encode())
    number = (await log.kept(JOURNAL)).index(token.encode()) + 1
    if number <= replacing:  # Redis holds another log's projections, whose keys this generation would share.
        await asyncio.to_thread(store.delete_older, replacing + 1)
    origin = Origin(stamp, token, dict(await log.ends()))
    await asyncio.to_thread(store.open, number, origin, replacing)
    # A lost or abandoned generation would hold the memory that this one needs.
    await asyncio.to_thread(lambda: store.delete_older(number, sparing=store.head().serving))
    return number
