"""A client that keeps sending a synthetic market, and one that keeps reading a position."""

import itertools
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal

from ops.chaos.rigged import PROBE
from ops.stack import Stack, wait_for
from tallywatt.client import Unavailable
from tallywatt.engine.lines import Scope
from tallywatt.events.base import Event
from tallywatt.events.codec import build, encode
from tallywatt.feeds.simulator import simulate

PATIENCE_SECONDS = 180
_LONGEST_ROUND_SECONDS = 900
_RESOURCES, _DAYS = 4, 300
_OPENING_EVENTS, _BATCH_EVENTS = 3000, 8
_PAUSE_SECONDS = 0.2
_START, _END = "2023-07-05T14:00:00-04:00", "2023-07-05T15:00:00-04:00"


def probe_offer(revision: int) -> Event:
    """Each revision adds a dollar to the probe's commitment credit, so a lower credit is an older position."""
    offer = {"type": "offer_submitted", "resource": PROBE, "market": "real_time", "revision": revision}
    day = {"start": "2023-07-05T00:00:00-04:00", "end": "2023-07-06T00:00:00-04:00"}
    terms = {"eco_min_mw": 60, "eco_max_mw": 60, "blocks": [{"mw": 60, "price": 50}], "start_up_fee": 1000 + revision}
    return build(offer | day | terms)


def probe_run() -> list[Event]:
    """III.F.2.2.2.5: a start-up of 1,000 + 60 MW x $50, less 60 MW x $40, leaves a credit of 1,600."""
    hour = {"start": _START, "minutes": 60}
    place = {"participant": PROBE, "kind": "generator", "location": PROBE, "load_zone": "4008", "capacity_zone": "8500"}
    fields: list[dict[str, object]] = [
        {"type": "resource_registered", "resource": PROBE, "start": "2023-07-05T00:00:00-04:00", **place},
        {"type": "commitment_issued", "resource": PROBE, "commitment": "c1", "start": _START, "end": _END},
        {"type": "dispatch_instructed", "resource": PROBE, "start": _START, "mw": [60] * 12},
        {"type": "meter_read", "resource": PROBE, "mw": [60], **hour},
        {"type": "price_posted", "location": PROBE, "market": "real_time", "lmp": [40], **hour},
    ]
    return [*map(build, fields), probe_offer(0)]


class Repeater:
    """Calls `step` over and over in a thread, from `start` until `stop` or its first failure."""

    def __init__(self, step: Callable[[], None], pause_seconds: float) -> None:
        self._step, self._pause_seconds = step, pause_seconds
        self._stopping = threading.Event()
        self._error: Exception | None = None

    def start(self) -> None:
        self._stopping.clear()
        self._thread = threading.Thread(target=self._repeat, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(2 * PATIENCE_SECONDS)
        if self._thread.is_alive():
            raise TimeoutError("a request never got an answer")
        self.raise_failure()

    def raise_failure(self) -> None:
        if self._error:
            raise AssertionError(f"the {type(self).__name__.lower()} failed: {self._error}") from self._error

    def abandon(self) -> None:
        self._stopping.set()

    def _repeat(self) -> None:
        deadline = time.monotonic() + _LONGEST_ROUND_SECONDS
        try:
            while not self._stopping.wait(self._pause_seconds) and time.monotonic() < deadline:
                self._step()
        except Exception as error:
            self._error = error


class Sender(Repeater):
    """Sends each batch again until it is acknowledged, as a client should."""

    def __init__(self, stack: Stack, scope: Scope, seed: int) -> None:
        super().__init__(self.send_batch, _PAUSE_SECONDS)
        self.acknowledged: list[Event] = []
        self.batches = 0
        self._stack = stack
        self._market = simulate(_RESOURCES, _DAYS, seed, scope=scope)

    def send_opening(self) -> None:
        self._send([*probe_run(), *itertools.islice(self._market, _OPENING_EVENTS)])

    def send_batch(self) -> None:
        self._send([*itertools.islice(self._market, _BATCH_EVENTS), probe_offer(self.batches + 1)])
        self.batches += 1

    def _send(self, events: list[Event]) -> None:
        body = b"\n".join(map(encode, events))
        wait_for(lambda: self._stack.connection.json("/api/events", body=body), "a receipt", PATIENCE_SECONDS)
        self.acknowledged += events


class Watcher(Repeater):
    """Fails if the probe's credit is ever lower than it has been, or gone."""

    def __init__(self, stack: Stack) -> None:
        super().__init__(self.look, _PAUSE_SECONDS / 2)
        self.credit = Decimal(0)
        self._stack = stack

    def look(self) -> None:
        with suppress(Unavailable):
            lines = self._stack.client.positions(resource=PROBE, line="ncpc.commitment", wait_seconds=0)
            credit = sum((line.amount for line in lines), Decimal(0))
            assert credit >= self.credit, f"a position went back from {self.credit} to {credit}"
            self.credit = credit
