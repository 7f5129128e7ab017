"""The rows that measure what a cluster's past costs it."""

import time
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from tempfile import mkdtemp

from msgspec import structs

from ops.bench.bench import Bench, WrongAmounts
from ops.bench.inputs import bursts
from ops.bench.meters import MB, tree_bytes
from ops.bench.table import Result
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.codec import decode, encode

_BURSTS_PER_DAY = 288
_STEPS_PER_DAY = 4


def memory(bench: Bench, days: int = 30) -> Iterator[Result]:
    """One worker's PSS through 30 days, which arrive six hours at a time, sampled as each step is settled.

    Flat means that the peak of the last ten days is at most a tenth above the peak of the first ten.
    Without --full the fleet is a tenth.
    """
    fleet = bench.fleet(10)
    month, samples = bench.market(fleet, days), []
    with bench.rig(workers=1) as rig:
        waiting = bursts(month)
        for _ in range(days * _STEPS_PER_DAY):
            rig.send(islice(waiting, _BURSTS_PER_DAY // _STEPS_PER_DAY))
            rig.reached()
            samples.append(tree_bytes(rig.workers[0].popen.pid) / MB)
        rig.send(waiting)
        rig.reached()
        bench.check(rig.statement(), month)
    third = len(samples) // 3
    first, middle, last = max(samples[:third]), max(samples[third:-third]), max(samples[-third:])
    yield Result(
        f"A live worker's memory over {days} days",
        f"{first:.0f} MB at most in the first third",
        f"{middle:.0f} MB in the second, {last:.0f} MB in the last, {last / first:.2f} times",
        "flat: at most 1.1 times",
        last <= 1.1 * first,
        fleet,
    )


def storage(bench: Bench) -> Iterator[Result]:
    """The sum of `MEMORY USAGE` over every key in Redis, after one day is settled, published and packed.

    That takes in the registrations and the month's lines too, and leaves out the server's own overhead.
    The benchmark calls the worker's packing itself, rather than wait until the books go idle.
    """
    day = bench.market(bench.resources)
    with bench.rig(workers=1) as rig:
        rig.send(bursts(day))
        rig.rest()
        rig.pack()
        with rig.store.redis.pipeline(transaction=False) as sizes:
            for key in set(rig.store.redis.scan_iter(count=5000)):
                sizes.memory_usage(key, samples=0)
            stored_mb = sum(size or 0 for size in sizes.execute()) / MB
        bench.check(rig.statement(), day)
    yield Result(
        "Redis holding a closed day",
        f"{day.stat().st_size / MB:.1f} MB of JSON Lines",
        f"{stored_mb:.1f} MB",
        "under 15 MB",
        stored_mb < 15,
        bench.resources,
    )


def correction(bench: Bench, days: int = 92) -> Iterator[Result]:
    """From sending one corrected revenue reading to Kafka until Redis holds every position and pool that follows.

    The reading is in the first day's scarcity, so it moves a performance payment and the later months' stop-loss.
    The log is all packed. It is timed once, since a second would find the day in memory. The baseline is `settle` of
    the whole history with the correction. First the log holds all 92 days, of a fortieth of the fleet without --full.
    Then it holds the whole fleet, for only the first day, the last, and one in each month between.
    """
    fleet = bench.fleet(40)
    yield _corrected(bench, [bench.market(fleet, days)], f"{days} days old", fleet)
    some = [bench.market(bench.resources, first_day=after) for after in (0, days // 3, 2 * days // 3, days - 1)]
    yield _corrected(bench, some, f"{days} days old, in a log of {len(some)} days", bench.resources)


def _corrected(bench: Bench, history: Sequence[Path], age: str, fleet: int) -> Result:
    corrected = Path(mkdtemp(dir=bench.folder)) / "correction.jsonl"
    message = _halved_reading(history[0])
    corrected.write_bytes(message + b"\n")
    again = bench.settle(*history, corrected, processes=1)
    with bench.rig(bench.workers) as rig:
        rig.send(burst for day in history for burst in bursts(day))
        rig.rest()
        rig.pack()
        before, began = rig.statement(), time.monotonic()
        rig.send([[message]])
        seconds = rig.reached(poll_seconds=0.005).pools - began
        after = rig.statement()
    bench.check(after, *history, corrected)
    if not (changed := set(after.splitlines()) - set(before.splitlines())):
        raise WrongAmounts("the correction changed no line")
    return Result(
        f"One correction to a day {age}, changing {len(changed)} lines",
        f"{again.seconds:.1f} s to settle it all again",
        f"{seconds:.3f} s",
        "under 1 s",
        seconds < 1,
        fleet,
    )


def _halved_reading(history: Path) -> bytes:
    """The largest revenue reading at 18:00 on the first day, which the simulator always makes scarce."""
    first_day = (raw for burst in islice(bursts(history), _BURSTS_PER_DAY) for raw in burst)
    events = (decode(raw) for raw in first_day if b"T18:00:00" in raw)
    readings = [one for one in events if isinstance(one, MeterRead) and one.quality == "revenue"]
    reading = max((one for one in readings if one.start.hour == 18), key=lambda one: one.mw)
    return encode(structs.replace(reading, mw=(reading.mw[0] / 2,), revision=reading.revision + 2))
