"""The garbage collector's pace. Books are many small objects, which it would otherwise scan again and again."""

import asyncio
import gc
import time

_LOOK_SECONDS = 0.1
_BUSY_SHARE = 0.3
_SPELLS_PER_FULL_COLLECTION = 500


def collect_rarely() -> None:
    gc.freeze()
    gc.set_threshold(100_000, 5, 10)


async def collect_when_idle() -> None:
    """Collect after each spell of work, so that no burst or request has to wait for it."""
    worked, spent = False, time.process_time()
    while True:
        await asyncio.sleep(_LOOK_SECONDS)
        busy = time.process_time() - spent > _BUSY_SHARE * _LOOK_SECONDS
        if worked and not busy:
            gc.collect(2 if gc.get_count()[2] >= _SPELLS_PER_FULL_COLLECTION else 1)
        worked, spent = busy, time.process_time()
