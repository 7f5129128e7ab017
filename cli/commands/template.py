import re
from decimal import Decimal
from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.cli import options
from tallywatt.cli.output import write_rows
from tallywatt.feeds.tables.layouts import LAYOUTS


@click.command("template")
@click.argument("table", required=False, type=click.Choice(list(LAYOUTS)), metavar="[TABLE]")
@options.option("--format", "form", type=click.Choice(["csv", "xlsx"]), default="csv", help="How to write the table.")
@options.option("--example", is_flag=True, help="Add rows with invented values.")
@options.output
def command(table: str | None, form: Format, example: bool, output: Path | None) -> None:
    """Write an empty table to fill in and load. With no TABLE, list the tables."""
    if table is None:
        listed = [{"table": name, "each row": layout.row} for name, layout in LAYOUTS.items()]
        write_rows(["table", "each row"], listed, "table", output, "Tables")
        return
    layout = LAYOUTS[table]
    columns = layout.template.split(",")
    rows = [dict(zip(columns, map(_cell, row.split(",")), strict=True)) for row in layout.examples if example]
    write_rows(columns, rows, form, output, table)


def _cell(text: str) -> Decimal | str:
    return Decimal(text) if re.fullmatch(r"-?[\d.]+", text) else text
