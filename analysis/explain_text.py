"""An explanation as an indented tree, for a terminal."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import groupby

from tallywatt.analysis.explain import Explanation, SourceEvents
from tallywatt.analysis.folding import UNTIL, Column, Table
from tallywatt.analysis.render import printable, render
from tallywatt.analysis.worksheet import ROUNDING, Step, why, worksheet
from tallywatt.engine.working import Cell, Row, Working
from tallywatt.events.calendar import describe, instant

_INDENT = "    "
_MOST_SPANS = 3
_MOST_GROUPS = 5  # Of one type of event.


def as_text(explanations: Iterable[Explanation[Working]], *, full: bool = False) -> str:
    """Unless `full`, rows that are alike fold into one, and long lists of sources are cut short and say so."""
    blocks = ("".join(f"{printable(line).rstrip()}\n" for line in _lines(one, full)) for one in explanations)
    return "\n".join(blocks)


def headline(one: Explanation[Working]) -> str:
    names = (one.participant, one.subaccount, one.resource, one.line)
    return f"{' '.join(filter(None, names))} {one.period}: {one.amount:,f} ({one.status})"


def _lines(explanation: Explanation[Working], full: bool) -> Iterator[str]:
    top = worksheet(explanation.working, explanation.line, fold=not full)
    yield headline(explanation)
    yield f"  {why(top)}"
    yield from (f"  missing: {name}" for name in explanation.missing)
    yield from (f"  notice: {text}" for text in explanation.notices)
    yield ""
    yield from _tree(top, "", "")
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


def _tree(step: Step, indent: str, mark: str) -> Iterator[str]:
    """A `+` marks a part of the sum above it, and a `·` an input of its formula."""
    value = "" if step.value is None else f": {step.value:,f}"
    yield f"{indent}{mark}{step.label}{value}{f'  [{step.section}]' if step.section else ''}"
    inner = indent + (_INDENT if mark else "  ")
    if step.formula:
        yield f"{inner}{step.formula}"
    for part in step.parts:
        yield from _tree(part, inner, "+ ")
    for used in step.inputs:
        yield from _tree(used, inner, "· ")
    if step.table:
        yield from (f"{inner}{line}" for line in _table(step.table))


def _table(table: Table) -> list[str]:
    rows: list[Row] = [{column.label: _cell(column, row) for column in table.columns} for row in table.rows]
    labels, first = {column.key: column.label for column in table.columns}, table.columns[0].label
    if table.totals and len(rows) > 1:
        rows.append({first: "Total", **{labels[key]: added for key, added in table.totals.items()}})
    if table.rounding:
        rows.append({first: ROUNDING, labels[table.result]: table.rounding})
    return render("table", list(labels.values()), rows).decode().splitlines()


def _cell(column: Column, row: Row) -> Cell:
    cell, until = row.get(column.key), row.get(UNTIL)
    if not isinstance(cell, datetime):
        return cell
    return describe(instant(cell), instant(until) if isinstance(until, datetime) else None)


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
