"""The rows that time a cluster: Kafka, Redis, `serve` and workers, each a process on this machine."""

import csv
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from itertools import islice
from random import Random
from statistics import median
from typing import NamedTuple

from ops.bench.batch_rows import PROBES
from ops.bench.bench import Bench, WrongAmounts
from ops.bench.inputs import bursts, quix_python
from ops.bench.meters import LONGEST_SECONDS, percentile, run
from ops.bench.rig import Rig
from ops.bench.table import Result
from ops.stack import wait_for
from tallywatt.feeds.simulator import DEFAULT_START

_BASELINE_SECONDS = 15
_LAST_BURST = 287  # The one at 23:55.
_COMPARED_BURSTS = 24
_GETS_PER_SECOND = 25


def drain(bench: Bench) -> Iterator[Result]:
    """One worker, from an empty Redis, on a topic that holds one day. The baselines then read the same topic.

    The worker's time runs from when it opens its generation, before it has joined Kafka's groups, until every rule's
    positions are served. A baseline's runs from its first message, for 15 s or to the topic's end, so neither its
    start nor its last commit counts. Faust's agent decodes raw values with msgspec. Quix Streams has its defaults:
    JSON, RocksDB and a changelog topic. The key is the event's resource, location or participant.
    """
    day, quix = bench.market(bench.resources), quix_python()
    with bench.rig(workers=0) as rig:
        rig.send_keyed(bursts(day))
        worker = rig.add_worker()
        wait_for(lambda: rig.store.head().writing, "the worker")
        began = time.monotonic()
        rig.reached()
        wait_for(lambda: rig.store.head().serving, "the positions to be served", LONGEST_SECONDS)
        rate = rig.sent / (time.monotonic() - began)
        bench.check(rig.statement(), day)
        worker.kill()
        for name, python, probe, factor, target in (
            ("a Faust agent that only decodes", sys.executable, "faust_agent.py", 5, "at least 5 times"),
            ("Quix Streams with a counter for each key", quix, "quix_counter.py", 1, "ahead"),
        ):
            arguments = (rig.kafka, rig.topic, rig.sent, _BASELINE_SECONDS)
            baseline = float(run(python, PROBES / probe, *arguments, folder=rig.folder, timeout=120).output)
            yield Result(
                f"One worker drains {rig.sent:,} events",
                f"{baseline:,.0f} a second, {name}",
                f"{rate:,.0f} a second, {rate / baseline:.2f} times",
                target,
                rate >= factor * baseline,
                bench.resources,
            )


class _Burst(NamedTuple):
    """Seconds until Kafka acknowledged a burst, and from then until it was in the positions."""

    kafka: float
    resources: float
    pools: float


def latency(bench: Bench, window: int = 50) -> Iterator[Result]:
    """From Kafka's acknowledgement of a whole burst until Redis shows every resource shard past it, and the pools.

    The day's first 50 bursts from 00:05 and its last 50 to 23:55 are sent singly, each about a second after the one
    before was settled; the hours between go in at once. Redis is polled every 10 ms. The p99 is of all 100 bursts, so
    it is the second slowest; --full plays the day three times. Early and late are the medians of the 24 bursts
    from 00:05 to 02:00 and from 22:00 to 23:55.
    """
    day = bench.market(bench.resources)
    timed: list[_Burst] = []
    early: list[_Burst] = []
    late: list[_Burst] = []
    for _ in range(3 if bench.full else 1):
        with bench.rig(bench.workers) as rig:
            waiting = bursts(day)
            morning = _timed(rig, waiting, skipped=1, count=window)
            evening = _timed(rig, waiting, skipped=_LAST_BURST - 2 * window, count=window)
            rig.send(waiting)
            rig.reached()
            bench.check(rig.statement(), day)
        timed += morning + evening
        early += morning[:_COMPARED_BURSTS]
        late += evening[-_COMPARED_BURSTS:]
    kafka = percentile([burst.kafka for burst in timed], 99)
    for step, name in (("resources", "resource positions"), ("pools", "pools")):
        every, at_one, at_midnight = ([getattr(burst, step) for burst in some] for some in (timed, early, late))
        yield Result(
            f"Burst to {name}, {len(every)} bursts, workers: {bench.workers}",
            f"p99 {kafka:.3f} s for Kafka to take a burst",
            f"p99 {percentile(every, 99):.3f} s; median {median(every):.3f} s, slowest {max(every):.3f} s",
            "p99 under 0.5 s",
            percentile(every, 99) < 0.5,
            bench.resources,
        )
        yield Result(
            f"Burst to {name}, late against early, medians of {len(late)}",
            f"{median(at_one):.3f} s around 01:00",
            f"{median(at_midnight):.3f} s up to 23:55, {median(at_midnight) / median(at_one):.2f} times",
            "at most 1.5 times",
            median(at_midnight) <= 1.5 * median(at_one),
            bench.resources,
        )


def _timed(rig: Rig, waiting: Iterator[Sequence[bytes]], skipped: int, count: int) -> list[_Burst]:
    rig.send(islice(waiting, skipped))
    rig.rest()
    timed, pauses = [], Random(0)
    for burst in islice(waiting, count):
        time.sleep(pauses.uniform(0.3, 1.3))  # Uneven, so as not to fall into step with the workers' sweeps.
        began = time.monotonic()
        rig.send([burst])
        logged = time.monotonic()
        reached = rig.reached(poll_seconds=0.01)
        timed.append(_Burst(logged - began, reached.resources - logged, reached.pools - logged))
    return timed


def portfolio(bench: Bench, seconds: int = 40) -> Iterator[Result]:
    """`GET /api/portfolio` for the open day, as the dashboard asks with no filter: all participants, 100 rows.

    Another process sends 25 requests a second and times each to the end of its body: first with nothing arriving,
    then while the evening's bursts arrive one a second, 300 times their real pace. The month holds that one day.
    """
    day = bench.market(bench.resources)
    with bench.rig(bench.workers) as rig, ThreadPoolExecutor(1) as thread:
        url = f"{rig.url}/api/portfolio?day={DEFAULT_START}"

        def read(duration: float) -> list[float]:
            requests = int(duration * _GETS_PER_SECOND)
            timings = run(sys.executable, PROBES / "http_reader.py", url, requests, _GETS_PER_SECOND).output
            return [float(one) * 1000 for one in timings.split()]

        waiting = bursts(day)
        rig.send(islice(waiting, _LAST_BURST - seconds))
        rig.rest()
        idle = read(seconds / 4)
        reading, began = thread.submit(read, seconds), time.monotonic()
        for number, burst in enumerate(waiting, 1):
            rig.send([burst])
            time.sleep(max(began + number - time.monotonic(), 0))
        busy = reading.result()
        rig.reached()
        bench.check(rig.statement(), day)
        _check_net(rig, bench.statement(day))
    yield Result(
        f"`GET` of a portfolio while ingesting, {len(busy):,} requests",
        f"p99 {percentile(idle, 99):.0f} ms when idle",
        f"p99 {percentile(busy, 99):.0f} ms; median {median(busy):.0f} ms",
        "p99 under 50 ms",
        percentile(busy, 99) < 50,
        bench.resources,
    )


def _check_net(rig: Rig, statement: bytes) -> None:
    rows = csv.DictReader(statement.decode().splitlines())
    expected = sum(Decimal(row["amount"]) for row in rows if row["period"] == str(DEFAULT_START))
    served = Decimal(rig.connection.json("/api/portfolio", {"day": DEFAULT_START})["day"]["net"]["amount"])
    if served != expected:
        raise WrongAmounts(f"the portfolio's day comes to {served}, and `settle` gives {expected}")
