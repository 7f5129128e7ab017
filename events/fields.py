"""Field types and checks that events share."""

import re
from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from types import NoneType
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct, structs

from tallywatt.events import limits
from tallywatt.events.calendar import Day, Instant, Month, day_of, instant, month_in
from tallywatt.events.errors import invalid

# Control characters separate the parts of stored keys. A space at either end would make two names look alike.
IDENTIFIER_PATTERN = r"^[^\x00-\x20\x7f](?:[^\x00-\x1f\x7f]*[^\x00-\x20\x7f])?$(?!\n)"
IDENTIFIER_IN_WORDS = "a name with no control character and no space at either end"
MONTH_PATTERN = r"^20\d\d-(0[1-9]|1[0-2])$(?!\n)"
_UNBOUNDED = frozenset({NoneType, str, int, bool})
_MAGNITUDES = frozenset(range(limits.SMALLEST_EXPONENT, limits.WHOLE_DIGITS))

Identifier: TypeAlias = Annotated[str, Meta(max_length=limits.IDENTIFIER_CHARACTERS, pattern=IDENTIFIER_PATTERN)]
# An identifier of the few types that make up nearly all of a log. They check it with `check_name`, which remembers.
Name: TypeAlias = Annotated[
    str, Meta(max_length=limits.IDENTIFIER_CHARACTERS, extra_json_schema={"pattern": IDENTIFIER_PATTERN})
]
Text: TypeAlias = Annotated[str, Meta(max_length=limits.TEXT_CHARACTERS)]
Time: TypeAlias = Annotated[datetime, Meta(tz=True)]
MonthName: TypeAlias = Annotated[str, Meta(pattern=MONTH_PATTERN)]
Minutes: TypeAlias = Annotated[int, Meta(ge=0, le=limits.SPAN_DAYS * 24 * 60)]
Numbers: TypeAlias = Annotated[tuple[Decimal, ...], Meta(min_length=1, max_length=limits.LIST_LENGTH)]

Market: TypeAlias = Literal["day_ahead", "real_time"]
# III.F.2.5. With none given, a credit is first contingency, which ISO-NE's reports call economic.
Reason: TypeAlias = Literal[
    "first_contingency", "second_contingency", "voltage", "distribution", "audit", "minimum_generation_emergency"
]

# Set while decoding events that were checked when they were filed. They then skip their checks.
CHECKED = ContextVar("checked", default=False)


# A Capacity Commitment Period or a winter, such as 2023-24.
Years: TypeAlias = Annotated[str, Meta(pattern=r"^20\d\d-\d\d$(?!\n)")]


def first_year(month: Month) -> int:
    """The year of the last June up to a month."""
    return month.year - (month.number < 6)


def years_of(month: Month) -> str:
    """The period from June to May that holds a month. A winter has the name of the period that holds it."""
    first = first_year(month)
    return f"{first}-{(first + 1) % 100:02}"


def check_years(field: str, years: str) -> None:
    if years != years_of(month_in(int(years[:4]), 6)):
        raise invalid(field, f"{years!r} is not two consecutive years, such as 2023-24")


@lru_cache(maxsize=65_536)
def check_name(name: str, field: str) -> None:
    if not re.search(IDENTIFIER_PATTERN, name):
        raise invalid(field, f"expected {IDENTIFIER_IN_WORDS}")


def check_numbers(field: str, numbers: Iterable[Decimal]) -> None:
    for number in numbers:
        if not (number.is_finite() and number.adjusted() in _MAGNITUDES):
            raise invalid(
                field,
                f"{number:.6g} is not a finite number with at most {limits.WHOLE_DIGITS} digits before the point "
                f"and {-limits.SMALLEST_EXPONENT} zeros after it",
            )


def check_not_negative(field: str, *numbers: Decimal | None) -> None:
    for number in numbers:
        if number is not None and number < 0:
            raise invalid(field, f"{number} is negative")


def check_same_length(event: object, first: str, *others: str) -> None:
    """Of the fields that hold one value for each interval. One that was left out is passed over."""
    count = len(getattr(event, first))
    for field in others:
        if (values := getattr(event, field)) is not None and len(values) != count:
            raise invalid(field, f"it has {len(values)} values, but `{first}` has {count}")


def check_year(field: str, moment: datetime) -> None:
    if not limits.FIRST_YEAR <= moment.year <= limits.LAST_YEAR:
        raise invalid(field, f"the year {moment.year} is outside {limits.FIRST_YEAR} to {limits.LAST_YEAR}")


def check_bounds(field: str, value: object) -> None:
    """Check every number and time in a value, however it is nested."""
    if isinstance(value, Decimal):
        check_numbers(field, (value,))
    elif isinstance(value, datetime):
        check_year(field, value)
    elif isinstance(value, tuple):
        for item in value:
            check_bounds(field, item)
    elif isinstance(value, Struct):
        for name, inner in zip(value.__struct_fields__, structs.astuple(value), strict=True):
            if type(inner) not in _UNBOUNDED:
                check_bounds(f"{field}.{name}" if field else name, inner)


_SLOTS_CACHED = 4096
_SLOTS: dict[tuple[float, int], tuple[Instant, Day]] = {}
_last_slot: tuple[datetime | None, int, tuple[Instant, Day]] = (None, 0, (0, day_of(0)))


def slot(moment: datetime, step: int, field: str = "start") -> tuple[Instant, Day]:
    """The instant and Operating Day of a time that must begin an interval of `step` seconds."""
    # The events of a burst share their start. Comparing two times is fastest, and hashing one is slowest by far.
    global _last_slot
    last_moment, last_step, found = _last_slot
    if moment != last_moment or step != last_step:
        key = (moment.timestamp(), step)
        found = _SLOTS.get(key) or _new_slot(key, moment, field)
        _last_slot = (moment, step, found)
    return found


def _new_slot(key: tuple[float, int], moment: datetime, field: str) -> tuple[Instant, Day]:
    check_year(field, moment)
    at, step = instant(moment), key[1]
    if at % step or moment.microsecond:
        raise invalid(field, f"{moment.isoformat()} is not the start of a {step // 60}-minute interval")
    if len(_SLOTS) > _SLOTS_CACHED:
        _SLOTS.clear()
    found = _SLOTS[key] = (at, day_of(at))
    return found


def check_readings(start: datetime, step: int, field: str, numbers: Sequence[Decimal]) -> None:
    slot(start, step)
    first = numbers[0]
    if len(numbers) > 1 or not (first.is_finite() and first.adjusted() in _MAGNITUDES):  # Most events hold one.
        check_numbers(field, numbers)
        check_length(field, step * len(numbers))


def check_span(start: datetime, end: datetime, step: int) -> None:
    seconds = slot(end, step, "end")[0] - slot(start, step)[0]
    if seconds <= 0:
        raise invalid("end", f"{end.isoformat()} is not after `start`")
    check_length("end", seconds)


def check_length(field: str, seconds: int) -> None:
    if seconds > limits.SPAN_DAYS * 86400:
        raise invalid(field, f"one event may cover at most {limits.SPAN_DAYS} days")
