"""ISO-NE's settlement reports, and plain tables of amounts, read for reconciliation."""

import logging
from dataclasses import replace
from typing import Any

from tallywatt.events.base import Event
from tallywatt.events.errors import BadInput
from tallywatt.events.statements import Statement
from tallywatt.feeds.drafts import finished
from tallywatt.feeds.grid import grids_of
from tallywatt.feeds.isone.assets import no_inputs
from tallywatt.feeds.kinds import Kind, recognised
from tallywatt.feeds.source import Source

log = logging.getLogger(__name__)


def read_statements(source: Source) -> list[Statement]:
    """The statement in a CSV file, or one for each sheet of a workbook that holds one."""
    if source.head.lstrip().startswith(b"{"):
        raise BadInput(f"{source.name}: it holds JSON, such as events, and a settlement report is CSV or xlsx")
    found = filter(None, (recognised(grid, "amounts") for grid in grids_of(source)))
    if statements := [replace(kind.amounts(part), inputs=_inputs(kind, part)) for kind, part in found if kind.amounts]:
        return statements
    raise BadInput(
        f"{source.name}: it is neither an ISO-NE settlement report nor a table with the headings "
        "line, period and amount"
    )


def _inputs(kind: Kind[Any], part: object) -> list[Event]:
    """The amounts can be compared even where the inputs beside them cannot be read."""
    try:
        return list(finished(kind.events(part))) if kind.events and kind.events is not no_inputs else []
    except BadInput as error:
        log.warning("%s; so its amounts are compared, but none of its inputs is used", error)
        return []
