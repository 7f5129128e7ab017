"""The periodic check that the log and Redis can lose nothing, and that the positions are of this log."""

import asyncio

from tallywatt.projections.generation import Generation
from tallywatt.projections.journal import require_vouched
from tallywatt.projections.log import Log
from tallywatt.projections.store import Store
from tallywatt.projections.witnesses import Witness, read_witnesses, require_same_log


class Audit:
    def __init__(self, store: Store, log: Log) -> None:
        self._store, self._log = store, log
        self._generation: Generation | None = None
        self._witnesses: set[Witness] = set()

    async def run(self, generation: Generation) -> bool:
        """Raises `Stale` if the generation must go, and `Unavailable` or `BadInput` for a danger."""
        if generation is not self._generation:
            self._generation, self._witnesses = generation, set()
        # The earlier witnesses count too, since a recorder may have read on into another log and replaced them.
        self._witnesses |= (latest := await read_witnesses(generation))
        await require_same_log(generation, self._log, self._witnesses)
        self._witnesses = latest
        await require_vouched(generation, self._log)
        await self._log.check()
        await asyncio.to_thread(self._store.check_eviction)
        return True
