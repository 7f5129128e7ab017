"""The cells of an xlsx workbook, as text."""

import io
import warnings
import zipfile
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from tallywatt.events.errors import BadInput
from tallywatt.feeds import limits
from tallywatt.feeds.source import too_large


def read_sheets(name: str, content: bytes) -> dict[str, list[tuple[int, list[str]]]]:
    """The numbered rows of each sheet, by its title. A formula gives the value that was saved with it."""
    import openpyxl  # It takes a fifth of a second to import, and most runs read no workbook.

    try:
        _check_archive(name, content)
        with warnings.catch_warnings():
            # openpyxl warns of every style and extension that it would lose if we saved the workbook.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            return {sheet.title: _rows(name, sheet) for sheet in book.worksheets}
    except BadInput:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip, XML and number parsers raise.
        raise BadInput(f"{name}: the workbook is damaged ({str(error)[:200]}); save it again") from None


def _check_archive(name: str, content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.DOCUMENT_BYTES:
            raise too_large(name)
        if "[Content_Types].xml" not in archive.namelist():
            raise BadInput(f"{name}: it is a zip archive, but no xlsx workbook; unpack it, or save it as .xlsx")


def _rows(name: str, sheet: Any) -> list[tuple[int, list[str]]]:
    # Some programs write a wrong size for the sheet, and openpyxl would stop reading there.
    sheet.reset_dimensions()
    values: Iterable[tuple[object, ...]] = sheet.iter_rows(values_only=True)
    rows, cells = [], 0
    for number, row in enumerate(values, 1):
        cells += len(row)
        if number > limits.SHEET_ROWS or cells > limits.SHEET_CELLS:
            raise BadInput(f"{name}: a sheet may have {limits.SHEET_ROWS:,} rows and {limits.SHEET_CELLS:,} cells")
        if row:
            rows.append((number, [_text(value) for value in row]))
    return rows


def _text(value: object) -> str:
    if isinstance(value, float):
        # A spreadsheet shows 15 digits. The rest is the noise of binary fractions, as in 0.1 + 0.2.
        return f"{value:.15g}"
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value)
