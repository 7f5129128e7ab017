"""Where past events and stored runs are kept: a server's log, or files and a folder."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Protocol

from tallywatt.analysis.runs.run import Positions, Run
from tallywatt.engine.lines import Line, Scope
from tallywatt.events.base import Event


class History(Protocol):
    """Every method may block."""

    def scope(self) -> Scope: ...

    def ends(self) -> Positions:
        """Where the log ends now."""

    def events(self, until: Positions, as_of: datetime | None) -> Iterable[Event]:
        """The valid events before `until` that had been logged by `as_of`."""

    def runs(self) -> list[Run]:
        """Every stored run, oldest first."""

    def lines(self, run: Run) -> list[Line]: ...

    def keep(self, run: Run, lines: Sequence[Line]) -> Run:
        """Store a run for good and return it as stored, or raise `NameTaken`."""
