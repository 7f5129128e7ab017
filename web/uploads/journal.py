"""The loads made on the page. Each event's `source` ends with its load's id, which is how they are found again."""

import re
from datetime import datetime

import msgspec
from msgspec import Struct, structs

from tallywatt.events.base import BookKey, Event
from tallywatt.events.errors import Unavailable
from tallywatt.projections.log import UPLOADS, Log

FORMAT = 1
_MARK = re.compile(r"\(load ([0-9a-f]{12})(, taken back)?\)$")
_MOST_SOURCE_CHARACTERS = 900


class Kept(Struct, frozen=True):
    """A later record with the same id replaces an earlier one."""

    format: int
    id: str
    logged_at: datetime
    files: list[str]
    events: int
    books: list[BookKey]
    participants: list[str] | None  # Those of the token that made it, if it was limited.
    taken_back_at: datetime | None = None


class _Stamp(Struct):
    format: int


async def read_loads(log: Log) -> dict[str, Kept]:
    records = await log.kept(UPLOADS)
    if any(msgspec.json.decode(record, type=_Stamp).format > FORMAT for record in records):
        raise Unavailable("the journal of loads was written by a later release; upgrade this one")
    return {kept.id: kept for kept in (msgspec.json.decode(record, type=Kept) for record in records)}


async def keep(log: Log, kept: Kept) -> None:
    await log.keep(UPLOADS, msgspec.json.encode(kept))


def marked(event: Event, load: str, file: str = "", taken_back: bool = False) -> Event:
    source = _MARK.sub("", event.source or "").strip() or file
    mark = f"(load {load}{', taken back' if taken_back else ''})"
    return structs.replace(event, source=f"{source[:_MOST_SOURCE_CHARACTERS]} {mark}".strip())


def load_of(event: Event) -> str | None:
    found = _MARK.search(event.source or "")
    return found[1] if found else None


def takes_back(event: Event) -> bool:
    found = _MARK.search(event.source or "")
    return bool(found and found[2])
