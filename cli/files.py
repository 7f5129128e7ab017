"""Settling the files named on a command line."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path

from tallywatt.events.base import Event
from tallywatt.events.calendar import instant
from tallywatt.feeds.files import read_events
from tallywatt.settlement.batch import Batch, known_by
from tallywatt.settlement.intake import check
from tallywatt.settlement.lines import Scope


def events_in(files: Iterable[Path]) -> Iterator[Event]:
    for path in files:
        yield from read_events(path, check)


def settle_files(
    files: Iterable[Path], scope: Scope, now: datetime | None = None, as_of: datetime | None = None
) -> Batch:
    events = events_in(files)
    return Batch(known_by(events, as_of) if as_of else events, scope, instant(now) if now else None)
