"""Series that are made of others, and follow them as they change."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from tallywatt.engine.reuse import while_equal
from tallywatt.events.calendar import HOUR, Instant, intervals_of
from tallywatt.events.facts import Fact, Series, Wanted

T = TypeVar("T")

_ROUNDING = Decimal("0.005")  # An hourly price is published to the cent.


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

    __slots__ = ("_origins",)

    def __init__(self, wanted: Wanted, step: int) -> None:
        super().__init__(wanted, step)
        self._origins: dict[Instant, Series[Decimal]] = {}

    def of(self, layers: Sequence[tuple[Series[Decimal] | None, bool]], shaped: object = None) -> "Layered":
        """Bring it up to date with these layers, each with whether its values are final.

        An hourly layer fills no gap in an hour whose final values have another mean. Nor does the layer `shaped`, which
        is an hourly one in five-minute steps.
        """
        sources = [series for series, _ in layers]
        hourly = [one for one in sources if one is not None and (one.step > self.step or one is shaped)]
        unfilled = self._cleared_where_changed(sources, HOUR if hourly else 0)
        for series, final in layers if unfilled else ():
            if series is not None and unfilled:
                known, step = series.values, series.step
                filled = {at: known[start] for at in unfilled if (start := at - at % step) in known}
                if filled and series in hourly:
                    misfits = {hour for hour in {at - at % HOUR for at in filled} if not self._fits(series, hour)}
                    filled = {at: value for at, value in filled.items() if at - at % HOUR not in misfits}
                self.values.update(filled)
                self._origins.update(dict.fromkeys(filled, series))
                if series.conflicts:
                    self.conflicts.update(at for at in filled if at - at % step in series.conflicts)
                if not final or series.provisional:
                    self.provisional.update(filter(series.provisional.__contains__, filled) if final else filled)
                unfilled = [at for at in unfilled if at not in filled] if len(filled) < len(unfilled) else ()
        return self

    def _fits(self, hourly: Series[Decimal], hour: Instant) -> bool:
        """Whether the hour's other intervals, if it has any, leave for its gaps what this layer would put there."""
        held = [at for at in intervals_of(hour) if at in self.values and at not in self.provisional]
        excess = sum([self.values[at] - hourly.values[at - at % hourly.step] for at in held], Decimal(0))
        return abs(excess) <= _ROUNDING * len(held)

    def facts(self, at: Instant) -> Iterable[Fact[Any]]:
        series = self._origins[at] if at in self.values else None
        return series.facts(at - at % series.step) if series else ()


layered = while_equal(Layered)
