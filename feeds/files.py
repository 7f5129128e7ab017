"""Files to events. A file is recognised by its content, never by its extension."""

from collections.abc import Iterator
from pathlib import Path

from tallywatt.events.base import Event
from tallywatt.events.codec import build
from tallywatt.events.errors import BadInput, InvalidEvent
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.grid import grids_of
from tallywatt.feeds.isone.offers import read_offers
from tallywatt.feeds.isone.report import report_in
from tallywatt.feeds.jsonlines import Check, read_lines
from tallywatt.feeds.source import Progress, Source, open_source


def read_events(path: Path, check: Check | None = None, *, progress: Progress | None = None) -> Iterator[Event]:
    """The events of a file, or of standard input for `-`. Raises `BadInput`, naming the place and the cause.

    `check` may raise `InvalidEvent`, which is reported with the place, like any other.
    `progress` is called with the size of each piece of the stored file as it is read.
    """
    with open_source(path, progress) as source:
        if source.opening[:1] in ("{", ""):
            for events in read_lines(source, check):
                yield from events
            return
        for place, fields in _drafts(source):
            try:
                event = build(fields)
                if check:
                    check(event)
            except InvalidEvent as error:
                raise BadInput(f"{place}: {error}") from None
            yield event


def _drafts(source: Source) -> Iterator[Draft]:
    for grid in grids_of(source):
        report = report_in(grid)
        if report is None or not report.table.has("maskedassetid"):
            raise BadInput(f"{grid.name}: it is neither JSON Lines nor one of ISO-NE's offer reports")
        yield from read_offers(report)
