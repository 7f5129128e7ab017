import sys

import click

from tallywatt.cli import options
from tallywatt.client.http import Connection


@click.command("export")
@options.server
def command(url: str, token: str | None) -> None:
    """Write the log to standard output as JSON Lines, for a backup or a move."""
    sys.stdout.buffer.writelines(Connection(url, token).chunks("/api/export"))
    sys.stdout.buffer.flush()
