"""How long the result of an input stays good. Its definition says so, and every rule asks with `sheet.get`.

An input is a function or class whose first argument is the sheet. With no mark, it is worked out once for each pass
over a unit. Nobody may change a result that they got from `sheet.get`.
"""

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar, TypeVarTuple

from tallywatt.events.calendar import Stretch

if TYPE_CHECKING:
    from tallywatt.engine.sheet import Sheet

T = TypeVar("T")
Input = TypeVar("Input", bound=Callable[..., Any])
Args = TypeVarTuple("Args")


class Reuse(NamedTuple):
    how: Literal["common", "kept", "while_equal"]
    compared: bool = False
    within: Callable[..., Stretch] | None = None


DECLARED: dict[Callable[..., Any], Reuse] = {}


def common(prepare: Input) -> Input:
    """One result serves all the units of a pass. For what reads only books, and depends on no resource."""
    DECLARED[prepare] = Reuse("common")
    return prepare


def kept(*, compared: bool = False, within: Callable[..., Stretch] | None = None) -> Callable[[Input], Input]:
    """The result serves later passes too, until an event that it read changes or a time that it asked about passes.

    With `compared`, a new result that equals the old one counts as no change, so the kept results built on it
    stay too. That suits a small fact drawn from readings, such as the hours with dispatch.

    `within` takes the input's own arguments and gives a stretch of time. It promises that readings in other hours
    play no part, so that their arrival leaves the result alone. A wrong promise gives a stale amount.
    """

    def declare(prepare: Input) -> Input:
        DECLARED[prepare] = Reuse("kept", compared, within)
        return prepare

    return declare


def while_equal(pure: Callable[[*Args], T]) -> Callable[["Sheet", Hashable, *Args], T]:
    """For a function that reads nothing: `sheet.get(pure, slot, *arguments)` runs it only for changed arguments.

    The slot, such as an hour, tells one call of a pass from the others. For a class, this gives one object that
    lasts from pass to pass, and can bring itself up to date.
    """
    DECLARED[pure] = Reuse("while_equal")
    return pure  # type: ignore[return-value]
