"""The time from an event's arrival in the log to its positions, kept in Redis so that it covers every worker."""

import time
from collections.abc import Sequence
from contextlib import suppress

from tallywatt.projections.generation import COUNT, Command, Generation, Overtaken, pairs
from tallywatt.projections.log import Message

BOUNDS_MS = (50, 100, 250, 500, 1000, 2500, 5000, 15_000, 60_000, 300_000)


def arriving(generation: Generation, messages: Sequence[Message]) -> Command:
    """A batch counts as one observation, timed from its oldest event."""
    first = messages[0]
    return "ZADD", generation.key("arrivals"), COUNT, f"{first.logged_ms}:{first.partition}:{first.offset}"


def observe_settled(generation: Generation, settled: int, counted: bool) -> None:
    """Close the batches that have reached the positions. Those of a rebuild are old news, and are not `counted`."""
    arrivals, histogram = generation.key("arrivals"), generation.key("latency")
    _, (batches,) = generation.read([("ZRANGEBYSCORE", arrivals, 0, settled)])
    commands: list[Command] = [("ZREMRANGEBYSCORE", arrivals, 0, settled)]
    for batch in batches if counted else ():
        taken_ms = max(time.time_ns() // 1_000_000 - int(batch.partition(b":")[0]), 0)
        commands.append(("HINCRBY", histogram, next((bound for bound in BOUNDS_MS if taken_ms <= bound), "more"), 1))
        commands.append(("HINCRBY", histogram, "sum", taken_ms))
    if batches:
        with suppress(Overtaken):
            generation.note(commands, provided=[("ZCOUNT", arrivals, 0, settled, len(batches))])


def read_histogram(generation: Generation) -> tuple[list[tuple[str, int]], float]:
    """Cumulative counts by upper bound in seconds, and the sum in seconds."""
    _, (reply,) = generation.read([("HGETALL", generation.key("latency"))])
    stored = {name.decode(): int(number) for name, number in pairs(reply)}
    buckets, total = [], 0
    for bound in BOUNDS_MS:
        total += stored.get(str(bound), 0)
        buckets.append((str(bound / 1000), total))
    return [*buckets, ("+Inf", total + stored.get("more", 0))], stored.get("sum", 0) / 1000
