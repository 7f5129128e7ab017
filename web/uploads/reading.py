"""Reading uploaded files one by one, so that each can be shown with what was understood of it."""

import logging
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePosixPath

from msgspec import Struct, structs

from tallywatt.events.base import Event
from tallywatt.events.errors import BadInput
from tallywatt.feeds.files import events_of
from tallywatt.feeds.folders import File, PassedOver
from tallywatt.feeds.gathering import Gathering
from tallywatt.feeds.mapping import TableReading, Understood
from tallywatt.feeds.mapping_file import read_mapping
from tallywatt.feeds.tables.layouts import LAYOUTS
from tallywatt.tariff.intake import check

MOST_EVENTS = 200_000  # They are held in memory.
_MOST_LISTED = 20
_USUAL_COLUMNS = sorted({name for layout in LAYOUTS.values() for name in layout.headings.split(",") if name})
_SUBJECTS = ("resource", "location", "participant", "capacity_zone")


class FileRead(Struct):
    """`problem` stops the load. `passed_over` does not: it says why a file of no known kind is left out."""

    file: str
    problem: str = ""
    passed_over: str = ""
    report: bool = False  # It has amounts for /api/reconcile.
    events: int = 0
    types: list[str] = []
    subjects: list[str] = []  # The first twenty.
    subject_count: int = 0
    periods: list[str] = []  # The first and the last.
    tables: list[Understood] = []
    notes: list[str] = []


@dataclass
class Reading:
    files: list[FileRead]
    events: dict[int, list[Event]]  # By the file's place in `files`.


def read_uploads(uploads: Iterable[tuple[str, bytes]], tables: TableReading) -> Reading:
    reading = Reading([], {})
    with Gathering(tables) as gathering:
        for name, content in uploads:
            try:
                gathering.add_content(name, content)
            except BadInput as error:
                reading.files.append(FileRead(name, problem=str(error)))
        reading.files += _take_saved_mapping(gathering)
        inputs = gathering.inputs()
        unread = [FileRead(one.file, passed_over=one.reason) for one in gathering.passed_over]
        room = MOST_EVENTS
        for file in inputs:
            read, events = _read(gathering, file, room)
            reading.events[len(reading.files)] = events
            reading.files.append(read)
            room -= len(events)
    reading.files += unread
    return reading


def _take_saved_mapping(gathering: Gathering) -> Iterator[FileRead]:
    """A file such as mapping.xlsx does what --mapping does. What was mended on the page is laid over it."""
    file = next((file for file in gathering.files if PurePosixPath(file.name).stem.lower() == "mapping"), None)
    if file is None:
        return
    gathering.files.remove(file)
    try:
        saved = read_mapping(file.path)
    except BadInput as error:
        yield FileRead(file.name, problem=str(error).replace(str(file.path), file.name))
        return
    mapping = structs.replace(saved, files=saved.files | gathering.tables.mapping.files)
    gathering.tables = replace(gathering.tables, mapping=mapping)
    yield FileRead(file.name, passed_over="it is the mapping that the other files are read with")


def _read(gathering: Gathering, file: File, room: int) -> tuple[FileRead, list[Event]]:
    read, events = FileRead(file.name), list[Event]()
    gathering.tables.understood.clear()
    gathering.passed_over.clear()
    with _warnings() as notes:
        try:
            read.report = gathering.has_amounts(file)
            events = list(islice(gathering.read(file, lambda source: events_of(source, check)), room + 1))
            if len(events) > room:
                raise BadInput(f"a load on the page may have {MOST_EVENTS:,} events; use `tallywatt ingest`")
        except BadInput as error:
            read.problem, events = PassedOver.because(file, error).reason, []
    if gathering.passed_over:
        read.passed_over = "" if read.report else gathering.passed_over[0].reason
    else:
        read.notes = [note.removeprefix(file.name).lstrip(":, ") for note in dict.fromkeys(notes)][:_MOST_LISTED]
    read.tables = gathering.tables.understood[:_MOST_LISTED]
    for table in (table for table in read.tables if not table.table):
        # The nearest table is only a guess, and naming the right column is what tells which it is.
        table.choices = list(dict.fromkeys([*table.choices, *_USUAL_COLUMNS]))
    subjects = sorted({name for event in events if (name := _subject(event))})
    periods = sorted({key.period for event in events for key in event.books() if key.period})
    read.events, read.types = len(events), sorted({event.type_name() for event in events})
    read.subjects, read.subject_count = subjects[:_MOST_LISTED], len(subjects)
    read.periods = sorted({*periods[:1], *periods[-1:]})
    return read, events


def _subject(event: Event) -> str:
    return next((str(name) for field in _SUBJECTS if (name := getattr(event, field, None))), "")


class _Notes(logging.Handler):
    """Hears only its own thread, since other requests may be reading other people's files."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.notes: list[str] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if threading.get_ident() == self._thread:
            self.notes.append(record.getMessage())


@contextmanager
def _warnings() -> Iterator[list[str]]:
    logger, handler = logging.getLogger("tallywatt.feeds"), _Notes()
    logger.addHandler(handler)
    try:
        yield handler.notes
    finally:
        logger.removeHandler(handler)
