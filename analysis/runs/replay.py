"""Settling some periods of a log again."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby

from tallywatt.analysis.runs.run import ParameterInForce
from tallywatt.analysis.statement import Selection
from tallywatt.engine.batch import Batch
from tallywatt.engine.evidence import Evidence
from tallywatt.engine.lines import Line, Scope
from tallywatt.engine.sheet import scratch_sheet
from tallywatt.engine.units import Source, Unit
from tallywatt.events.base import Event
from tallywatt.events.calendar import Instant, period_named
from tallywatt.tariff.market.parameters import number, parameters
from tallywatt.tariff.rules import RULES


class Replay(Batch):
    """A `Batch` that is right for `periods`, or for all if there are none, and skips the months after them.

    Earlier months are settled, because the stop-loss and rolling averages rest on them.
    """

    def __init__(
        self,
        events: Iterable[Event],
        scope: Scope,
        now: Instant | None,
        periods: Collection[str],
        wall_clock: Instant | None = None,
    ) -> None:
        self._selection = Selection(periods=periods)
        self._last = max((period_named(period).month.end for period in periods), default=None)
        super().__init__(RULES, events, scope, now, wall_clock)

    def lines(self) -> list[Line]:
        return [line for line in super().lines() if self._selection.takes_period(line.period)]

    def _needs(self, unit: Unit) -> bool:
        return self._last is None or period_named(unit.period).start < self._last


def parameters_in_force(source: Source, periods: Iterable[str]) -> Iterator[ParameterInForce]:
    """Each parameter's value on the days of `periods`, with days in a row that share a value joined."""
    days = sorted({day for period in periods for day in period_named(period).days})
    sheet = scratch_sheet(source)
    for name, parameter in sorted(parameters().items()):
        is_switch = parameter.is_switch
        valued = []
        for index, day in enumerate(days):
            evidence = Evidence()
            value = number(sheet, name, day, evidence)
            valued.append((day.date, (value, any(True for _ in evidence.facts()), day.date.toordinal() - index)))
        for (value, overridden, _), stretch in groupby(valued, key=lambda item: item[1]):
            dates = [on for on, _ in stretch]
            if value is not None:
                yield ParameterInForce(name, dates[0], dates[-1], bool(value) if is_switch else value, overridden)
