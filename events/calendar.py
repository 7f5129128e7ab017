"""Operating Days. The only module that knows about Eastern time.

Inside Tallywatt a time is an `Instant`: whole seconds since 1970 in UTC. Eastern offsets are whole hours,
so five-minute intervals and hours start at multiples of `INTERVAL` and `HOUR`.
"""

from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import TypeAlias
from zoneinfo import ZoneInfo

from msgspec import Struct

from tallywatt.events.errors import BadInput

Instant: TypeAlias = int
Stretch: TypeAlias = tuple[Instant, Instant]  # From the first, up to the second.

MINUTE = 60
INTERVAL = 300
HOUR = 3600
INTERVALS_PER_HOUR = 12
EASTERN = ZoneInfo("America/New_York")

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SECOND, _DAY = timedelta(seconds=1), timedelta(days=1)


class Day(Struct, frozen=True, order=True, cache_hash=True):
    """An Operating Day of 23, 24 or 25 hours."""

    name: str  # "2025-06-24"
    date: date
    start: Instant
    end: Instant

    @property
    def intervals(self) -> range:
        return range(self.start, self.end, INTERVAL)

    @property
    def hours(self) -> range:
        return range(self.start, self.end, HOUR)

    @property
    def days(self) -> tuple["Day", ...]:
        return (self,)

    @property
    def month(self) -> "Month":
        return month_in(self.date.year, self.date.month)

    def plus(self, days: int) -> "Day":
        return day_on(self.date + _DAY * days)

    def __str__(self) -> str:
        return self.name


class Month(Struct, frozen=True, order=True, cache_hash=True):
    """A calendar month of Operating Days."""

    name: str  # "2025-06"
    year: int
    number: int  # 1 for January.
    start: Instant
    end: Instant

    @property
    def days(self) -> tuple[Day, ...]:
        return tuple(days_between(self.start, self.end))

    @property
    def first_day(self) -> Day:
        return day_of(self.start)

    @property
    def month(self) -> "Month":
        return self

    def plus(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return month_in(year, index + 1)

    def __str__(self) -> str:
        return self.name


# What a line is settled for. Events, keys and statements spell one by its `name`.
Period: TypeAlias = Day | Month


def instant(moment: datetime) -> Instant:
    return (moment - _EPOCH) // _SECOND


def eastern(at: Instant) -> datetime:
    """The instant with a fixed Eastern offset, so that it compares rightly in the repeated hour."""
    return datetime.fromisoformat(datetime.fromtimestamp(at, EASTERN).isoformat())


def hour_of(at: Instant) -> Instant:
    return at - at % HOUR


def intervals_of(hour: Instant) -> range:
    return range(hour, hour + HOUR, INTERVAL)


@lru_cache(maxsize=4096)
def day_on(on: date) -> Day:
    start, end = (instant(datetime.combine(d, time(), EASTERN)) for d in (on, on + timedelta(days=1)))
    return Day(on.isoformat(), on, start, end)


@lru_cache(maxsize=4096)
def day_named(name: str) -> Day:
    return day_on(date.fromisoformat(name))


@lru_cache(maxsize=16384)
def day_of(at: Instant) -> Day:
    return day_on(datetime.fromtimestamp(at, EASTERN).date())


def days_between(start: Instant, end: Instant) -> Iterator[Day]:
    """The Operating Days that [start, end) touches; the day of `start` if it is empty."""
    day = day_of(start)
    yield day
    while day.end < end:
        day = day.plus(1)
        yield day


@lru_cache(maxsize=1024)
def month_in(year: int, number: int) -> Month:
    first, following = date(year, number, 1), date(year + number // 12, number % 12 + 1, 1)
    return Month(f"{year:04}-{number:02}", year, number, day_on(first).start, day_on(following).start)


def month_named(name: str) -> Month:
    return day_named(f"{name}-01").month


@lru_cache(maxsize=4096)
def period_named(name: str) -> Period:
    try:
        return month_named(name) if len(name) == len("2025-06") else day_named(name)
    except ValueError:
        raise BadInput(f"{name!r} is not a day or a month in the calendar") from None


def hour_ending(at: Instant) -> str:
    """ISO-NE's settlement label: the long day runs 01, 02, 02X, 03 and the short day 01, 03, 04."""
    day = day_of(at)
    return _hour_labels(len(day.hours))[(at - day.start) // HOUR]


def hour_start(day: Day, label: str) -> Instant:
    """The start of the hour with this hour-ending label.

    The short day's second hour is `03` in settlement reports and `02` in price files; both are taken.
    """
    labels = _hour_labels(len(day.hours))
    spelled = label.strip().upper()
    spelled = spelled.zfill(3 if spelled.endswith("X") else 2)
    if len(labels) == 23 and spelled == "02":
        spelled = "03"
    if spelled not in labels:
        raise BadInput(f"{day.name} has no hour ending {label!r}")
    return day.start + labels.index(spelled) * HOUR


@lru_cache
def _hour_labels(hours: int) -> tuple[str, ...]:
    labels = [f"{hour:02}" for hour in range(1, 25)]
    if hours == 23:
        labels.remove("02")
    if hours == 25:
        labels.insert(2, "02X")
    return tuple(labels)


def runs(slots: Iterable[Instant], step: int) -> list[range]:
    """Group slot starts into contiguous runs, in time order."""
    bounds: list[list[Instant]] = []
    for slot in sorted(slots):
        if bounds and bounds[-1][1] >= slot:
            bounds[-1][1] = slot + step
        else:
            bounds.append([slot, slot + step])
    return [range(start, end, step) for start, end in bounds]


def describe(start: Instant, end: Instant | None = None) -> str:
    """A time or a span for people: `2025-06-24 17:35-20:40 EDT`."""
    first = datetime.fromtimestamp(start, EASTERN)
    if end is None:
        return f"{first:%Y-%m-%d %H:%M %Z}"
    last = datetime.fromtimestamp(end, EASTERN)
    if first.utcoffset() != last.utcoffset() or end > day_of(start).end:
        return f"{describe(start)} to {describe(end)}"
    until = "24:00" if end == day_of(start).end else f"{last:%H:%M}"
    return f"{first:%Y-%m-%d %H:%M}-{until} {first:%Z}"
