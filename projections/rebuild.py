"""Starting a new generation."""

import asyncio

from tallywatt.projections.journal import Entry, read_journal
from tallywatt.projections.log import Log
from tallywatt.projections.store import Origin, Stamp, Store


async def open_generation(store: Store, log: Log, stamp: Stamp, replacing: int, live_clock: bool | None = None) -> int:
    """Have the workers start again from the beginning of the log. Raises `Overtaken` if another process was first.

    `live_clock` says how the clock runs from now on. None leaves that as it is.
    """
    if await asyncio.to_thread(store.servable, replacing, stamp):
        # Raises if the log has been trimmed. Sound positions must not be frozen for ones that can never be finished.
        await anext(aiter(log.read(await log.ends())), None)
    journal = await read_journal(log)
    journal.require_whole()
    entry = Entry.new(journal.eras_with(live_clock))
    await entry.keep(log)
    number = (await read_journal(log)).number_of(entry.token)
    if number <= replacing:  # Redis holds another log's projections, whose keys this generation would share.
        await asyncio.to_thread(store.delete_older, replacing + 1)
    origin = Origin(stamp, entry.token, dict(await log.ends()), entry.eras)
    await asyncio.to_thread(store.open, number, origin, replacing)
    # A lost or abandoned generation would hold the memory that this one needs.
    await asyncio.to_thread(lambda: store.delete_older(number, sparing=store.head().serving))
    return number
