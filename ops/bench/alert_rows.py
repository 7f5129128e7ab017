"""The row that times an alert."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import islice
from queue import Queue
from statistics import median
from threading import Thread
from typing import Any

from ops.bench.bench import Bench, WrongAmounts
from ops.bench.inputs import bursts
from ops.bench.meters import LONGEST_SECONDS
from ops.bench.table import Result
from ops.stack import wait_for
from tallywatt.events.calendar import INTERVAL, day_on, eastern
from tallywatt.events.catalog.capacity import ScarcityFlagged
from tallywatt.events.codec import encode
from tallywatt.feeds.simulator import DEFAULT_START

_FIRST_BURST = 12 * 12  # The one at noon.
_BURSTS_APART = 4  # So that each condition has ended before the next begins.


def alert(bench: Bench, flags: int = 10) -> Iterator[Result]:
    """From Kafka's acknowledgement of a scarcity flag until a local webhook has the message with the exposure.

    From noon, every 20 minutes of the simulated day, a flag for the interval that is beginning is sent alone, once
    the workers are at rest. So each message prices a further hour from every resource's readings.
    """
    seconds = []
    with _webhook() as (url, received), bench.rig(bench.workers) as rig:
        rig.server.stop()
        rig.server.command += ["--notify", url]
        rig.server.start()
        wait_for(lambda: rig.connection.json("/api/alerts")["addresses"], "the alerts")
        waiting = bursts(bench.market(bench.resources))
        rig.send(islice(waiting, _FIRST_BURST + 1))
        for number in range(flags):
            rig.rest()
            time.sleep(2)  # The last condition's end has been told by then.
            now = day_on(DEFAULT_START).start + (_FIRST_BURST + number * _BURSTS_APART) * INTERVAL
            flag = ScarcityFlagged(condition="minimum_total", start=eastern(now), end=eastern(now + INTERVAL))
            rig.send([[encode(flag)]])
            logged = time.monotonic()
            while (arrival := received.get(timeout=LONGEST_SECONDS))[1]["kind"] != "scarcity_started":
                pass
            if not arrival[1]["facts"]["total"]["per_hour"]["value"]:
                raise WrongAmounts(f"the alert has no exposure: {arrival[1]['message']}")
            seconds.append(arrival[0] - logged)
            rig.send(islice(waiting, _BURSTS_APART))
    yield Result(
        f"Scarcity flag on Kafka to the webhook, {flags} flags",
        "",
        f"slowest {max(seconds):.2f} s; median {median(seconds):.2f} s",
        "under 2 s",
        max(seconds) < 2,
        bench.resources,
    )


@contextmanager
def _webhook() -> Iterator[tuple[str, "Queue[tuple[float, Any]]"]]:
    received: Queue[tuple[float, Any]] = Queue()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            received.put((time.monotonic(), json.loads(self.rfile.read(int(self.headers["Content-Length"])))))
            self.send_response_only(200)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"json://127.0.0.1:{server.server_port}/", received
        finally:
            server.shutdown()
