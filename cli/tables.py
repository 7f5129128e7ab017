"""The mapping that a command reads its tables with, and the telling of what was understood."""

from collections.abc import Iterator
from pathlib import Path

import click

from tallywatt.cli.options import option
from tallywatt.feeds.mapping import TableReading, Understood
from tallywatt.feeds.mapping_file import read_mapping

_KEY = "tallywatt.tables"


def _keep(ctx: click.Context, _: click.Parameter, path: Path | None) -> None:
    if path:
        ctx.meta[_KEY] = TableReading(read_mapping(path))


mapping = option(
    "--mapping",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    expose_value=False,
    callback=_keep,
    help="Read tables with your own headings, names, units and date order: see `tallywatt template mapping`.",
)


def reading() -> TableReading:
    """The running command's one reading of tables."""
    ctx = click.get_current_context(silent=True)
    tables: TableReading = ctx.meta.setdefault(_KEY, TableReading()) if ctx else TableReading()
    return tables


def described(understood: Understood) -> Iterator[str]:
    yield f"{understood.file}: " + "; ".join(filter(None, (understood.table, understood.time_zone, understood.times)))
    for column in understood.columns:
        if column.heading:
            unit = f", from {column.unit}" if column.unit else ""
            yield f"  {column.heading}: {column.read_as or 'not used'}{unit}"
