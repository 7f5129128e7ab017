import asyncio
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import click

from tallywatt.cli import options, servers
from tallywatt.cli.alerts import alerts
from tallywatt.cli.options import option
from tallywatt.events.base import Event
from tallywatt.feeds.simulator import simulate
from tallywatt.streams.embedded import embedded
from tallywatt.streams.player import play
from tallywatt.tariff.rules import RULES
from tallywatt.web.alerts.service import alerting
from tallywatt.web.alerts.settings import Settings
from tallywatt.web.app import create_app, listening

_DAYS = 3
_INTERVALS_SKIPPED = 16 * 12  # Play starts at 16:00, shortly before the scarcity.


@click.command("demo")
@option("--port", type=click.IntRange(0, 65535), default=options.DEFAULT_PORT)
@option("--resources", type=click.IntRange(1), default=48, help="The size of the synthetic market.")
@option("--seed", default=1)
@option("--pace", type=click.FloatRange(0), default=1.5, help="Seconds for each five-minute interval.")
@alerts
def command(port: int, resources: int, seed: int, pace: float, alerts: Settings) -> None:
    """Serve the dashboard and play a synthetic scarcity day through it. Nothing is kept.

    The evening runs on an estimated balancing ratio, and is trued up when the ratio is published, an hour after.
    """

    async def main() -> None:
        with tempfile.TemporaryDirectory(prefix="tallywatt-demo-") as folder:
            async with (
                embedded(Path(folder), "portfolio", clock=False) as (log, store),
                listening(create_app(log, store), "127.0.0.1", port) as address,
                alerting(log, store, alerts, address),
            ):
                click.echo(f"The dashboard is at {address} (synthetic data; Ctrl-C stops it)")
                await play(_playlist(resources, seed), log, pace, _INTERVALS_SKIPPED)
                await asyncio.Event().wait()

    servers.run_until_stopped(main())


def _playlist(resources: int, seed: int) -> Iterator[Event]:
    """Without the last event, a tick that closes the month and would leave the page on an empty day."""
    return (event for event, _ in pairwise(simulate(resources, _DAYS, seed, families=RULES.switches)))
