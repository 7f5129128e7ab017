from datetime import datetime
from pathlib import Path

import click

from tallywatt.cli import options
from tallywatt.cli.files import settle_files
from tallywatt.cli.output import warn, write_rows
from tallywatt.settlement.demand.values import COLUMNS, TABLE
from tallywatt.settlement.render import Format
from tallywatt.settlement.settled import table

_MONTH = len("2025-06")


@click.command("value")
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@options.now
@options.as_of
@options.form
@options.output
@options.option("--participant", "participants", multiple=True, help="Only this participant. Repeatable.")
@options.option("--resource", "resources", multiple=True, help="Only this resource.")
@options.option("--period", "periods", type=options.PeriodType(), multiple=True, help="Only this month.")
def command(
    files: tuple[Path, ...],
    now: datetime | None,
    as_of: datetime | None,
    form: Format,
    output: Path | None,
    participants: tuple[str, ...],
    resources: tuple[str, ...],
    periods: tuple[str, ...],
) -> None:
    """Print demand resources' Demand Reduction Values and Capacity Values, in MW by month."""
    batch = settle_files(files, "portfolio", now, as_of)
    months = {period[:_MONTH] for period in periods or batch.periods()}
    rows = [
        row
        for month in sorted(months)
        for row in table(batch, TABLE, month)
        if (not participants or row["participant"] in participants) and (not resources or row["resource"] in resources)
    ]
    write_rows(COLUMNS, rows, form, output, "Demand values")
    if not rows:
        warn("nothing to value: no `demand_resource_enrolled` event matches")
    elif incomplete := sum(row["status"] == "incomplete" for row in rows):
        warn(f"{incomplete} of {len(rows)} values are incomplete; the `missing` column names what they lack")
