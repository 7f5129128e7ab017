"""Questions to a finished settlement, live or batch, that run its units again."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import localcontext
from typing import Protocol

from tallywatt.engine.evaluation import evaluate
from tallywatt.engine.lines import Line
from tallywatt.engine.money import EXACT
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.units import RESOURCE_STEP, Source, Unit
from tallywatt.engine.working import Row


class Settled(Source, Protocol):
    def periods(self) -> list[str]:
        """Every day and month that has a unit, in order."""

    def units(self, period: str) -> Mapping[Unit, Sequence[Line]]:
        """Every unit of a period, with its listed lines."""

    def lines(self) -> list[Line]:
        """The whole statement."""


def sheets(settled: Settled, period: str, resource: str | None = None) -> Iterator[Sheet]:
    """Run a period's pools again, and its resources: all, the one named, or none if that is ""."""
    for unit in sorted(settled.units(period), key=settled.rules.settling_order):
        if unit.step != RESOURCE_STEP or resource in (None, unit.subject):
            yield evaluate(unit, settled)


def table(settled: Settled, name: str, period: str, resource: str | None = None) -> list[Row]:
    """The rows that a period's units offer under `name`. `resource` picks the units as for `sheets`."""
    with localcontext(EXACT):
        return [
            row for sheet in sheets(settled, period, resource) for rows in sheet.tables.get(name, ()) for row in rows()
        ]
