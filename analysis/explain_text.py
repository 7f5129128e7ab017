"""An explanation as an indented tree, for a terminal or a worksheet."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import groupby

from tallywatt.analysis.explain import Explanation, SourceEvents
from tallywatt.analysis.render import printable, render
from tallywatt.engine.money import figure
from tallywatt.engine.working import Cell, Row, Working
from tallywatt.events.calendar import describe, instant

_INDENT = "    "
_MOST_SPANS = 3
_MOST_ROWS = 24
_MOST_GROUPS = 5  # Of one type of event.


def as_text(explanations: Iterable[Explanation[Working]], *, full: bool = False) -> str:
    """Unless `full`, long tables and lists of sources are cut short, and say so."""
    blocks = ("".join(f"{printable(line).rstrip()}\n" for line in text_lines(one, full)) for one in explanations)
    return "\n".join(blocks)


def text_lines(explanation: Explanation[Working], full: bool) -> Iterator[str]:
    names = (explanation.participant, explanation.subaccount, explanation.resource, explanation.line)
    yield f"{' '.join(filter(None, names))} {explanation.period}: {explanation.amount:,f} ({explanation.status})"
    yield from (f"  missing: {name}" for name in explanation.missing)
    yield from (f"  notice: {text}" for text in explanation.notices)
    yield ""
    yield from _tree(explanation.working, "", "", full)
    for direct, title in ((True, "Source events"), (False, "Source events of the results that it uses")):
        groups = [group for group in explanation.sources if group.direct == direct]
        if groups:
            yield from ("", title)
        for kind, of_kind in groupby(groups, key=lambda group: group.type):
            listed = list(of_kind)
            shown = listed if full or listed[0].events else listed[:_MOST_GROUPS]
            yield from (f"  {line}" for group in shown for line in _source(group))
            if len(shown) < len(listed):
                yield f"  and {len(listed) - len(shown):,} more of {kind}; --full lists them"
    if explanation.withheld:
        yield from ("", "It also rests on other participants' events, which are not shown.")


def _tree(step: Working, indent: str, mark: str, full: bool) -> Iterator[str]:
    """A `+` marks a part of the sum above it, and a `·` an input of its formula."""
    value = "" if step.value is None else f": {_number(step.value)}"
    yield f"{indent}{mark}{step.label}{value}{f'  [{step.section}]' if step.section else ''}"
    inner = indent + (_INDENT if mark else "  ")
    if step.formula:
        yield f"{inner}{step.formula}"
    for part in step.parts:
        yield from _tree(part, inner, "+ ", full)
    for used in step.inputs:
        yield from _tree(used, inner, "· ", full)
    yield from (f"{inner}{line}" for line in _table(step.rows, full))


def _table(rows: Sequence[Row], full: bool) -> Iterator[str]:
    if not rows:
        return
    shown = rows if full else rows[:_MOST_ROWS]
    columns = list(dict.fromkeys(column for row in shown for column in row))
    short = [{column: _short(cell) for column, cell in row.items()} for row in shown]
    yield from render("table", columns, short).decode().splitlines()
    if len(shown) < len(rows):
        yield f"and {len(rows) - len(shown):,} more rows; --full lists them"


def _source(group: SourceEvents) -> Iterator[str]:
    spans = ", ".join(group.spans[:_MOST_SPANS])
    if len(group.spans) > _MOST_SPANS:
        spans += f" and {len(group.spans) - _MOST_SPANS} more spans"
    notes = [
        f"{group.count:,} events" if group.count > 1 else "",
        f"revision {', '.join(map(str, group.revisions))}" if any(group.revisions) else "",
        f"from {', '.join(group.senders)}" if group.senders else "",
        "in conflict" if group.conflict else "",
    ]
    noted = f" ({'; '.join(filter(None, notes))})" if any(notes) else ""
    yield f"{f'{group.type} {group.subject}'.strip()}{f', {spans}' if spans else ''}: {group.says}{noted}"
    yield from (f"{_INDENT}{bytes(event).decode()}" for event in group.events)


def _number(value: Decimal) -> str:
    return f"{value:,f}" if value.as_tuple().exponent == -2 else figure(value)


def _short(cell: Cell) -> Cell:
    if isinstance(cell, datetime):
        return describe(instant(cell))
    return Decimal(_number(cell).replace(",", "")) if isinstance(cell, Decimal) else cell
