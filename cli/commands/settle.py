from datetime import datetime
from pathlib import Path

import click

from tallywatt.analysis.daily import selected
from tallywatt.analysis.names import registrations, unknown_names
from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import By, Selection
from tallywatt.cli import options, tables
from tallywatt.cli.files import settle_files
from tallywatt.cli.output import warn, write_statement
from tallywatt.engine.lines import Scope


@click.command("settle")
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@options.scope
@options.families
@options.now
@options.as_of
@tables.mapping
@options.option(
    "--processes", type=click.IntRange(0, 60), default=0, help="For large files. 0 takes one for each core, up to 8."
)
@options.by
@options.daily
@options.written
@options.selection
def command(
    files: tuple[Path, ...],
    scope: Scope,
    families: tuple[str, ...],
    now: datetime | None,
    as_of: datetime | None,
    processes: int,
    form: Format,
    by: By,
    daily: bool,
    output: Path | None,
    selection: Selection,
) -> None:
    """Settle files with no server, and print the statement."""
    batch = settle_files(files, scope, now, as_of, processes, families)
    lines = batch.lines()
    warn(*unknown_names(selection, [*lines, *registrations(batch)]))
    write_statement(selected(lines, selection, daily), by, form, output)
