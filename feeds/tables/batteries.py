"""Which resources of a load are batteries. It must be known before their meters are read, in whichever file."""

import re
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.folders import File
from tallywatt.feeds.grid import Grid, grids_of
from tallywatt.feeds.mapping import TableReading
from tallywatt.feeds.source import Source
from tallywatt.feeds.table import headings_in, identifier
from tallywatt.feeds.tables.adjustments import STORAGE
from tallywatt.feeds.tables.blocks import block_at
from tallywatt.feeds.tables.fields import choice
from tallywatt.feeds.tables.fit import Fit, likely_columns
from tallywatt.feeds.tables.layouts import LAYOUTS

_GLANCE_BYTES = 500_000
_ZONE = re.compile(r"zone", re.IGNORECASE)
_STORAGE = re.compile(r"batter|bess|storage|[cb]sf|pumped", re.IGNORECASE)


def find_batteries(files: Iterable[File], tables: TableReading) -> None:
    """Looks through files ahead of their reading. A pipe can be read only once, so it is passed over."""
    for file in (file for file in files if file.path.is_file()):
        # Whatever is wrong with a file is told when it is read.
        with suppress(BadInput), file.open(tables) as source:
            for grid in grids_of(source) if _may_register_one(source, file.path) else ():
                note_batteries(grid)


def _may_register_one(source: Source, path: Path) -> bool:
    """A glance at its words, so that most files are read only once."""
    text = source.opening
    if source.head.startswith(b"PK"):
        # Reading a damaged archive may raise any error of zlib's or zipfile's.
        with suppress(Exception), zipfile.ZipFile(path) as archive:
            parts = [name for name in archive.namelist() if re.search("sharedStrings|worksheets/[^/]*$", name)]
            text = "".join(archive.open(name).read(_GLANCE_BYTES).decode(errors="ignore") for name in parts[:100])
    is_mapped = any(_STORAGE.search(ours) for ours in source.tables.mapping.names.values())
    return not text.startswith(("{", "[")) and bool(is_mapped or (_ZONE.search(text) and _STORAGE.search(text)))


def note_batteries(grid: Grid) -> None:
    names = {cells.key(theirs): ours for theirs, ours in grid.mapping.names.items()}
    for heading in headings_in(grid):
        block = block_at(grid, heading.row)
        matches = Fit(LAYOUTS["resources"], block, [], likely_columns(block)).matches
        if {"resource", "kind", "load_zone"} <= matches.keys():
            for row in block.rows():
                name, kind = (row.cell(matches[column].at) for column in ("resource", "kind"))
                with suppress(BadInput):
                    choice(STORAGE, names.get(cells.key(kind), kind))
                    grid.tables.batteries.add(identifier(names.get(cells.key(name), name)))
            return
