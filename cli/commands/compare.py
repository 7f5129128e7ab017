from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options
from tallywatt.cli.desk import AnyDesk, files_or_server, write_differences
from tallywatt.cli.options import option


@click.command("compare")
@files_or_server
@option("--before", required=True, help="A stored run.")
@option("--after", help="Another stored run. Without it, FILES or the server's log as it is now.")
@options.form
@options.output
@options.selection
def command(
    desk: AnyDesk, before: str, after: str | None, form: Format, output: Path | None, selection: Selection
) -> None:
    """List the lines that differ between two runs, or since a run, with the events that changed them."""
    write_differences(desk.compare(before, after, selection), form, output)
