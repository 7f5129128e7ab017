"""The rows that measure `tallywatt settle`. Every time is wall time from start to exit, with the file in cache."""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from ops.bench.bench import Bench
from ops.bench.meters import MB, run
from ops.bench.table import Result

PROBES = Path(__file__).with_name("probes")


def settle(bench: Bench, repeats: int = 3) -> Iterator[Result]:
    """One day with all rules, to a CSV statement, against a Python process that only decodes each line.

    Both include start-up. They take turns, and each figure is the median of its runs.
    """
    day = bench.market(bench.resources)
    rounds = [
        (run(sys.executable, PROBES / "decode_lines.py", day), bench.settle(day, processes=1), bench.settle(day))
        for _ in range(repeats)
    ]
    decoding, alone, default = (median(one.seconds for one in runs) for runs in zip(*rounds, strict=True))
    for name, seconds in (("one process", alone), ("default processes", default)):
        yield Result(
            f"`settle` of one day, {name}, median of {repeats}",
            f"{decoding:.2f} s to decode each line",
            f"{seconds:.2f} s, {seconds / decoding:.1f} times",
            "at most 10 times",
            seconds <= 10 * decoding,
            bench.resources,
        )


def replay(bench: Bench, days: int = 30) -> Iterator[Result]:
    """`settle` of 30 days in one file, once with one process and once with two, against the first day alone.

    Memory is the peak PSS of the whole process tree. Without --full the fleet is a tenth, which flatters both
    figures: start-up is then a larger part of the one day, and there is a tenth as much to hold.
    """
    fleet = bench.fleet(10)
    day, month = bench.market(fleet), bench.market(fleet, days)
    first = bench.settle(day, processes=1, memory=True)
    one, two = (bench.settle(month, processes=count, memory=True) for count in (1, 2))
    yield Result(
        f"Replay of {days} days, one process",
        f"{first.seconds:.2f} s for one day",
        f"{one.seconds:.1f} s, {one.seconds / first.seconds:.1f} times",
        f"at most {days * 1.1:.0f} times",
        one.seconds <= days * 1.1 * first.seconds,
        fleet,
    )
    yield Result(
        f"Replay of {days} days, two processes",
        f"{one.seconds:.1f} s with one",
        f"{two.seconds:.1f} s, {two.seconds / one.seconds:.2f} times",
        "faster than one",
        two.seconds < one.seconds,
        fleet,
    )
    yield Result(
        f"Replay of {days} days, peak memory",
        f"{first.peak_bytes / MB:.0f} MB for one day",
        f"{one.peak_bytes / MB:.0f} MB with one process, {two.peak_bytes / MB:.0f} MB with two",
        "under 1,000 MB",
        max(one.peak_bytes, two.peak_bytes) < 1000 * MB,
        fleet,
    )


def scale(bench: Bench) -> Iterator[Result]:
    """`settle` of one day in one process, once for a fleet and once for ten times that fleet: time and peak PSS.

    Without --full the smaller fleet is a quarter of the reference, so start-up is a larger part of the baseline.
    """
    fleet = bench.fleet(4)
    days = [bench.market(size) for size in (fleet, 10 * fleet)]
    small, large = (bench.settle(day, processes=1, memory=True) for day in days)
    bench.settle(days[1], processes=2)  # A second way to the same amounts.
    for name, unit, before, after in (
        ("time", "s", small.seconds, large.seconds),
        ("peak memory", "MB", small.peak_bytes / MB, large.peak_bytes / MB),
    ):
        yield Result(
            f"Ten times the resources, {name}",
            f"{before:,.1f} {unit} for {fleet:,}",
            f"{after:,.1f} {unit} for {10 * fleet:,}, {after / before:.1f} times",
            "at most 12 times",
            after <= 12 * before,
            fleet,
        )
