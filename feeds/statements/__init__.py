"""ISO-NE's settlement reports, and plain tables of amounts, read for reconciliation."""

from tallywatt.events.errors import BadInput
from tallywatt.events.statements import Statement
from tallywatt.feeds.grid import grids_of
from tallywatt.feeds.kinds import recognised
from tallywatt.feeds.source import Source


def read_statements(source: Source) -> list[Statement]:
    """The statement in a CSV file, or one for each sheet of a workbook that holds one."""
    if source.head.lstrip().startswith(b"{"):
        raise BadInput(f"{source.name}: it holds JSON, such as events, and a settlement report is CSV or xlsx")
    found = filter(None, (recognised(grid, "amounts") for grid in grids_of(source)))
    if statements := [kind.amounts(part) for kind, part in found if kind.amounts]:
        return statements
    raise BadInput(
        f"{source.name}: it is neither an ISO-NE settlement report nor a table with the headings "
        "line, period and amount"
    )
