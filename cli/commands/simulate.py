import sys
from datetime import datetime

import click

from tallywatt.cli import options
from tallywatt.engine.families import switches_named
from tallywatt.engine.lines import Scope
from tallywatt.events.codec import encode
from tallywatt.feeds.simulator import DEFAULT_START, simulate
from tallywatt.tariff.rules import RULES


@click.command("simulate")
@options.option("--resources", type=click.IntRange(min=1), default=40, help="The size of the fleet.")
@options.option("--days", type=click.IntRange(min=1), default=1, help="How many Operating Days.")
@options.option("--seed", type=int, default=0, help="The same seed gives the same events.")
@options.option("--start", type=click.DateTime(["%Y-%m-%d"]), default=str(DEFAULT_START), help="The first day.")
@options.scope
@options.option(
    "--families", multiple=True, help="Switch on these optional families of lines, or all, with their inputs."
)
def command(resources: int, days: int, seed: int, start: datetime, scope: Scope, families: tuple[str, ...]) -> None:
    """Write a synthetic market to standard output as JSON Lines, in order of arrival."""
    events = simulate(resources, days, seed, start.date(), scope, switches_named(RULES, families))
    sys.stdout.buffer.writelines(encode(event) + b"\n" for event in events)
    sys.stdout.buffer.flush()
