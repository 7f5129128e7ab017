"""A working laid out to be checked by hand: each figure as it is shown, and sums that add up as they are shown."""

import re
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from msgspec import Struct

from tallywatt.analysis.folding import Cells, Table, columns_of, folded, total
from tallywatt.analysis.headings import capitalised, heading, is_dollars, unit, words
from tallywatt.engine.money import CENT, ZERO, cents, shown
from tallywatt.engine.working import Cell, Row, Working
from tallywatt.events.calendar import HOUR, INTERVAL, instant
from tallywatt.tariff.rules import RULES

ROUNDING = "Rounding"
_LONG_TABLE_ROWS = 24
_SHORTFALL = re.compile(r"max\(0, ([^()−+]+) − ([^()−+]+)\)")


class Step(Struct, frozen=True, omit_defaults=True):
    """Its `parts` add up to its `value` exactly; its `inputs` are what its `formula` uses."""

    label: str
    value: Decimal | None = None
    section: str = ""
    formula: str = ""
    parts: list["Step"] = []
    inputs: list["Step"] = []
    table: Table | None = None


def worksheet(working: Working, line: str, *, fold: bool = True) -> Step:
    def laid_out(step: Working, in_dollars: bool) -> Step:
        in_dollars = in_dollars or (step.value is not None and step.value.same_quantum(CENT))
        value = None if step.value is None else cents(step.value) if in_dollars else shown(step.value)
        parts = [laid_out(part, in_dollars) for part in step.parts]
        inputs = [laid_out(used, False) for used in step.inputs]
        table = _table(step.rows, value, fold) if step.rows else None
        parts += _rounding(value, parts)
        return Step(_label(step.label, line), value, step.section, step.formula, parts, inputs, table)

    return laid_out(working, True)


def _label(label: str, line: str) -> str:
    """Some rules label a step with the name of their line or its pool."""
    if label == line and line in RULES.lines:
        return RULES.lines[line].title
    first, space, rest = label.partition(" ")
    return f"{capitalised(words(first))}{space}{rest}" if first == line.partition(".")[2] else label


def _rounding(value: Decimal | None, parts: Sequence[Step]) -> list[Step]:
    added = total([part.value for part in parts])
    if value is None or added is None or value == added:
        return []
    if abs(value - added) > CENT * len(parts):
        return [Step("Not in the parts above", value - added)]
    return [Step(ROUNDING, value - added, formula="The total is rounded once; each part is shown rounded on its own")]


def _table(exact: Sequence[Row], value: Decimal | None, fold: bool) -> Table:
    keys = list(dict.fromkeys(key for row in exact for key in row))
    numeric = [key for key in keys if all(isinstance(row.get(key), Decimal | None) for row in exact)]
    dollars = [key for key in numeric if is_dollars(key)]
    summed = [key for key in numeric if key in dollars or unit(key) == "MWh"]
    rows = [{key: _shown(cell, key in dollars) for key, cell in row.items()} for row in exact]
    totals = {key: added for key in summed if (added := total([row.get(key) for row in rows])) is not None}
    near = [key for key in totals if value is not None and abs(totals[key] - value) <= CENT * len(rows)]
    result = min(reversed(near), key=lambda key: key not in ("amount", "credit"), default="")
    time = next((key for key in keys if all(isinstance(row.get(key), datetime) for row in rows)), "")
    short = _folded(rows, time, summed, result) if fold and time else rows
    # The result comes last, where a reader looks for it.
    labels = {key: heading(key, unit(key, by_interval=bool(time))) for key in sorted(keys, key=result.__eq__)}
    rounding = value - totals[result] if result and value is not None else None
    unfolded = rows if len(short) < len(rows) else []
    return Table(columns_of(short, labels, dollars), short, totals, result, rounding or None, unfolded)


def _folded(rows: list[Cells], time: str, summed: Sequence[str], result: str) -> list[Cells]:
    """A table that is still long also folds the rows that earned nothing. Those that earned something all stay."""
    seconds = INTERVAL if any(instant(row[time]) % HOUR for row in rows) else HOUR
    short = folded(rows, time, seconds, summed)
    if len(short) > _LONG_TABLE_ROWS and result:
        return folded(rows, time, seconds, summed, idle=lambda row: row.get(result) == ZERO)
    return short


def _shown(cell: Cell, in_dollars: bool) -> Cell:
    if not isinstance(cell, Decimal):
        return cell
    return cents(cell) if in_dollars else cell if cell.same_quantum(CENT) else shown(cell)


def why(top: Step) -> str:
    """The amount and its main reason, in a sentence."""
    amount = _dollars(top.value or ZERO)
    return f"{top.label} is {amount}{_reason(top)}".rstrip(".") + "."


def _reason(step: Step) -> str:
    parts = [part for part in step.parts if part.label != ROUNDING]
    if step.formula or not parts:
        return f": {_in_words(step)}" if step.formula else ""
    counting = [part for part in parts if part.value]
    main = max(parts, key=lambda part: abs(part.value or ZERO))
    if len(parts) == 1 or len(counting) == 1:
        return f", {'all ' if counting else ''}from {main.label}{_reason(main)}"
    if not counting:
        return f", as is each of its {len(parts)} parts, such as {main.label}{_reason(main)}"
    largest = f"The largest is {_dollars(main.value or ZERO)}, from {main.label}"
    return f", the sum of {len(counting)} parts. {largest}{_reason(main)}"


def _in_words(step: Step) -> str:
    if found := _SHORTFALL.fullmatch(step.formula):
        return f"{found[1]} {'exceeds' if step.value else 'does not exceed'} {found[2]}"
    return step.formula


def _dollars(amount: Decimal) -> str:
    return f"{'−' if amount < 0 else ''}${abs(cents(amount)):,f}"
