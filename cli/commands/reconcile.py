import io
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from functools import wraps
from pathlib import Path
from typing import Any

import click

from tallywatt.analysis.reconcile import result
from tallywatt.analysis.reconcile.compare import DEFAULT_TOLERANCE, periods_of, reconcile, switches_of
from tallywatt.analysis.reconcile.inputs import with_inputs
from tallywatt.analysis.reconcile.result import Reconciliation
from tallywatt.analysis.reconcile.workbook import dispute_workbook
from tallywatt.analysis.render import Format
from tallywatt.cli import options
from tallywatt.cli.files import gathering_of
from tallywatt.cli.options import option
from tallywatt.cli.output import warn, write, write_json, write_rows, write_text
from tallywatt.cli.replayer import AnyReplayer, files_or_server, run
from tallywatt.client.replayer import RemoteReplayer
from tallywatt.events.errors import BadInput
from tallywatt.feeds.cells import parse_number
from tallywatt.feeds.origins import advice
from tallywatt.feeds.source import source_of
from tallywatt.feeds.statements import read_statements


def _dollars(text: str) -> Decimal:
    try:
        return parse_number(text)
    except BadInput as error:
        raise click.BadParameter(str(error)) from None


def _finding_reports(command: Callable[..., None]) -> Callable[..., None]:
    """Turns `reports` into their names and contents. It comes before FILES are read, which may hold them."""

    @wraps(command)
    def with_contents(reports: tuple[Path, ...], **arguments: Any) -> None:
        if not reports and not arguments["files"]:
            raise click.UsageError("name a folder that holds the reports, or give them with --report")
        gathering = gathering_of(reports or arguments["files"])
        contents = gathering.reports(named=bool(reports))
        if reports and reports != arguments["files"]:
            gathering.pass_over_all_but_reports()
        if not contents:
            where = ", ".join(map(str, reports or arguments["files"]))
            raise BadInput(f"{where}: there is no settlement report or table of amounts; name one with --report")
        command(contents=contents, **arguments)

    return with_contents


@click.command("reconcile")
@_finding_reports
@files_or_server
@option(
    "--report",
    "reports",
    type=click.Path(exists=True, allow_dash=True, path_type=Path),
    multiple=True,
    help="A settlement report, a table of amounts, or a folder or zip of them. Repeatable. By default, those in FILES.",
)
@option("--participant", help="Whose reports they are, where the events hold several participants.")
@option(
    "--tolerance", type=_dollars, default=str(DEFAULT_TOLERANCE), metavar="DOLLARS", help="List only what is above it."
)
@option("--agreements", is_flag=True, help="List each amount that agrees too, with whose data it rests on.")
@run
@options.as_of
@options.written
def command(
    replayer: AnyReplayer,
    contents: list[tuple[str, bytes]],
    participant: str | None,
    tolerance: Decimal,
    agreements: bool,
    run: str | None,
    as_of: datetime | None,
    form: Format,
    output: Path | None,
) -> None:
    """Compare settlement reports with the amounts that FILES, or a running server, give.

    A folder among FILES may hold both the inputs and the reports. Lists the differences, largest first, and exits 1
    if there are any. --format xlsx writes a workbook for a dispute.
    """
    # Read here even for a server, so that warnings about the files reach the user.
    statements = [one for name, content in contents for one in read_statements(source_of(name, io.BytesIO(content)))]
    if isinstance(replayer, RemoteReplayer):
        found, book = replayer.reconciliation(
            contents, tolerance, participant, run, as_of, with_workbook=form == "xlsx"
        )
    else:
        own = replayer.settled(periods_of(statements), run, as_of, switches_of(statements))
        settled = with_inputs(own, statements, participant)
        found = reconcile(settled, statements, tolerance, participant)
        book = dispute_workbook(settled, found) if form == "xlsx" else b""
    _write(found, book, form, output, agreements)
    if found.discrepancies or found.disagreements:
        raise SystemExit(1)


def _write(found: Reconciliation, book: bytes, form: Format, output: Path | None, agreements: bool) -> None:
    for report in found.reports:
        if report.superseded:
            warn(f"{report.file} is passed over: it is an older version, or a copy, of another report given")
    warn(*result.caveats(found))
    warn(*advice(one.missing for one in found.discrepancies))
    if found.unconfirmed:
        warn(f"{found.unconfirmed:,} amounts agree, but ours are incomplete, so that confirms nothing")
    if form == "table":
        write_text(result.as_text(found, agreements), output)
    elif form == "json":
        write_json(found, output)
    elif form == "csv":
        write_rows(result.COLUMNS, result.rows(found, agreements), form, output, "Differences")
    else:
        write(book, form, output)
