"""Any table as a file."""

import re
from decimal import Decimal
from typing import Annotated, Literal

from aiohttp import web
from msgspec import Meta, Struct

from tallywatt.engine.working import Cell
from tallywatt.events.errors import BadInput
from tallywatt.web.routing import CSV, XLSX, Call, Route, download

_NUMBER = re.compile(r"-?[0-9]{1,40}(\.[0-9]{1,100})?(E[-+][0-9]{1,2})?")


class Column(Struct, forbid_unknown_fields=True):
    name: Annotated[str, Meta(pattern=r"^[A-Za-z0-9_][A-Za-z0-9_. ]*$", max_length=100)]
    numeric: bool = False


class Spreadsheet(Struct, forbid_unknown_fields=True):
    format: Literal["csv", "xlsx"]
    columns: Annotated[list[Column], Meta(min_length=1, max_length=500)]
    rows: list[list[str | None]]


async def post_spreadsheet(call: Call, body: Spreadsheet) -> web.Response:
    """Write the given rows as CSV or a workbook. Nothing is read or stored.

    A cell of a numeric column that holds a decimal becomes a number. All else stays text, and never becomes a formula.
    """
    names = [column.name for column in body.columns]
    if len(set(names)) < len(names):
        raise BadInput("request body: two columns have the same name")
    if any(len(row) != len(names) for row in body.rows):
        raise BadInput(f"request body: every row needs {len(names)} cells")
    rows = ({one.name: _cell(one, text) for one, text in zip(body.columns, row, strict=True)} for row in body.rows)
    return await download(body.format, "table", names, rows)


def _cell(column: Column, text: str | None) -> Cell:
    return Decimal(text) if column.numeric and text and _NUMBER.fullmatch(text) else text


ROUTES = (Route("POST", "/api/spreadsheet", post_spreadsheet, gives=(CSV, XLSX)),)
