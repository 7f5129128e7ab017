"""Rows of totals, which are checked against the rows that they add up."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from tallywatt.feeds.grid import Row

_TOTAL = r"(?:sub-?)?totals?|sum"
SUMMARY = re.compile(rf"(?<![a-z])(?:{_TOTAL}|average|avg|mean|max(?:imum)?|min(?:imum)?|count|peak)(?![a-z])", re.I)
LABEL = re.compile(rf"(?:^| )(?:{_TOTAL})(?::| for .*)?$|^(?:average|avg|mean|max|min|count|peak):?$", re.IGNORECASE)
_IS_TOTAL = re.compile(rf"(?<![a-z])(?:{_TOTAL})(?![a-z])", re.IGNORECASE)
_PART = re.compile(r"peak|ytd|to date|running|cumul|\$|average|avg", re.IGNORECASE)  # Not a plain sum of these rows.
_MOST_SUBTOTALS = 400


class Mismatch(NamedTuple):
    row: Row
    stated: Decimal
    added: Decimal


@dataclass
class _Sum:
    total: Decimal = Decimal(0)
    rounding: Decimal = Decimal(0)  # How far the values, as they are shown, may be from what the spreadsheet added.
    earlier: list[tuple[Decimal, Decimal]] = field(default_factory=lambda: [(Decimal(0), Decimal(0))])

    def gives(self, stated: Decimal) -> bool:
        """Whether it is the sum since the start or since an earlier total. Five minutes' MW may be added up as MWh."""
        since = self.earlier[:1] + self.earlier[-_MOST_SUBTOTALS:]
        return any(
            abs((self.total - total) / per - stated) <= self.rounding - rounding + _half_a_digit(stated, whole=True)
            for total, rounding in reversed(since)
            for per in (1, 12)
        )


def is_checked(row: Row, keys: Sequence[int]) -> bool:
    """Whether a row of summary figures is a plain total, or has no label at all."""
    labels = [row.cell(index) for index in (*keys, 0) if SUMMARY.search(row.cell(index))]
    return all(_IS_TOTAL.search(label) and not _PART.search(label) for label in labels)


def first_mismatch(
    rows: Iterable[tuple[Row, bool]], totals: Sequence[Row], keys: Sequence[int], value: Callable[[Row], Decimal | None]
) -> Mismatch | None:
    """A total covers the rows that have the names and times that it has. `rows` says of each whether it is a total."""

    def scope(row: Row) -> tuple[int, ...]:
        return tuple(index for index in keys if row.cell(index) and not SUMMARY.search(row.cell(index)))

    sums: defaultdict[tuple[object, ...], _Sum] = defaultdict(_Sum)
    wanted = {(scope(row), *map(row.cell, scope(row))) for row in totals}
    scopes, doubted = {scope(row) for row in totals}, []
    for row, is_total in rows:
        if (number := value(row)) is None:
            continue
        if is_total:
            held = sums[scope(row), *map(row.cell, scope(row))]
            if not held.gives(number):
                doubted.append((Mismatch(row, number, held.total - held.earlier[-1][0]), held))
            held.earlier.append((held.total, held.rounding))
            continue
        for each in scopes:
            if (key := (each, *map(row.cell, each))) in wanted:
                sums[key].total += number
                sums[key].rounding += _half_a_digit(number)
    # A total may also stand above its rows.
    return next((mismatch for mismatch, held in doubted if not held.gives(mismatch.stated)), None)


def _half_a_digit(number: Decimal, whole: bool = False) -> Decimal:
    exponent = int(number.as_tuple().exponent)
    return Decimal(5).scaleb(min(exponent, 0) - 1) if exponent < 0 or whole else Decimal(0)
