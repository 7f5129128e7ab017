"""Any CSV file or xlsx workbook, as people save it, turned into numbered rows of text cells."""

import csv
import io
import logging
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from tallywatt.events.errors import BadInput
from tallywatt.feeds import limits
from tallywatt.feeds.mapping import TableReading
from tallywatt.feeds.source import Source, too_large
from tallywatt.feeds.spool import Spool
from tallywatt.feeds.workbook import read_sheets

log = logging.getLogger(__name__)

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[^\w\n]*$', re.IGNORECASE | re.MULTILINE)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_PAGE_ROWS = 1_000


class Row(NamedTuple):
    """Trimmed cells, less the empty ones at the end. `number` is the line or row that an editor shows."""

    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class Grid:
    """A CSV file, or one sheet of a workbook. Iterate it, as often as needed, for its rows that are not blank."""

    def __init__(
        self,
        file: str,
        rows: Callable[[], Iterable[tuple[int, list[str]]]],
        separator: str | None,
        tables: TableReading | None = None,
        sheet: str = "",
    ) -> None:
        self.name = f"{file}, sheet {sheet!r}" if sheet else file
        self.sheet = sheet
        self.separator = separator  # None in a workbook.
        self.tables = tables or TableReading()
        self.mapping = self.tables.mapping.of(PurePath(file).name, sheet)
        self._pages: Spool[int, tuple[int, list[str]]] = Spool()
        self._fault = ""
        try:
            self._fill(rows())
        except csv.Error as error:
            self._fault = str(error)  # It matters only if the rows before it turn out to be something that we read.

    def _fill(self, rows: Iterable[tuple[int, list[str]]]) -> None:
        count = 0
        for number, raw in rows:
            count += len(raw)
            if len(raw) > limits.COLUMNS or number > limits.TABLE_ROWS or count > limits.TABLE_CELLS:
                raise BadInput(
                    f"{self.place(number)}: a table may have {limits.COLUMNS:,} columns, {limits.TABLE_ROWS:,} rows "
                    f"and {limits.TABLE_CELLS:,} cells; split it into smaller files"
                )
            texts = [text.strip() if text.isascii() else _normal(text) for text in raw] if any(raw) else []
            while texts and not texts[-1]:
                texts.pop()
            if texts:
                self._pages.add(number // _PAGE_ROWS, (number, texts), len(texts) + sum(map(len, texts)) // 50)

    def __iter__(self) -> Iterator[Row]:
        return self.between(0)

    def between(self, after: int, before: int = sys.maxsize) -> Iterator[Row]:
        for page in self._pages.offsets:
            if after // _PAGE_ROWS <= page <= before // _PAGE_ROWS:
                yield from (Row(*row) for row in self._pages.items(page) if after < row[0] < before)
        if self._fault and before == sys.maxsize:
            raise BadInput(f"{self.name}, {self._fault}")

    def place(self, number: int) -> str:
        """`prices.csv, line 7` or `book.xlsx, sheet 'June', row 7`, to begin a message with."""
        return f"{self.name}, {'line' if self.separator else 'row'} {number}"


def grids_of(source: Source) -> list[Grid]:
    """One grid for a CSV file, or one for each sheet of a workbook."""
    if source.head.startswith(b"PK\x03\x04"):
        sheets = read_sheets(source.name, source.read_all())
        return [Grid(source.name, sheet.__iter__, None, source.tables, title) for title, sheet in sheets.items()]
    opening = re.sub(r"\r\n?", "\n", source.opening)
    declared = _DECLARED.match(opening)
    separator = declared[1] if declared and declared[1] in _SEPARATORS else _separator(opening)
    return [Grid(source.name, lambda: _split(_lines(source), separator), separator, source.tables)]


def _lines(source: Source) -> Iterator[str]:
    text = io.TextIOWrapper(source.stream, source.encoding, "surrogateescape" if source.encoding == "utf-8" else None)
    size, warned = 0, False
    try:
        while line := text.readline(limits.ROW_BYTES):
            if not size and _DECLARED.match(line := line.lstrip("\ufeff")):
                line = "\n"
            if (size := size + len(line)) > limits.TABLE_BYTES:
                raise too_large(source.name, limits.TABLE_BYTES)
            if "\0" in (line := line.rstrip("\x1a\0")):
                raise BadInput(f"{source.name}: it is not text; give JSON Lines, CSV or xlsx, plain or gzipped")
            if len(line) >= limits.ROW_BYTES:
                raise BadInput(f"{source.name}: it has a line longer than {limits.ROW_BYTES:,} characters, the limit")
            # Only the bytes that are not UTF-8, since joining or editing files can leave both encodings in one.
            if not line.isascii() and line != (line := line.translate(_WINDOWS_1252)) and not warned:
                warned = True
                log.warning(
                    "%s is not UTF-8, so it was read as Windows-1252; if %r looks wrong, save it as CSV UTF-8",
                    *(source.name, re.findall(r"[\w ]{0,20}[^\x00-\x7f][\w ]{0,20}", line)[0]),
                )
            yield line
    except UnicodeError:
        raise source.undecodable() from None


def _separator(text: str) -> str:
    """The separator that stands on the most lines; on a tie, the one that stands most often on every one of them."""
    lines = re.sub(r'"[^"\n]*"', "", text).split("\n")[:200]

    def score(separator: str) -> tuple[int, int]:
        counts = [count for line in lines if (count := line.count(separator))]
        return len(counts), min(counts, default=0)

    return max(_SEPARATORS, key=score)


def _split(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    # Strict, because an unclosed quote would otherwise swallow the rows after it. But that also refuses padding
    # after a closing quote, so the padding goes first.
    padding = re.compile(f'" +(?=[{separator}]|$)')
    unpadded = (padding.sub('"', line) if '" ' in line else line for line in lines)
    reader = csv.reader(unpadded, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for row in reader:
            yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(f"line {number}: this is not valid CSV ({error}); check its quotation marks") from None


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\xa0", " ").strip()
