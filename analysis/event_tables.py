"""Facts as tables of time, MW and price, under titles in words. Any type of event has them, from its fields alone."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any, Literal, get_args, get_origin

from msgspec import Struct, structs

from tallywatt.analysis.folding import COUNT, Cells, Table, columns_of, folded
from tallywatt.analysis.headings import capitalised, heading, unit, words
from tallywatt.analysis.provenance import fields, spell
from tallywatt.engine.working import Cell
from tallywatt.events.base import ENVELOPE, Event, Readings
from tallywatt.events.calendar import HOUR, describe, eastern, instant
from tallywatt.events.facts import Fact
from tallywatt.events.sense import BOUNDS

_TIME = "interval_start"
_MOST_CHANGED_ROWS = 24
_NOTES = {"revision": "Revision", "sender": "Sent by", "in_conflict": "In conflict"}


class SourceTable(Struct, frozen=True):
    """What one series says, or all the records of one type."""

    type: str
    title: str
    direct: bool
    conflict: bool
    table: Table


def source_tables(groups: Iterable[tuple[bool, Iterable[Fact[Any]]]], most: int) -> tuple[list[SourceTable], int]:
    """The first tables, direct ones first, and how many more there are.

    Each group holds the facts of one type and identity, and says whether a line uses them directly.
    """
    merged: dict[tuple[bool, str, str], list[Fact[Any]]] = {}
    for direct, facts in groups:
        listed = sorted(facts, key=lambda fact: fact.at or 0)
        event = listed[0].event
        named = title(event) if isinstance(event, Readings) else capitalised(words(event.type_name()))
        merged.setdefault((not direct, event.type_name(), named), []).extend(listed)
    tables = [
        SourceTable(kind, named, not indirect, any(fact.conflict for fact in listed), _facts_table(listed))
        for (indirect, kind, named), listed in sorted(merged.items(), key=lambda item: item[0])[:most]
    ]
    return tables, len(merged) - len(tables)


def title(event: Event) -> str:
    """Such as "Meter read: G1, revenue quality, hourly"."""
    said = [_described(event, name) for name in _identifying(event)]
    if isinstance(event, Readings) and "minutes" in event.__struct_fields__:
        said.append("hourly" if event.step() == HOUR else "five-minute")
    return ": ".join(filter(None, (capitalised(words(event.type_name())), ", ".join(said))))


def change_table(pairs: Sequence[tuple[Fact[Any] | None, Fact[Any] | None]], absent: str) -> Table:
    """A row for each value that differs between an old fact and its new one. `absent` stands for a lacking fact."""
    event = next(fact for fact in reversed(pairs[-1]) if fact).event
    by_name: dict[str, list[Cells]] = {}
    for old, new in pairs:
        before, after = (_values(fact) if fact and not fact.event.retracted else {} for fact in (old, new))
        names = [name for name in {**before, **after} if name not in _identifying(event)]
        for name in [name for name in names if before.get(name) != after.get(name)] or names:
            sides = {"before": _side(old, before, name, absent), "after": _side(new, after, name, absent)}
            by_name.setdefault(name, []).append({**_when(new or old), "item": _heading(event, name), **sides})
    rows = [row for own in by_name.values() for row in _folded(event, own)]
    labels = {_TIME: "Time", "item": "Item", "before": "Before", "after": "After"}
    if len(by_name) == 1 and (in_unit := _unit(event, next(iter(by_name)))) and isinstance(event, Readings):
        labels = {_TIME: "Time", "before": f"Before, {in_unit}", "after": f"After, {in_unit}"}
    kept = rows[:_MOST_CHANGED_ROWS]
    # Each time is shown as a span, so there is no count. The two sides line up, even where one has no number.
    columns = [
        structs.replace(column, kind="figure") if column.key in ("before", "after") and "item" not in labels else column
        for column in columns_of(kept, labels)
        if column.key != COUNT
    ]
    return Table(columns, kept, left_out=len(rows) - len(kept))


def _side(fact: Fact[Any] | None, values: Cells, name: str, absent: str) -> Cell:
    if fact is None or fact.event.retracted:
        return "retracted" if fact else absent
    cell: Cell = values.get(name, "not set")
    return describe(instant(cell)) if isinstance(cell, datetime) else cell


def _facts_table(facts: Sequence[Fact[Any]]) -> Table:
    event = facts[0].event
    in_title = _identifying(event) if isinstance(event, Readings) else []
    rows = []
    for fact in facts:
        values = {name: cell for name, cell in _values(fact).items() if name not in in_title}
        if fact.event.retracted:
            values = {name: cell for name, cell in values.items() if name in _identifying(event)} | {"retracted": True}
        notes = (fact.event.revision or None, fact.event.source, fact.conflict or None)
        rows.append({**_when(fact), **values, **dict(zip(_NOTES, notes, strict=True))})
    names = dict.fromkeys(name for row in rows for name in row if name not in (_TIME, *_NOTES))
    labels = {_TIME: "Time", **{name: _heading(event, name) for name in names}, **_NOTES}
    rows = _folded(event, rows)
    return Table(columns_of(rows, labels), rows)


def _folded(event: Event, rows: list[Cells]) -> list[Cells]:
    return folded(rows, _TIME, event.step()) if isinstance(event, Readings) else rows


def _when(fact: Fact[Any] | None) -> Cells:
    return {} if fact is None or fact.at is None else {_TIME: eastern(fact.at)}


def _values(fact: Fact[Any]) -> Cells:
    """What a fact says, without the fields that are left at their defaults."""
    event = fact.event
    named = fields(fact.value) or ({} if isinstance(fact.value, Event) else {_series_field(event): fact.value})
    declared = _declared(type(event))
    cells: Cells = {}
    for name, value in named.items():
        if value in (None, ()) or (value is False and name in declared and declared[name].default is False):
            continue
        if inner := fields(value):
            cells |= {f"{name}_{key}": _cell(event, key, one) for key, one in inner.items() if one is not None}
        else:
            cells[name] = _cell(event, name, value)
    return cells


def _cell(event: Event, name: str, value: object) -> Cell:
    if isinstance(value, datetime):
        return eastern(instant(value))
    if isinstance(value, Decimal):
        return Decimal(f"{value:f}")
    if isinstance(value, bool | int):
        return value
    if inner := fields(value):
        return ", ".join(_quantity(event, key, one) for key, one in inner.items() if one is not None)
    if isinstance(value, tuple):
        return "; ".join(spell(_cell(event, name, item)) for item in value)
    declared = _declared(type(event)).get(name)
    return words(value) if isinstance(value, str) and declared and _is_coded(declared.type) else spell(value)


def _quantity(event: Event, name: str, value: object) -> str:
    """Such as "60 MW" or "$50/MWh"."""
    in_unit, text = _unit(event, name), spell(value)
    if in_unit.startswith("$"):
        return f"${text}{in_unit[1:]}"
    return f"{text} {in_unit}" if in_unit else f"{words(name)} {text}"


def _heading(event: Event, name: str) -> str:
    return heading(name, _unit(event, name))


def _unit(event: Event, name: str) -> str:
    component = f"{name}_component"  # A price's parts are named without the last word of their fields.
    field = component if component in event.__struct_fields__ else name
    if isinstance(getattr(event, field, None), bool | str):
        return ""
    # The bounds of a price name its unit in their advice. Those that all `price` fields share prove no unit.
    keys = (f"{event.type_name()}.{field}", field, field.rpartition("_")[2])
    advice = next((BOUNDS[key].advice for key in keys if key in BOUNDS and key != "price"), "")
    found = re.search(r"\$/[\w-]+", advice)
    return found[0] if found else unit(name, by_interval=isinstance(event, Readings))


def _identifying(event: Event) -> list[str]:
    identity = event.identity()
    named = getattr(event, "identified_by", None) or (
        name
        for name in event.__struct_fields__
        if name not in ENVELOPE and isinstance(value := getattr(event, name), str | date) and value in identity
    )
    return [name for name in named if name != "minutes" and getattr(event, name) not in (None, "")]


def _described(event: Event, name: str) -> str:
    value = getattr(event, name)
    text = describe(instant(value)) if isinstance(value, datetime) else spell(_cell(event, name, value))
    if name == "quality" and value == "revenue":
        return "revenue quality"
    plain = name in ("resource", "participant") or _is_coded(_declared(type(event))[name].type)
    return text if plain else f"{words(name)} {text}"


def _series_field(event: Event) -> str:
    """The field that holds the values of a series of plain numbers."""
    listed = (name for name in event.__struct_fields__ if isinstance(getattr(event, name), tuple))
    return next(listed, "value")


@cache
def _declared(kind: type[Event]) -> dict[str, structs.FieldInfo]:
    return {field.name: field for field in structs.fields(kind)}


def _is_coded(hint: object) -> bool:
    """Whether a field takes its values from a list of ours, and so holds no name that a user chose."""
    return get_origin(hint) is Literal or any(map(_is_coded, get_args(hint)))
