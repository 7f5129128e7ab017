"""The lines that differ between two statements."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal

from msgspec import Struct

from tallywatt.analysis.runs.changes import Cause
from tallywatt.analysis.statement import Selection
from tallywatt.engine.lines import Line, LineKey, Status
from tallywatt.engine.money import ZERO, cents
from tallywatt.engine.working import Row

COLUMNS = (
    *("participant", "resource", "line", "period", "subaccount", "run"),
    *("before", "after", "change", "status_before", "status_after", "causes", "notices_before", "notices_after"),
)
_MOST_CAUSES = 40


class Difference(Struct, frozen=True):
    participant: str
    resource: str
    line: str
    period: str
    subaccount: str
    before: Decimal
    after: Decimal
    change: Decimal
    status_before: Status
    status_after: Status
    causes: list[Cause]
    run: str = ""  # The stored run that `before` comes from, if any.
    notices_before: tuple[str, ...] = ()
    notices_after: tuple[str, ...] = ()


def differences(
    before: Iterable[Line],
    after: Iterable[Line],
    selection: Selection,
    visible: Collection[str] | None,
    causes: Callable[[LineKey], list[Cause]],
    run: str = "",
    *,
    statuses: bool = True,
) -> list[Difference]:
    """In statement order. A line whose amount stays is listed if it became or ceased to be incomplete,
    and, with `statuses`, if it is not zero and became final or provisional.
    """
    old_lines, new_lines = {line.key: line for line in before}, {line.key: line for line in after}
    found = []
    for key in sorted(old_lines.keys() | new_lines.keys()):
        unlisted = Line(*key[:4], cents(ZERO), subaccount=key[4])
        old, new = old_lines.get(key, unlisted), new_lines.get(key, unlisted)
        states = (old.quality.status, new.quality.status)
        notable = states[0] != states[1] and ("incomplete" in states or (statuses and bool(new.amount)))
        selected = (selection.takes(old) or selection.takes(new)) and (visible is None or key[0] in visible)
        if selected and (old.amount != new.amount or notable):
            amounts = (old.amount, new.amount, cents(new.amount - old.amount))
            notices = (old.quality.notices, new.quality.notices)
            found.append(Difference(*key, *amounts, *states, _capped(causes(key)), run, *notices))
    return found


def _capped(causes: list[Cause]) -> list[Cause]:
    more = len(causes) - _MOST_CAUSES
    return [*causes[:_MOST_CAUSES], Cause(f"and {more:,} more causes")] if more > 0 else causes


def rows(found: Iterable[Difference]) -> Iterator[Row]:
    for one in found:
        cells = {name: getattr(one, name) for name in COLUMNS}
        yield cells | {name: "; ".join(map(str, cells[name])) for name in ("causes", "notices_before", "notices_after")}


def as_text(found: Sequence[Difference]) -> Iterator[str]:
    for one in found:
        names = " ".join(filter(None, (one.participant, one.subaccount, one.resource, one.line, one.period)))
        states: str = one.status_after
        if one.status_before != one.status_after:
            states = f"{one.status_before} -> {one.status_after}"
        since = f", since run {one.run}" if one.run else ""
        yield f"{names}: {one.before:,f} -> {one.after:,f}, change {one.change:+,f} ({states}{since})"
        yield from (f"    {cause}" for cause in one.causes)
        yield from (f"    notice: {text}" for text in one.notices_after)
        yield from (f"    notice before: {text}" for text in one.notices_before if text not in one.notices_after)
    total = sum((one.change for one in found), cents(ZERO))
    doubtful = any("incomplete" in (one.status_before, one.status_after) for one in found)
    counted = "1 line differs" if len(found) == 1 else f"{len(found):,} lines differ"
    yield f"{counted}; net change {total:+,f}{' (incomplete)' if doubtful else ''}" if found else "No line differs."
