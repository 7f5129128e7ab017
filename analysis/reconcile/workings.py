"""Explanations on a worksheet, in cells whose sums and formulas are live."""

from decimal import Decimal
from typing import NamedTuple

from tallywatt.analysis.event_tables import SourceTable
from tallywatt.analysis.folding import COUNT, UNTIL, Column, Table
from tallywatt.analysis.reconcile.formulas import live_formula
from tallywatt.analysis.sheets import Book, Formula, SheetCell, address
from tallywatt.analysis.worksheet import ROUNDING, Step

_LABEL, _VALUE, _SECTION, _HOW = range(4)
# These stand in formulas as constants, so a cell that happens to hold one is not their source.
_CONSTANTS = (0, 1, 12, 1000)


class _Held(NamedTuple):
    """A cell that a formula may refer to."""

    name: str
    value: Decimal | None
    address: str


class Workings:
    """A sheet that is written from the top down."""

    def __init__(self, book: Book, title: str, first_width: int) -> None:
        self._book, self._sheet, self._row = book, book.add_sheet(title), 0
        self._sheet.set_column(0, 0, first_width)
        self._sheet.set_column(1, 30, 21)

    def add_row(self, *cells: SheetCell, **style: object) -> int:
        for column, cell in enumerate(cells):
            self._book.put(self._sheet, self._row, column, cell, **style)
        self._row += 1
        return self._row - 1

    def add_step(self, step: Step, depth: int = 0, mark: str = "") -> _Held:
        """A `+` marks a part of the sum above it, and a `·` an input of its formula."""
        row = self.add_row(f"{mark}{step.label}", indent=depth, bold=not depth)
        self._book.put(self._sheet, row, _SECTION, step.section, indent=1)
        self._book.put(self._sheet, row, _HOW, step.formula)
        parts = [self.add_step(part, depth + 1, "+ ") for part in step.parts]
        inputs = [self.add_step(used, depth + 1, "· ") for used in step.inputs]
        totals = self._add_table(step.table) if step.table else {}
        value: SheetCell = step.value
        if step.value is not None and (text := _formula(step, step.value, parts, inputs, totals)):
            value = Formula(text, step.value)
        self._book.put(self._sheet, row, _VALUE, value, bold=not depth)
        return _Held(step.label, step.value, address(row, _VALUE))

    def add_source(self, source: SourceTable) -> None:
        self.add_row(source.title + ("" if source.direct else " (through a result that the line uses)"), bold=True)
        self._add_table(source.table)

    def _add_table(self, table: Table) -> dict[str, _Held]:
        """Gives the cells of its totals, and of its rounding."""
        columns = [Column(UNTIL, "Until", "time") if one.key == COUNT else one for one in table.columns]
        self.add_row(*(one.label for one in columns), italic=True, bottom=1, text_wrap=True)
        rows = [self.add_row(*(row.get(one.key) for one in columns)) for row in table.rows]
        places = {one.key: index for index, one in enumerate(columns) if one.key in table.totals}
        held = {}
        if places:
            row = self.add_row("Total", top=1)
            for key, index in places.items():
                added = Formula(f"SUM({address(rows[0], index)}:{address(rows[-1], index)})", table.totals[key])
                self._book.put(self._sheet, row, index, added, top=1)
                held[key] = _Held(key, added.value, address(row, index))
        if table.rounding:
            row = self.add_row(ROUNDING)
            self._book.put(self._sheet, row, places[table.result], table.rounding)
            held[ROUNDING] = _Held(ROUNDING, None, address(row, places[table.result]))
        self.add_row()
        return held


def _formula(step: Step, value: Decimal, parts: list[_Held], inputs: list[_Held], totals: dict[str, _Held]) -> str:
    """The sum of the parts, or else the step's own arithmetic, or else the total of its table."""

    def cell_of(number: Decimal, word: str) -> str | None:
        equal = [one for one in (*inputs, *totals.values()) if one.value == number]
        named = [one for one in equal if one.name == word]
        found = named or ([] if number in _CONSTANTS else equal)
        return found[0].address if len(found) == 1 else None

    if parts:
        return "+".join(part.address for part in parts if part.value is not None)
    summed = (step.table.result, ROUNDING) if step.table else ()
    return live_formula(step.formula, value, cell_of) or "+".join(
        totals[key].address for key in summed if key in totals
    )
