"""Reading back the workbook of missing inputs, of which the user may have filled in only some sheets."""

import logging

from tallywatt.feeds.grid import Grid

log = logging.getLogger(__name__)

GUIDE = "Where to get it"
GUIDE_COLUMNS = ("input", "when", "get it from", "sheet", "columns to fill in")


def filled_in(grids: list[Grid]) -> list[Grid]:
    """The sheets of any workbook, less such a guide and the sheets that it lists and nobody has touched."""
    guide = next((grid for grid in grids if grid.sheet == GUIDE), None)
    if guide is None:
        return grids
    blank = {row.cell(3): row.cell(4).split(", ") for row in guide}
    kept = []
    for grid in (grid for grid in grids if grid is not guide):
        if _is_untouched(grid, blank.get(grid.sheet, [])):
            log.warning("%s is left out: it has not been filled in", grid.name)
        else:
            kept.append(grid)
    return kept


def _is_untouched(grid: Grid, blank: list[str]) -> bool:
    rows = iter(grid)
    headings = next(rows).cells if any(grid) else []
    places = [at for at, heading in enumerate(headings) if heading in blank]
    return bool(places) and not any(row.cell(at) or len(row.cells) > len(headings) for row in rows for at in places)
