"""A row of invented values for a table that is generated from its struct."""

import re
from itertools import combinations

from msgspec import inspect

from tallywatt.events.errors import BadInput
from tallywatt.feeds.drafts import finished
from tallywatt.feeds.grid import Grid
from tallywatt.feeds.kinds import recognised
from tallywatt.feeds.tables.layouts import Layout
from tallywatt.feeds.tables.slots import Slot, item_types

_NAMES = {"resource": "unit-1", "participant": "acme", "location": "4000", "capacity_zone": "8500"}
_NAMES |= {"load_zone": "4004", "region": "4004"}


def examples_of(layout: Layout) -> list[list[str]]:
    """An event's own checks may ask for fields that its types leave optional, so the fewest that load are filled."""
    if layout.examples:
        return [row.split(",") for row in layout.examples]
    columns = layout.template.split(",")
    slots = {name.replace("#", "1"): slot for name, slot in layout.slots.items()}
    optional = [name for name in columns[1:] if not slots[name].required and name != "minutes"]
    rows = [
        [
            layout.event.type_name(),
            *(_value(slots[one]) if one in more or one not in optional else "" for one in columns[1:]),
        ]
        for count in range(3)
        for more in combinations(optional, count)
    ]
    return [next((row for row in rows if _loads(columns, row)), rows[0])]


def _loads(columns: list[str], row: list[str]) -> bool:
    try:
        found = recognised(Grid("example", lambda: enumerate([columns, row], 1), ","), "events")
        return bool(found and found[0].events and list(finished(found[0].events(found[1]))))
    except BadInput:
        return False


def _value(slot: Slot) -> str:
    kind = slot.types[0]
    count = len(kind.item_types) if isinstance(kind, inspect.TupleType) else 1
    return ";".join([_of_type(slot.name, (item_types(kind) or slot.types)[0])] * count)


def _of_type(name: str, kind: inspect.Type) -> str:
    match kind:
        case inspect.DateTimeType():
            return "2025-01-15 18:00" if name == "end" else "2025-01-15 17:00"
        case inspect.DateType():
            return "2025-01-15"
        case inspect.LiteralType(values=values):
            return str(values[0])
        case inspect.BytesType():
            return "e30="
        case inspect.BoolType():
            return "yes"
        case inspect.DecimalType() | inspect.IntType():
            return {"year": "2025", "minutes": "60"}.get(name, "1")
        case inspect.StrType(pattern=str(pattern)) if not re.search(pattern, "a-name"):
            return next((text for text in ("2025-01-15", "2024-25", "2025-01") if re.search(pattern, text)), "")
    return _NAMES.get(name.rpartition("#_")[2], f"{name.replace('#', '1')}-1")
