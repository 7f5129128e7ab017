"""`python -m ops.chaos` strikes seeded random faults, and checks the amounts after every few."""

import random
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from pathlib import Path
from typing import get_args

import click

from ops.chaos.faults import CLUSTER, EMBEDDED, REPLICATED, Fault
from ops.chaos.rig import rig_up
from ops.kafka.broker import Broker, ThreeBrokers, missing_tools
from tallywatt.engine.lines import Scope

MODES = {"cluster": CLUSTER, "embedded": EMBEDDED, "replicated": REPLICATED}
_KAFKA: dict[str, type[Broker | ThreeBrokers]] = {"cluster": Broker, "replicated": ThreeBrokers}
_MOST_IN_A_ROW = 3


def rounds(count: int, seed: int, only: Collection[str] = ()) -> Iterator[tuple[str, list[Fault]]]:
    """Where to strike, and with what. Every fault comes once before any comes again."""
    chance = random.Random(seed)
    while count:
        deck = []
        for mode, kinds in MODES.items():
            wanted = [kind for kind in kinds if not only or kind.__name__ in only]
            left = chance.sample(wanted, len(wanted))
            while left:
                size = chance.randint(1, _MOST_IN_A_ROW)
                deck.append((mode, left[:size]))
                del left[:size]
        for mode, faults in chance.sample(deck, len(deck)):
            if faults := faults[:count]:
                count -= len(faults)
                yield mode, faults


@click.command()
@click.option("--faults", "count", type=click.IntRange(1), default=100, show_default=True)
@click.option("--seed", default=0, show_default=True, help="Sets the market and the faults, but not their timing.")
@click.option("--scope", type=click.Choice(get_args(Scope)), default="portfolio", show_default=True)
@click.option(
    "--only",
    multiple=True,
    type=click.Choice(sorted({kind.__name__ for kinds in MODES.values() for kind in kinds})),
    metavar="FAULT",
    help="Strike only this fault. Repeatable.",
)
def main(count: int, seed: int, scope: Scope, only: tuple[str, ...]) -> None:
    """Strike an embedded server and clusters of one broker and of three. After a failure their logs are kept."""
    if missing := missing_tools():
        raise click.ClickException(f"install {' and '.join(missing)} first")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    folder, began, ending = Path(tempfile.mkdtemp(prefix="tallywatt-chaos-")), time.monotonic(), threading.Event()
    struck: list[Fault] = []

    def strike(mode: str) -> None:
        for where, faults in planned:
            if where == mode and not ending.is_set():
                struck.extend(faults)
                names = ", ".join(fault.__name__ for fault in faults)
                click.echo(f"{time.monotonic() - began:5.0f} s  {len(struck):4}  {mode}: {names}")
                rigs[mode].survive(*faults)

    click.echo(f"logs are in {folder}")
    with ExitStack() as cleanup:
        planned, rigs = list(rounds(count, seed, only)), {}
        for mode in sorted({mode for mode, _ in planned}):
            kafka = _KAFKA[mode](folder / f"{mode}-kafka") if mode in _KAFKA else None
            if kafka:
                cleanup.callback(kafka.kill)
                kafka.start()
            rigs[mode] = cleanup.enter_context(rig_up(folder / mode, kafka, scope, seed))
        cleanup.enter_context(lanes := ThreadPoolExecutor(len(rigs)))
        cleanup.callback(ending.set)
        for lane in as_completed([lanes.submit(strike, mode) for mode in rigs]):
            lane.result()
    shutil.rmtree(folder)
    events = sum(len(rig.sender.acknowledged) for rig in rigs.values())
    click.echo(f"{len(struck)} faults, {events:,} events, {time.monotonic() - began:.0f} s: every check passed")


if __name__ == "__main__":
    main()
