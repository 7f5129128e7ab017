"""Whether the figures can be trusted: what is missing, what was rejected, and which feeds have gone quiet."""

from datetime import UTC, datetime
from typing import Annotated

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.engine.lines import Line
from tallywatt.events.calendar import eastern, instant, period_named
from tallywatt.events.catalog import PUBLIC_EVENTS
from tallywatt.events.catalog.control import DISMISSED, RejectDismissed
from tallywatt.events.codec import encode
from tallywatt.events.corrections import lifted, revision_lift
from tallywatt.projections.live import View
from tallywatt.projections.log import from_milliseconds
from tallywatt.projections.rejects import Reject, dismissed_ids, last_rejected, read_rejects
from tallywatt.web.figures.memo import Memo
from tallywatt.web.figures.queries import Holdings, Paged, operating_day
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
    months: list[str]


class GapsQuery(Holdings, kw_only=True):
    every_month: Annotated[bool, Meta(description="Look at the whole log, not only the month of `day`.")] = False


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
    dismissed: int


class RejectsQuery(Paged, kw_only=True):
    dismissed: Annotated[bool, Meta(description="List those that have been dismissed instead.")] = False


class Dismissal(Struct, forbid_unknown_fields=True):
    ids: Annotated[list[str], Meta(min_length=1, max_length=10_000)]
    undo: Annotated[bool, Meta(description="Put them back on the list.")] = False


class Dismissed(Struct):
    dismissed: int


_REJECTS: Memo[tuple[list[Reject], list[Reject]]] = Memo(1)
_INCOMPLETE: Memo[list[Line]] = Memo(4000)  # By period, so about ten years.


async def get_feeds(call: Call) -> Feeds:
    """When the log last took an event of each type. A limited token hears only of the types that name nobody."""
    heard = await call.ask(View.heard)
    public = PUBLIC_EVENTS - {"pool_figure_published"}  # That one can be about a resource.
    names = sorted(name for name in {*heard, *_EXPECTED_FEEDS} if call.access.participants is None or name in public)
    feeds = [Feed(name, eastern(instant(heard[name])) if name in heard else None) for name in names]
    return Feeds(eastern(instant(datetime.now(UTC))), feeds)


async def get_missing(call: Call, query: GapsQuery) -> Gaps:
    """The missing and conflicting inputs of the month that holds `day`. Conflicts come first, then the widest gaps."""
    month = operating_day(query.day).month

    def answer(view: View) -> Gaps:
        incomplete = [
            line
            for period, version in reversed(view.positions.versions().items())
            if query.every_month or period_named(period).month == month
            for line in _incomplete_lines(view, period, version)
            if query.takes(call.access, line.participant, line.subaccount)
        ]
        waiting: dict[tuple[str, bool], list[Line]] = {}
        for line in incomplete:
            for missing in line.quality.missing:
                waiting.setdefault((missing.text, missing.conflict), []).append(line)
        gaps = [Gap(*what, len(on), LineName(*on[0].key), _months(on)) for what, on in waiting.items()]
        found = sorted((gap for gap in gaps if query.finds(gap.input)), key=lambda gap: (not gap.conflict, -gap.lines))
        return Gaps(len(incomplete), sum(gap.conflict for gap in gaps), query.page(found), len(found))

    return await call.ask(answer)


def _incomplete_lines(view: View, period: str, version: int) -> list[Line]:
    def read() -> list[Line]:
        return [line for line in view.positions.periods([period])[period].lines if line.quality.status == "incomplete"]

    return _INCOMPLETE.get(view, period, version, read)


def _months(lines: list[Line]) -> list[str]:
    return sorted({period_named(line.period).month.name for line in lines})


async def get_rejects(call: Call, query: RejectsQuery) -> Rejects:
    """The messages that were no valid events and have not been dismissed, newest first.

    One that is sent again after its dismissal is listed again.
    """
    waiting, dismissed = await call.ask(_waiting_and_dismissed)
    rejects = dismissed if query.dismissed else waiting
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
    return Rejects(rows, len(rejects), len(dismissed))


async def post_dismissal(call: Call, body: Dismissal) -> Dismissed:
    """Take rejects off the list, by logging `reject_dismissed` for each. The log keeps the messages."""
    await recorded_up_to_now(call)

    def dismissals(view: View) -> list[bytes]:
        if unknown := set(body.ids) - {one.id for one in read_rejects(view.generation)}:
            raise web.HTTPNotFound(text=f"there is no reject {min(unknown)!r}")
        events = [RejectDismissed(reject=name, retracted=body.undo) for name in sorted(set(body.ids))]
        with view.glance() as books:
            lift = revision_lift(events, books.book)  # To win over an earlier dismissal, or its undoing.
        return [encode(lifted(event, lift)) for event in events]

    messages = await call.ask(dismissals)
    await call.log.append(messages)
    await recorded_up_to_now(call)
    return Dismissed(len(messages))


def _waiting_and_dismissed(view: View) -> tuple[list[Reject], list[Reject]]:
    def read() -> tuple[list[Reject], list[Reject]]:
        with view.glance() as books:
            dismissed = dismissed_ids(view.generation, books.book(DISMISSED))
        rejects = read_rejects(view.generation)
        return [one for one in rejects if one.id not in dismissed], [one for one in rejects if one.id in dismissed]

    version = (view.progress().rejects, last_rejected(view.generation), view.changed_at(DISMISSED)[0])
    return _REJECTS.get(view, "", version, read)


ROUTES = (
    Route("GET", "/api/feeds", get_feeds),
    Route("GET", "/api/missing", get_missing),
    Route("GET", "/api/rejects", get_rejects, about_everyone=True),
    Route("POST", "/api/rejects/dismiss", post_dismissal, writes=True, about_everyone=True),
)
