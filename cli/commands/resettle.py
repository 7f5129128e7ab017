from datetime import datetime
from pathlib import Path

import click

from tallywatt.analysis.daily import whole_months
from tallywatt.analysis.render import Format
from tallywatt.analysis.statement import By, Selection
from tallywatt.cli import options
from tallywatt.cli.options import option
from tallywatt.cli.output import write_statement, write_text
from tallywatt.cli.replayer import AnyReplayer, files_or_server


@click.command("resettle")
@files_or_server
@option("--name", help="Store the result for good, as a run of this name.")
@options.as_of
@option("--digest", is_flag=True, help="Print the digest in place of the statement.")
@options.by
@options.daily
@options.written
@options.selection
def command(
    replayer: AnyReplayer,
    name: str | None,
    as_of: datetime | None,
    digest: bool,
    form: Format,
    by: By,
    daily: bool,
    output: Path | None,
    selection: Selection,
) -> None:
    """Settle again from FILES, or from a running server's log, and print the statement.

    With --name, it is stored as a run that never changes. --period limits the run, to whole months with
    --daily; the other filters limit only what is printed.
    """
    result = replayer.resettle(name, (whole_months(selection) if daily else selection).periods, as_of)
    run = result.run
    if name is not None:
        lines = f"{run.line_count:,} lines, {run.incomplete_count:,} of them incomplete"
        click.echo(f"stored run {name} for {', '.join(run.periods)}: {lines}; digest {run.digest}", err=True)
    if digest:
        write_text([run.digest], output)
    else:
        write_statement([line.restored() for line in result.selected(selection, daily).lines], by, form, output)
