"""ISO-NE's settlement reports, and plain tables of amounts, read for reconciliation."""

from collections.abc import Callable

from tallywatt.events.errors import BadInput
from tallywatt.events.statements import Statement
from tallywatt.feeds.grid import Grid, grids_of
from tallywatt.feeds.source import Source
from tallywatt.feeds.statements import inventoried_energy, payments, summaries
from tallywatt.feeds.statements.amounts import plain_amounts
from tallywatt.feeds.statements.frame import Frame, frame_in

READERS: dict[str, Callable[[Frame], Statement]] = {
    "SD_DANCPCPYMT": payments.day_ahead,
    "SD_RTNCPCPYMT": payments.real_time,
    "SD_RTNCPCPYMTHR": payments.real_time,
    "SR_DANCPCSTLMNTSUM": summaries.day_ahead,
    "SR_RTNCPCSTLMNTSUM": summaries.real_time,
    "SD_INVENERGYDETAIL": inventoried_energy.detail,
}


def read_statements(source: Source) -> list[Statement]:
    """The statement in a CSV file, or one for each sheet of a workbook that holds one. Content tells the kind."""
    if source.head.lstrip().startswith(b"{"):
        raise BadInput(f"{source.name}: it holds JSON, such as events, and a settlement report is CSV or xlsx")
    statements = [statement for grid in grids_of(source) if (statement := _read(grid))]
    if not statements:
        raise BadInput(
            f"{source.name}: it is neither an ISO-NE settlement report nor a table with the headings "
            "line, period and amount"
        )
    return statements


def _read(grid: Grid) -> Statement | None:
    frame = frame_in(grid)
    if frame is None:
        return plain_amounts(grid)
    if frame.kind not in READERS:
        raise BadInput(
            f"{grid.name}: it is a {frame.kind} report, and only {', '.join(READERS)} are read; "
            "give other amounts as a table with the headings line, period and amount"
        )
    return READERS[frame.kind](frame)
