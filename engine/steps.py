"""How rules join a settlement. Each declares the lines that it enters, and the boards that it posts to and reads."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from tallywatt.engine.lines import LineKind
from tallywatt.engine.units import Board
from tallywatt.events.base import BookKey, Shelf
from tallywatt.events.calendar import Day, Period

if TYPE_CHECKING:
    from tallywatt.engine.sheet import Sheet

Settle: TypeAlias = Callable[["Sheet"], None]
# The periods for which a pool is settled because a book exists. It sees the key alone,
# so the set of units cannot depend on the order of events.
Opens: TypeAlias = Callable[[BookKey], Iterable[Period]]


class Undeclared(Exception):
    """The rules' declarations do not hold together, or a rule did what it has not declared."""


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    settle: Settle
    enters: frozenset[LineKind] = frozenset()
    posts: frozenset[Board[Any]] = frozenset()
    reads: frozenset[Board[Any]] = frozenset()


@dataclass(frozen=True, eq=False, kw_only=True)
class ResourceRule(Rule):
    when: Callable[["Sheet"], object] | None


@dataclass(frozen=True, eq=False, kw_only=True)
class PoolStep(Rule):
    opens: Opens


def resource_rule(
    *,
    enters: Iterable[LineKind] = (),
    posts: Iterable[Board[Any]] = (),
    when: Callable[["Sheet"], object] | None = None,
) -> Callable[[Settle], ResourceRule]:
    """A rule that runs for each resource's day for which the input `when` is true. It reads no board.

    It may be `kept`, like an input. The pools of its lines count among its `posts`.
    """
    lines = frozenset(enters)
    return lambda settle: ResourceRule(
        f"{settle.__module__}.{settle.__name__}", settle, lines, _with_pools(posts, lines), when=when
    )


def pool_step(
    name: str,
    opens: Opens,
    *,
    reads: Iterable[Board[Any]] = (),
    enters: Iterable[LineKind] = (),
    posts: Iterable[Board[Any]] = (),
) -> Callable[[Settle], PoolStep]:
    """A rule that runs once for a period, after all that post to the boards that it reads.

    Of a board that it posts to itself, it may read only what it posted for earlier periods.
    """
    lines = frozenset(enters)
    return lambda settle: PoolStep(name, settle, lines, _with_pools(posts, lines), frozenset(reads), opens=opens)


def each_day(*shelves: Shelf) -> Opens:
    """Each day that has a book on any of these shelves."""
    return lambda book: [day] if Shelf(book.shelf) in shelves and isinstance(day := book.dated, Day) else []


def each_month(*shelves: Shelf) -> Opens:
    """Each month that has a daily or monthly book on any of these shelves."""
    return lambda book: [period.month] if Shelf(book.shelf) in shelves and (period := book.dated) else []


def _with_pools(posts: Iterable[Board[Any]], lines: Iterable[LineKind]) -> frozenset[Board[Any]]:
    return frozenset([*posts, *(line.pool for line in lines if line.pool)])
