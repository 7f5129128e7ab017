"""What an analyst does with a history. The commands and the API both call this."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from decimal import Decimal
from functools import cache, cached_property, partial
from importlib.metadata import version
from itertools import chain

from msgspec import Struct

from tallywatt.analysis.names import registrations, unknown_names
from tallywatt.analysis.runs.causes import Causes
from tallywatt.analysis.runs.changes import Cause
from tallywatt.analysis.runs.differences import Difference, differences
from tallywatt.analysis.runs.history import History
from tallywatt.analysis.runs.replay import Replay, parameters_in_force
from tallywatt.analysis.runs.run import (
    FORMAT,
    NameTaken,
    NoSuchRun,
    Positions,
    Resettlement,
    Run,
    StoredLine,
    check_name,
    digest,
)
from tallywatt.analysis.runs.what_if import Question, what_if
from tallywatt.analysis.scarcity.outlook import Outcome
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.unused import unused_in
from tallywatt.engine import clock
from tallywatt.engine.lines import Line, LineKey, Status
from tallywatt.engine.shelves import MemoryShelves
from tallywatt.events.base import Event
from tallywatt.events.calendar import Instant, eastern, instant, period_named
from tallywatt.events.errors import BadInput
from tallywatt.tariff.rules import rules_fingerprint


class Verification(Struct, frozen=True):
    run: str
    verified: bool  # Whether the replay has the stored digest.
    digest: str
    replayed_digest: str
    rules_changed: bool
    differences: list[Difference]


@dataclass(frozen=True)
class Replayer:
    """`now` replaces the clock of the present position; a stored run has its own. `visible` limits every answer."""

    history: History
    now: datetime | None = None
    visible: Collection[str] | None = None
    wall_clock: Instant = field(default_factory=clock.wall_clock)

    def settled(
        self,
        periods: Collection[str],
        run: str | None = None,
        as_of: datetime | None = None,
        extra: Iterable[Event] = (),
    ) -> Replay:
        """The present position or the one at `as_of`, with any `extra` events, or a stored run's as it was."""
        if run is None:
            return self._replay(self.history.ends(), periods, as_of, extra)
        if as_of is not None:
            raise BadInput("give a run or an as-of time, not both")
        stored = self._run(run)
        if outside := [period for period in periods if not _common(stored.periods, [period])]:
            raise BadInput(f"run {run!r} is for {', '.join(stored.periods)}, not {min(outside)}")
        periods = _common(stored.periods, periods)
        replay = self._replay_of(stored, periods)
        if digest(replay.lines()) != digest(filter(Selection(periods=periods).takes, self.history.lines(stored))):
            raise BadInput(f"a replay no longer gives the amounts of run {run!r}; verify it to see which")
        return replay

    def resettle(self, name: str | None, periods: Collection[str] = (), as_of: datetime | None = None) -> Resettlement:
        """Settle from the log, and store the result if it has a name."""
        if name is not None:
            check_name(name)
            if any(run.name == name for run in self.history.runs()):
                raise NameTaken(name)
        positions = self.history.ends()
        settled = self._replay(positions, periods, as_of)
        covered = tuple(sorted(set(periods) or {period_named(period).month.name for period in settled.periods()}))
        if name is not None and not any(map(Selection(periods=covered).takes_period, settled.periods())):
            raise BadInput(
                f"there is nothing to settle{' in ' if periods else ''}{', '.join(periods)}; no run is stored"
            )
        lines, now = settled.lines(), settled.now()
        run = Run(
            format=FORMAT,
            name=name or "",
            stored_at=datetime.now(UTC),
            scope=settled.scope,
            periods=covered,
            positions=positions,
            as_of=as_of,
            now=_eastern(now),
            wall_clock=_eastern(settled.wall_clock()),
            rules=rules_fingerprint(),
            software=version("tallywatt"),
            parameters=tuple(parameters_in_force(settled, covered)),
            line_count=len(lines),
            incomplete_count=sum(line.quality.status == "incomplete" for line in lines),
            digest=digest(lines),
        )
        return self._shown(run if name is None else self.history.keep(run, lines), lines)

    def runs(self) -> list[Run]:
        return self.history.runs()

    def stored(self, name: str) -> Resettlement:
        run = self._run(name)
        return self._shown(run, self.history.lines(run))

    def verify(self, name: str) -> Verification:
        """Settle the run's events again, under today's rules."""
        run = self._run(name)
        replayed = self._replay_of(run, run.periods).lines()
        found = differences(self.history.lines(run), replayed, Selection(), self.visible, lambda _: [_rules(run)], name)
        again = digest(replayed)
        return Verification(name, again == run.digest, run.digest, again, run.rules != rules_fingerprint(), found)

    def compare(self, before: str, after: str | None, selection: Selection) -> list[Difference]:
        """A run against another, or against the present position, over the periods that both are for."""
        first, second = self._run(before), None if after is None else self._run(after)
        periods = _common(first.periods, selection.periods)
        periods = _common(periods, second.periods) if second and periods else periods
        if not periods:
            raise BadInput(f"nothing to compare: run {before!r} is for {', '.join(first.periods)}")
        old = self._side_of(first, periods)
        new = self._side_of(second, periods) if second else self._present(periods)
        return self._between(old, new, replace(selection, periods=periods))

    def adjustments(self, selection: Selection) -> list[Difference]:
        """What has changed in each period since the latest run that covers it."""
        runs = sorted(self.runs(), key=lambda run: run.as_of or run.stored_at, reverse=True)
        if not runs:
            raise BadInput("no run is stored, so there is nothing to adjust; `tallywatt resettle --name` stores one")
        periods = _common({period for run in runs for period in run.periods}, selection.periods)
        if not periods:
            return []
        present = self._present(periods)
        found: list[Difference] = []
        for index, run in enumerate(runs):
            # A line's period is exact here, so a month must not bring in its days.
            candidates = {line.period for line in (*self.history.lines(run), *present.lines)}
            own = {p for p in candidates if run.covers(p) and not any(later.covers(p) for later in runs[:index])}
            if own := set(filter(Selection(periods=periods).takes_period, own)):
                old, new = self._side_of(run, own).within(own), present.within(own)
                found += self._between(old, new, selection, statuses=False)
        return sorted(found, key=lambda one: (one.participant, one.resource, one.line, one.period))

    def what_if(self, question: Question, selection: Selection, as_of: datetime | None = None) -> Outcome:
        """The present position against one with more events or other parameters. Nothing is written."""
        logged = list(self.history.events(self.history.ends(), as_of))
        scope, now = self.history.scope(), _instant(self.now)
        return what_if(logged, scope, now, question, selection, self.visible, self.wall_clock)

    def warnings(self, selection: Selection) -> list[str]:
        """Of the present events that nothing can use, and of the names in a filter that nobody has."""
        shelves = MemoryShelves(self.history.events(self.history.ends(), None))
        unknown = list(unknown_names(selection, registrations(shelves)))
        if unknown:  # Load and transactions have lines, but no registration.
            unknown = list(
                unknown_names(selection, [*registrations(shelves), *self.settled(selection.periods).lines()])
            )
        return [*unused_in(shelves, self.history.scope()), *unknown]

    def _run(self, name: str) -> Run:
        runs = {run.name: run for run in self.runs()}
        if name not in runs:
            known = f"the latest are {', '.join(list(runs)[-5:])}" if runs else "none is stored"
            raise NoSuchRun(f"there is no run named {name!r}; {known}")
        return runs[name]

    def _shown(self, run: Run, lines: Sequence[Line]) -> Resettlement:
        shown = (line for line in lines if self.visible is None or line.participant in self.visible)
        return Resettlement(run, [StoredLine.of(line) for line in shown])

    def _replay(
        self, positions: Positions, periods: Collection[str], as_of: datetime | None, extra: Iterable[Event] = ()
    ) -> Replay:
        events = chain(self.history.events(positions, as_of), extra)
        return Replay(events, self.history.scope(), _instant(self.now), periods, self.wall_clock)

    def _replay_of(self, run: Run, periods: Collection[str]) -> Replay:
        events = self.history.events(run.positions, run.as_of)
        return Replay(events, run.scope, _instant(run.now), periods, _instant(run.wall_clock))

    def _side_of(self, run: Run, periods: Collection[str]) -> "_Side":
        return _Side(self.history.lines(run), cache(partial(self._replay_of, run, periods)), run)

    def _present(self, periods: Collection[str]) -> "_Side":
        settled = self.settled(periods)
        return _Side(settled.lines(), lambda: settled)

    def _between(self, old: "_Side", new: "_Side", selection: Selection, statuses: bool = True) -> list[Difference]:
        scopes = [position.run.scope if position.run else self.history.scope() for position in (old, new)]
        if scopes[0] != scopes[1]:
            raise BadInput(f"a settlement in {scopes[0]} scope cannot be compared with one in {scopes[1]} scope")
        # A run is replayed only if some line differs.
        tracing = cache(lambda: Causes(old.replay(), new.replay(), self.visible))

        def causes(key: LineKey) -> list[Cause]:
            drifted = [_rules(side.run) for side in (old, new) if side.run and side.drifted(key)]
            replayed_alike = drifted and old.replayed.get(key) == new.replayed.get(key)
            return drifted + ([] if replayed_alike else tracing().of(key))

        name = old.run.name if old.run else ""
        return differences(old.lines, new.lines, selection, self.visible, causes, name, statuses=statuses)


@dataclass(frozen=True)
class _Side:
    """A statement, and a way to settle its events again."""

    lines: Sequence[Line]
    replay: Callable[[], Replay]
    run: Run | None = None

    def within(self, periods: Collection[str]) -> "_Side":
        return replace(self, lines=[line for line in self.lines if line.period in periods])

    def drifted(self, key: LineKey) -> bool:
        """Whether today's rules give the line another amount or status than the one stored."""
        return self._stated.get(key) != self.replayed.get(key)

    @cached_property
    def replayed(self) -> dict[LineKey, tuple[Decimal, Status]]:
        return _outcomes(self.replay().lines())

    @cached_property
    def _stated(self) -> dict[LineKey, tuple[Decimal, Status]]:
        return _outcomes(self.lines)


def _outcomes(lines: Sequence[Line]) -> dict[LineKey, tuple[Decimal, Status]]:
    return {line.key: (line.amount, line.quality.status) for line in lines}


def _rules(run: Run) -> Cause:
    if run.rules == rules_fingerprint():
        return Cause("log", f"no longer gives the amount of run {run.name}", link="possible")
    return Cause("rules", f"changed since run {run.name}", old=run.rules, new=rules_fingerprint())


def _common(periods: Collection[str], others: Collection[str]) -> list[str]:
    """The days and months in both. No `others` means all."""
    first, second = Selection(periods=periods), Selection(periods=others)
    return sorted(p for p in {*periods, *others} if first.takes_period(p) and second.takes_period(p))


def _instant(moment: datetime | None) -> Instant | None:
    return None if moment is None else instant(moment)


def _eastern(now: Instant | None) -> datetime | None:
    try:
        return None if now is None else eastern(now)
    except (OverflowError, ValueError):
        raise BadInput("the time that counts as now is outside the calendar") from None
