"""Rows as a text table, CSV, JSON or a workbook. Users' text stays text in all of them."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Literal, TypeAlias

import msgspec

from tallywatt.analysis.sheets import Book
from tallywatt.engine.working import Cell, Row

Format: TypeAlias = Literal["table", "csv", "json", "xlsx"]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def render(form: Format, columns: Sequence[str], rows: Iterable[Row], title: str = "Statement") -> bytes:
    if form == "xlsx":
        return workbook({title: (columns, rows)})
    if form == "json":
        listed = [{column: plain(row.get(column)) for column in columns} for row in rows]
        return msgspec.json.format(msgspec.json.encode(listed)) + b"\n"
    return (_csv if form == "csv" else _table)(columns, rows).encode()


def workbook(sheets: Mapping[str, tuple[Sequence[str], Iterable[Row]]]) -> bytes:
    """Each sheet by its title, with its columns and rows."""
    book = Book(result=False)
    for title, (columns, rows) in sheets.items():
        add_exact(book, title, columns, rows)
    return book.finished()


def plain(cell: Cell) -> str | int | bool | None:
    """A cell for JSON. Decimals become strings, so that no reader makes a float of them."""
    return _text(cell) if isinstance(cell, Decimal | datetime) else cell


def add_exact(book: Book, title: str, columns: Sequence[str], rows: Iterable[Row]) -> None:
    """A sheet that programs read too: it has the columns' own names, and times as text with their offsets."""
    exact = ({key: _text(cell) if isinstance(cell, datetime) else cell for key, cell in row.items()} for row in rows)
    book.add_table(title, {column: column for column in columns}, exact)


def _text(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, datetime):
        return cell.isoformat()
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return "" if cell is None else str(cell)


def _csv(columns: Sequence[str], rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    for row in rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else _text(cell)
            for cell in map(row.get, columns)
        )
    return text.getvalue()


def _table(columns: Sequence[str], rows: Iterable[Row]) -> str:
    """Aligned for a terminal, without the columns that are empty throughout."""
    rows = list(rows)
    laid_out = []
    for column in columns:
        cells = [row.get(column) for row in rows]
        texts = [f"{cell:,f}" if isinstance(cell, Decimal) else printable(_text(cell)) for cell in cells]
        if any(texts) or not rows:
            width = max(map(len, [column, *texts]))
            align = str.rjust if any(isinstance(cell, Decimal) for cell in cells) else str.ljust
            laid_out.append([align(text, width) for text in (column, "-" * len(column), *texts)])
    return "".join("  ".join(line).rstrip() + "\n" for line in zip(*laid_out, strict=True))


def printable(text: str) -> str:
    """With spaces for the characters that a terminal would act on."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
