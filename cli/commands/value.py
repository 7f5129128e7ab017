from datetime import datetime
from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.analysis.reports import demand_values
from tallywatt.cli import options, tables
from tallywatt.cli.files import settle_files
from tallywatt.cli.output import warn, write_rows
from tallywatt.client.http import Connection
from tallywatt.client.positions import live_rows
from tallywatt.events.errors import BadInput
from tallywatt.tariff.demand.values import COLUMNS

_NUMBER_COLUMNS = [column for column in COLUMNS if column.endswith("_mw")]


@click.command("value")
@click.argument("files", nargs=-1, type=options.FILE)
@options.now
@options.as_of
@tables.mapping
@options.server
@options.written
@options.option("--participant", "participants", multiple=True, help="Only this participant. Repeatable.")
@options.option("--resource", "resources", multiple=True, help="Only this resource.")
@options.option("--period", "periods", type=options.PeriodType(), multiple=True, help="Only this month.")
def command(
    files: tuple[Path, ...],
    now: datetime | None,
    as_of: datetime | None,
    url: str,
    token: str | None,
    form: Format,
    output: Path | None,
    participants: tuple[str, ...],
    resources: tuple[str, ...],
    periods: tuple[str, ...],
) -> None:
    """Print demand resources' Demand Reduction Values and Capacity Values, in MW by month.

    With no FILES, they come from a running server.
    """
    if files:
        rows = demand_values(settle_files(files, "portfolio", now, as_of), periods, participants, resources)
    elif now or as_of:
        raise BadInput("--now and --as-of need FILES")
    else:
        query = {"period": periods, "participant": participants, "resource": resources}
        rows = live_rows(Connection(url, token), "/api/demand-values", query, _NUMBER_COLUMNS)
    write_rows(COLUMNS, rows, form, output, "Demand values")
    if not rows:
        warn("nothing to value: no `demand_resource_enrolled` event matches")
    elif incomplete := sum(row["status"] == "incomplete" for row in rows):
        warn(f"{incomplete} of {len(rows)} values are incomplete; the `missing` column names what they lack")
