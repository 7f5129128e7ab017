"""The lines that a generation holds, read with a cache."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import msgspec

from tallywatt.engine.clock import unended, wall_clock
from tallywatt.engine.lines import Line, merged
from tallywatt.engine.units import Unit
from tallywatt.events.calendar import period_named
from tallywatt.events.catalog.control import CLOCK
from tallywatt.projections.generation import Generation, joined, pairs, parted

_LINES = msgspec.msgpack.Decoder(list[Line])


@dataclass(frozen=True)
class PeriodLines:
    """One day's or month's lines at one version."""

    version: int = 0
    stored: dict[bytes, tuple[bytes, Unit, list[Line]]] = field(default_factory=dict)

    @cached_property
    def units(self) -> Mapping[Unit, Sequence[Line]]:
        return {unit: lines for _, unit, lines in self.stored.values()}

    @cached_property
    def lines(self) -> list[Line]:
        return merged(line for _, _, lines in self.stored.values() for line in lines)

    @cached_property
    def unended(self) -> "PeriodLines":
        """With no amount final, and under a version of its own, so that nothing made of it outlives the period."""
        stored = {name: (raw, unit, list(map(unended, lines))) for name, (raw, unit, lines) in self.stored.items()}
        return PeriodLines(-self.version, stored)


class PositionReader:
    """Safe for several threads: a cached period is replaced, never changed."""

    def __init__(self, generation: Generation, periods_cached: int = 70) -> None:
        self._generation, self._periods_cached = generation, periods_cached
        self._cached: dict[str, PeriodLines] = {}

    def versions(self) -> dict[str, int]:
        """For every period, in order, the count at which its lines last changed."""
        _, (reply,) = self._generation.read([("HGETALL", self._generation.key("versions"))])
        return dict(sorted((period.decode(), int(count)) for period, count in pairs(reply)))

    def cached(self, name: str) -> PeriodLines | None:
        """A period as it was last read."""
        return self._cached.get(name)

    def periods(self, names: Iterable[str]) -> dict[str, PeriodLines]:
        """The named periods. Those that have changed are read in one step."""
        versions = self.versions()
        cached = self._cached
        found = {name: cached.get(name) or PeriodLines() for name in names}
        outdated = [name for name, period in found.items() if period.version != versions.get(name, 0)]
        if outdated:
            key = self._generation.key
            _, replies = self._generation.read(
                command
                for name in outdated
                for command in (("HGET", key("versions"), name), ("HGETALL", key("lines", [name])))
            )
            for name, version, reply in zip(outdated, replies[::2], replies[1::2], strict=True):
                found[name] = _decoded(int(version), reply, found[name])
            recent = {name: period for name, period in cached.items() if name not in found} | found
            self._cached = dict(list(recent.items())[-self._periods_cached :])
        return found


class ServedPositions(PositionReader):
    """If the log has no clock, a period that has not ended by the wall clock is not final."""

    _has_clock = False

    def periods(self, names: Iterable[str]) -> dict[str, PeriodLines]:
        found = super().periods(names)
        if not self._has_clock:
            _, (ticked,) = self._generation.read([("ZSCORE", self._generation.key("changed-books"), joined(CLOCK))])
            self._has_clock = ticked is not None
        if self._has_clock:
            return found
        now = wall_clock()
        return {name: period.unended if now < period_named(name).end else period for name, period in found.items()}


def _decoded(version: int, reply: Sequence[bytes], before: PeriodLines) -> PeriodLines:
    period = PeriodLines(version)
    for name, encoded in pairs(reply):
        same = before.stored.get(name)
        if same is None or same[0] != encoded:
            same = (encoded, Unit(*parted(name)), _LINES.decode(encoded))
        period.stored[name] = same
    return period
