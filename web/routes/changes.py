"""Word of changes, pushed as server-sent events."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Annotated

import msgspec
from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.events.calendar import eastern, period_named
from tallywatt.events.errors import Unavailable
from tallywatt.projections.live import View
from tallywatt.web.access import Unauthorized, access_of
from tallywatt.web.figures.tallies import marks
from tallywatt.web.routing import Call, Route
from tallywatt.web.watch import WATCH, Pulse, State

EVENT_STREAM = "text/event-stream"
_HEARTBEAT_SECONDS = 3
_Month = Annotated[str, Meta(pattern=r"^(20\d\d-\d\d)?$")]


class ChangesQuery(Struct, forbid_unknown_fields=True):
    month: Annotated[_Month, Meta(description="For a limited token: the month to watch.")] = ""


class Change(Struct):
    state: State
    now: datetime | None
    periods: list[str]


class _Everything:
    def __init__(self) -> None:
        self._last: Pulse | None = None

    async def news(self, pulse: Pulse) -> list[str] | None:
        last, self._last = self._last or pulse, pulse
        return _differing(last.versions, pulse.versions)


class _Own:
    """Even the moment at which another participant's position changed is that participant's business."""

    def __init__(self, call: Call, month: str) -> None:
        self._call, self._month = call, month
        self._last: Pulse | None = None
        self._ignored: set[str] | None = None
        self._marks: dict[str, object] | None = None

    async def news(self, pulse: Pulse) -> list[str] | None:
        last, self._last = self._last, pulse
        periods: list[str] = []
        if pulse.generation:
            with suppress(Unavailable):  # The next pulse says so.
                found = await self._call.ask(partial(self._own_marks, pulse.versions))
                periods = [] if self._marks is None else _differing(self._marks, found)
                self._marks = found
        return periods if periods or last is None or (last.state, last.now) != (pulse.state, pulse.now) else None

    def _own_marks(self, versions: Mapping[str, int], view: View) -> dict[str, object]:
        if self._ignored is None:
            month = self._month or max((period_named(name).month.name for name in versions), default="")
            self._ignored = {name for name in versions if period_named(name).month.name != month}
        found: dict[str, object] = {}
        for name in versions.keys() - self._ignored:
            everyone = marks(view, name, versions[name])
            if own := {who: mark for who, mark in everyone.items() if self._call.access.sees(who)}:
                found[name] = own
        return found


def _differing(before: Mapping[str, object], after: Mapping[str, object]) -> list[str]:
    return sorted(name for name in before.keys() | after.keys() if before.get(name) != after.get(name))


async def get_changes(call: Call, query: ChangesQuery) -> web.StreamResponse:
    """An endless stream of server-sent events that say when to read again.

    Each `change` event holds `state` (live, behind, halted, rebuilding or unavailable), `now` (the log's clock) and
    `periods` (those whose lines changed). The first comes at once. A comment comes after three quiet seconds.

    A limited token hears only of the state, the clock and its own lines: those of `month`, by default the latest, and
    of periods that begin later.
    """
    reader = _Everything() if call.access.participants is None else _Own(call, query.month)
    response = web.StreamResponse(headers={"Content-Type": EVENT_STREAM, "X-Accel-Buffering": "no"})
    await response.prepare(call.request)
    with call.request.app[WATCH].listening() as pulses, suppress(ConnectionError, Unauthorized, Unavailable):
        while True:
            message = await _next_message(pulses, reader)
            if access_of(call.request) != call.access:  # The token was revoked or changed.
                break
            await response.write(message)
    return response


async def _next_message(pulses: asyncio.Queue[Pulse], reader: _Everything | _Own) -> bytes:
    """The heartbeat keeps its own time, so that its rhythm does not tell of pulses that were withheld."""
    deadline = asyncio.get_running_loop().time() + _HEARTBEAT_SECONDS
    while asyncio.get_running_loop().time() < deadline:
        try:
            async with asyncio.timeout_at(deadline):
                pulse = await pulses.get()
        except TimeoutError:
            break
        if (periods := await reader.news(pulse)) is not None:
            change = Change(pulse.state, None if pulse.now is None else eastern(pulse.now), periods)
            return b"event: change\ndata: " + msgspec.json.encode(change) + b"\n\n"
    return b": still here\n\n"


ROUTES = (Route("GET", "/api/changes", get_changes, gives=(EVENT_STREAM,)),)
