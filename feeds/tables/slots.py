"""The columns that an event's struct gives its table."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from msgspec import inspect, structs

from tallywatt.events.base import Event, Readings, Span
from tallywatt.events.calendar import INTERVAL
from tallywatt.feeds.units import QUANTITIES, Unit

_MEASURES = {
    "ramp": r"mw_per_minute$",
    "power": r"(?<!per_)(?<![a-z])mw$",
    "energy": r"(?<!per_)(?<![a-z])mwh$",
    "time": r"minutes$",
    "percent": r"percent$",
    "fraction": r"(ratio|share|weight)$",
    "energy price": r"^lmp$|block_#_price$",
    "capacity price": r"^(starting_|clearing_|bid_|net_regional_)?price$",
}


@dataclass(frozen=True, eq=False)
class Slot:
    """One column. A field inside another is named by both, as in `start_up_fee_cold` or `block_#_mw`."""

    name: str
    types: tuple[inspect.Type, ...] = (inspect.StrType(),)  # What a cell may hold.
    path: tuple[str, ...] = ()  # Where it goes in the event, with `#` in a list. Empty if it is no field.
    required: bool = False
    default: object = None
    listed: bool = False  # It has a value for each interval.

    @cached_property
    def is_number(self) -> bool:
        return isinstance(self.types[0], inspect.DecimalType | inspect.IntType)

    @cached_property
    def is_time(self) -> bool:
        return isinstance(self.types[0], inspect.DateTimeType)

    @cached_property
    def measure(self) -> str:
        """The dimension of its numbers, which its name shows."""
        if not self.is_number:
            return ""
        found = next((measure for measure, pattern in _MEASURES.items() if re.search(pattern, self.name)), "money")
        return "energy price" if self.listed and found == "capacity price" else found

    def takes(self, unit: Unit | None) -> bool:
        """Whether a heading with this unit can be this column."""
        if unit is None or unit.dimension == self.measure:
            return True
        if unit.dimension in QUANTITIES:  # A price is often headed `lmp_mwh`.
            return self.measure in QUANTITIES or (self.measure == "energy price" and unit.name == "MWh")
        if unit.dimension == "percent":
            return self.measure == "fraction"
        return unit.dimension not in ("time", "ramp") and self.measure in ("money", "energy price", "capacity price")


def slots_of(event: type[Event]) -> Iterator[Slot]:
    info = inspect.type_info(event)
    assert isinstance(info, inspect.StructType)
    for field in info.fields:
        types = _plain(field.type)
        items = [_plain(one.item_type) for one in types if isinstance(one, inspect.VarTupleType)]
        is_series = issubclass(event, Readings) and not issubclass(event, Span)
        if is_series and items and isinstance(items[0][0], inspect.DecimalType):
            yield Slot(field.name, items[0], (field.name,), field.required, listed=True)
        else:
            yield from _flattened(field, "", (), True)


def _flattened(field: inspect.Field, prefix: str, above: tuple[str, ...], required: bool) -> Iterator[Slot]:
    name, path, required, plain = prefix + field.name, (*above, field.name), required and field.required, []
    for one in _plain(field.type):
        inner = _plain(one.item_type)[0] if isinstance(one, inspect.VarTupleType) else one
        if not isinstance(inner, inspect.StructType):
            plain.append(one)
            continue
        within = (f"{name}_", path) if inner is one else (f"{name.removesuffix('s')}_#_", (*path, "#"))
        for each in inner.fields:
            yield from _flattened(each, *within, required and len(_plain(field.type)) == 1)
    if plain:
        yield Slot(name, tuple(plain), path, required, field.default)


def _plain(kind: inspect.Type) -> tuple[inspect.Type, ...]:
    match kind:
        case inspect.UnionType(types=types):
            return tuple(one for each in types for one in _plain(each) if not isinstance(one, inspect.NoneType))
        case inspect.Metadata(extra_json_schema={"pattern": pattern}):
            return (inspect.StrType(pattern=pattern),)
        case inspect.Metadata(type=inner):
            return _plain(inner)
    return (kind,)


def item_types(kind: inspect.Type) -> tuple[inspect.Type, ...]:
    """What a list may hold; nothing if it is no list."""
    if isinstance(kind, inspect.TupleType):
        return _plain(kind.item_types[0])
    return _plain(kind.item_type) if isinstance(kind, inspect.VarTupleType) else ()


def step_of(event: type[Event], fields: Mapping[str, object]) -> int:
    """The seconds in an interval of an event with these fields, asked of a stand-in, since its values are to come."""
    if not issubclass(event, Readings):
        return INTERVAL
    declared = {name: getattr(event, name) for name in dir(event) if not name.startswith("_")}
    stand_in: Any = SimpleNamespace(**declared | {one.name: one.default for one in structs.fields(event)} | {**fields})
    return event.step(stand_in)
