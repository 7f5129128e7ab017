"""Events into the log, and the log out again."""

import asyncio
from contextlib import suppress
from typing import Annotated

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.codec import encode
from tallywatt.events.corrections import revision_lift
from tallywatt.events.errors import BadInput, InvalidEvent, Unavailable
from tallywatt.projections.api.routing import JSON, JSON_LINES, Call, Route
from tallywatt.projections.api.waiting import recorded_up_to_now
from tallywatt.projections.conflicts import conflicts_since
from tallywatt.projections.live import View
from tallywatt.projections.log import Message, logged_events
from tallywatt.projections.rejects import reject_id
from tallywatt.settlement.intake import admit

_MOST_LISTED = 100


class Rejection(Struct):
    line: int
    id: str
    reason: str


class Receipt(Struct):
    logged: int
    rejected: int
    rejections: list[Rejection]  # The first hundred.
    marker: str  # For /api/conflicts.


class Lift(Struct):
    revision_lift: int


class ConflictsQuery(Struct, forbid_unknown_fields=True):
    since: Annotated[str, Meta(pattern=r"^[0-9]{1,15}-[0-9]{1,15}$", description="A receipt's `marker`.")]


class Conflicts(Struct):
    total: int
    facts: list[str]  # The first hundred.


async def post_events(call: Call) -> Receipt:
    """Append events to the log, and answer once it holds them durably.

    The body is JSON Lines, or one event as application/json. An invalid event is logged too, and listed with its
    reason among the rejects. Sending the same events again changes nothing, so retry after any failure.
    """
    messages = await _messages(call)
    _, rejections = await asyncio.to_thread(_sorted_out, messages)
    progress = None
    with suppress(Unavailable):  # The log takes events while Redis is down.
        progress = await call.building()
    await call.log.append(list(messages.values()))
    marker = f"{progress.generation}-{progress.count}" if progress else "0-0"
    return Receipt(len(messages), len(rejections), rejections[:_MOST_LISTED], marker)


async def post_lift(call: Call) -> Lift:
    """Say what to add to these events' revisions for them to win over the log's. Nothing is appended."""
    events, rejections = await asyncio.to_thread(_sorted_out, await _messages(call))
    if rejections:
        raise BadInput(f"line {rejections[0].line}: {rejections[0].reason}")
    await recorded_up_to_now(call)

    def lift(view: View) -> Lift:
        with view.books() as books:
            return Lift(revision_lift(events, books.book))

    return await call.ask(lift)


async def get_conflicts(call: Call, query: ConflictsQuery) -> Conflicts:
    """List the facts in conflict, for the subjects and days that have had events since a receipt."""
    generation, count = map(int, query.since.split("-"))
    await recorded_up_to_now(call)

    def found(view: View) -> Conflicts:
        since = count if view.generation.number == generation else 0
        names = [fact.name for fact in conflicts_since(view.generation, since)]
        return Conflicts(len(names), names[:_MOST_LISTED])

    return await call.ask(found)


async def get_export(call: Call) -> web.StreamResponse:
    """The whole log as JSON Lines, each event with its `logged_at`. A reply that is cut short is an error."""
    batches = aiter(call.log.read(await call.log.ends()))
    batch = await anext(batches, None)
    response = web.StreamResponse(headers={"Content-Type": JSON_LINES})
    await response.prepare(call.request)
    try:
        while batch is not None:
            await response.write(await asyncio.to_thread(_json_lines, list(batch)))
            batch = await anext(batches, None)
    except Unavailable:
        if call.request.transport:
            call.request.transport.abort()  # The status has gone out, so only a broken reply can tell the reader.
    return response


async def _messages(call: Call) -> dict[int, bytes]:
    """The request's messages, by line number."""
    body = (await call.request.read()).removeprefix(b"\xef\xbb\xbf")
    lines = body.split(b"\n")
    if call.request.content_type == JSON and not lines[0].rstrip().endswith(b"}"):
        lines = [body]
    messages = {number: stripped for number, line in enumerate(lines, 1) if (stripped := line.strip())}
    for number, raw in messages.items():
        if len(raw) > limits.EVENT_BYTES:
            raise BadInput(
                f"line {number} has {len(raw):,} bytes; the limit is {limits.EVENT_BYTES:,}. Nothing was logged"
            )
    return messages


def _sorted_out(messages: dict[int, bytes]) -> tuple[list[Event], list[Rejection]]:
    events, rejections = [], []
    for number, raw in messages.items():
        try:
            events.append(admit(raw))
        except InvalidEvent as error:
            rejections.append(Rejection(number, reject_id(raw), str(error)))
    return events, rejections


def _json_lines(messages: list[Message]) -> bytes:
    return b"".join(encode(event) + b"\n" for event in logged_events(messages))


ROUTES = (
    Route("POST", "/api/events", post_events, writes=True, about_everyone=True, takes=(JSON_LINES,)),
    Route("POST", "/api/events/lift", post_lift, writes=True, about_everyone=True, takes=(JSON_LINES,)),
    Route("GET", "/api/conflicts", get_conflicts, about_everyone=True),
    Route("GET", "/api/export", get_export, about_everyone=True, gives=(JSON_LINES,)),
)
