from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.cli import options
from tallywatt.cli.output import write_rows
from tallywatt.tariff.rules import RULES

COLUMNS = ("line", "title", "family", "period", "section")


@click.command("lines")
@options.written
def command(form: Format, output: Path | None) -> None:
    """List every line that a statement can have, with its section of the tariff."""
    cells = (
        (one.name, one.title, one.family.name, " or ".join(one.period_names), one.section)
        for one in RULES.lines.values()
    )
    write_rows(COLUMNS, (dict(zip(COLUMNS, row, strict=True)) for row in cells), form, output, "Lines")
