"""Events into the log, and the log out again."""

import asyncio
from contextlib import suppress
from typing import Annotated

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.catalog.instructions import reused_id
from tallywatt.events.codec import encode
from tallywatt.events.corrections import revision_lift
from tallywatt.events.errors import BadInput, InvalidEvent, Senseless, Unavailable
from tallywatt.projections.conflicts import conflicts_since
from tallywatt.projections.eras import Eras, admit_logged, logged_events, rejected
from tallywatt.projections.journal import read_journal
from tallywatt.projections.live import View
from tallywatt.projections.log import Message, now_ms
from tallywatt.projections.progress import Progress
from tallywatt.projections.rejects import reject_id
from tallywatt.tariff.intake import accept
from tallywatt.web.ownership import Ownership, ownership_of
from tallywatt.web.routing import JSON, JSON_LINES, Call, Route
from tallywatt.web.waiting import recorded_up_to_now

_MOST_LISTED = 100
_BODIES = (JSON_LINES, "application/octet-stream")  # Any other label will do as well.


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
    reused_ids: list[str]  # Those of the conflicts that are a commitment id used on several days. The first hundred.


async def post_events(call: Call) -> Receipt:
    """Append events to the log, and answer once it holds them durably.

    The body is JSON Lines, or one event as application/json. An invalid event is logged too, and listed with its
    reason among the rejects. Sending the same events again changes nothing, so retry after any failure.

    A token that is limited to participants may send only valid events about their own resources. If one is not,
    nothing is logged.
    """
    messages = await _messages(call)
    progress, eras = await _progress_and_eras(call)
    events, rejections, to_log = await asyncio.to_thread(_sorted_out, messages, eras)
    await _check_own(call, events, rejections)
    await call.log.append(to_log)
    marker = f"{progress.generation}-{progress.count}" if progress else "0-0"
    return Receipt(len(messages), len(rejections), rejections[:_MOST_LISTED], marker)


async def post_lift(call: Call) -> Lift:
    """Say what to add to these events' revisions for them to win over the log's. Nothing is appended."""
    _, eras = await _progress_and_eras(call)
    events, rejections, _ = await asyncio.to_thread(_sorted_out, await _messages(call), eras)
    if rejections:
        raise BadInput(f"line {rejections[0].line}: {rejections[0].reason}")
    await _check_own(call, events, rejections)
    await recorded_up_to_now(call)

    def lift(view: View) -> Lift:
        with view.books() as books:
            return Lift(revision_lift(events.values(), books.book))

    return await call.ask(lift)


async def get_conflicts(call: Call, query: ConflictsQuery) -> Conflicts:
    """List the facts in conflict, for the subjects and days that have had events since a receipt."""
    generation, count = map(int, query.since.split("-"))
    await recorded_up_to_now(call)
    own = await ownership_of(call)

    def found(view: View) -> Conflicts:
        since = count if view.generation.number == generation else 0
        facts = [one for one in conflicts_since(view.generation, since) if own is None or own.may_read(one.event)]
        reused = [words for fact in facts if (words := reused_id(fact.rivals))]
        return Conflicts(len(facts), [fact.name for fact in facts[:_MOST_LISTED]], reused[:_MOST_LISTED])

    return await call.ask(found)


async def get_export(call: Call) -> web.StreamResponse:
    """The whole log as JSON Lines, each event with its `logged_at`. A reply that is cut short is an error.

    A token that is limited to participants gets their own events and the public ones.
    """
    batches = aiter(call.log.read(await call.log.ends()))
    own, eras = await ownership_of(call), (await read_journal(call.log)).eras
    batch = await anext(batches, None)
    response = web.StreamResponse(headers={"Content-Type": JSON_LINES})
    await response.prepare(call.request)
    try:
        while batch is not None:
            await response.write(await asyncio.to_thread(_json_lines, list(batch), eras, own))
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


async def _progress_and_eras(call: Call) -> tuple[Progress | None, Eras]:
    """The generation's copy of the eras is quicker to read than the journal."""
    with suppress(Unavailable):  # The log takes events while Redis is down.
        if progress := await call.building():
            return progress, progress.origin.eras
    return None, (await read_journal(call.log)).eras


def _sorted_out(messages: dict[int, bytes], eras: Eras) -> tuple[dict[int, Event], list[Rejection], list[bytes]]:
    """The valid events, what is wrong with the others, and the messages that stand for them all in the log."""
    events, rejections, to_log, logged_ms = {}, [], list[bytes](), now_ms()
    for number, raw in messages.items():
        try:
            events[number], _ = admit_logged(Message(0, number, logged_ms, raw), eras, accept)
        except InvalidEvent as error:
            rejections.append(Rejection(number, reject_id(raw), str(error)))
            if isinstance(error, Senseless):  # Whoever reads the log would take it as it is.
                to_log += map(encode, rejected(raw, str(error)))
                continue
        to_log.append(raw)
    return events, rejections, to_log


async def _check_own(call: Call, events: dict[int, Event], rejections: list[Rejection]) -> None:
    def check(own: Ownership) -> None:
        for number, event in events.items():
            own.check_sendable(event, f"line {number}")

    if own := await ownership_of(call):
        if rejections:  # Nobody can say whose an invalid event is.
            raise BadInput(f"line {rejections[0].line}: {rejections[0].reason}. Nothing was logged")
        await asyncio.to_thread(check, own)


def _json_lines(messages: list[Message], eras: Eras, own: Ownership | None) -> bytes:
    events = logged_events(messages, eras)
    return b"".join(encode(event) + b"\n" for event in events if own is None or own.may_read(event))


ROUTES = (
    Route("POST", "/api/events", post_events, writes=True, takes=_BODIES),
    Route("POST", "/api/events/lift", post_lift, writes=True, takes=_BODIES),
    Route("GET", "/api/conflicts", get_conflicts),
    Route("GET", "/api/export", get_export, gives=(JSON_LINES,)),
)
