"""A finished settlement, live or batch. Any of its units can be run again."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from tallywatt.engine.lines import Line
from tallywatt.engine.units import Source, Unit


class Settled(Source, Protocol):
    def periods(self) -> list[str]:
        """Every day and month that has a unit, in order."""

    def units(self, period: str) -> Mapping[Unit, Sequence[Line]]:
        """Every unit of a period, with its listed lines."""

    def lines(self) -> list[Line]:
        """The whole statement."""
