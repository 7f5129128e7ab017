"""How far each stream has got, kept in one JSON file."""

import os
from datetime import date
from pathlib import Path

import msgspec
from msgspec import Struct

from tallywatt.events.calendar import Instant
from tallywatt.events.errors import BadInput

_FORMAT = 2


class Asked(Struct):
    """The latest answer for a period that is still open."""

    at: Instant
    digest: str = ""
    facts: int = 0
    closed: bool = False


class Progress(Struct):
    """Every day from `since` up to, but not including, `watermark` is closed, and is not asked for again."""

    since: date
    watermark: date
    asked: dict[date, Asked] = msgspec.field(default_factory=dict)


class _Stamp(Struct):
    format: int = 1  # Format 1 is the streams alone, with no stamp.


class _File(Struct):
    format: int
    streams: dict[str, Progress]


def load(path: Path) -> dict[str, Progress]:
    try:
        content = path.read_bytes()
        found = msgspec.json.decode(content, type=_Stamp).format
        if found > _FORMAT:
            raise BadInput(f"{path} is in format {found}, and this release reads up to {_FORMAT}; use a later release")
        if found == 1:
            return msgspec.json.decode(content, type=dict[str, Progress])
        return msgspec.json.decode(content, type=_File).streams
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise BadInput(f"{path} is not the poller's state ({error}); delete it, and backfill with --since") from None


def save(path: Path, state: dict[str, Progress]) -> None:
    """A crash leaves the old state or the new, never half of each."""
    draft = path.with_name(f"{path.name}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(msgspec.json.encode(_File(_FORMAT, state)))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
