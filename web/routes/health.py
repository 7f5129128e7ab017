"""Whether the figures can be trusted: what is missing, what was rejected, and which feeds have gone quiet."""

from datetime import UTC, datetime
from typing import Annotated

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.engine.lines import Line
from tallywatt.events.calendar import eastern, instant
from tallywatt.events.catalog import PUBLIC_EVENTS
from tallywatt.events.catalog.control import DISMISSED, RejectDismissed
from tallywatt.events.codec import encode
from tallywatt.events.corrections import lifted, revision_lift
from tallywatt.projections.live import View
from tallywatt.projections.log import from_milliseconds
from tallywatt.projections.rejects import Reject, dismissed_ids, read_rejects
from tallywatt.web.figures.memo import Memo
from tallywatt.web.figures.queries import Holdings, Paged, operating_day
from tallywatt.web.figures.tallies import month_periods
from tallywatt.web.routing import Call, Route
from tallywatt.web.waiting import recorded_up_to_now

# Their silence looks like a calm day, so they are listed even if they have never spoken.
_EXPECTED_FEEDS = ("clock_ticked", "price_posted", "scarcity_flagged")


class Feed(Struct):
    type: str
    last_logged: datetime | None


class Feeds(Struct):
    server_time: datetime
    feeds: list[Feed]


class LineName(Struct):
    participant: str
    resource: str
    line: str
    period: str
    subaccount: str


class Gap(Struct):
    """An input that is missing or in conflict, with the number of lines that it leaves incomplete, and the first."""

    input: str
    conflict: bool
    lines: int
    first: LineName


class Gaps(Struct):
    incomplete_lines: int
    conflicts: int
    rows: list[Gap]
    total: int


class Rejected(Struct):
    """`text` is only the start of the message if `whole` is false."""

    id: str
    logged_at: datetime
    reason: str
    text: str
    whole: bool


class Rejects(Struct):
    rows: list[Rejected]
    total: int


class Dismissal(Struct, forbid_unknown_fields=True):
    ids: Annotated[list[str], Meta(min_length=1, max_length=10_000)]


class Dismissed(Struct):
    dismissed: int


_REJECTS: Memo[list[Reject]] = Memo(1)


async def get_feeds(call: Call) -> Feeds:
    """When the log last took an event of each type. A limited token hears only of the types that name nobody."""
    heard = await call.ask(View.heard)
    public = PUBLIC_EVENTS - {"pool_figure_published"}  # That one can be about a resource.
    names = sorted(name for name in {*heard, *_EXPECTED_FEEDS} if call.access.participants is None or name in public)
    feeds = [Feed(name, eastern(instant(heard[name])) if name in heard else None) for name in names]
    return Feeds(eastern(instant(datetime.now(UTC))), feeds)


async def get_missing(call: Call, query: Holdings) -> Gaps:
    """The missing and conflicting inputs of the month that holds `day`. Conflicts come first, then the widest gaps."""
    month = operating_day(query.day).month

    def answer(view: View) -> Gaps:
        incomplete = [
            line
            for period in reversed(month_periods(view, month).values())
            for line in period.lines
            if line.quality.status == "incomplete" and query.takes(call.access, line.participant, line.subaccount)
        ]
        waiting: dict[tuple[str, bool], list[Line]] = {}
        for line in incomplete:
            for missing in line.quality.missing:
                waiting.setdefault((missing.text, missing.conflict), []).append(line)
        gaps = [Gap(*what, len(on), LineName(*on[0].key)) for what, on in waiting.items()]
        found = sorted((gap for gap in gaps if query.finds(gap.input)), key=lambda gap: (not gap.conflict, -gap.lines))
        return Gaps(len(incomplete), sum(gap.conflict for gap in gaps), query.page(found), len(found))

    return await call.ask(answer)


async def get_rejects(call: Call, query: Paged) -> Rejects:
    """The messages that were no valid events and have not been dismissed, newest first."""
    rejects = await call.ask(_open_rejects)
    rows = [
        Rejected(
            one.id,
            eastern(instant(from_milliseconds(one.logged_ms))),
            one.reason,
            one.text,
            len(one.text.encode()) == one.size,
        )
        for one in query.page(rejects)
    ]
    return Rejects(rows, len(rejects))


async def post_dismissal(call: Call, body: Dismissal) -> Dismissed:
    """Take rejects off the list, by logging `reject_dismissed` for each. The log keeps the messages."""
    await recorded_up_to_now(call)

    def dismissals(view: View) -> list[bytes]:
        if unknown := set(body.ids) - {one.id for one in read_rejects(view.generation)}:
            raise web.HTTPNotFound(text=f"there is no reject {min(unknown)!r}")
        events = [RejectDismissed(reject=name) for name in sorted(set(body.ids))]
        with view.glance() as books:
            lift = revision_lift(events, books.book)  # An earlier dismissal may have been retracted.
        return [encode(lifted(event, lift)) for event in events]

    messages = await call.ask(dismissals)
    await call.log.append(messages)
    await recorded_up_to_now(call)
    return Dismissed(len(messages))


def _open_rejects(view: View) -> list[Reject]:
    def read() -> list[Reject]:
        with view.glance() as books:
            dismissed = dismissed_ids(books.book(DISMISSED))
        return [one for one in read_rejects(view.generation) if one.id not in dismissed]

    return _REJECTS.get(view, "", (view.progress().rejects, view.changed_at(DISMISSED)[0]), read)


ROUTES = (
    Route("GET", "/api/feeds", get_feeds),
    Route("GET", "/api/missing", get_missing),
    Route("GET", "/api/rejects", get_rejects, about_everyone=True),
    Route("POST", "/api/rejects/dismiss", post_dismissal, writes=True, about_everyone=True),
)
