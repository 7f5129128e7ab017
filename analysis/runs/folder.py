"""Runs with no server. A folder holds each run with a copy of its events, since the user's files may change."""

import gzip
import hashlib
import os
import tempfile
import zlib
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path

import msgspec

from tallywatt.analysis.runs.run import NameTaken, Positions, Run, decode_lines, decode_run, encode_lines
from tallywatt.engine.batch import known_by
from tallywatt.engine.lines import Line, Scope
from tallywatt.events import codec
from tallywatt.events.base import Event
from tallywatt.events.errors import BadInput

_RUN, _LINES, _EVENTS = "run.json", "lines.jsonl.gz", "events.jsonl.gz"
_GIVEN = "files"


class Folder:
    """A `History` whose log is the events given, as one partition. A stored run's is named by its SHA-256."""

    def __init__(self, path: Path | None, events: Iterable[Event] | None, scope: Scope = "portfolio") -> None:
        self._path = path
        self._scope = scope
        self._events = None if events is None else list(events)

    def scope(self) -> Scope:
        return self._scope

    def ends(self) -> Positions:
        if self._events is None:
            raise BadInput("name the files that hold the events")
        return {_GIVEN: len(self._events)}

    def events(self, until: Positions, as_of: datetime | None) -> Iterable[Event]:
        events = self._events if _GIVEN in until else self._copied(until)
        return known_by(events or (), as_of) if as_of else events or ()

    def runs(self) -> list[Run]:
        runs = []
        for path in self._root().glob(f"[!.]*/{_RUN}"):
            runs.append(run := decode_run(_read(path), str(path)))
            if run.name != path.parent.name:
                raise BadInput(f"{path.parent} holds the run {run.name!r}, and must keep that name")
        return sorted(runs, key=lambda run: (run.stored_at, run.name))

    def lines(self, run: Run) -> list[Line]:
        return decode_lines(_read(self._root() / run.name / _LINES), run)

    def keep(self, run: Run, lines: Sequence[Line]) -> Run:
        events = b"".join(codec.encode(event) + b"\n" for event in self._events or ())
        run = msgspec.structs.replace(run, positions={hashlib.sha256(events).hexdigest(): run.positions[_GIVEN]})
        contents = {
            _RUN: msgspec.json.format(msgspec.json.encode(run)) + b"\n",
            _LINES: gzip.compress(encode_lines(lines), 3),
            _EVENTS: gzip.compress(events, 3),
        }
        root = self._root()
        try:
            root.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".", dir=root) as scratch:
                draft = Path(scratch, run.name)
                draft.mkdir()
                for name, content in contents.items():
                    _write(draft / name, content)
                # One step, which fails if the name is taken: nobody sees half a run, and none is replaced.
                draft.rename(root / run.name)
        except OSError as error:
            if (root / run.name / _RUN).exists():
                raise NameTaken(run.name) from None
            raise BadInput(f"cannot store the run in {root}: {error.strerror}") from None
        return run

    def _root(self) -> Path:
        if self._path is None:
            raise BadInput("with files, runs are kept in a folder: name it with --runs-dir")
        return self._path

    def _copied(self, positions: Positions) -> list[Event]:
        path = next(self._root() / run.name / _EVENTS for run in self.runs() if run.positions == positions)
        content = _read(path)
        if hashlib.sha256(content).hexdigest() not in positions:
            raise BadInput(f"{path} has changed since the run was stored")
        return codec.decode_lines(content)


def _read(path: Path) -> bytes:
    try:
        content = path.read_bytes()
        return gzip.decompress(content) if path.suffix == ".gz" else content
    except (OSError, EOFError, zlib.error) as error:
        raise BadInput(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
