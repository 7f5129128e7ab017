"""Inputs whose names join nothing."""

from dataclasses import dataclass, field
from datetime import date
from typing import Annotated

from msgspec import Meta, Struct

from tallywatt.analysis.unused import Unused, names_nothing, unused
from tallywatt.events.base import RESOURCE_SHELF, BookKey
from tallywatt.events.calendar import Month
from tallywatt.events.catalog.readings import LOCATION_SHELF
from tallywatt.events.errors import BadInput
from tallywatt.projections.conflicts import books_since
from tallywatt.projections.live import View
from tallywatt.web.figures.memo import Memo
from tallywatt.web.figures.queries import Paged, operating_day
from tallywatt.web.figures.reference import reference
from tallywatt.web.ownership import Ownership
from tallywatt.web.routing import Call, Route
from tallywatt.web.waiting import recorded_up_to_now


class UnusedQuery(Paged, kw_only=True):
    day: date | None = None
    since: Annotated[str, Meta(pattern=r"^[0-9]{1,15}-[0-9]{1,15}$", description="A receipt's `marker`.")] | None = None


class UnusedInputs(Struct):
    rows: list[Unused]
    total: int


@dataclass(frozen=True)
class _Listing:
    """The undated books and those of one month, as of a write."""

    count: int = 0
    keys: frozenset[BookKey] = field(default_factory=frozenset)
    version: int = 0  # The last write that could have brought or taken a name. Most bring only more readings.


_LISTINGS: Memo[list[_Listing]] = Memo(4)
_ANSWERS: Memo[list[Unused]] = Memo(16)


async def get_unused(call: Call, query: UnusedQuery) -> UnusedInputs:
    """The inputs that nothing can use, because a name in them joins nothing, each with the nearest known name.

    Give `day` for its month, or `since` for the subjects and days that have had events since a receipt. Undated events
    count in both. A token that is limited to participants hears only of its own events and the public ones.
    """
    if (query.day is None) == (query.since is None):
        raise BadInput("query: give one of `day` and `since`")
    month = operating_day(query.day).month if query.day else None
    if query.since:
        await recorded_up_to_now(call)

    def found(view: View) -> list[Unused]:
        listing = _listed(view, month)
        if query.since is None:
            limit = call.access.participants
            asked = (month, None if limit is None else frozenset(limit))
            return _ANSWERS.get(view, asked, listing.version, lambda: among(view, listing.keys))
        generation, count = map(int, query.since.split("-"))
        _, changed = books_since(view.generation, count if view.generation.number == generation else 0)
        return among(view, listing.keys.union(changed))

    def among(view: View, keys: frozenset[BookKey]) -> list[Unused]:
        own = Ownership(call.access, reference(view).registry)
        with view.books() as books:
            return unused(books, keys, books.scope, lambda e: call.access.participants is None or own.may_read(e))

    rows = await call.ask(found)
    return UnusedInputs(query.page(rows), len(rows))


def _listed(view: View, month: Month | None) -> _Listing:
    latest = _LISTINGS.get(view, month, None, lambda: [_Listing()])
    last = latest[0]
    count, changed = books_since(view.generation, last.count)
    own = {key for key in changed if not names_nothing(key) and (key.dated is None or key.dated.month == month)}
    registered = reference(view).registry

    def is_routine(key: BookKey) -> bool:
        sound = key.subject in registered if RESOURCE_SHELF.holds(key) else key.subject.isdigit()
        return (
            key in last.keys and bool(key.period) and sound and (RESOURCE_SHELF.holds(key) or LOCATION_SHELF.holds(key))
        )

    latest[0] = listing = _Listing(count, last.keys | own, last.version if all(map(is_routine, own)) else count)
    return listing


ROUTES = (Route("GET", "/api/unused", get_unused),)
