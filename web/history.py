"""The log and its journals as the history that runs, comparisons and what-ifs work on."""

import asyncio
import threading
import time
from collections.abc import Awaitable, Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from datetime import datetime
from typing import TypeVar

import msgspec
import zstandard
from aiohttp import web

from tallywatt.analysis.runs.replayer import Replayer
from tallywatt.analysis.runs.run import NameTaken, NoSuchRun, Positions, Run, decode_lines, decode_run, encode_lines
from tallywatt.engine.lines import Line, Scope
from tallywatt.engine.settled import Settled
from tallywatt.events.base import Event
from tallywatt.events.errors import BadInput, InvalidEvent, Unavailable
from tallywatt.projections.eras import admit_logged
from tallywatt.projections.journal import read_journal
from tallywatt.projections.live import View
from tallywatt.projections.log import RUN_LINES, RUNS
from tallywatt.web.routing import Call
from tallywatt.web.waiting import require_settled

T = TypeVar("T")

_WORKERS_START_SECONDS = 60
# A replay holds its events in memory, so they take turns.
_REPLAYS = ThreadPoolExecutor(1, "replay")


class LogHistory:
    """A `History` for use in a thread. The log's own calls run on the server's event loop."""

    def __init__(self, call: Call) -> None:
        self.abandoned = threading.Event()
        self._call = call
        self._line_records: list[bytes] = []
        self._loop = asyncio.get_running_loop()

    def scope(self) -> Scope:
        """The workers decide it. A replay needs no more of them than that they have begun."""
        deadline = time.monotonic() + _WORKERS_START_SECONDS
        while (progress := self._call.live.building()) is None:
            if self.abandoned.wait(0.2) or time.monotonic() > deadline:
                raise Unavailable("no worker has started, so the scope of the settlement is not known")
        return progress.origin.stamp.scope

    def ends(self) -> Positions:
        return {str(partition): end for partition, end in sorted(self._await(self._call.log.ends).items())}

    def events(self, until: Positions, as_of: datetime | None) -> Iterator[Event]:
        wanted = {int(partition): end for partition, end in until.items()}
        ends = self._await(self._call.log.ends)
        if any(ends.get(partition, 0) < end for partition, end in wanted.items()):
            raise Unavailable("the log is shorter than it was when the run was stored, so it cannot be replayed")
        journal = self._await(lambda: read_journal(self._call.log))
        journal.require_whole()
        eras, batches = journal.eras, aiter(self._call.log.read(wanted))
        while (batch := self._await(lambda: anext(batches, None))) is not None:
            for message in batch:
                if as_of is None or message.logged_at <= as_of:
                    with suppress(InvalidEvent):  # It is among the rejects, and sets no facts.
                        yield admit_logged(message, eras)[0]

    def runs(self) -> list[Run]:
        """Two servers can store one name at the same moment. The first in the journal is the run."""
        runs: dict[str, Run] = {}
        for record in self._await(lambda: self._call.log.kept(RUNS)):
            run = decode_run(record, "a record in the journal of runs")
            runs.setdefault(run.name, run)
        return list(runs.values())

    def lines(self, run: Run) -> list[Line]:
        label = _label(run)
        if not any(record.startswith(label) for record in self._line_records):
            self._line_records = self._await(lambda: self._call.log.kept(RUN_LINES))
        for record in self._line_records:
            if record.startswith(label):
                return decode_lines(zstandard.decompress(record[len(label) :]), run)
        raise BadInput(f"the stored lines of run {run.name!r} are gone from the journal")

    def keep(self, run: Run, lines: Sequence[Line]) -> Run:
        # The lines go first: a crash in between leaves a record that nothing refers to, not half a run.
        packed = _label(run) + zstandard.compress(encode_lines(lines))
        self._await(lambda: self._call.log.keep(RUN_LINES, packed))
        self._await(lambda: self._call.log.keep(RUNS, msgspec.json.encode(run)))
        if not any(_label(kept) == _label(run) for kept in self.runs()):
            raise NameTaken(run.name)
        return run

    def _await(self, start: Callable[[], Awaitable[T]]) -> T:
        async def awaited() -> T:
            return await start()

        if not self.abandoned.is_set():
            future = asyncio.run_coroutine_threadsafe(awaited(), self._loop)
            # The loop may stop without answering, and this thread must not keep the process alive then.
            while not self.abandoned.is_set():
                if wait([future], timeout=0.5).done:
                    return future.result()
            future.cancel()
        raise Unavailable("the request was abandoned")


def _label(run: Run) -> bytes:
    return f"{run.name} {run.stored_at.isoformat()}\n".encode()


async def with_replayer(call: Call, work: Callable[[Replayer], T], *, replays: bool = True) -> T:
    """Do some work on the history in a thread, so that the server keeps answering."""
    history = LogHistory(call)
    replayer = Replayer(history, visible=call.access.participants)
    try:
        return await asyncio.get_running_loop().run_in_executor(_REPLAYS if replays else None, work, replayer)
    except NoSuchRun as error:
        raise web.HTTPNotFound(text=str(error)) from None
    finally:
        history.abandoned.set()


async def ask_position(
    call: Call,
    question: Callable[[Settled], T],
    periods: Collection[str],
    *,
    run: str | None,
    as_of: datetime | None,
    wait_seconds: int,
) -> T:
    """Put a question to a stored run, to the log as of a time, or else to the live positions."""
    if run is not None or as_of is not None:
        return await with_replayer(call, lambda replayer: question(replayer.settled(periods, run, as_of)))
    await require_settled(call, wait_seconds)

    def live(view: View) -> T:
        with view.settled() as settled:
            return question(settled)

    return await call.ask(live)
