from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options
from tallywatt.cli.options import option
from tallywatt.cli.replayer import AnyReplayer, files_or_server, write_differences


@click.command("compare")
@files_or_server
@option("--before", required=True, help="A stored run.")
@option("--after", help="Another stored run. Without it, FILES or the server's log as it is now.")
@options.written
@options.selection
def command(
    replayer: AnyReplayer, before: str, after: str | None, form: Format, output: Path | None, selection: Selection
) -> None:
    """List the lines that differ between two runs, or since a run, with the events that changed them."""
    write_differences(replayer.compare(before, after, selection), form, output)
