from datetime import datetime
from pathlib import Path

import click
import msgspec

from tallywatt.analysis.explain import explain
from tallywatt.analysis.explain_json import as_json
from tallywatt.analysis.explain_text import as_text
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options
from tallywatt.cli.options import option
from tallywatt.cli.output import write, write_json
from tallywatt.cli.replayer import AnyReplayer, files_or_server, run
from tallywatt.client.replayer import RemoteReplayer


@click.command("explain")
@files_or_server
@options.selection
@run
@options.as_of
@option("--full", is_flag=True, help="Do not cut long tables and lists short.")
@option("--events", is_flag=True, help="Print the source events themselves.")
@option("--format", "form", type=click.Choice(["table", "json"]), default="table", help="table is an indented tree.")
@options.output
def command(
    replayer: AnyReplayer,
    selection: Selection,
    run: str | None,
    as_of: datetime | None,
    full: bool,
    events: bool,
    form: str,
    output: Path | None,
) -> None:
    """Show how lines come about: tariff sections, formulas, determinants and source events.

    Give a --period, and narrow it with --resource, --participant or --line. For a resource, lines that are zero are
    explained too. With no FILES, a running server answers.
    """
    if isinstance(replayer, RemoteReplayer):
        wanted = "json" if form == "json" else "text"
        content = replayer.explanation(selection, run, as_of, format=wanted, full=int(full), events=int(events))
    else:
        found = explain(replayer.settled(selection.periods, run, as_of), selection, with_events=events)
        content = msgspec.json.encode(as_json(found)) if form == "json" else as_text(found, full=full).encode()
    if form == "json":
        write_json(msgspec.Raw(content), output)
    else:
        write(content, "table", output)
