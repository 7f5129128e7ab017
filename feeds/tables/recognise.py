"""Which table a row of headings belongs to."""

from collections.abc import Iterator

from tallywatt.events.catalog.readings import PricePosted
from tallywatt.events.errors import BadInput
from tallywatt.feeds import marks
from tallywatt.feeds.drafts import Draft
from tallywatt.feeds.kinds import Kind
from tallywatt.feeds.table import Heading, Table, column_key
from tallywatt.feeds.tables.layouts import ALIASES, LAYOUTS, Layout
from tallywatt.feeds.tables.records import read_records
from tallywatt.feeds.tables.series import PRICE_COLUMNS, read_series
from tallywatt.feeds.tables.times import TIME_ALIASES

_UNITS = ("mw", "mwh")
_SUBJECTS = {"resource", "location", "participant", "capacityzone", "condition"}


def _layouts(heading: Heading) -> list[Layout]:
    if len(heading.keys) < 3 or not _SUBJECTS & {ALIASES.get(key, key) for key in heading.keys}:
        return []
    return _by_headings(heading.keys) or _by_marks(heading)


def _read(heading: Heading) -> Iterator[Draft]:
    (grid, header, titles, keys), layouts = heading, _layouts(heading)
    if len(layouts) > 1:
        names = " and ".join(layout.name for layout in layouts)
        raise BadInput(f"{grid.place(header.number)}: it has columns of {names}; give each a sheet or file of its own")
    [layout] = layouts
    renames = _renames(layout, keys)
    table = Table(grid, header, lambda heading: renames.get(key := column_key(heading), key))
    return read_series(table, layout, titles) if layout.minutes else read_records(table, layout)


def _renames(layout: Layout, keys: set[str]) -> dict[str, str]:
    """A heading that is a field's own name beats its other spellings, except that `location` may be just a name."""
    values = {f"{word}{unit}": unit for word in layout.words for unit in _UNITS}
    renames = {alias: column for alias, column in {**ALIASES, **layout.aliases}.items() if column not in keys}
    if {"location", "locationid"} <= keys:
        renames |= {"location": "", "locationid": "location"}
    return {**renames, **(TIME_ALIASES if layout.minutes else {}), **values}


def _by_headings(keys: set[str]) -> list[Layout]:
    series, records = [], []
    for layout in LAYOUTS.values():
        columns = {layout.aliases.get(key, key) for key in keys}
        signs = PRICE_COLUMNS if layout.event is PricePosted else [w + unit for w in layout.words for unit in _UNITS]
        if columns.intersection(signs):
            series.append(layout)
        if columns.intersection(layout.signs):
            records.append(layout)
    # An obligation has a `price`, and a table of load may have a `kind` or a `month` beside its hours.
    timed = {TIME_ALIASES.get(key, key) for key in keys} & {"start", "end", "startutc", "endutc", "hourending"}
    if timed and (series or keys.intersection(_UNITS)) and "obligation" not in keys:
        return series
    return records or series


def _by_marks(heading: Heading) -> list[Layout]:
    """A bare `MW` could head meter reads, dispatch or a schedule. The title or the file's name may say which."""
    grid, header, titles, keys = heading
    if not keys.intersection(_UNITS):
        return []
    choices = {layout.name: layout.mark for layout in LAYOUTS.values() if layout.mark}
    if name := marks.marked(choices, grid.name, titles):
        return [LAYOUTS[name]]
    unit = "mw" if "mw" in keys else "mwh"
    headings = ", ".join(f"{LAYOUTS[name].words[0]}_{unit}" for name in choices)
    raise BadInput(f"{grid.place(header.number)}: nothing says what its values are; head them with one of {headings}")


TABLE = Kind("A table", Heading, lambda heading: bool(_layouts(heading)), events=_read, general=True)
