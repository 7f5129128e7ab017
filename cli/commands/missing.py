from pathlib import Path

import click
import msgspec

from tallywatt.analysis.render import Format, workbook
from tallywatt.analysis.statement import Selection
from tallywatt.cli import options, tables
from tallywatt.cli.files import settle_files
from tallywatt.cli.output import write, write_rows
from tallywatt.client.http import CATCH_UP_SECONDS, Connection
from tallywatt.client.positions import filters
from tallywatt.engine.lines import Scope
from tallywatt.events.errors import BadInput
from tallywatt.feeds.needs import Need, needs_of, sheets_for


@click.command("missing")
@click.argument("files", nargs=-1, type=options.FILE)
@options.scope
@options.families
@tables.mapping
@options.server
@options.written
@options.selection
def command(
    files: tuple[Path, ...],
    scope: Scope,
    families: tuple[str, ...],
    url: str,
    token: str | None,
    form: Format,
    output: Path | None,
    selection: Selection,
) -> None:
    """List the inputs that the statement lacks, and where to get each.

    With -o FILE.xlsx, write a workbook that has a row for each resource and time that is lacking. Fill it in, and load
    it like any other. With no FILES, a running server answers.
    """
    if form == "xlsx" and output and output.exists():
        raise BadInput(f"{output} exists, and may have been filled in; give the new workbook another name")
    if files:
        lines = filter(selection.takes, settle_files(files, scope, families=families).lines())
        needs = needs_of(missing for line in lines for missing in line.quality.missing)
    else:
        query = {**filters(selection), "wait": CATCH_UP_SECONDS}
        needs = msgspec.convert(Connection(url, token).json("/api/needs", query)["rows"], list[Need])
    rows = [{"input": one.input, "when": one.when, "get it from": one.where} for one in needs]
    if not needs:
        click.echo("no line lacks an input", err=True)
    if form == "xlsx":
        write(workbook(sheets_for(needs)), form, output)
    if form != "xlsx" or output:
        shown = ("table", None) if form == "xlsx" else (form, output)
        write_rows(["input", "when", "get it from"], rows, *shown, "Missing inputs")
