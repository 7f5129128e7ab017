"""Loading files: a preview that logs nothing, the load itself, and taking a load back."""

import asyncio
import secrets
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated

import msgspec
from aiohttp import web
from msgspec import Meta, Struct, field, structs

from tallywatt.analysis.runs.differences import Difference, differences
from tallywatt.analysis.runs.replay import Replay
from tallywatt.analysis.runs.replayer import Replayer
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.visibility import ALWAYS
from tallywatt.events.base import Event, content
from tallywatt.events.book import Book
from tallywatt.events.codec import encode
from tallywatt.events.corrections import Lookup, by_home, lifted, revision_lift
from tallywatt.events.errors import BadInput
from tallywatt.events.facts import Fact
from tallywatt.events.undoing import Change, changes, undoing
from tallywatt.feeds.mapping import Mapping, TableReading
from tallywatt.projections.live import View
from tallywatt.web.access import Forbidden
from tallywatt.web.figures.reference import reference
from tallywatt.web.history import with_replayer
from tallywatt.web.ownership import Ownership, ownership_of
from tallywatt.web.routes.reconcile import Upload
from tallywatt.web.routing import Call, Route
from tallywatt.web.uploads import journal
from tallywatt.web.uploads.reading import FileRead, Reading, read_uploads
from tallywatt.web.waiting import recorded_up_to_now

_MOST_LISTED = 100


class Files(Struct, forbid_unknown_fields=True):
    files: Annotated[list[Upload], Meta(min_length=1, max_length=2000)]
    mapping: Mapping = field(default_factory=Mapping)


class Clash(Struct):
    """A fact that the log holds with another value."""

    fact: str
    outcome: str
    logged: str
    given: str


class Preview(Struct):
    """`facts` counts those that are new, replaced, unchanged, outranked by a newer version, and in conflict."""

    files: list[FileRead]
    facts: dict[str, int]
    clashes: list[Clash]  # The first hundred.


class Effect(Struct):
    rows: list[Difference]


class Loaded(Struct):
    id: str
    logged_at: datetime
    files: list[str]
    events: int
    months: list[str]
    taken_back_at: datetime | None


class PastLoads(Struct):
    rows: list[Loaded]


class Which(Struct, forbid_unknown_fields=True):
    id: str


async def post_preview(call: Call, body: Files) -> Preview:
    """Say what is understood of each file, zip archives included, and which facts would change. Nothing is logged."""
    reading, own = await _read(call, body), await ownership_of(call)
    for place, events in reading.events.items():
        try:
            await _check_own(own, events, "this token cannot load it")
        except Forbidden as error:
            reading.files[place], reading.events[place] = FileRead(reading.files[place].file, problem=str(error)), []
    _, found = await _against_log(call, [event for events in reading.events.values() for event in events])
    clashes = [one for one in found if one.outcome in ("replaced", "outranked", "conflict")]
    shown = [
        Clash(x.given.name, x.outcome, _shown(x.before, x.given), _shown(x.given, x.before))
        for x in clashes[:_MOST_LISTED]
    ]
    return Preview(reading.files, dict(Counter(one.outcome for one in found)), shown)


async def post_effect(call: Call, body: Files) -> Effect:
    """The amounts that these files would change. It replays the log. Nothing is logged."""
    _, events = await _sound(call, body, "0" * 12)
    raised, _ = await _against_log(call, events)

    def compared(replayer: Replayer) -> list[Difference]:
        # A what-if would not do: its events win over every source, where a load's telemetry yields to a meter.
        history = replayer.history
        logged = list(history.events(history.ends(), None))
        before, after = (Replay(x, history.scope(), None, (), replayer.wall_clock) for x in (logged, logged + raised))
        return differences(before.lines(), after.lines(), Selection(), replayer.visible, lambda _: [])

    return Effect(await with_replayer(call, compared))


async def post_upload(call: Call, body: Files) -> Loaded:
    """Log the events of these files as one load. Nothing is logged unless every file of a known kind is sound.

    They replace the log's values of the same facts, but an event with `recorded_at` replaces no newer one.
    """
    name = secrets.token_hex(6)
    files, events = await _sound(call, body, name)
    if not events:
        raise BadInput("these files hold no events")
    events, _ = await _against_log(call, events)
    limit = None if call.access.participants is None else sorted(call.access.participants)
    kept = journal.Kept(journal.FORMAT, name, datetime.now(UTC), files, len(events), sorted(by_home(events)), limit)
    # The record goes first, so that even a load that a crash cuts short can be taken back.
    await journal.keep(call.log, kept)
    await asyncio.shield(call.log.append(await asyncio.to_thread(lambda: list(map(encode, events)))))
    return _listed(kept)


async def get_uploads(call: Call) -> PastLoads:
    """The loads made through this route, newest first. A limited token sees those made with no more than its rights."""
    loads = await journal.read_loads(call.log)
    return PastLoads([_listed(kept) for kept in reversed(loads.values()) if _sees(call, kept)])


async def post_take_back(call: Call, body: Which) -> Loaded:
    """Take a whole load back. What only it set is retracted, and what it replaced is restored.

    A fact that something else has set since stays as it is. The log keeps every event, so past statements hold.
    """
    loads = await journal.read_loads(call.log)
    if (kept := loads.get(body.id)) is None or not _sees(call, kept):
        raise web.HTTPNotFound(text=f"there is no load {body.id!r}")
    gone, now = {kept.id, *(one.id for one in loads.values() if one.taken_back_at)}, datetime.now(UTC)

    def undo(view: View) -> list[Event]:
        with view.books() as books:
            held = map(books.book, kept.books)
            events = (one for book in held for one in undoing(book, lambda event: journal.load_of(event) in gone, now))
            return [journal.marked(event, kept.id, taken_back=True) for event in events]

    await recorded_up_to_now(call)
    events = await call.ask(undo)
    await _check_own(await ownership_of(call), events, "this token cannot take the load back")
    taken = structs.replace(kept, taken_back_at=kept.taken_back_at or now)

    async def write() -> None:
        await call.log.append(list(map(encode, events)))
        await journal.keep(call.log, taken)

    await asyncio.shield(write())
    return _listed(taken)


async def _read(call: Call, body: Files) -> Reading:
    def batteries(view: View) -> set[str]:
        held = (fact.value for one in reference(view).registry.values() for fact in one.during(*ALWAYS))
        dards = (
            one.resource for one in held if one.kind.endswith("_storage_dard") and call.access.sees(one.participant)
        )
        return {name.removesuffix(" DARD") for name in dards if name.endswith(" DARD")}

    await recorded_up_to_now(call)
    tables = TableReading(body.mapping, batteries=await call.ask(batteries))
    return await asyncio.to_thread(read_uploads, [(one.name, one.content) for one in body.files], tables)


async def _sound(call: Call, body: Files, load: str) -> tuple[list[str], list[Event]]:
    """The files that give events, and those events, marked. Raises an error if any file has a problem."""
    reading, own = await _read(call, body), await ownership_of(call)
    for read in reading.files:
        if read.problem:
            raise BadInput(f"{read.file}: {read.problem}. Nothing was logged")
    named = [(reading.files[place].file, events) for place, events in reading.events.items() if events]
    for file, events in named:
        await _check_own(own, events, file)
    marked = (journal.marked(event, load, file) for file, events in named for event in events)
    return [file for file, _ in named], await asyncio.to_thread(list, marked)


async def _check_own(own: Ownership | None, events: Sequence[Event], place: str) -> None:
    def check(own: Ownership) -> None:
        for event in events:
            own.check_sendable(event, place)

    if own:
        await asyncio.to_thread(check, own)


async def _against_log(call: Call, events: Sequence[Event]) -> tuple[list[Event], list[Change]]:
    """The events with the revisions that they are to be logged with, and what they would change."""

    def compared(view: View) -> tuple[list[Event], list[Change]]:
        with view.books() as books:
            raised = _raised(events, books.book)
            return raised, list(changes(raised, books.book))

    return await call.ask(compared)


def _raised(events: Sequence[Event], held: Lookup) -> list[Event]:
    """A report's own stamp decides among its versions, so it is raised only above a load that was taken back."""
    stamped = [event for event in events if event.recorded_at]
    others = [event for event in events if not event.recorded_at]
    above_undone = revision_lift(stamped, lambda key: Book(key, filter(journal.takes_back, held(key).events)))
    above_all = revision_lift(others, held)
    return [lifted(event, above_undone if event.recorded_at else above_all) for event in events]


def _shown(fact: Fact[object] | None, other: Fact[object] | None) -> str:
    """A fact's value or, of a record, the fields in which it differs from the other."""
    if fact is None or fact.event.retracted:
        return "none"
    value, rival = content(fact.value), content(other.value) if other else None
    if isinstance(value, dict):
        value = {name: one for name, one in value.items() if not isinstance(rival, dict) or rival.get(name) != one}
    if isinstance(value, Decimal):
        return f"{value:f}"
    return msgspec.json.encode(value).decode().replace('"', "").removeprefix("{").removesuffix("}").replace(",", ", ")


def _sees(call: Call, kept: journal.Kept) -> bool:
    limit = call.access.participants
    return limit is None or (kept.participants is not None and limit.issuperset(kept.participants))


def _listed(kept: journal.Kept) -> Loaded:
    months = sorted({period.month.name for key in kept.books if (period := key.dated)})
    return Loaded(kept.id, kept.logged_at, kept.files, kept.events, months, kept.taken_back_at)


ROUTES = (
    Route("POST", "/api/uploads/preview", post_preview, writes=True),
    Route("POST", "/api/uploads/effect", post_effect, writes=True),
    Route("POST", "/api/uploads", post_upload, writes=True),
    Route("GET", "/api/uploads", get_uploads),
    Route("POST", "/api/uploads/take-back", post_take_back, writes=True),
)
