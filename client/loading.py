"""Sending events to a server: all are checked before the first is sent."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from tallywatt.client.http import Connection
from tallywatt.engine.clock import wall_clock
from tallywatt.events.base import Event
from tallywatt.events.calendar import day_of
from tallywatt.events.codec import decode_lines, encode
from tallywatt.events.corrections import lifted
from tallywatt.events.errors import BadInput, Unavailable

_REQUEST_BYTES = 2_000_000


@dataclass(frozen=True)
class Loaded:
    events: int
    marker: str | None  # Names the moment before the load, for asking about conflicts.
    restamped: int  # Events that came with another log's `logged_at`.
    outranked: bool = False  # A load has been taken back, and some of these events lose to what the log holds.


def load(
    connection: Connection,
    events: Iterable[Event],
    correct: bool = False,
    progress: Callable[[int, int], None] = lambda sent, total: None,
) -> Loaded:
    with tempfile.TemporaryFile() as spool:
        total = restamped = 0
        for event in events:
            spool.write(encode(event) + b"\n")
            total += 1
            restamped += event.logged_at is not None

        def bodies() -> Iterator[bytes]:
            spool.seek(0)
            while lines := spool.readlines(_REQUEST_BYTES):
                yield b"".join(lines)

        # One lift for the whole load keeps the order among its own revisions.
        lifts = (connection.json("/api/events/lift", body=body)["revision_lift"] for body in bodies())
        lift = max(lifts, default=0) if correct else 0
        outranked = False
        with suppress(BadInput, Unavailable):  # Only a warning depends on it, and an older server has no such route.
            if not correct and any(one["taken_back_at"] for one in connection.json("/api/uploads")["rows"]):
                outranked = any(lifts)
        sent, marker = 0, None
        for body in bodies():
            if lift:
                body = b"\n".join(encode(lifted(event, lift)) for event in decode_lines(body))
            receipt = connection.json("/api/events", body=body)
            if receipt["rejected"]:
                first = receipt["rejections"][0]
                raise BadInput(f"the server rejected event {sent + first['line']}: {first['reason']}")
            sent, marker = sent + receipt["logged"], marker or receipt["marker"]
            progress(sent, total)
    return Loaded(total, marker, restamped, outranked)


def registered_batteries(connection: Connection) -> set[str]:
    """The batteries that a server holds today from a registration of one row. A signed meter of one is split in two."""
    query = {"day": day_of(wall_clock()).name, "search": "DARD", "limit": 0}
    try:
        rows = connection.json("/api/resources", query)["rows"]
    except (BadInput, Unavailable):  # The log takes events even while its positions cannot be read.
        return set()
    dards = (row["resource"] for row in rows if row["kind"].endswith("_storage_dard"))
    return {name.removesuffix(" DARD") for name in dards if name.endswith(" DARD")}
