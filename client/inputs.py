"""What a notebook has, as events: dicts, files, and pandas or Polars frames. None of those packages is imported."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Protocol, TypeAlias, TypeGuard

from tallywatt.events.base import Event
from tallywatt.events.calendar import day_on, eastern
from tallywatt.events.codec import build, decode, encode
from tallywatt.events.errors import BadInput, InvalidEvent
from tallywatt.feeds.files import events_of
from tallywatt.feeds.gathering import gathered
from tallywatt.feeds.mapping import TableReading
from tallywatt.feeds.mapping_file import read_mapping
from tallywatt.feeds.source import source_of
from tallywatt.tariff.intake import check


class Frame(Protocol):
    """A pandas or Polars DataFrame, laid out like any table that `tallywatt settle` reads."""

    @property
    def columns(self) -> Any: ...


File: TypeAlias = str | os.PathLike[str]
Input: TypeAlias = Mapping[str, object] | File | Frame | Event  # A mapping holds one event's JSON fields.
Moment: TypeAlias = date | str


def events(inputs: Input | Iterable[Input], mapping: File | None = None) -> Iterator[Event]:
    listed = _listed(inputs)
    tables = TableReading(read_mapping(Path(mapping))) if mapping else TableReading()
    together = isinstance(listed, list | tuple)  # Then the newest version of a report is known for all the files.
    if together:
        yield from _of_files([item for item in listed if isinstance(item, str | os.PathLike)], tables)
    for number, item in enumerate(listed, 1):
        if isinstance(item, str | os.PathLike):
            yield from _of_files([] if together else [item], tables)
        elif _is_frame(item):
            yield from events_of(source_of(f"frame {number}", io.BytesIO(_csv(item)), tables=tables), check)
        else:
            try:
                event = decode(encode(item)) if isinstance(item, Event) else build(plain(item))
                check(event)
            except InvalidEvent as error:
                raise BadInput(f"event {number}: {error}") from None
            yield event


def contents(reports: File | Frame | Iterable[File | Frame]) -> Iterator[tuple[str, bytes]]:
    """The name and bytes of each report."""
    for number, item in enumerate(_listed(reports), 1):
        if _is_frame(item):
            yield f"frame {number}", _csv(item)
        else:
            with gathered([Path(item)]) as gathering:
                yield from gathering.reports()


def _of_files(paths: Iterable[File], tables: TableReading) -> Iterator[Event]:
    with gathered(map(Path, paths), tables) as gathering:
        yield from gathering.events(check)


def moment(name: str, given: Moment | None) -> datetime | None:
    """A time with a UTC offset. A bare date means the start of that Operating Day."""
    if given is None:
        return None
    text = str(plain(given)).strip()
    try:
        if len(text) <= len("2025-06-24"):
            return eastern(day_on(date.fromisoformat(text)).start)
        found = datetime.fromisoformat(text)
    except ValueError:
        raise BadInput(f"{name}: {text!r} is not a date or a time, such as 2025-06-24T18:00-04:00") from None
    if found.tzinfo is None:
        raise BadInput(f"{name} needs a UTC offset, as in 2025-06-24T18:00-04:00")
    return found


def plain(value: Any) -> Any:
    """A value in Python's own types. A number keeps the digits that it prints with, whatever its width."""
    if value is None or isinstance(value, bool | bytes | Decimal):
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else _number(value)
    if isinstance(value, Mapping):
        return {name: plain(inner) for name, inner in value.items()}
    if getattr(value, "ndim", None) == 0:  # A NumPy time or truth value.
        return plain((value.astype("datetime64[us]") if value.dtype.kind == "M" else value).item())
    if isinstance(value, Iterable):
        return [plain(inner) for inner in getattr(value, "array", value)]  # A pandas column would widen its floats.
    return value


def _number(value: Real) -> Decimal | str:
    """JSON has no NaN, and a null would be taken for a field left out. As text, it is refused by name."""
    number = Decimal(str(value))
    return number if number.is_finite() else str(number)


def _listed(inputs: Any) -> Iterable[Any]:
    alone = isinstance(inputs, Mapping | str | os.PathLike | Event) or _is_frame(inputs)
    return [inputs] if alone else inputs


def _is_frame(value: object) -> TypeGuard[Frame]:
    return hasattr(value, "write_csv") or (hasattr(value, "to_csv") and hasattr(value, "columns"))


def _csv(frame: Any) -> bytes:
    """As the frame's own library writes it, so that the one reader of tables does the rest."""
    if hasattr(frame, "write_csv"):
        return str(frame.write_csv()).encode()
    if any(frame.index.names):
        frame = frame.reset_index()
    elif frame.index.dtype.kind == "M":
        frame = frame.reset_index(names="start")
    # pandas turns a column of whole numbers with a gap into floats, which would make the id 4000 into 4000.0.
    return str(frame.convert_dtypes().to_csv(index=False)).encode()
