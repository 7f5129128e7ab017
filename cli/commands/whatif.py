from datetime import datetime
from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options
from tallywatt.cli.files import events_in
from tallywatt.cli.options import option
from tallywatt.cli.replayer import AnyReplayer, files_or_server, write_differences
from tallywatt.events.errors import BadInput


@click.command("whatif")
@files_or_server
@option("--set", "assignments", multiple=True, metavar="NAME=VALUE", help="Give a parameter this value. Repeatable.")
@option("--with", "extra", type=options.FILE, multiple=True, help="Add this file's events; they win over all others.")
@options.as_of
@options.written
@options.selection
def command(
    replayer: AnyReplayer,
    assignments: tuple[str, ...],
    extra: tuple[Path, ...],
    as_of: datetime | None,
    form: Format,
    output: Path | None,
    selection: Selection,
) -> None:
    """Show how the statement of FILES, or of a server's log, would change. Nothing is written to the log."""
    settings: dict[str, str] = {}
    for assignment in assignments:
        name, equals, value = map(str.strip, assignment.partition("="))
        if not equals or settings.setdefault(name, value) != value:
            raise BadInput(f"--set {assignment}: give each parameter once, as in capacity.performance_rate=3500")
    write_differences(replayer.what_if(list(events_in(extra)), settings, selection, as_of), form, output)
