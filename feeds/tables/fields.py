"""The columns that are named after an event's fields, each read by its field's type."""

import logging
import re
from collections.abc import Callable, Collection
from datetime import datetime
from functools import lru_cache, partial

from msgspec import inspect

from tallywatt.events.base import Event
from tallywatt.events.calendar import eastern
from tallywatt.events.errors import BadInput
from tallywatt.events.fields import IDENTIFIER_PATTERN, MONTH_PATTERN
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Row
from tallywatt.feeds.table import Table, identifier

log = logging.getLogger(__name__)

_SHORT_FORMS = {"da": "dayahead", "rt": "realtime", "prelim": "preliminary"}


class FieldColumns:
    def __init__(self, table: Table, event: type[Event], apart: Collection[str] = ()) -> None:
        """`apart` names the fields that the caller fills in itself."""
        info = inspect.type_info(event)
        assert isinstance(info, inspect.StructType)
        fields = [field for field in info.fields if field.name not in apart]
        table.require(field.name for field in fields if field.required)
        self._table = table
        self._fields = {
            column: (field, parse)
            for field in fields
            if table.has(column := cells.key(field.name)) and (parse := self._parser(column, field.type))
        }

    def read(self, row: Row) -> dict[str, object]:
        """An empty cell leaves its field at the default."""
        table = self._table
        return {
            field.name: table.read(row, column, parse)
            for column, (field, parse) in self._fields.items()
            if field.required or table.text(row, column)
        }

    def warn_of_unused(self, used: Collection[str]) -> None:
        table = self._table
        read = {index for column, index in table.columns.items() if column in self._fields or column in used}
        if unused := [heading for index, heading in enumerate(table.header.cells) if heading and index not in read]:
            log.warning("%s: these columns are not used: %s", table.grid.name, ", ".join(map(cells.quoted, unused)))

    def _parser(self, column: str, kind: inspect.Type) -> Callable[[str], object] | None:
        table = self._table
        match kind:
            case inspect.UnionType(types=(first, *_)):
                return self._parser(column, first)
            case inspect.Metadata(extra_json_schema={"pattern": pattern}):
                return self._parser(column, inspect.StrType(pattern=pattern))
            case inspect.LiteralType(values=values):
                return partial(_choice, values)
            case inspect.VarTupleType(item_type=inspect.LiteralType() as item):
                return lambda text: tuple(_choice(item.values, part) for part in re.split("[,;|+]", text))
            case inspect.StrType(pattern=pattern):
                if pattern == MONTH_PATTERN:
                    return partial(cells.parse_month, order=table.date_order(column))
                return identifier if pattern == IDENTIFIER_PATTERN else str
        parsers: dict[type, Callable[[str], object]] = {
            inspect.DecimalType: table.grid.number,
            inspect.IntType: partial(whole_number, table),
            inspect.BoolType: cells.parse_flag,
            inspect.DateTimeType: partial(_time, table, column),
        }
        return parsers.get(type(kind))


def whole_number(table: Table, text: str) -> int:
    number = table.grid.number(text)
    if number != int(number):
        raise BadInput(f"{cells.quoted(text)} is not a whole number")
    return int(number)


@lru_cache(maxsize=256)
def _choice(values: tuple[object, ...], text: str) -> object:
    choices, spelled = {cells.key(str(value)): value for value in values}, cells.key(text)
    if (spelled := _SHORT_FORMS.get(spelled, spelled)) not in choices:
        raise BadInput(f"{cells.quoted(text)} is not one of {', '.join(map(str, values))}")
    return choices[spelled]


def _time(table: Table, column: str, text: str) -> datetime:
    # A bare date is clear as a start. As an end it could mean either of its midnights.
    return eastern(cells.parse_instant(text, table.date_order(column), needs_time=column != "start"))
