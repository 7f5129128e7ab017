"""Results go to standard output or a file; warnings go to standard error."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import click
import msgspec

from tallywatt.analysis import statement
from tallywatt.analysis.render import Format, printable, render
from tallywatt.engine.lines import Line
from tallywatt.engine.working import Row
from tallywatt.events.errors import BadInput
from tallywatt.feeds.origins import advice


def warn(*texts: str) -> None:
    for text in texts:
        click.echo(f"warning: {printable(text)}", err=True)


def write(content: bytes, form: Format, output: Path | None) -> None:
    if output is not None:
        try:
            output.write_bytes(content)
        except OSError as error:
            raise BadInput(f"cannot write {output}: {error.strerror}") from None
    elif form == "xlsx" and sys.stdout.isatty():
        raise BadInput("a workbook cannot be shown in a terminal; add --output FILE.xlsx")
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()


def write_json(value: object, output: Path | None) -> None:
    write(msgspec.json.format(msgspec.json.encode(value)) + b"\n", "json", output)


def write_text(lines: Iterable[str], output: Path | None) -> None:
    write("".join(f"{printable(line)}\n" for line in lines).encode(), "table", output)


def write_rows(columns: Sequence[str], rows: Iterable[Row], form: Format, output: Path | None, title: str) -> None:
    write(render(form, columns, rows, title), form, output)


def write_statement(lines: Sequence[Line], by: statement.By, form: Format, output: Path | None) -> None:
    write_statement_rows(list(statement.rows(lines, by)), by, form, output)


def write_statement_rows(rows: Sequence[Row], by: statement.By, form: Format, output: Path | None) -> None:
    write_rows(statement.columns(by), rows, form, output, "Statement")
    if not rows:
        warn("no line is listed: every amount is zero, or no event or line matches the options")
    if incomplete := sum(row["status"] == "incomplete" for row in rows):
        warn(f"{incomplete} of {len(rows)} rows are incomplete; the `missing` column names what they lack")
        warn(*advice(str(row["missing"]) for row in rows))
        warn("`tallywatt missing -o needed.xlsx`, on the same files or server, writes a workbook to fill in")
