"""Events in the making: their JSON fields, and the place in a file that they came from."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count, groupby
from typing import Any, NamedTuple, TypeAlias

from tallywatt.events.base import Event
from tallywatt.events.calendar import HOUR, Instant, day_of, describe, eastern, hour_ending, runs
from tallywatt.events.codec import build, decode_new
from tallywatt.events.errors import BadInput

Check: TypeAlias = Callable[[Event], None]
Fields: TypeAlias = Mapping[str, Any]


class Draft(NamedTuple):
    place: str
    fields: Fields


class Encoded(NamedTuple):
    place: str
    json: bytes


def finished(drafts: Iterable[Draft | Encoded], check: Check | None = None) -> Iterator[Event]:
    for place, given in drafts:
        with located(place):
            event = decode_new(given) if isinstance(given, bytes) else build(given)
            if check:
                check(event)
        yield event


@contextmanager
def located(place: str) -> Iterator[None]:
    """Begins the message of any bad input with its place."""
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{place}: {error}") from None


class _Entry(NamedTuple):
    line: int
    label: str
    values: Fields


class Intervals:
    """Gathers rows that each hold one interval, and joins neighbours into one event for each run within a day.

    Two values for one interval are an error, which the file's owner can mend. With `keep_both`, for data that
    nobody here can mend, each becomes an event, so that the interval is a conflict.
    """

    def __init__(self, place: Callable[[int], str], keep_both: bool = False) -> None:
        self._place, self._keep_both = place, keep_both
        self._series: dict[tuple[int, int, tuple[tuple[str, object], ...]], dict[Instant, _Entry]] = {}

    def add(self, line: int, shared: Fields, at: Instant, step: int, values: Fields, label: str = "") -> None:
        """`shared` is the same all through a series, `values` is this interval's, and `label` its hour ending."""
        if at % step:
            moment = eastern(at).isoformat()
            raise BadInput(f"{self._place(line)}: {moment} does not begin a {step // 60}-minute interval")
        entry = _Entry(line, label.lstrip("0"), values)
        for layer in count():
            held = self._series.setdefault((layer, step, tuple(shared.items())), {}).setdefault(at, entry)
            if held is entry or not (cause := _clash(at, held, entry)):
                return
            if not self._keep_both or layer > 100:
                raise BadInput(f"{self._place(line)}: {cause}")

    def lists(self) -> Iterator[Draft]:
        """Events whose values are lists."""
        for shared, run, entries in self._runs():
            lists = {name: [entry.values[name] for entry in entries] for name in entries[0].values}
            yield Draft(self._where(entries), {**shared, "start": eastern(run.start), **lists})

    def spans(self) -> Iterator[Draft]:
        """Events with a `start` and an `end`, one for each run of equal values."""
        for shared, run, entries in self._runs():
            start = run.start
            for values, group in groupby(entries, lambda entry: entry.values):
                equal = list(group)
                end = start + len(equal) * run.step
                yield Draft(self._where(equal), {**shared, "start": eastern(start), "end": eastern(end), **values})
                start = end

    def _runs(self) -> Iterator[tuple[dict[str, object], range, list[_Entry]]]:
        for (_, step, shared), series in self._series.items():
            for _key, alike in groupby(sorted(series.items()), lambda item: (day_of(item[0]).name, *item[1].values)):
                for run in runs((at for at, _ in alike), step):
                    yield dict(shared), run, [series[at] for at in run]

    def _where(self, entries: list[_Entry]) -> str:
        first, last = min(entry.line for entry in entries), max(entry.line for entry in entries)
        return self._place(first) + (f" to {last}" if last > first else "")


def _clash(at: Instant, held: _Entry, entry: _Entry) -> str | None:
    """Why two rows cannot both stand for one interval. A row that is merely repeated does no harm."""
    day = day_of(at)
    if entry.label and at - day.start in range(HOUR, 2 * HOUR):
        if len(day.hours) == 25:
            return f"hour ending 02 of {day.name} is also on line {held.line}; mark the repeated hour as 02X"
        if len(day.hours) == 23 and held.label != entry.label:
            return (
                f"{day.name} has 23 hours, so it cannot have both hour ending 02 and 03 (line {held.line}); "
                "label its hours by the clock: 01, 03, 04 and so on to 24"
            )
    if held.values == entry.values:
        return None
    when = f"hour ending {hour_ending(at)} of {day.name}" if entry.label else describe(at)
    return f"{when} is also on line {held.line}, with another value; keep one of the two"
