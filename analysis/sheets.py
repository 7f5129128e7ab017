"""Writing workbooks. Users' text stays text: only a `Formula` is ever a formula."""

import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from tallywatt.engine.money import CENT, ZERO
from tallywatt.engine.working import Cell
from tallywatt.events.calendar import EASTERN
from tallywatt.events.errors import BadInput
from tallywatt.events.results import RESULT_KEYWORD

_EXCEL_ROWS = 1_048_576
_DOLLARS = "#,##0.00;[Red]-#,##0.00"
_TIME_WIDTH = len("2025-06-24 14:30:15 EDT")


class Formula(NamedTuple):
    text: str  # Without the equals sign.
    value: Decimal  # For readers that do not calculate.


SheetCell: TypeAlias = Cell | date | Formula


def address(row: int, column: int) -> str:
    """(0, 1) is B1."""
    from xlsxwriter.utility import xl_rowcol_to_cell

    return str(xl_rowcol_to_cell(row, column))


class Book:
    def __init__(self, result: bool = True) -> None:
        """A `result` is marked as one. Any other may be filled in and loaded."""
        import xlsxwriter  # Slow to import, and most runs write no workbook.

        self._buffer = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        if result:
            self._book.set_properties({"keywords": RESULT_KEYWORD})
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def finished(self) -> bytes:
        self._book.close()
        return self._buffer.getvalue()

    def add_sheet(self, title: str) -> Any:
        return self._book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", title)[:31])

    def put(self, sheet: Any, row: int, column: int, cell: SheetCell, **style: object) -> None:
        """`style` holds XlsxWriter's format properties, such as `bold`."""
        if row >= _EXCEL_ROWS:
            raise BadInput(f"a worksheet holds {_EXCEL_ROWS:,} rows; filter them, or use CSV")
        number = cell.value if isinstance(cell, Formula) else cell
        if isinstance(number, Decimal) and number.same_quantum(CENT):
            style["num_format"] = _DOLLARS
        if isinstance(cell, Formula):
            sheet.write_formula(row, column, f"={cell.text}", self._format(style), cell.value)
        elif isinstance(cell, Decimal) or type(cell) is int:
            sheet.write_number(row, column, cell, self._format(style))
        elif isinstance(cell, datetime):
            # Excel has no time zones. The format's last word tells the two 01:30s of the long day apart.
            wall = cell.astimezone(EASTERN)
            style |= {"num_format": f'yyyy-mm-dd hh:mm{":ss" if wall.second else ""} "{wall:%Z}"', "align": "left"}
            sheet.write_datetime(row, column, wall.replace(tzinfo=None), self._format(style))
        elif isinstance(cell, date):
            sheet.write_datetime(
                row, column, cell, self._format({"num_format": "yyyy-mm-dd", "align": "left", **style})
            )
        elif cell not in (None, ""):
            text = str(cell).lower() if isinstance(cell, bool) else cell
            sheet.write_string(row, column, text, self._format(style))

    def add_table(
        self,
        title: str,
        headings: Mapping[str, str],
        rows: Iterable[Mapping[str, SheetCell]],
        totalled: Collection[str] = (),
    ) -> None:
        """A sheet with a column for each key of `headings`, and a last row that adds up the `totalled` ones."""
        sheet, keys = self.add_sheet(title), list(headings)
        for index, heading in enumerate(headings.values()):
            self.put(sheet, 0, index, heading, bold=True, bottom=1)
        number, widths, sums = 0, [0] * len(keys), dict.fromkeys(totalled, ZERO)
        for number, row in enumerate(rows, 1):
            for index, (key, cell) in enumerate(zip(keys, map(row.get, keys), strict=True)):
                self.put(sheet, number, index, cell)
                widths[index] = max(widths[index], _width(cell))
                if key in sums and isinstance(cell, Decimal):
                    sums[key] += cell
        if sums and number:
            self._add_totals(sheet, number, keys, sums)
            widths = [max(width, _width(sums.get(key))) for key, width in zip(keys, widths, strict=True)]
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, number, len(keys) - 1)
        # Autofit measures a number or date without its format, and Excel shows #### for one that does not fit.
        for index, width in enumerate(widths):
            if width:
                sheet.set_column(index, index, width + 1)
        sheet.autofit(420)

    def _add_totals(self, sheet: Any, last: int, keys: Sequence[str], sums: Mapping[str, Decimal]) -> None:
        """SUBTOTAL follows the filter."""
        self.put(sheet, last + 1, 0, "Total", bold=True, top=1)
        for key, added in sums.items():
            index = keys.index(key)
            formula = Formula(f"SUBTOTAL(9,{address(1, index)}:{address(last, index)})", added)
            self.put(sheet, last + 1, index, formula, bold=True, top=1)

    def _format(self, style: Mapping[str, object]) -> Any:
        key = tuple(style.items())
        if key and key not in self._formats:
            self._formats[key] = self._book.add_format(dict(style))
        return self._formats.get(key)


def _width(cell: SheetCell) -> int:
    if isinstance(cell, date):
        return _TIME_WIDTH if isinstance(cell, datetime) else len("2025-06-24")
    return len(f"{cell:,.2f}") if isinstance(cell, Decimal) else 0
