from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options
from tallywatt.cli.replayer import AnyReplayer, files_or_server, write_differences


@click.command("adjustments")
@files_or_server
@options.written
@options.selection
def command(replayer: AnyReplayer, form: Format, output: Path | None, selection: Selection) -> None:
    """List prior-period adjustments: what late events have changed since each period's latest stored run."""
    write_differences(replayer.adjustments(selection), form, output)
