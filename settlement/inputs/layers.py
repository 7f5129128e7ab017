"""A series made of others, in order of preference."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from tallywatt.events.calendar import Instant
from tallywatt.events.facts import Fact, Series


class Layered(Series[Decimal]):
    """Each interval takes its value from the first layer that has one. An hourly layer is flat over its hour."""

    __slots__ = ("_layers",)

    def __init__(self, step: int, layers: Sequence[tuple[Series[Decimal] | None, bool]]) -> None:
        """Each layer comes with whether its values are final."""
        self._layers = [series for series, _ in layers if series is not None]
        values: dict[Instant, Decimal] = {}
        conflicts: set[Instant] = set()
        provisional: set[Instant] = set()
        for series, final in reversed(layers):
            if series is None:
                continue
            offsets = range(0, series.step, step)
            known = series.values
            if len(offsets) > 1:
                known = {at + offset: value for at, value in known.items() for offset in offsets}
            values.update(known)
            if conflicts or series.conflicts:
                conflicts.difference_update(known)
                conflicts.update(at + offset for at in series.conflicts for offset in offsets)
            if not final:
                provisional.update(known)
            elif provisional or series.provisional:
                provisional.difference_update(known)
                provisional.update(series.provisional)
        super().__init__(step, values)
        self.conflicts, self.provisional = conflicts, provisional

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        for series in self._layers:
            if (start := at - at % series.step) in series.values:
                return series.facts(start)
        return ()
