"""How a family of rules joins the settlement."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from tallywatt.engine.sheet import Sheet
from tallywatt.events.base import BookKey

Rule: TypeAlias = Callable[[Sheet], None]
# The (subject, period) of each unit that exists because a book does. It sees the key alone,
# so the set of units cannot depend on the order of events.
Opens: TypeAlias = Callable[[BookKey], Iterable[tuple[str, str]]]

_DAY, _MONTH = len("2025-06-24"), len("2025-06")


@dataclass(frozen=True)
class Step:
    """Units settle by stage, then by period. One may read the boards of lower stages, and its own step's past."""

    name: str
    stage: int  # 0 is the resource step; pools are above it.
    opens: Opens
    settle: Rule


def each_day(*shelves: str) -> Opens:
    """One pool unit for each day that has a book on any of these shelves."""
    return lambda book: [("", book[2])] if book[0] in shelves and len(book[2]) == _DAY else []


def each_month(*shelves: str) -> Opens:
    """One pool unit for each month that has a daily or monthly book on any of these shelves."""
    return lambda book: [("", book[2][:_MONTH])] if book[0] in shelves and book[2] else []
