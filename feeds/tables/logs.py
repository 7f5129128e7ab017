"""A dispatch log, which has a row only when the instruction changes."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby, pairwise

from tallywatt.events.calendar import INTERVAL, Instant, day_of, describe
from tallywatt.feeds.tables.entries import Entry
from tallywatt.feeds.tables.sheet import FittedTable

_A_WATT = Decimal("0.000001")


def held_between(table: FittedTable, changes: list[tuple[Instant, Entry]]) -> Iterator[tuple[Instant, Entry]]:
    """Each five-minute interval with the average of the instructions that held in it, weighted by their time."""
    table.warn("it is read as a log: each instruction holds until the next, and the last until the end of its day")
    for at, parts in groupby(_parts(table, changes), lambda part: part[0]):
        held = [(seconds, entry) for _, seconds, entry in parts]
        longest = max(held, key=lambda part: part[0])[1]
        if len(held) > 1:
            whole = Decimal(sum(seconds for seconds, _ in held))
            names = [name for name in longest.values if all(name in entry.values for _, entry in held)]
            averages = {name: sum(seconds * entry.values[name] for seconds, entry in held) / whole for name in names}
            longest = longest._replace(values={name: _trimmed(mw) for name, mw in averages.items()})
        yield at, longest


def _parts(table: FittedTable, changes: list[tuple[Instant, Entry]]) -> Iterator[tuple[Instant, int, Entry]]:
    """Each interval that an instruction touches, with the seconds that it held there."""
    for (start, entry), (following, other) in pairwise(
        [*changes, *((day_of(at).end, one) for at, one in changes[-1:])]
    ):
        if start == following and entry.values != other.values:
            raise table.error(
                other.row, f"{describe(start)} is also on line {entry.line}, with another value; keep one"
            )
        # A longer silence is more likely a gap in the log than an instruction that stood, so it stays missing.
        end = min(following, day_of(start).plus(1).end)
        for at in range(start - start % INTERVAL, end, INTERVAL) if end > start else ():
            yield at, min(end, at + INTERVAL) - max(start, at), entry


def _trimmed(mw: Decimal) -> Decimal:
    return Decimal(f"{mw.quantize(_A_WATT).normalize():f}")
