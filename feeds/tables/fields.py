"""A cell as the value of a field, by the field's type."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from msgspec import inspect

from tallywatt.events.errors import BadInput
from tallywatt.events.fields import IDENTIFIER_PATTERN, MONTH_PATTERN
from tallywatt.feeds import cells
from tallywatt.feeds.table import identifier
from tallywatt.feeds.tables.slots import Slot, item_types
from tallywatt.feeds.tables.words import CHOICES
from tallywatt.feeds.units import QUANTITIES, Unit, unit_named

_WITH_UNIT = re.compile(r"(.*\d\)?) ?([a-z%$/¢][a-z%$/ -]*)", re.IGNORECASE)
_LARGEST_FRACTION = Decimal("1.5")  # Above any share and any balancing ratio yet seen.


def parse_field(
    types: Sequence[inspect.Type],
    text: str,
    number: Callable[[str], Decimal],
    order: Callable[[], cells.DateOrder | None],
) -> object:
    """The value as the first of the types that takes it."""
    for kind in types[:-1]:
        with suppress(BadInput):
            return parse_field([kind], text, number, order)
    kind = types[-1]
    if items := item_types(kind):
        marks = ";|" if isinstance(items[0], inspect.DecimalType) else ",;|+/&"
        return tuple(parse_field(items, part.strip(), number, order) for part in re.split(f"[{marks}]", text))
    match kind:
        case inspect.DecimalType():
            return number(text)
        case inspect.IntType():
            return _whole(number(text), text)
        case inspect.LiteralType(values=values):
            return choice(values, text)
        case inspect.BoolType():
            return cells.parse_flag(text)
        case inspect.DateType():
            return cells.parse_day(text, order()).name
        case inspect.StrType(pattern=str(pattern)):
            return _patterned(pattern, text, order)
    return text


def _whole(number: Decimal, text: str) -> int:
    if number != int(number):
        raise BadInput(f"{cells.quoted(text)} is not a whole number")
    return int(number)


def _patterned(pattern: str, text: str, order: Callable[[], cells.DateOrder | None]) -> str:
    if pattern == IDENTIFIER_PATTERN:
        return identifier(text)
    if pattern == MONTH_PATTERN:
        return cells.parse_month(text, order())
    if re.search(pattern, text):
        return text
    if years := re.fullmatch(r"(?:ccp ?)?(20\d\d) ?[/–-] ?(?:20)?(\d\d)", text, re.IGNORECASE):
        return f"{years[1]}-{years[2]}"
    return cells.parse_day(text, order()).name if re.search(pattern, "2025-06-24") else text


@lru_cache(maxsize=256)
def choice(values: tuple[object, ...], text: str) -> object:
    spelled = cells.key(text)
    for fits in (
        lambda value: cells.key(value) == spelled,
        lambda value: re.fullmatch(CHOICES.get(value, "-"), spelled),
    ):
        if found := [value for value in values if fits(str(value))]:
            return found[0]
    raise BadInput(f"{cells.quoted(text)} is not one of {', '.join(map(str, values))}")


def parse_measure(
    slot: Slot, text: str, unit: Unit | None, number: Callable[[str], Decimal]
) -> tuple[Decimal, Unit | None]:
    """A number in the field's own unit, and the unit that it was written in. The cell may give that itself."""
    if not text[-1:].isdigit():
        if re.fullmatch(r"\$ *-", text):  # How the accounting format shows zero.
            return Decimal(0), unit
        if (found := _WITH_UNIT.fullmatch(text)) and (own := unit_named(found[2])) and slot.takes(own):
            return _converted(slot, number(found[1]), own), own
    if slot.measure == "time" and (seconds := re.fullmatch(r"([0-9]{1,4}):([0-5][0-9])(:00)?", text)):
        return Decimal(int(seconds[1]) * 60 + int(seconds[2])), unit
    value = number(text)
    if unit is None:
        if slot.measure == "time" and value:
            raise BadInput(f"{text} could be minutes or hours; add (minutes) or (hours) to the heading")
        return value, unit
    if slot.measure == "fraction" and 0 < value <= _LARGEST_FRACTION:
        raise BadInput(f"{text} under a heading of percentages could be {text}% or {value * 100:f}%; write the % sign")
    return _converted(slot, value, unit), unit


def _converted(slot: Slot, value: Decimal, unit: Unit) -> Decimal:
    if slot.measure == "fraction":
        return value.scaleb(-2)
    if unit.factor == 1:
        return value
    fits = unit.dimension == slot.measure or (unit.dimension in QUANTITIES and slot.measure in QUANTITIES)
    if unit.factor is None or not fits:
        raise BadInput(f"values in {unit.name} cannot be read as {slot.name}; convert them")
    return Decimal(f"{(value * unit.factor).normalize():f}")
