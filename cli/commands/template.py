import re
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

import click

from tallywatt.analysis.render import Format
from tallywatt.cli import options
from tallywatt.cli.output import write_rows
from tallywatt.feeds import mapping_file
from tallywatt.feeds.tables.examples import examples_of
from tallywatt.feeds.tables.layouts import LAYOUTS, layout_named


class _Tables(click.Choice[str]):
    """An event's type names its table too. There are too many to list in an error."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        if layout := layout_named(value):
            return layout.name
        if value not in self.choices:
            near = "".join(f"; did you mean {name}?" for name in get_close_matches(value, self.choices, 1))
            self.fail(f"{value!r} is not a table that `tallywatt template` lists{near}", param, ctx)
        return value


@click.command("template")
@click.argument("table", required=False, type=_Tables([*LAYOUTS, "mapping"]), metavar="[TABLE]")
@options.option("--format", "form", type=click.Choice(["csv", "xlsx"]), default="csv", help="How to write the table.")
@options.option("--example", is_flag=True, help="Add rows with invented values.")
@options.output
def command(table: str | None, form: Format, example: bool, output: Path | None) -> None:
    """Write an empty table to fill in and load. With no TABLE, list the tables."""
    if table is None:
        listed = [{"table": name, "each row": layout.row} for name, layout in LAYOUTS.items()]
        listed.append({"table": "mapping", "each row": "how to read a company's own tables, for --mapping"})
        write_rows(["table", "each row"], listed, "table", output, "Tables")
        return
    if table == "mapping":
        columns, rows = (
            list(mapping_file.COLUMNS),
            list(map(list, (mapping_file.STAMP, *mapping_file.EXAMPLES * example))),
        )
    else:
        columns, rows = LAYOUTS[table].template.split(","), examples_of(LAYOUTS[table]) if example else []
    write_rows(columns, [dict(zip(columns, map(_cell, row), strict=True)) for row in rows], form, output, table)


def _cell(text: str) -> Decimal | str:
    return Decimal(text) if re.fullmatch(r"-?[\d.]+", text) else text
