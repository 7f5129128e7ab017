"""One task for each server that watches the served generation, however many streams are open."""

import asyncio
import logging
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from aiohttp import web

from tallywatt.events.calendar import Instant
from tallywatt.events.errors import Unavailable
from tallywatt.projections.live import Live, Rebuilding, View
from tallywatt.projections.log import Log
from tallywatt.projections.progress import CatchUp, Progress
from tallywatt.web.figures.reference import reference

logger = logging.getLogger(__name__)

State: TypeAlias = Literal["live", "behind", "halted", "rebuilding", "unavailable"]

_POLL_SECONDS = 0.25
_BEHIND_SECONDS = 10
_ANSWER_SECONDS = 5


@dataclass(frozen=True)
class Pulse:
    state: State
    generation: int = 0
    settled: int = 0
    now: Instant | None = None
    versions: Mapping[str, int] = field(default_factory=dict)


class Watch:
    """It polls only while someone listens."""

    def __init__(self, log: Log, live: Live) -> None:
        self._log, self._live = log, live
        self._listeners: set[asyncio.Queue[Pulse]] = set()
        self._task: asyncio.Task[None] | None = None
        self._last: Pulse | None = None
        self._catching_up: tuple[CatchUp, float] | None = None

    @contextmanager
    def listening(self) -> Iterator[asyncio.Queue[Pulse]]:
        """A queue that holds only the latest pulse, so that a slow reader costs nothing."""
        queue: asyncio.Queue[Pulse] = asyncio.Queue(1)
        if self._last:
            queue.put_nowait(self._last)
        self._listeners.add(queue)
        self._task = self._task or asyncio.create_task(self._run())
        try:
            yield queue
        finally:
            self._listeners.remove(queue)
            if not self._listeners and self._task:
                self._task.cancel()
                self._task = self._last = self._catching_up = None

    async def _run(self) -> None:
        while True:
            if (pulse := await self._poll()) != self._last:
                self._last = pulse
                for queue in self._listeners:
                    if queue.full():
                        queue.get_nowait()
                    queue.put_nowait(pulse)
            await asyncio.sleep(_POLL_SECONDS)

    async def _poll(self) -> Pulse:
        try:
            async with asyncio.timeout(_ANSWER_SECONDS):
                self._catching_up = self._catching_up or (CatchUp(await self._log.ends()), time.monotonic())
                progress, pulse = await asyncio.to_thread(self._live.ask, _read)
        except Rebuilding:
            return self._troubled("rebuilding")
        except (Unavailable, TimeoutError):
            return self._troubled("unavailable")
        except Exception:  # If this task ended, every open page would go on saying that it is live.
            logger.exception("cannot watch the positions")
            return self._troubled("unavailable")
        catch_up, since = self._catching_up
        if catch_up.reached(progress):
            self._catching_up = None
        elif time.monotonic() - since > _BEHIND_SECONDS and not progress.faults:
            return replace(pulse, state="behind")
        return pulse

    def _troubled(self, state: State) -> Pulse:
        self._catching_up = None
        return replace(self._last, state=state) if self._last else Pulse(state)


def _read(view: View) -> tuple[Progress, Pulse]:
    progress = view.progress()
    state: State = "halted" if progress.faults else "live"
    known = reference(view)
    return progress, Pulse(state, progress.generation, progress.settled, known.now, known.versions)


WATCH = web.AppKey("watch", Watch)
