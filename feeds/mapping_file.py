"""A saved mapping: a table of settings that a spreadsheet can edit, or the same as JSON."""

from pathlib import Path
from typing import Any

import msgspec

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.drafts import located
from tallywatt.feeds.grid import grids_of
from tallywatt.feeds.mapping import FORMAT, Mapping
from tallywatt.feeds.source import Source, open_source
from tallywatt.feeds.table import Table, headings_in

COLUMNS = ("setting", "from", "to", "files")
STAMP = ("format", "", str(FORMAT), "")
EXAMPLES = (
    ("date_order", "", "month_first", ""),
    ("heading", "Net Gen", "metered_mw", ""),
    ("unit", "Net Gen", "kWh", ""),
    ("name", "Example Station 1", "unit-1", ""),
    ("time_zone", "", "UTC", "scada*"),
)
_PAIRS = {"heading": "headings", "name": "names", "unit": "units", "value": "values"}
_SINGLE = [name for name in Mapping.__struct_fields__ if name not in (*_PAIRS.values(), "files")]
_SETTINGS = {cells.key(name): name for name in _SINGLE} | _PAIRS | {name: name for name in _PAIRS.values()}


def read_mapping(path: Path) -> Mapping:
    with open_source(path) as source:
        settings = _from_json(source) if source.opening.startswith("{") else _from_table(source)
    with located(source.name):
        if not str(stamp := settings.get("format", "")).isdecimal():
            raise BadInput(f"a mapping says its format, which is {FORMAT}; see `tallywatt template mapping`")
        Mapping(int(stamp))  # A later format is named as that, and not by the first setting that is new.
        try:
            return msgspec.convert(settings, Mapping, strict=False)
        except msgspec.ValidationError as error:
            raise BadInput(f"it is not a sound mapping ({error})") from None


def _from_json(source: Source) -> dict[str, Any]:
    try:
        return msgspec.json.decode(source.read_all().decode(source.encoding), type=dict[str, Any])
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise BadInput(f"{source.name}: it is not valid JSON ({error})") from None


def _from_table(source: Source) -> dict[str, Any]:
    headings = (one for grid in grids_of(source) for one in headings_in(grid) if {"setting", "to"} <= one.keys)
    if not (heading := next(headings, None)):
        raise BadInput(f"{source.name}: a mapping has the headings {', '.join(COLUMNS)}")
    table = Table(heading.grid, heading.row)
    settings: dict[str, Any] = {}
    for row in table.rows():
        setting, theirs, ours, files = (table.text(row, column) for column in COLUMNS)
        if not (name := _SETTINGS.get(cells.key(setting))):
            raise table.error(row, f"{cells.quoted(setting)} is not one of {', '.join([*_PAIRS, *_SINGLE])}", "setting")
        held = settings.setdefault("files", {}).setdefault(files, {}) if files else settings
        if name in ("date_order", "times"):
            ours = "_".join(ours.lower().replace("-", " ").split())
        held, key = (held, name) if name in _SINGLE else (held.setdefault(name, {}), theirs)
        if held.setdefault(key, ours) != ours:
            raise table.error(row, f"{cells.quoted(key)} is given twice, with other values")
    return settings
