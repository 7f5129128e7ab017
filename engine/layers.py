"""Series that are made of others, and follow them as they change."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from tallywatt.engine.reuse import while_equal
from tallywatt.events.calendar import Instant
from tallywatt.events.facts import Fact, Series, Wanted

T = TypeVar("T")


class Derived(Series[T]):
    """Declare one `while_equal`, and a later pass works out only the intervals whose sources have changed."""

    __slots__ = ("_followed",)
    values: dict[Instant, T]
    conflicts: set[Instant]
    provisional: set[Instant]

    def __init__(self, wanted: Wanted, step: int) -> None:
        super().__init__(wanted, step)
        self.conflicts, self.provisional = set(), set()
        self._followed: dict[int, tuple[Series[Any] | None, int]] = {}

    def _cleared_where_changed(self, sources: Sequence[Series[Any] | None], span: int = 0) -> Sequence[Instant]:
        """Drop what rests on a change since the last call, in whole spans if that is given. Returns the intervals."""
        changed: set[Instant] = set()
        for index, source in enumerate(sources):
            before, count = self._followed.get(index, (None, 0))
            if before is not None and before is not source:
                changed.update(self.values)
                self._followed[index] = (None, count := 0)
            if source is not None and len(source.changes) > count:
                self._followed[index] = (source, len(source.changes))
                width, starts = max(span, source.step), source.changes[count:]
                if width > self.step:
                    wide = {at - at % width for at in starts}
                    starts = [at for start in wide for at in range(start, start + width, self.step)]
                changed.update(starts)
        if not changed:
            return ()
        if self.values:
            for at in changed:
                self.values.pop(at, None)
            self.conflicts -= changed
            self.provisional -= changed
        in_order = sorted(changed)
        self.changes += in_order
        return in_order


class Layered(Derived[Decimal]):
    """Each interval takes its value from the first layer that has one. An hourly layer is flat over its hour."""

    __slots__ = ("_layers",)

    def of(self, layers: Sequence[tuple[Series[Decimal] | None, bool]]) -> "Layered":
        """Bring it up to date with these layers, each with whether its values are final."""
        sources = [series for series, _ in layers]
        self._layers = sources
        unfilled = self._cleared_where_changed(sources)
        for series, final in layers if unfilled else ():
            if series is not None and unfilled:
                known, step = series.values, series.step
                filled = {at: known[start] for at in unfilled if (start := at - at % step) in known}
                self.values.update(filled)
                if series.conflicts:
                    self.conflicts.update(at for at in filled if at - at % step in series.conflicts)
                if not final or series.provisional:
                    self.provisional.update(filter(series.provisional.__contains__, filled) if final else filled)
                unfilled = [at for at in unfilled if at not in filled] if len(filled) < len(unfilled) else ()
        return self

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        for series in self._layers:
            if series is not None and (start := at - at % series.step) in series.values:
                return series.facts(start)
        return ()


layered = while_equal(Layered)
