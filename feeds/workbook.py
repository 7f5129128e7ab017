"""The cells of an xlsx workbook, as the text that a spreadsheet shows."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import IO, Any

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells, limits
from tallywatt.feeds.source import too_large
from tallywatt.feeds.spool import Spool

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_FORMULA_OF_ZERO = "\0"  # No cell can hold it, since XML cannot.
_UNIT_IN_FORMAT = re.compile(r'" ?([kM]Wh?)"', re.IGNORECASE)


@dataclass
class Sheet:
    rows: Spool[None, tuple[int, list[str]]] = field(default_factory=Spool)
    # By first row: the last row, and the first and last column from 0, of each merged range.
    merged: defaultdict[int, list[tuple[int, int, int]]] = field(default_factory=lambda: defaultdict(list))
    calculated: bool = False  # Some formula has a saved value other than 0.
    zero: str = "0"

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        """The numbered rows, in which each cell of a merged range has the range's value."""
        open_ranges: list[tuple[int, int, int, str]] = []
        for number, saved in self.rows.items(None):
            row = [self.zero if text == _FORMULA_OF_ZERO else text for text in saved]
            open_ranges = [one for one in open_ranges if one[0] >= number]
            for last, left, right in self.merged.get(number, ()):
                # A title that is merged across the page stays one cell.
                is_title = not open_ranges and len(row) - row.count("") == 1 and right - left > 1 and left < 2
                if any(row[left : left + 1]) and not is_title:
                    open_ranges.append((last, left, right, row[left]))
            for _, left, right, text in open_ranges:
                row += [""] * (left - len(row))
                row[left : right + 1] = [text] * (right + 1 - left)
            yield number, row


def read_sheets(name: str, content: bytes) -> dict[str, Sheet]:
    """Each sheet by its title. A formula gives the value that was saved with it, or else `cells.UNSAVED`."""
    import openpyxl  # It takes a fifth of a second to import, and most runs read no workbook.

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            _check_archive(name, archive, len(content))
            # openpyxl warns of every style and extension that it would lose if we saved the workbook.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            sheets = {sheet.title: _read(name, book, sheet) for sheet in book.worksheets}
            settings = b"".join(archive.read(part) for part in archive.namelist() if part.endswith("/workbook.xml"))
    except BadInput:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip, XML and number parsers raise.
        raise BadInput(f"{name}: the workbook is damaged ({str(error)[:200]}); save it again") from None
    # A program that cannot calculate saves 0 with every formula, and asks the spreadsheet to calculate on opening.
    if re.search(rb'fullCalcOnLoad="(1|true)"', settings) and not any(one.calculated for one in sheets.values()):
        for sheet in sheets.values():
            sheet.zero = cells.UNSAVED
    return sheets


def _check_archive(name: str, archive: zipfile.ZipFile, stored: int) -> None:
    if "[Content_Types].xml" not in archive.namelist():
        raise BadInput(f"{name}: it is a zip archive, but no xlsx workbook; unpack it, or save it as .xlsx")
    whole = sum(member.file_size for member in archive.infolist())
    streamed = sum(member.file_size for member in archive.infolist() if "/worksheets/" in member.filename)
    if whole - streamed > limits.DOCUMENT_BYTES:
        raise too_large(name, limits.DOCUMENT_BYTES)
    if whole > limits.TABLE_BYTES:
        raise too_large(name, limits.TABLE_BYTES)
    if whole > max(limits.SMALL_BYTES, limits.PACKING_RATIO * stored):
        raise BadInput(f"{name}: it unpacks to more than {limits.PACKING_RATIO} times its size, the limit")


class _RowByRow:
    """A sheet's XML. The parser holds all that it reads until a row ends, so that is bounded."""

    def __init__(self, name: str, stream: IO[bytes]) -> None:
        self._name, self._stream = name, stream
        self.held = 0

    def read(self, size: int) -> bytes:
        self.held += size
        if self.held > 4 * limits.ROW_BYTES:
            raise BadInput(f"{self._name}: a row of a sheet may have {limits.COLUMNS:,} cells of ordinary size")
        return self._stream.read(size)


def _read(name: str, book: Any, source: Any) -> Sheet:
    # openpyxl's public ways either hold the whole sheet in memory, or hide its merged cells and its formulas.
    from openpyxl.worksheet._reader import WorkSheetParser

    sheet, count = Sheet(), 0
    formats = {style: _number_format(book, each.numFmtId) for style, each in enumerate(book._cell_styles)}

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> Any:
            cell = super().parse_cell(element)
            text = _text(cell["value"], formats.get(cell["style_id"], ""))
            if element.find(f"{_MAIN}f") is not None:
                saved = element.findtext(f"{_MAIN}v")
                sheet.calculated |= bool(saved) and saved != "0"
                if saved == "0" or (not text and element.get("t") != "str"):
                    text = _FORMULA_OF_ZERO if saved else cells.UNSAVED
            return cell["column"], text

    with source._get_source() as stream:
        xml: Any = _RowByRow(name, stream)
        parser: Any = Parser(xml, source._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        for number, found in parser.parse():
            xml.held = 0
            parser.row_dimensions.clear()
            texts = {column: text for column, text in found if text}
            width = max(texts, default=0)
            if number > limits.SHEET_ROWS or (count := count + width) > limits.SHEET_CELLS:
                raise BadInput(f"{name}: a sheet may have {limits.SHEET_ROWS:,} rows and {limits.SHEET_CELLS:,} cells")
            if texts:
                sheet.rows.add(None, (number, [texts.get(column, "") for column in range(1, width + 1)]), width)
    for each in parser.merged_cells.mergeCell if parser.merged_cells else ():
        sheet.merged[each.min_row].append((each.max_row, each.min_col - 1, each.max_col - 1))
    return sheet


def _number_format(book: Any, number: int) -> str:
    """What a format says of a number's meaning: `%`, a unit, or nothing."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE

    own = dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    code = own.get(number) or BUILTIN_FORMATS.get(number, "")
    if unit := _UNIT_IN_FORMAT.search(code):
        return unit[1] if unit[1].lower().startswith("k") else ""
    return "%" if "%" in re.sub(r'"[^"]*"|[\\_*].', "", code) else ""


def _text(value: object, unit: str) -> str:
    if type(value) in (int, float):
        # A spreadsheet shows 15 digits. The rest is the noise of binary fractions, as in 0.1 + 0.2.
        digits = f"{value:.15g}" if isinstance(value, float) else str(value)
        return f"{Decimal(digits).scaleb(2):f}%" if unit == "%" else f"{digits} {unit}".strip()
    if isinstance(value, time):
        value = datetime.combine(datetime.min.date(), value) - datetime.min  # noqa: DTZ901
    elif isinstance(value, datetime) and value.year in (1900, 1904) and value.month == 1 and value.day <= 2:
        # A time of 24:00 is saved as one whole day after the spreadsheet's day zero.
        value = value - value.replace(hour=0, minute=0, second=0, microsecond=0) + timedelta(days=1)
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value)
