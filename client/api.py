"""Settling in a notebook, publishing events and reading positions."""

import logging
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import TypeAlias, get_args

from tallywatt.analysis import statement
from tallywatt.analysis.daily import by_day
from tallywatt.analysis.unused import unused_in
from tallywatt.client.http import Connection
from tallywatt.client.loading import load
from tallywatt.client.positions import live_statement
from tallywatt.engine.batch import Batch, known_by
from tallywatt.engine.clock import wall_clock
from tallywatt.engine.families import switching_on
from tallywatt.engine.lines import Scope, Status
from tallywatt.events.base import Event
from tallywatt.events.calendar import instant
from tallywatt.events.codec import build, decode, encode
from tallywatt.events.errors import BadInput, InvalidEvent, Unavailable
from tallywatt.feeds.gathering import gathered
from tallywatt.feeds.mapping import TableReading
from tallywatt.feeds.mapping_file import read_mapping
from tallywatt.tariff.intake import check
from tallywatt.tariff.rules import RULES

_log = logging.getLogger(__name__)

# An event as a dict of its JSON fields, or the path of any file that `tallywatt settle` reads.
Input: TypeAlias = Mapping[str, object] | str | os.PathLike[str] | Event


@dataclass(frozen=True, kw_only=True)
class Position:
    """One row of a statement. `pandas.DataFrame(positions)` makes a table of a list of them."""

    participant: str
    resource: str
    line: str
    period: str
    amount: Decimal
    status: Status
    subaccount: str
    missing: str
    notices: str
    hour_ending: str | None = None
    hour_start: datetime | None = None
    reason: str | None = None


def settle(
    inputs: Input | Iterable[Input],
    *,
    scope: Scope = "portfolio",
    families: str | Iterable[str] = (),
    by: statement.By = "day",
    daily: bool = False,
    now: datetime | None = None,
    as_of: datetime | None = None,
    mapping: str | os.PathLike[str] | None = None,
) -> list[Position]:
    """What `tallywatt settle` prints. `families` switches on optional families of lines: some names, or "all"."""
    if scope not in get_args(Scope) or by not in get_args(statement.By):
        raise BadInput(f"scope is one of {get_args(Scope)}, and by one of {get_args(statement.By)}")
    if now is not None and now.tzinfo is None:
        raise BadInput("now needs a UTC offset")
    events = chain(switching_on(RULES, families), _events(inputs, mapping))
    batch = Batch(
        RULES, known_by(events, as_of) if as_of else events, scope, instant(now) if now else None, wall_clock()
    )
    for text in unused_in(batch.shelves, scope):
        _log.warning("%s", text)
    lines = by_day(batch.lines()) if daily else batch.lines()
    return [Position(**row) for row in statement.rows(lines, by)]  # type: ignore[arg-type]


class Client:
    """A running `tallywatt serve`."""

    def __init__(self, url: str = "http://127.0.0.1:8750", token: str | None = None) -> None:
        self._connection = Connection(url, token)

    def publish(
        self, inputs: Input | Iterable[Input], *, correct: bool = False, mapping: str | os.PathLike[str] | None = None
    ) -> int:
        """Check all the events, then append them; return their number once the log holds them durably.

        With `correct`, their revisions are raised so that they win over what the log holds.
        """
        return load(self._connection, _events(inputs, mapping), correct).events

    def positions(
        self,
        *,
        participant: str | None = None,
        resource: str | None = None,
        line: str | None = None,
        period: str | None = None,
        by: statement.By = "day",
        daily: bool = False,
        wait_seconds: int = 60,
    ) -> list[Position]:
        """The live statement, once it holds all that the log holds now. With `wait_seconds=0`, as it stands."""
        only = [() if name is None else (name,) for name in (participant, resource, line, period)]
        live = live_statement(self._connection, statement.Selection(*only), by, wait_seconds, daily)
        if live.lag:
            raise Unavailable(live.lag)
        for text in live.warnings:
            _log.warning("%s", text)
        return [Position(**row) for row in live.rows]  # type: ignore[arg-type]


def _events(inputs: Input | Iterable[Input], mapping: str | os.PathLike[str] | None) -> Iterator[Event]:
    listed = [inputs] if isinstance(inputs, Mapping | str | os.PathLike | Event) else inputs
    tables = TableReading(read_mapping(Path(mapping))) if mapping else TableReading()
    if isinstance(listed, list | tuple):
        # The files go together, so that the newest version of a report and the batteries are known for all.
        with gathered((Path(item) for item in listed if isinstance(item, str | os.PathLike)), tables) as gathering:
            yield from gathering.events(check)
    for number, item in enumerate(listed, 1):
        if isinstance(item, str | os.PathLike):
            with gathered([] if isinstance(listed, list | tuple) else [Path(item)], tables) as gathering:
                yield from gathering.events(check)
            continue
        try:
            event = decode(encode(item)) if isinstance(item, Event) else build(item)
            check(event)
        except InvalidEvent as error:
            raise BadInput(f"event {number}: {error}") from None
        yield event
