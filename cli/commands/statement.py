from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import By, Selection
from tallywatt.cli import options
from tallywatt.cli.options import option
from tallywatt.cli.output import warn, write_statement_rows
from tallywatt.client.http import Connection
from tallywatt.client.positions import live_statement
from tallywatt.events.errors import Unavailable


@click.command("statement")
@options.server
@option("--wait", type=click.IntRange(0, 3600), default=90, help="Seconds to wait for the positions to catch up.")
@options.by
@options.daily
@options.written
@options.selection
def command(
    url: str, token: str | None, wait: int, form: Format, by: By, daily: bool, output: Path | None, selection: Selection
) -> None:
    """Print the live statement, once it holds all that the log holds now.

    If it has not caught up in time, it is printed as it stands, and the exit code is 3.
    """
    live = live_statement(Connection(url, token), selection, by, wait, daily)
    warn(*live.warnings)
    write_statement_rows(live.rows, by, form, output)
    if live.lag:
        raise Unavailable(live.lag)
