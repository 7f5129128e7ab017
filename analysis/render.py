"""Rows as a text table, CSV, JSON or a workbook. Users' text stays text in all of them."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Literal, TypeAlias

import msgspec

from tallywatt.engine.working import Cell, Row
from tallywatt.events.errors import BadInput

Format: TypeAlias = Literal["table", "csv", "json", "xlsx"]
Table: TypeAlias = tuple[Sequence[str], Iterable[Row]]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_EXCEL_ROWS = 1_048_576


def render(form: Format, columns: Sequence[str], rows: Iterable[Row], title: str = "Statement") -> bytes:
    if form == "xlsx":
        return workbook({title: (columns, rows)})
    if form == "json":
        listed = [{column: plain(row.get(column)) for column in columns} for row in rows]
        return msgspec.json.format(msgspec.json.encode(listed)) + b"\n"
    return (_csv if form == "csv" else _table)(columns, rows).encode()


def plain(cell: Cell) -> str | int | bool | None:
    """A cell for JSON. Decimals become strings, so that no reader makes a float of them."""
    return _text(cell) if isinstance(cell, Decimal | datetime) else cell


def workbook(sheets: Mapping[str, Table]) -> bytes:
    import xlsxwriter  # Slow to import, and most runs write no workbook.

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1})
        money = book.add_format({"num_format": "#,##0.00;[Red]-#,##0.00"})
        for title, (columns, rows) in sheets.items():
            sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", title)[:31])
            sheet.write_row(0, 0, columns, heading)
            number, widths = 0, [0] * len(columns)
            for number, row in enumerate(rows, 1):
                if number == _EXCEL_ROWS:
                    raise BadInput(f"a worksheet holds {_EXCEL_ROWS:,} rows; filter them, or use CSV")
                for index, cell in enumerate(map(row.get, columns)):
                    if isinstance(cell, Decimal):
                        sheet.write_number(number, index, cell, money if cell.as_tuple().exponent == -2 else None)
                        widths[index] = max(widths[index], len(f"{cell:,.2f}"))
                    elif type(cell) is int:
                        sheet.write_number(number, index, cell)
                    elif cell not in (None, ""):
                        sheet.write_string(number, index, _text(cell))
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, number, len(columns) - 1)
            # Autofit measures a number without its commas and cents, and Excel shows #### for one that does not fit.
            for index, width in enumerate(widths):
                if width:
                    sheet.set_column(index, index, width + 1)
            sheet.autofit(420)
    return buffer.getvalue()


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
