"""Settling the files named on a command line."""

import os
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain
from pathlib import Path

from tallywatt.analysis.unused import unused_in
from tallywatt.cli.output import warn
from tallywatt.cli.tables import reading
from tallywatt.engine.batch import Batch
from tallywatt.engine.clock import wall_clock
from tallywatt.engine.families import switching_on
from tallywatt.engine.garbage import collect_rarely
from tallywatt.engine.lines import Scope
from tallywatt.engine.parallel import settle_pieces
from tallywatt.events.base import Event
from tallywatt.events.calendar import instant
from tallywatt.events.codec import Decoded
from tallywatt.feeds.files import read_events, read_pieces
from tallywatt.tariff.intake import check
from tallywatt.tariff.rules import RULES

_MOST_PROCESSES = 8


def events_in(files: Sequence[Path], families: Iterable[str] = ()) -> Iterator[Event]:
    yield from switching_on(RULES, families)
    tables = reading(files)
    for path in files:
        yield from read_events(path, check, tables=tables)


def settle_files(
    files: Sequence[Path],
    scope: Scope,
    now: datetime | None = None,
    as_of: datetime | None = None,
    processes: int = 0,
    families: Iterable[str] = (),
) -> Batch:
    collect_rarely()
    tables = reading(files)
    switches = Decoded(switching_on(RULES, families))
    pieces = chain([switches], (piece for path in files for piece in read_pieces(path, check, tables)))
    processes = processes or _default_processes()
    batch = settle_pieces(RULES, pieces, scope, instant(now) if now else None, as_of, processes, wall_clock())
    warn(*unused_in(batch.shelves, scope))
    return batch


def _default_processes() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_PROCESSES)
