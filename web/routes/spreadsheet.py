"""Any table as a file."""

import asyncio
import re
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Literal

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.analysis.folding import total
from tallywatt.analysis.sheets import Book, SheetCell
from tallywatt.engine.money import shown
from tallywatt.engine.working import Cell, Row
from tallywatt.events.errors import BadInput
from tallywatt.web.routing import CSV, XLSX, Call, Route, download

_NUMBER = re.compile(r"-?[0-9]{1,40}(\.[0-9]{1,100})?(E[-+][0-9]{1,2})?")
_DAY = re.compile(r"[2-8][0-9]{3}-[0-9]{2}-[0-9]{2}")
_TIME = re.compile(rf"{_DAY.pattern}T.*(Z|[-+][0-9]{{2}}:[0-9]{{2}})")


class Column(Struct, forbid_unknown_fields=True):
    name: Annotated[str, Meta(pattern=r"^[A-Za-z0-9_][A-Za-z0-9_. ]*$", max_length=100)]
    numeric: bool = False
    heading: Annotated[str, Meta(pattern=r"^(\w.*)?$", max_length=200, description="Shown in place of the name.")] = ""
    rounded: Annotated[bool, Meta(description="Give its numbers at most six decimals.")] = False
    dated: Annotated[bool, Meta(description="In a workbook, its days and times become dates, in Eastern time.")] = False
    totalled: Annotated[bool, Meta(description="Add it up in a last row.")] = False


class Spreadsheet(Struct, forbid_unknown_fields=True):
    format: Literal["csv", "xlsx"]
    columns: Annotated[list[Column], Meta(min_length=1, max_length=500)]
    rows: list[list[str | None]]


async def post_spreadsheet(call: Call, body: Spreadsheet) -> web.Response:
    """Write the given rows as CSV or a workbook. Nothing is read or stored.

    A cell of a numeric column that holds a decimal becomes a number. All else stays text, and never becomes a formula.
    """
    columns = {column.heading or column.name: column for column in body.columns}
    if len(columns) < len(body.columns):
        raise BadInput("request body: two columns have the same name")
    if any(len(row) != len(columns) for row in body.rows):
        raise BadInput(f"request body: every row needs {len(columns)} cells")
    rows: list[Row] = [
        {name: _cell(column, text) for (name, column), text in zip(columns.items(), row, strict=True)}
        for row in body.rows
    ]
    totalled = [name for name, column in columns.items() if column.totalled]
    if body.format == "xlsx":
        headers = {"Content-Disposition": 'attachment; filename="table.xlsx"'}
        written = await asyncio.to_thread(_workbook, columns, rows, totalled)
        return web.Response(body=written, content_type=XLSX, headers=headers)
    if totalled and rows:
        sums = {name: total([row[name] for row in rows]) for name in totalled}
        rows.append({next(iter(columns)): "Total", **sums})
    return await download("csv", "table", list(columns), rows)


def _workbook(columns: dict[str, Column], rows: list[Row], totalled: list[str]) -> bytes:
    book = Book()
    dated = ({name: _dated(cell) if columns[name].dated else cell for name, cell in row.items()} for row in rows)
    book.add_table("Table", {name: name for name in columns}, dated, totalled)
    return book.finished()


def _cell(column: Column, text: str | None) -> Cell:
    if not (column.numeric and text and _NUMBER.fullmatch(text)):
        return text
    number = Decimal(text)
    return shown(number) if column.rounded and int(number.as_tuple().exponent) < -6 else number


def _dated(cell: Cell) -> SheetCell:
    """A month stays text: as a date, it would be read as its first day."""
    with suppress(ValueError):
        if isinstance(cell, str) and _DAY.fullmatch(cell):
            return date.fromisoformat(cell)
        if isinstance(cell, str) and _TIME.fullmatch(cell):
            return datetime.fromisoformat(cell)
    return cell


ROUTES = (Route("POST", "/api/spreadsheet", post_spreadsheet, gives=(CSV, XLSX)),)
