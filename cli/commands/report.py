from datetime import datetime
from pathlib import Path
from typing import Literal, get_args

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.reports import NUMBER_COLUMNS, REPORTS, ReportName, figure_events, report
from tallywatt.cli import options, tables
from tallywatt.cli.files import settle_files
from tallywatt.cli.options import option
from tallywatt.cli.output import warn, write, write_rows
from tallywatt.client.http import Connection
from tallywatt.client.positions import live_rows
from tallywatt.engine.lines import Scope
from tallywatt.events.codec import encode
from tallywatt.events.errors import BadInput


@click.command("report")
@click.argument("name", type=click.Choice(get_args(ReportName)))
@click.argument("files", nargs=-1, type=options.FILE)
@options.scope
@options.families
@options.now
@options.as_of
@tables.mapping
@options.server
@option("--period", "periods", type=options.PeriodType(), multiple=True, help="Only this month or day. Repeatable.")
@option(
    "--format",
    "form",
    type=click.Choice([*get_args(Format), "events"]),
    default="table",
    help="How to write the result. events is JSON Lines, for pool-figures.",
)
@options.output
def command(
    name: ReportName,
    files: tuple[Path, ...],
    scope: Scope,
    families: tuple[str, ...],
    now: datetime | None,
    as_of: datetime | None,
    url: str,
    token: str | None,
    periods: tuple[str, ...],
    form: Format | Literal["events"],
    output: Path | None,
) -> None:
    """Write a report from files or, with no FILES, from a running server.

    \b
    zonal         Credits by day, Load Zone and category (III.F.4.1).
    resources     Credits by month and resource (III.F.4.2).
    commitments   Operator-initiated commitments (III.F.4.3).
    charges       Each participant's share of each pool.
    pool-figures  A market's pools, on which a portfolio can be settled.
    energy        Energy by location and hour, with its three components.
    shares        Each participant's share of each hourly pool, such as loss revenue.
    """
    if form == "events" and name != "pool-figures":
        raise BadInput("only pool-figures can be written as events")
    if not files and (now or as_of):
        raise BadInput("--now and --as-of need FILES")
    if files:
        rows = report(settle_files(files, scope, now, as_of, families=families), name, periods)
    else:
        rows = live_rows(Connection(url, token), "/api/report", {"name": name, "period": periods}, NUMBER_COLUMNS)
    if form == "events":
        write(b"".join(encode(event) + b"\n" for event in figure_events(rows)), "json", output)
    else:
        write_rows(REPORTS[name].columns, rows, form, output, name.capitalize())
    if incomplete := sum(row["status"] == "incomplete" for row in rows):
        warn(f"{incomplete} of {len(rows)} rows are incomplete")
