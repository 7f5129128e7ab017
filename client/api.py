"""Settling in a notebook, publishing events and reading positions."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import chain
from typing import Any, TypeAlias, get_args

import msgspec

from tallywatt.analysis import statement
from tallywatt.analysis.daily import by_day
from tallywatt.analysis.explain_json import Explanations
from tallywatt.analysis.reconcile.compare import DEFAULT_TOLERANCE
from tallywatt.analysis.runs.what_if import Question
from tallywatt.analysis.scarcity.plan import Plan
from tallywatt.analysis.unused import unused_in
from tallywatt.client.http import Connection
from tallywatt.client.inputs import File, Frame, Input, Moment, contents, events, moment, plain
from tallywatt.client.loading import load
from tallywatt.client.positions import live_statement
from tallywatt.client.replayer import RemoteReplayer
from tallywatt.engine.batch import Batch, known_by
from tallywatt.engine.clock import wall_clock
from tallywatt.engine.families import switching_on
from tallywatt.engine.lines import Scope, Status
from tallywatt.events.calendar import instant
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.tariff.rules import RULES

_log = logging.getLogger(__name__)

Reply: TypeAlias = dict[str, Any]  # As the HTTP API gives it, with amounts as `Decimal`.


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
    now: Moment | None = None,
    as_of: Moment | None = None,
    mapping: File | None = None,
) -> list[Position]:
    """What `tallywatt settle` prints. `families` switches on optional families of lines: some names, or "all"."""
    if scope not in get_args(Scope) or by not in get_args(statement.By):
        raise BadInput(f"scope is one of {get_args(Scope)}, and by one of {get_args(statement.By)}")
    now, as_of = moment("now", now), moment("as_of", as_of)
    given = chain(switching_on(RULES, families), events(inputs, mapping))
    batch = Batch(RULES, known_by(given, as_of) if as_of else given, scope, instant(now) if now else None, wall_clock())
    for text in unused_in(batch.shelves, scope):
        _log.warning("%s", text)
    lines = by_day(batch.lines()) if daily else batch.lines()
    return [Position(**row) for row in statement.rows(lines, by)]  # type: ignore[arg-type]


class Client:
    """A running `tallywatt serve`."""

    def __init__(self, url: str = "http://127.0.0.1:8750", token: str | None = None) -> None:
        self._connection = Connection(url, token)
        self._replayer = RemoteReplayer(self._connection)

    def publish(self, inputs: Input | Iterable[Input], *, correct: bool = False, mapping: File | None = None) -> int:
        """Check all the events, then append them; return their number once the log holds them durably.

        With `correct`, their revisions are raised so that they win over what the log holds.
        """
        loaded = load(self._connection, events(inputs, mapping), correct)
        if loaded.outranked:
            _log.warning("some values do not win over the log's, as after a load was taken back; pass correct=True")
        return loaded.events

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
        live = live_statement(
            self._connection, _selection(participant, resource, line, period), by, wait_seconds, daily
        )
        if live.lag:
            raise Unavailable(live.lag)
        for text in live.warnings:
            _log.warning("%s", text)
        return [Position(**row) for row in live.rows]  # type: ignore[arg-type]

    def explain(
        self, period: str, *, participant: str | None = None, resource: str | None = None, line: str | None = None
    ) -> list[Reply]:
        """The working and the source events of each matching line."""
        content = self._replayer.explanation(_selection(participant, resource, line, period), None, None, format="json")
        return _replies(msgspec.json.decode(content, type=Explanations).explanations)

    def store_run(self, name: str, *, period: str | None = None) -> None:
        """Keep the statement as it stands, to `compare` with later."""
        self._replayer.resettle(name, [period] if period else [])

    def compare(self, before: str, after: str | None = None, *, period: str | None = None) -> list[Reply]:
        """The lines that differ between two stored runs, or since one, with their causes."""
        return _replies(self._replayer.compare(before, after, _selection(period=period)))

    def reconcile(
        self,
        reports: File | Frame | Iterable[File | Frame],
        *,
        participant: str | None = None,
        tolerance: Decimal | str = DEFAULT_TOLERANCE,
    ) -> Reply:
        """ISO-NE's settlement reports, or tables of amounts, against ours."""
        found, _ = self._replayer.reconciliation(
            list(contents(reports)), plain(tolerance), participant, None, None, False
        )
        return _replies([found])[0]

    def what_if(
        self,
        inputs: Input | Iterable[Input] = (),
        *,
        parameters: Mapping[str, object] | None = None,
        plan: Mapping[str, object] | None = None,
        period: str | None = None,
    ) -> list[Reply]:
        """The lines that these events, parameters or planned trips would change. Nothing is logged."""
        try:
            planned = msgspec.convert(plain(plan or {}), Plan)
        except msgspec.ValidationError as error:
            raise BadInput(f"plan: {error}") from None
        settings = {name: str(plain(value)) for name, value in (parameters or {}).items()}
        outcome = self._replayer.what_if(Question(list(events(inputs)), settings, planned), _selection(period=period))
        for text in (*outcome.notes, *(f"no amount uses the supposed {event}" for event in outcome.unused)):
            _log.warning("%s", text)
        return _replies(outcome.differences)


def _selection(
    participant: str | None = None, resource: str | None = None, line: str | None = None, period: str | None = None
) -> statement.Selection:
    return statement.Selection(
        *(() if name is None else (plain(name),) for name in (participant, resource, line, period))
    )


def _replies(found: Iterable[object]) -> list[Reply]:
    return [msgspec.to_builtins(one, builtin_types=(Decimal, datetime, msgspec.Raw)) for one in found]
