"""Following a folder: each file is loaded once it has stopped changing, and again whenever it changes."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from tallywatt.cli.output import warn
from tallywatt.client.http import Refused
from tallywatt.events.base import Event
from tallywatt.events.errors import BadInput, Unavailable
from tallywatt.feeds.folders import File, PassedOver, found_in
from tallywatt.feeds.gathering import Gathering, Versions
from tallywatt.feeds.mapping import TableReading
from tallywatt.tariff.intake import check

# A table that stops in the middle of a line would read as whole, with 4 for 49.5. It is given this many times as long.
_PATIENCE_MID_LINE = 12
_TEXT = (".csv", ".tsv", ".txt", ".jsonl")


class _Changed(Exception):
    """A file changed while it was read."""


class Watcher:
    def __init__(
        self, paths: Sequence[Path], tables: TableReading, send: Callable[[Iterator[Event]], None], quiet_seconds: float
    ) -> None:
        """`send` must take all the events before it logs the first."""
        self._paths, self._tables, self._send, self._quiet_seconds = paths, tables, send, quiet_seconds
        self._since: dict[Path, tuple[object, float]] = {}  # Each file's state, and when it was first seen in it.
        self._done: dict[Path, object] = {}
        self._told: set[PassedOver] = set()
        self._versions: Versions = {}

    def run(self) -> None:
        while True:
            self.look(time.monotonic())
            time.sleep(min(self._quiet_seconds, 2))

    def look(self, now: float) -> None:
        """A bad file holds up no other, and is tried again when it changes."""
        try:
            ready = [file for file in self._files() if self._is_ready(file, now)]
        except BadInput as error:  # A folder may go away for a while, as a network drive does.
            warn(f"{error}; trying again")
            return
        try:
            if len(ready) > 1:
                with suppress(BadInput):
                    self._load(ready)
                    return
            for file in ready:
                self._load_alone(file)
        except Unavailable as error:
            warn(f"{error}; trying again")
        except _Changed:
            pass

    def _files(self) -> Iterator[File]:
        for found in (found for path in self._paths for found in found_in(path)):
            if isinstance(found, File):
                yield found
            elif found not in self._told:
                self._told.add(found)
                warn(f"{found.file} is passed over: {found.reason}")

    def _is_ready(self, file: File, now: float) -> bool:
        state = _state(file.path)
        if file.path not in self._since or self._since[file.path][0] != state:
            self._since[file.path] = (state, now)
        if state is None or self._done.get(file.path) == state:
            return False
        patience = _PATIENCE_MID_LINE if _stops_mid_line(file.path) else 1
        return now - self._since[file.path][1] >= self._quiet_seconds * patience

    def _load_alone(self, file: File) -> None:
        try:
            self._load([file])
        except Refused:
            raise
        except BadInput as error:
            warn(f"{error}. Nothing of {file.name} is loaded until it changes")
            self._done[file.path] = self._since[file.path][0]

    def _load(self, files: Sequence[File]) -> None:
        def events(gathering: Gathering) -> Iterator[Event]:
            yield from gathering.events(check)
            if any(_state(file.path) != self._since[file.path][0] for file in files):
                raise _Changed

        self._tables.understood.clear()
        # A damaged new version must not displace a sound one, so versions count only once they have loaded.
        with Gathering(self._tables, dict(self._versions)) as gathering:
            gathering.add(files)
            self._send(events(gathering))
        self._versions = gathering.versions
        self._done.update((file.path, self._since[file.path][0]) for file in files)


def _state(path: Path) -> object:
    with suppress(OSError):
        found = path.stat()
        return found.st_size, found.st_mtime_ns, found.st_ino
    return None


def _stops_mid_line(path: Path) -> bool:
    if path.suffix.lower() not in _TEXT:
        return False
    with suppress(OSError), path.open("rb") as file:
        file.seek(max(file.seek(0, 2) - 4, 0))
        return not file.read().rstrip(b"\0").endswith((b"\n", b"\r"))
    return True
