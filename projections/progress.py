"""How far a generation has come."""

from dataclasses import dataclass

import msgspec

from tallywatt.projections.faults import reading_faults, standing_faults
from tallywatt.projections.generation import Generation, pairs
from tallywatt.projections.log import Positions
from tallywatt.projections.store import Origin


@dataclass(frozen=True)
class Progress:
    generation: int
    origin: Origin
    count: int  # Of all writes.
    recorded: int  # The count at which the books last took messages.
    settled: int  # Every message recorded by this count has reached every position.
    positions: Positions
    rejects: int
    faults: dict[str, str]  # What keeps a step from going on, by step.

    def behind(self, ends: Positions) -> int:
        """Offsets of the log that the books do not hold yet."""
        return sum(max(end - self.positions.get(partition, 0), 0) for partition, end in ends.items())


def read_progress(generation: Generation) -> Progress:
    count, ((origin, recorded, settled), positions, rejects, *faults) = generation.read(
        [
            ("HMGET", generation.key("meta"), "origin", "recorded", "settled"),
            ("HGETALL", generation.key("positions")),
            ("HLEN", generation.key("rejects")),
            *reading_faults(generation),
        ]
    )
    return Progress(
        generation.number,
        msgspec.json.decode(origin, type=Origin),
        count,
        int(recorded or 0),
        int(settled or 0),
        {int(partition): int(offset) for partition, offset in pairs(positions)},
        rejects,
        standing_faults(*faults),
    )


class CatchUp:
    """Tells when the positions hold all of the log up to `ends`, even though more keeps arriving."""

    def __init__(self, ends: Positions) -> None:
        self._ends = ends
        self._needed: dict[int, int] = {}

    def reached(self, progress: Progress) -> bool:
        if progress.behind(self._ends):
            return False
        return progress.settled >= self._needed.setdefault(progress.generation, progress.recorded)
