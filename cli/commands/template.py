import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

import click
from msgspec import structs

from tallywatt.analysis.render import Format
from tallywatt.cli import options
from tallywatt.cli.files import gathering_of
from tallywatt.cli.output import warn, write_rows
from tallywatt.events.catalog.resources import ResourceRegistered
from tallywatt.events.errors import BadInput
from tallywatt.feeds import mapping_file
from tallywatt.feeds.grid import grids_of
from tallywatt.feeds.isone.assets import drafted_resources
from tallywatt.feeds.isone.report import Report, report_in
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
@options.option(
    "--from",
    "reports",
    type=options.FILE,
    multiple=True,
    help="For `resources`: fill in what these settlement reports, or a folder of them, say of your assets. Repeatable.",
)
@options.output
def command(table: str | None, form: Format, example: bool, reports: tuple[Path, ...], output: Path | None) -> None:
    """Write an empty table to fill in and load. With no TABLE, list the tables."""
    if reports:
        if table != "resources":
            raise click.UsageError("--from drafts only the table `resources`")
        _write_draft(reports, form, output)
        return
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


def _write_draft(paths: Sequence[Path], form: Format, output: Path | None) -> None:
    drafts = drafted_resources(_reports_in(paths))
    if not drafts:
        raise BadInput(f"{', '.join(map(str, paths))}: no settlement report there lists a resource of yours")
    columns = list(
        dict.fromkeys((*LAYOUTS["resources"].template.split(","), *(name for draft in drafts for name in draft)))
    )
    write_rows(columns, [dict.fromkeys(columns, "") | draft for draft in drafts], form, output, "resources")
    needed = (field.name for field in structs.fields(ResourceRegistered) if field.required)
    blank = [name for name in (*needed, "fast_start") if not all(name in draft for draft in drafts)]
    warn(f"fill in what no report holds: {', '.join((*blank, 'min_run_minutes'))}")


def _reports_in(paths: Sequence[Path]) -> Iterator[Report]:
    gathering = gathering_of(paths)
    for file in gathering.inputs():
        yield from gathering.read(file, lambda source: filter(_is_read, filter(None, map(report_in, grids_of(source)))))


def _is_read(report: Report) -> bool:
    """A settlement report is read whole while its file is open."""
    return bool(report.code and report.sections)


def _cell(text: str) -> Decimal | str:
    return Decimal(text) if re.fullmatch(r"-?[\d.]+", text) else text
