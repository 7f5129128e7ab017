"""Dates that are spread over columns for the year, the month and perhaps the day."""

import re
from collections.abc import Callable, Iterator

from tallywatt.feeds import cells
from tallywatt.feeds.grid import Row

_Rows = Callable[[], Iterator[Row]]
_PARTS = {"year": r"\d{4}", "month": r"\d\d?|[^\W\d_]{3,9}\.?", "day": r"\d\d?"}
_SHORT = {"yr": "year", "yyyy": "year", "mo": "month", "mm": "month", "dd": "day", "dayofmonth": "day"}


def with_dates_joined(header: Row, rows: _Rows) -> tuple[Row, _Rows]:
    """The whole date goes in the column of its last part, and the others are emptied, so that no column moves."""
    keys = [_SHORT.get(key, key) for key in map(cells.key, header.cells)]
    parts = {name: keys.index(name) for name in _PARTS if name in keys}
    if "date" in keys or not {"year", "month"} <= parts.keys():
        return header, rows
    *earlier, last = parts.values()
    headings = ["" if at in earlier else text for at, text in enumerate(header.cells)]
    headings[last] = keys[last].title()

    def joined() -> Iterator[Row]:
        above: dict[str, str] = {}  # A year or a month is often written once, for the rows below it.
        for row in rows():
            own = {name: text for name, at in parts.items() if (text := row.cell(at))}
            if all(re.fullmatch(_PARTS[name], text) for name, text in own.items()):
                above |= own
                if keys[last] in own and len(above) == len(parts):
                    row = Row(row.number, ["" if at in earlier else text for at, text in enumerate(row.cells)])
                    row.cells[last] = "-".join(above[name].rstrip(".").zfill(2) for name in parts)
            yield row

    return Row(header.number, headings), joined
