import time

import click

from tallywatt.cli import options
from tallywatt.cli.options import option
from tallywatt.cli.progress import Progress
from tallywatt.client.http import Connection
from tallywatt.events.errors import Unavailable


@click.command("rebuild")
@options.server
@option("--wait", type=click.IntRange(0), default=3600, help="Seconds to wait for the switch. 0 only starts it.")
def command(url: str, token: str | None, wait: int) -> None:
    """Build all projections anew from the log, and switch to them at once.

    Until then, readers get the old positions as they stood when the rebuild began.
    """
    connection, progress, deadline = Connection(url, token), Progress(), time.monotonic() + wait
    state = connection.json("/api/rebuild", body=b"")
    wanted = state["building"]
    while wait and state["serving"] < wanted:
        if time.monotonic() > deadline:
            raise Unavailable("; ".join([f"the rebuild is still going on after {wait} s", *state["faults"]]))
        progress.show("; ".join([f"{state['behind']:,} events to go", *state["faults"]]))
        time.sleep(0.1)
        state = connection.json("/api/generations")
    click.echo(f"generation {wanted} is being {'served' if wait else 'built'}", err=True)
