"""Events to and from JSON. Numbers are read straight to `Decimal`."""

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import reduce
from operator import or_
from typing import Any

import msgspec

from tallywatt.events import limits
from tallywatt.events.base import Event
from tallywatt.events.catalog import EVENT_TYPES
from tallywatt.events.errors import InvalidEvent, Senseless
from tallywatt.events.fields import CHECKED, IDENTIFIER_IN_WORDS, IDENTIFIER_PATTERN, MONTH_PATTERN

ANY_EVENT: Any = reduce(or_, EVENT_TYPES)

# Not strict, so that a whole number, like any other, may be written as a string.
_DECODER: msgspec.json.Decoder[Event] = msgspec.json.Decoder(ANY_EVENT, strict=False)
_ENCODER = msgspec.json.Encoder(decimal_format="number")
# Finds the end of any quoted number with an underscore. Names such as "node_12" must not match, or they would be slow.
UNDERSCORED = re.compile(rb'_(?:(?<=[-+._0-9 "]_)|(?<=[._0-9][eE]_))[-+._0-9eE ]*"')
_TO_THE_MINUTE = re.compile(rb'"(?:start|end|at|[a-z_]{1,30}_at)"\s*:\s*"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?=[Z+-])')
_PLAIN_WORDS = {
    f"`str` matching regex {IDENTIFIER_PATTERN!r}": IDENTIFIER_IN_WORDS,
    f"`str` matching regex {MONTH_PATTERN!r}": "a month such as 2025-06",
    "`datetime` with a timezone component": "a time with a UTC offset, such as 2025-06-24T17:35:00-04:00",
    "Invalid RFC3339 encoded datetime": "not an ISO 8601 time such as 2025-06-24T17:35:00-04:00",
    "Invalid RFC3339 encoded date": "not a date such as 2025-06-24",
}


def decode(raw: bytes) -> Event:
    """One event, checked. Raises `InvalidEvent` and nothing else, whatever the bytes."""
    if len(raw) > limits.EVENT_BYTES:
        raise InvalidEvent(f"the event has {len(raw):,} bytes; the limit is {limits.EVENT_BYTES:,}")
    try:
        try:
            return _DECODER.decode(raw)
        except msgspec.ValidationError:
            return _DECODER.decode(_with_seconds(raw))
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError, ArithmeticError) as error:
        raise _explained(error) from None


def decode_new(raw: bytes) -> Event:
    """`decode`, for an event that no log holds yet. Python reads "4_8" as 48, and released logs may rest on that."""
    event = decode(raw)
    if UNDERSCORED.search(raw):
        _check_digits("", raw, event)
    return event


def _check_digits(field: str, written: Any, value: object) -> None:
    if isinstance(value, Decimal) and b"_" in bytes(written):
        raise Senseless(f"field `{field}`: {bytes(written).decode()[:60]} is not a number")
    if isinstance(value, tuple):
        for index, item in enumerate(msgspec.json.decode(written, type=list[msgspec.Raw])[: len(value)]):
            _check_digits(f"{field}[{index}]", item, value[index])
    elif isinstance(value, msgspec.Struct):
        for name, inner in msgspec.json.decode(written, type=dict[str, msgspec.Raw]).items():
            _check_digits(f"{field}.{name}".lstrip("."), inner, getattr(value, name, None))


def decode_lines(lines: bytes) -> list[Event]:
    """JSON Lines that `decode` has accepted before, in one pass."""
    try:
        return _DECODER.decode_lines(lines)
    except msgspec.ValidationError:
        return _DECODER.decode_lines(_with_seconds(lines))


def decode_filed(lines: bytes) -> list[Event]:
    """`decode_lines` for a book, whose events these same rules have checked, so they are not checked again."""
    token = CHECKED.set(True)
    try:
        return decode_lines(lines)
    finally:
        CHECKED.reset(token)


def decode_each(lines: Iterable[bytes]) -> list[Event]:
    """Faster than `decode` on each, but without its size limit and its plain errors."""
    return list(map(_DECODER.decode, lines))


def build(fields: Mapping[str, object]) -> Event:
    """An event from its JSON fields as Python values, with every check that `decode` makes."""
    try:
        return decode_new(_ENCODER.encode(fields))
    except (TypeError, UnicodeEncodeError) as error:
        raise InvalidEvent(str(error)) from None


def encode(event: Event) -> bytes:
    return _ENCODER.encode(event)


class Decoded(list[Event]):
    """A `Piece` of events that are already in memory."""

    def spelled(self) -> Iterator[tuple[Event, bytes]]:
        return zip(self, map(_ENCODER.encode, self), strict=True)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process gets them as a log would: pickling loses which fields were left at their defaults."""
        return _decoded, (_ENCODER.encode_lines(self),)


def _decoded(lines: bytes) -> Decoded:
    return Decoded(decode_filed(lines))


def _with_seconds(raw: bytes) -> bytes:
    """ISO 8601 lets a time stop at the minute, and msgspec does not."""
    return _TO_THE_MINUTE.sub(rb"\g<0>:00", raw)


def _explained(error: Exception) -> InvalidEvent:
    if isinstance(error, RecursionError):
        return InvalidEvent("not an event: it is nested too deeply")
    if isinstance(error, ArithmeticError):
        return InvalidEvent("not an event: it holds a number that is out of all range")
    if not isinstance(error, msgspec.ValidationError):
        return InvalidEvent(f"not JSON: {error}")
    return InvalidEvent(in_plain_words(error))


def in_plain_words(error: Exception) -> str:
    """What msgspec found wrong, without its jargon."""
    message = str(error)
    for jargon, plain in _PLAIN_WORDS.items():
        message = message.replace(jargon, plain)
    if placed := re.fullmatch(r"(.*) - at `\$\.(.*)`", message, re.DOTALL):
        message = f"field `{placed[2]}`: {placed[1][:1].lower()}{placed[1][1:]}"
    return message[: limits.TEXT_CHARACTERS]
