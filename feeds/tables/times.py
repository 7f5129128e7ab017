"""The columns that say when a row is, read as the clock shows them."""

import re
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cached_property, lru_cache
from typing import NamedTuple

from tallywatt.events.calendar import EASTERN, HOUR, Instant, day_on, eastern
from tallywatt.events.errors import BadInput
from tallywatt.feeds import cells
from tallywatt.feeds.grid import Row
from tallywatt.feeds.tables.sheet import FittedTable
from tallywatt.feeds.tables.titles import zone_named

DAY = 24 * HOUR
_EPOCH = date(1970, 1, 1)
_MOST_REMEMBERED = 120_000  # A year of five-minute intervals.
_FRACTION = re.compile(r"0?[.,]\d+")
_RANGE = re.compile(r"(\d\d?:\d\d) ?(?:-|–|to) ?(\d\d?:\d\d)")
_IN_HOURS = ("hour", "hour_ending", "first_hour_ending", "last_hour_ending")


class When(NamedTuple):
    """A time as it is written. Where the clocks change, it may mean two instants or none."""

    wall: int  # Seconds since 1970 on the clock of its zone.
    zone: tzinfo
    # `number`: an hour such as 18. `clock`: a time of day beside a date. `date`: a date alone. Or else `stamp`.
    form: str = "stamp"
    closes_day: bool = False  # Written as 24:00.
    repeated: bool = False  # Marked as in the repeated hour, as 02X is.

    def instants(self, shift: int = 0) -> list[Instant]:
        wall = self.wall + shift
        return [wall - offset for offset in _offsets(wall - wall % HOUR, self.zone)]

    def __str__(self) -> str:
        return f"{datetime.fromtimestamp(self.wall, UTC):%Y-%m-%d %H:%M}"


def date_of(wall: int) -> date:
    return _EPOCH + timedelta(days=wall // DAY)


@lru_cache(maxsize=65_536)
def _offsets(hour: int, zone: tzinfo) -> tuple[int, ...]:
    moment = datetime.fromtimestamp(hour, UTC)
    first, second = (
        int((moment.replace(tzinfo=zone, fold=fold).utcoffset() or timedelta()).total_seconds()) for fold in (0, 1)
    )
    return () if first < second else tuple(dict.fromkeys((first, second)))


def no_single_instant(when: When, found: list[Instant]) -> str:
    if found:
        return (
            f"{when} comes twice, because the clocks go back that night, and the rows do not show which this is; "
            "add -04:00 for the first and -05:00 for the second"
        )
    return f"{when} does not exist, because the clocks go forward that night"


class Times:
    def __init__(self, table: FittedTable) -> None:
        self._table, fit = table, table.fit
        self._known: dict[tuple[str, ...], When] = {}
        told = table.grid.mapping.time_zone
        if told and not zone_named(told):
            raise BadInput(
                f"the mapping's time zone, {told!r}, is not one such as Eastern, UTC, EST or America/Chicago"
            )
        self._told = zone_named(told) if told else None
        self._headed = {name: zone for name, match in table.matches.items() if (zone := fit.words(match).zone)}
        samples = {name: [row.cell(match.at) for row in fit.block.sample] for name, match in table.matches.items()}
        self._in_fractions = {name for name, texts in samples.items() if any(map(_FRACTION.fullmatch, texts))}
        # 03:00-04:00 is a range, and no UTC offset, if the other rows end in other ways.
        ends = {name: {found[2] for found in map(_RANGE.fullmatch, texts) if found} for name, texts in samples.items()}
        self._in_ranges = {name for name, found in ends.items() if len(found) > 2}
        self._doubts_name = fit.block.titles.zone_in_file_name() and not self._headed and self._usual == EASTERN
        table.understood.time_zone = (
            "by row"
            if "zone" in table.roles
            else _zone_name(self._told or next(iter(self._headed.values()), None) or self._usual)
        )

    @cached_property
    def _usual(self) -> tzinfo:
        return self._table.block.titles.zone() or EASTERN

    def when(self, row: Row, column: str, *date_columns: str) -> When:
        """The time in a column. A time of day takes its date from the first of the others that has one."""
        table = self._table
        filled = [name for name in date_columns if name in table.matches and name != column and table.text(row, name)]
        dated = filled[0] if filled else ""
        zone = row.cell(table.roles["zone"]) if "zone" in table.roles else ""
        key = (column, table.text(row, column), dated and table.text(row, dated), zone)
        if (found := self._known.get(key)) is None:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            found = self._known[key] = self._when(row, column, dated, zone)
        return found

    def instants(self, row: Row, column: str) -> list[Instant]:
        """For a field of a record, which may be spread over several columns: what it can mean. Empty if not given."""
        table, is_end = self._table, column == "end"
        hourly = next(filter(table.has, [f"{'last' if is_end else 'first'}_hour_ending", "hour_ending"]), "")
        dates = [*[f"{column}_date"] * (column in ("start", "end")), "date", "start_date"]
        if table.given(row, column):
            when = self.when(row, column, *dates)
            if when.form == "date" and column != "start":  # As an end, it could mean either of its midnights.
                raise table.error(row, f"{table.text(row, column)!r} has no time of day; write it as {when}", column)
            # What is written as the moment that the clocks go forward is the moment after it.
            found = when.instants() or ([at + 1 for at in when.instants(-1)] if not when.wall % HOUR else [])
            if not found:
                raise table.error(row, no_single_instant(when, found), column)
            return found[-1:] if when.repeated else found
        if column not in ("start", "end"):
            return []
        if hourly and table.given(row, hourly):
            when = self.when(row, hourly, *dates)
            return [self.hour_start(row, hourly, when) + HOUR * is_end]
        whole_days = table.layout.by_interval or not is_end
        dated = next((name for name in dates[: None if whole_days else 1] if table.given(row, name)), "")
        if not dated or (is_end and table.has("end") and dated != "end_date"):
            return []
        when = self.when(row, dated)
        if when.wall % DAY:
            return when.instants()
        if is_end and dated == "end_date":
            table.warn("an end date is taken to include that day", row.number)
        day = day_on(date_of(when.wall))
        return [day.end if is_end else day.start]

    def hour_start(self, row: Row, column: str, when: When) -> Instant:
        """The start of the hour that ISO-NE labels so."""
        if when.zone != EASTERN:
            return (when.instants(-HOUR) or [at - HOUR for at in when.instants()])[-when.repeated]
        begins = when.wall - HOUR if when.wall % DAY or when.closes_day or when.form != "number" else when.wall
        label = f"{(when.wall - begins + begins % DAY) // HOUR}{'X' * when.repeated}"
        try:
            if when.wall % HOUR:
                raise BadInput(f"{when} is not the end of an hour")
            return cells.parse_hour_ending(day_on(date_of(begins)), label)
        except BadInput as error:
            raise self._table.error(row, error, column) from None

    def _when(self, row: Row, column: str, dated: str, row_zone: str) -> When:
        table = self._table
        if row_zone and not zone_named(row_zone):
            raise table.error(row, f"{cells.quoted(row_zone)} is not a time zone such as Eastern, EDT, UTC or -04:00")
        # A start and an end share a zone, and so do a date and its time. Other columns may be kept in another.
        partner = {"start": "end", "end": "start"}.get(column, "")
        headed = next(filter(None, map(self._headed.get, (column, dated, partner))), None)
        # Beside a timestamp in UTC, a date and an hour ending are still ISO-NE's.
        beside = EASTERN if column in _IN_HOURS and self._headed else None
        zone = self._told or headed or (zone_named(row_zone) if row_zone else beside) or self._usual
        text = table.text(row, column)
        if column in self._in_fractions and text in ("0", "1"):
            text = f"{int(text) * 24}:00"
        if column in self._in_ranges and (found := _RANGE.fullmatch(text)):
            text = found[2 if column in ("end", "hour_ending") else 1]
        if repeated := bool(re.search(r"\d ?[Xx*]$", text)):
            text = text[:-1].strip()
        by_number = column in _IN_HOURS or table.fit.is_series
        if dated and (of_day := table.read(row, column, lambda _: _time_of_day(text, by_number))):
            seconds, form, marked = of_day
            midnight = (table.day(row, dated).date - _EPOCH).days * DAY
            # Only the day that the clocks go back has an hour 25, and its rows are numbered again as a whole.
            when = When(
                midnight + min(seconds, DAY), zone, form if seconds <= DAY else "25", seconds >= DAY, repeated or marked
            )
        else:
            day = f"{table.day(row, dated).name} " if dated and re.match(r"\d\d?:", text) else ""
            spelled = _with_minutes(text, column)
            order = table.order_for(column, day + spelled)
            moment = table.read(row, column, lambda _: cells.parse_datetime(day + spelled, order, needs_time=False))
            wall = int(moment.replace(tzinfo=UTC).timestamp())
            form = (
                "stamp"
                if wall % DAY or ":" in spelled or re.search(r"\dam?$| am$|^\d{5}([.,]\d+)?$", spelled, re.I)
                else "date"
            )
            when = When(
                wall, moment.tzinfo or zone, form, "24:00" in re.findall(r"(?<![\d:])\d\d:\d\d", spelled)[:1], repeated
            )
            if moment.tzinfo:
                return when
        if self._doubts_name and not row_zone and not self._told:
            table.warn("its name has UTC, but its times are read as Eastern; if they are in UTC, say so in a title")
        is_fixed = not row_zone and not self._told and zone in (cells.fixed_zone("est"), cells.fixed_zone("edt"))
        if is_fixed and eastern(when.instants()[0]).utcoffset() != zone.utcoffset(None):
            table.warn(
                f"its times are read as {zone}, as it says, though New England's clocks then differ; "
                "if they are local times, say Eastern",
                row.number,
            )
        return when


def _with_minutes(text: str, column: str) -> str:
    """ISO-NE writes a date and its hour ending as `06/24/2025 18`."""
    return re.sub(r"(\d[/.-]\d+[/.-]\d+),? (?:HE ?)?(\d\d?)$", r"\1 \2:00", text) if column in _IN_HOURS else text


def _time_of_day(text: str, by_number: bool) -> tuple[int, str, bool] | None:
    """The seconds since midnight, the form, and whether it is marked as the repeated hour."""
    if (seconds := cells.parse_clock(text)) is not None:
        return seconds, "clock", False
    if found := re.fullmatch(r"([01]?[0-9]|2[0-4])([0-5][0-9])", text):
        return int(found[1]) * HOUR + int(found[2]) * 60, "clock", False
    if by_number and (hour := cells.parse_hour(text)):
        if hour[0] > 25:
            raise BadInput(f"{cells.quoted(text)} is not an hour from 1 to 24")
        return hour[0] * HOUR, "number", hour[1]
    if by_number and len(text) < 5:
        raise BadInput(f"{cells.quoted(text)} is not an hour ending from 1 to 24" if text else "it is empty")
    return None


def _zone_name(zone: tzinfo) -> str:
    return "Eastern" if zone == EASTERN else str(zone)
