"""`python -m ops.bench.tuning` shows where a worker's CPU time goes. It needs no Kafka.

The three steps run in turn in one process against a real Valkey: a day up to late evening as a backlog, then single
bursts. CPU time leaves out waiting, so it can be compared between runs on a busy machine.
"""

import cProfile
import pstats
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from ops.bench.inputs import REFERENCE_RESOURCES, bursts, market
from tallywatt.engine.garbage import collect_rarely
from tallywatt.projections.log import Message
from tallywatt.projections.store import Origin, Stamp, Store
from tallywatt.streams.recorder import Stretch, record
from tallywatt.streams.settler import Settler
from tallywatt.streams.shards import POOL_SHARD, RESOURCE_SHARDS
from tallywatt.streams.valkey import Valkey

_BATCH = 20_000
_BURSTS = 12  # An hour, since the burst that closes one costs more than the others.
_PHASES = [f"{load}-{step}" for load in ("backlog", "burst") for step in ("record", "resources", "pools")]


class Steps:
    """A worker's steps, with the CPU seconds that each phase has cost this process and Valkey."""

    def __init__(self, store: Store, profiled: Sequence[str]) -> None:
        store.open(1, Origin(Stamp.own("portfolio"), "", {}), replacing=0)
        self.own: dict[str, float] = defaultdict(float)
        self.valkey: dict[str, float] = defaultdict(float)
        self.passes: Counter[str] = Counter()
        self.profiles = {phase: cProfile.Profile() for phase in profiled}
        self._store, self._generation, self._offset = store, store.generation(1), 0
        self._resources, self._pools = (Settler(self._generation, "portfolio") for _ in range(2))

    def take(self, load: str, raws: Iterator[bytes]) -> None:
        self.passes[load] += 1
        while batch := [Message(0, at, 1, raw) for at, raw in enumerate(islice(raws, _BATCH), self._offset)]:
            with self._measuring(f"{load}-record"):
                record(self._generation, [Stretch(0, self._offset, self._offset + len(batch), batch)])
            self._offset += len(batch)
        with self._measuring(f"{load}-resources"):
            self._resources.settle(RESOURCE_SHARDS)
        with self._measuring(f"{load}-pools"):
            self._pools.settle([POOL_SHARD])

    @contextmanager
    def _measuring(self, phase: str) -> Iterator[None]:
        valkey, own = self._valkey_seconds(), time.process_time()
        if phase in self.profiles:
            with self.profiles[phase]:
                yield
        else:
            yield
        self.own[phase] += time.process_time() - own
        self.valkey[phase] += self._valkey_seconds() - valkey

    def _valkey_seconds(self) -> float:
        used = self._store.redis.info("cpu")
        return float(used["used_cpu_user"] + used["used_cpu_sys"])


@click.command()
@click.argument("profiled", nargs=-1, type=click.Choice(_PHASES))
@click.option("--resources", type=click.IntRange(1), default=REFERENCE_RESOURCES, show_default=True)
@click.option("--hour", type=click.IntRange(0, 23), default=23, help="The hour whose bursts are taken singly.")
@click.option("--sort", type=click.Choice(["cumulative", "tottime"]), default="cumulative")
def main(profiled: tuple[str, ...], resources: int, hour: int, sort: str) -> None:
    """Print each phase's CPU time, and the profile of each phase named. A profile slows its phase."""
    waiting = bursts(market(resources))
    collect_rarely()  # As in a worker.
    with TemporaryDirectory() as folder:
        server = Valkey(Path(folder) / "unused.rdb")
        try:
            server.start()
            steps = Steps(Store(server.url), profiled)
            steps.take("backlog", (raw for burst in islice(waiting, hour * _BURSTS + 1) for raw in burst))
            for burst in islice(waiting, _BURSTS):
                steps.take("burst", iter(burst))
        finally:
            server.stop()
    click.echo("| Phase | CPU ms for each pass | In Valkey |\n|---|---|---|")
    for phase in _PHASES:
        passes = steps.passes[phase.partition("-")[0]]
        click.echo(
            f"| {phase} | {steps.own[phase] / passes * 1000:,.0f} | {steps.valkey[phase] / passes * 1000:,.0f} |"
        )
    for phase, profile in steps.profiles.items():
        click.echo(f"\n{phase}")
        pstats.Stats(profile).sort_stats(sort).print_stats(50)


if __name__ == "__main__":
    main()
