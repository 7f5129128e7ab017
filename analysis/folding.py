"""Tables for people to read: labelled columns, and one row for a run of intervals that are alike."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal, TypeAlias

from msgspec import Struct

from tallywatt.engine.money import CENT
from tallywatt.engine.working import Cell, Row
from tallywatt.events.calendar import eastern, instant

# A folded row gains these cells.
UNTIL, COUNT = "until", "row_count"
VARIES = "varies"
_ODD_CENTS = 2 * CENT  # Equal intervals differ by this much when their dollars were rounded to add up.

Cells: TypeAlias = dict[str, Any]  # Of `Cell`s. A JSON schema cannot tell apart the several that are sent as text.
Kind: TypeAlias = Literal["text", "figure", "dollars", "time"]


class Column(Struct, frozen=True):
    key: str
    label: str  # With the unit.
    kind: Kind


class Table(Struct, frozen=True, omit_defaults=True):
    columns: list[Column]
    rows: list[Cells]
    totals: Cells = {}
    result: str = ""  # The column whose total, with `rounding`, is the value that the table explains.
    rounding: Decimal | None = None
    unfolded: list[Cells] = []  # Every row, if some were folded.
    left_out: int = 0  # Rows.


def columns_of(rows: Sequence[Row], labels: Mapping[str, str], dollars: Collection[str] = ()) -> list[Column]:
    """For those of `labels` that have a cell, in their order. A folded table's count comes after its time."""
    columns = []
    for key, label in labels.items():
        if cells := [cell for row in rows if (cell := row.get(key)) not in (None, "")]:
            columns.append(Column(key, label, "dollars" if key in dollars else _kind(cells)))
    if any(UNTIL in row for row in rows):
        after = next(index for index, column in enumerate(columns) if column.kind == "time") + 1
        columns.insert(after, Column(COUNT, "Count", "figure"))
    return columns


def _kind(cells: Sequence[Cell]) -> Kind:
    if all(isinstance(cell, datetime) for cell in cells):
        return "time"
    return "figure" if any(isinstance(cell, Decimal) or type(cell) is int for cell in cells) else "text"


def folded(
    rows: Sequence[Row],
    time: str,
    seconds: int,
    summed: Collection[str] = (),
    idle: Callable[[Row], bool] = lambda row: False,
) -> list[Cells]:
    """One row for each unbroken run of rows that are alike, or that are all `idle`. Its `summed` cells are sums."""

    def alike(first: Row, row: Row) -> bool:
        if idle(first) or idle(row):
            return idle(first) and idle(row)
        others = (key for key in {*first, *row} if key != time)
        return all(_same(first.get(key), row.get(key), key in summed) for key in others)

    def start(row: Row) -> int:
        at = row[time]
        assert isinstance(at, datetime)
        return instant(at)

    runs: list[list[Row]] = []
    for row in rows:
        run = runs[-1] if runs else None
        if run and start(row) == start(run[-1]) + seconds and alike(run[0], row):
            run.append(row)
        else:
            runs.append([row])
    if len(runs) == len(rows):
        return [dict(row) for row in rows]
    return [
        {**_merged(run, summed), time: run[0][time], UNTIL: eastern(start(run[-1]) + seconds), COUNT: len(run)}
        for run in runs
    ]


def _same(one: Cell, other: Cell, is_summed: bool) -> bool:
    if is_summed and isinstance(one, Decimal) and isinstance(other, Decimal):
        return abs(one - other) <= (_ODD_CENTS if one.same_quantum(CENT) else 0)
    return one == other


def _merged(run: Sequence[Row], summed: Collection[str]) -> Cells:
    merged: Cells = {}
    for key in dict.fromkeys(key for row in run for key in row):
        cells = [row.get(key) for row in run]
        merged[key] = total(cells) if key in summed else cells[0] if len(set(cells)) == 1 else VARIES
    return merged


def total(cells: Sequence[Cell]) -> Decimal | None:
    """Of the cells that are known."""
    numbers = [cell for cell in cells if isinstance(cell, Decimal)]
    return sum(numbers[1:], numbers[0]) if numbers else None
