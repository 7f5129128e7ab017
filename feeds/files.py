"""Files to events."""

import gzip
from collections.abc import Callable, Iterator
from pathlib import Path

from tallywatt.events.base import Event
from tallywatt.events.codec import decode
from tallywatt.events.errors import BadInput, InvalidEvent


def read_events(path: Path, check: Callable[[Event], None] | None = None) -> Iterator[Event]:
    """The events of a file. `check` may raise `InvalidEvent`, which is reported with the place, like any other."""
    with path.open("rb") as probe:
        gzipped = probe.read(2) == b"\x1f\x8b"
    with gzip.open(path) if gzipped else path.open("rb") as lines:
        for number, line in enumerate(lines, 1):
            if line.isspace():
                continue
            try:
                event = decode(line)
                if check:
                    check(event)
            except InvalidEvent as error:
                raise BadInput(f"{path}, line {number}: {error}") from None
            yield event
