"""Settling the files named on a command line."""

import os
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain
from pathlib import Path

import click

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
from tallywatt.feeds.gathering import Gathering, gathered
from tallywatt.tariff.intake import check
from tallywatt.tariff.rules import RULES

_MOST_PROCESSES = 8


def gathering_of(files: Sequence[Path]) -> Gathering:
    """What these files, folders and archives hold. They are unpacked once, for as long as the command runs."""
    ctx = click.get_current_context()
    known: dict[tuple[Path, ...], Gathering] = ctx.meta.setdefault("tallywatt.gatherings", {})
    if tuple(files) not in known:
        known[tuple(files)] = ctx.with_resource(gathered(files, reading()))
    return known[tuple(files)]


def events_in(files: Sequence[Path], families: Iterable[str] = ()) -> Iterator[Event]:
    yield from switching_on(RULES, families)
    yield from gathering_of(files).events(check)


def settle_files(
    files: Sequence[Path],
    scope: Scope,
    now: datetime | None = None,
    as_of: datetime | None = None,
    processes: int = 0,
    families: Iterable[str] = (),
) -> Batch:
    collect_rarely()
    switches = Decoded(switching_on(RULES, families))
    pieces = chain([switches], gathering_of(files).pieces(check))
    processes = processes or _default_processes()
    batch = settle_pieces(RULES, pieces, scope, instant(now) if now else None, as_of, processes, wall_clock())
    warn(*unused_in(batch.shelves, scope))
    return batch


def _default_processes() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_PROCESSES)
