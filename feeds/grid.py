"""Any CSV file or xlsx workbook, as people save it, turned into numbered rows of text cells."""

import csv
import io
import logging
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.source import Source
from tallywatt.feeds.workbook import read_sheets

log = logging.getLogger(__name__)

_SEPARATORS = ",;\t|"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


class Row(NamedTuple):
    """Trimmed cells, less the empty ones at the end. `number` is the line or row that an editor shows."""

    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class Grid:
    """A CSV file, or one sheet of a workbook. Iterate it, as often as needed, for its rows that are not blank."""

    def __init__(self, name: str, rows: Callable[[], Iterable[tuple[int, list[str]]]], separator: str | None) -> None:
        self.name = name
        self.separator = separator  # None in a workbook.
        self._rows = rows
        self._numbers: dict[str, Decimal] = {}

    def __iter__(self) -> Iterator[Row]:
        for number, raw in self._rows():
            texts = [text.strip() if text.isascii() else _normal(text) for text in raw]
            while texts and not texts[-1]:
                texts.pop()
            if texts:
                yield Row(number, texts)

    def place(self, number: int) -> str:
        """`prices.csv, line 7` or `book.xlsx, sheet 'June', row 7`, to begin a message with."""
        return f"{self.name}, {'line' if self.separator else 'row'} {number}"

    def number(self, text: str) -> Decimal:
        """A cell's number. Whether `1,234` has a decimal comma is taken from the file's other numbers."""
        if text not in self._numbers:
            self._numbers[text] = cells.parse_number(text, self._mark_for(text) if cells.is_ambiguous(text) else None)
        return self._numbers[text]

    @cached_property
    def date_order(self) -> cells.DateOrder | None:
        """Month first or day first, if the file's dates prove one and only one. Pass it to the parsers in `cells`."""
        orders = cells.date_orders(self._texts())
        return orders.pop() if len(orders) == 1 else None

    def _mark_for(self, text: str) -> cells.DecimalMark | None:
        if "," in text:
            return next(iter(self._marks)) if len(self._marks) == 1 else None
        if self.separator is None or self._marks == {"."} or (not self._marks and self.separator != ";"):
            return "."
        # Only where decimal commas are the custom is 1.234 taken for a thousand; one stray comma must not do that.
        return "," if self._marks == {","} and self.separator == ";" else None

    @cached_property
    def _marks(self) -> set[cells.DecimalMark]:
        return cells.decimal_marks(text for text in self._texts() if "." in text or "," in text)

    def _texts(self) -> set[str]:
        return {text for row in self for text in row.cells}


def grids_of(source: Source) -> list[Grid]:
    """One grid for a CSV file, or one for each sheet of a workbook."""
    if source.head.startswith(b"PK\x03\x04"):
        sheets = read_sheets(source.name, source.read_all())
        return [Grid(f"{source.name}, sheet {title!r}", rows.__iter__, None) for title, rows in sheets.items()]
    text = _decode(source)
    if declared := re.match(r'"?sep=(.)"?[^\w\n]*$', text, re.IGNORECASE | re.MULTILINE):
        text = text[declared.end() :]
    separator = declared[1] if declared and declared[1] in _SEPARATORS else _separator(text)
    return [Grid(source.name, lambda: _split(source.name, text, separator), separator)]


def _decode(source: Source) -> str:
    content = source.read_all()
    try:
        text = content.decode(source.encoding)
    except UnicodeError:
        if source.encoding != "utf-8":
            raise source.undecodable() from None
        # Only the bytes that are not UTF-8, since joining or editing files can leave both encodings in one.
        escaped = content.decode("utf-8", "surrogateescape")
        text = escaped.translate({0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)})
        if "\0" not in text and (sample := re.search(r"[\w ]{0,20}[^\x00-\x7f][\w ]{0,20}", text)):
            log.warning(
                "%s is not UTF-8, so it was read as Windows-1252; if %r looks wrong, save it as CSV UTF-8",
                source.name,
                sample[0],
            )
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise BadInput(f"{source.name}: it is not text; give JSON Lines, CSV or xlsx, plain or gzipped")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _separator(text: str) -> str:
    """The separator that stands on the most lines; on a tie, the one that stands most often on every one of them."""
    lines = re.sub(r'"[^"\n]*"', "", text[:65_536]).split("\n")[:200]

    def score(separator: str) -> tuple[int, int]:
        counts = [count for line in lines if (count := line.count(separator))]
        return len(counts), min(counts, default=0)

    return max(_SEPARATORS, key=score)


def _split(name: str, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    # Strict, because an unclosed quote would otherwise swallow the rows after it. But that also refuses padding
    # after a closing quote, so the padding goes first.
    if '" ' in text:
        text = re.sub(f'" +(?=[{separator}]|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for row in reader:
            if row:
                yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        raise BadInput(f"{name}, line {number}: this is not valid CSV ({error}); check its quotation marks") from None


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text).translate(_INVISIBLE).replace("\xa0", " ").strip()
