"""The inputs that a statement lacks: where to get each, and a workbook to fill in with them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from msgspec import Struct

from tallywatt.events.base import Readings, Span
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, Stretch, day_of, describe, eastern, hour_ending, runs
from tallywatt.feeds.forms import GUIDE, GUIDE_COLUMNS
from tallywatt.feeds.origins import where_to_get
from tallywatt.feeds.tables.layouts import Layout, layout_named

Cells: TypeAlias = dict[str, str | int]

_WHEN = re.compile(r", \d{4}-\d\d-\d\d \d\d:\d\d.*")
_MOST_SPANS_NAMED = 3
_SUBJECTS = ("resource", "participant", "figure", "location", "capacity_zone", "load_zone", "name", "winter", "year")
# What only the words of a missing input say, by the column that takes it.
_IN_WORDS = {
    "market": r"day-ahead|real-time",
    "period": r"((?<= in )|(?<= for ))\d{4}-\d\d(?:-\d\d)?\b",
    "region": r"(?<= )400\d(?= for )",
    "product": r"(?<= for )tm[a-z]+",
}
# ISO-NE settles these by five minutes, so an hour's average would give another amount.
_BY_FIVE_MINUTES = ("dispatch_instructed", "reserve_designated", "price_posted", "reserve_price_posted")
_CORRECT = "you have it, but the values disagree or cannot be meant; load the right ones as a correction"


class Lacking(Protocol):
    """The engine's `Missing`."""

    @property
    def text(self) -> str: ...
    @property
    def type(self) -> str: ...
    @property
    def subject(self) -> str: ...
    @property
    def spans(self) -> tuple[Stretch, ...]: ...
    @property
    def conflict(self) -> bool: ...


class Need(Struct):
    """One input, for all the times that it is lacking. `table` is empty if no table would supply it."""

    input: str
    when: str
    where: str
    table: str
    subject: str
    spans: list[Stretch]


class _Key(NamedTuple):
    type: str
    subject: str
    words: str
    disputed: bool


def needs_of(lacking: Iterable[Lacking]) -> list[Need]:
    slots: dict[_Key, set[Instant]] = {}
    for one in set(lacking):
        disputed = one.conflict or one.text.startswith("a corrected ")
        held = slots.setdefault(_Key(one.type, one.subject, _WHEN.sub("", one.text), disputed), set())
        held.update(at for start, end in one.spans for at in range(start - start % INTERVAL, end, INTERVAL))
    unregistered = {key.subject for key in slots if key.type == "resource_registered"}
    merged: dict[_Key, set[Instant]] = {}
    for key, held in slots.items():
        merged.setdefault(_before_registration(key) if key.subject in unregistered else key, set()).update(held)
    return [_need(key, [(run.start, run.stop) for run in runs(merged[key], INTERVAL)]) for key in sorted(merged)]


def _before_registration(key: _Key) -> _Key:
    """Several rules ask for the registration, each in its own words. Prices are sought under the resource's name."""
    if key.type == "resource_registered" and not key.disputed:
        return key._replace(words=f"resource_registered of {key.subject}")
    if key.type == "price_posted":
        return key._replace(subject="", words=f"{key.words}'s node")
    return key


def _need(key: _Key, spans: list[Stretch]) -> Need:
    when = [] if re.search(r"\d{4}-\d\d", key.words) else [describe(*span) for span in spans[:_MOST_SPANS_NAMED]]
    if when and len(spans) > _MOST_SPANS_NAMED:
        when.append(f"{len(spans) - _MOST_SPANS_NAMED} more spans")
    layout = None if key.disputed else layout_named(key.type)
    where = _CORRECT if key.disputed else where_to_get(key.type)
    return Need(key.words, ", ".join(when), where, layout.name if layout else "", key.subject, spans)


def sheets_for(needs: Sequence[Need]) -> dict[str, tuple[Sequence[str], Sequence[Mapping[str, str | int]]]]:
    """A guide, and a sheet for each table, with a row for each resource and time that is lacking."""
    tables: dict[Layout, list[Cells]] = {}
    for need in needs:
        if layout := layout_named(need.table):
            tables.setdefault(layout, []).extend(_rows(layout, need))
    sheets: dict[str, tuple[Sequence[str], Sequence[Mapping[str, str | int]]]] = {}
    blank = {}
    for layout, rows in tables.items():
        columns = layout.template.split(",") + (["iso_asset_id"] if layout.name == "resources" else [])
        cut = [{column: row[column] for column in columns if column in row} for row in rows]
        sheets[layout.name[:31]] = (columns, _distinct(layout, cut))
        blank[layout.name] = ", ".join(column for column in columns if not any(column in row for row in cut))
    guide = [(one.input, one.when, one.where, one.table[:31], blank.get(one.table, "")) for one in needs]
    return {GUIDE: (GUIDE_COLUMNS, [dict(zip(GUIDE_COLUMNS, row, strict=True)) for row in guide]), **sheets}


def _distinct(layout: Layout, rows: list[Cells]) -> list[Cells]:
    if layout.name == "resources":  # A registration holds from its start on, so the earliest will do.
        latest_first = sorted(rows, key=lambda row: str(row.get("start", "9")), reverse=True)
        return list({row.get("resource"): row for row in latest_first}.values())[::-1]
    return list({tuple(row.items()): row for row in rows}.values())


def _rows(layout: Layout, need: Need) -> Iterator[Cells]:
    columns, kind = layout.template.split(","), layout.event
    known: Cells = {"type": kind.type_name()}
    if layout.name == "offers":
        known["market"] = "real_time"  # An offer that is sought in no market is the one in effect in real time.
    for column, pattern in _IN_WORDS.items():
        if found := re.search(pattern, need.input):
            known[column] = found[0].replace("-", "_") if column == "market" else found[0]
    named = (column for column in (*getattr(kind, "identified_by", ())[:1], *_SUBJECTS) if column in columns)
    if need.subject and (subject := next(named, None)):
        known[subject] = need.subject
    if not need.spans:
        yield known
    for start, end in need.spans:
        if layout.values and issubclass(kind, Readings):
            for at, step in _intervals(layout, start, end, known.get("market") == "day_ahead"):
                yield _times(at, at + step) | known | {"minutes": step // 60}
        elif issubclass(kind, Span):
            yield _times(start - start % kind.seconds, end + -end % kind.seconds) | known
        elif "day" in columns or "month" in columns:
            yield from (_times(max(at, start), end) | known for at in range(start, end, HOUR))
        else:
            yield _times(start, end) | known


def _intervals(layout: Layout, start: Instant, end: Instant, day_ahead: bool) -> Iterator[tuple[Instant, int]]:
    """Whole hours where the input may be hourly, and five minutes for the rest."""
    kind = layout.event
    hourly = day_ahead or "hour_ending" in layout.template or getattr(kind, "seconds", None) == HOUR
    may_be_hourly = "minutes" in kind.__struct_fields__ and kind.type_name() not in _BY_FIVE_MINUTES
    at = start - start % HOUR if hourly else start
    while at < end:
        step = HOUR if hourly or (may_be_hourly and at % HOUR == 0 and at + HOUR <= end) else INTERVAL
        yield at, step
        at += step


def _times(start: Instant, end: Instant) -> Cells:
    """Every way in which a table may ask for this time."""
    day = day_of(start)
    clock: Cells = {"start": _clock(start), "interval_start": _clock(start), "end": _clock(end)}
    days: Cells = dict.fromkeys(("date", "day", "first_day"), day.name)
    return clock | days | {"hour_ending": hour_ending(start), "month": day.month.name}


def _clock(at: Instant) -> str:
    """The day on which the clocks go back has one hour twice, so its times carry their offset."""
    text = eastern(at).isoformat(" ", "minutes")
    return text if len(day_of(at).hours) > 24 else text[: len("2025-06-24 17:00")]
