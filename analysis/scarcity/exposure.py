"""What scarcity has cost each resource, and what more of it would cost at the present output."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import ROUND_CEILING, Decimal, localcontext
from typing import NamedTuple, TypeAlias

from msgspec import Struct

from tallywatt.analysis.scarcity.condition import Condition, latest_condition
from tallywatt.analysis.scarcity.further import RATIO_RANGE, Further, Holder, ZoneRatio, assuming, further_interval
from tallywatt.analysis.scarcity.overlay import Figures, Overlay
from tallywatt.analysis.scarcity.present import present_time
from tallywatt.engine.lines import Line, Status, merged, weakest
from tallywatt.engine.money import EXACT, ZERO, Dollars, cents
from tallywatt.engine.settled import Settled
from tallywatt.events.calendar import INTERVAL, INTERVALS_PER_HOUR, MINUTE, Day, Month, Period, day_of, eastern, instant
from tallywatt.events.catalog.capacity import ScarcityFlagged
from tallywatt.tariff.capacity.lines import PERFORMANCE, STOP_LOSS
from tallywatt.tariff.capacity.stop_loss import stop_loss

_KW = Decimal("0.001")

_Maybe: TypeAlias = Decimal | None


class Figure(Struct, frozen=True):
    """One `value`, or none while the balancing ratio is unknown. It then lies between `low` and `high`.

    Minutes have no `high` if the stop-loss is never reached at the lower ratio.
    """

    value: Decimal | None
    low: Decimal
    high: Decimal | None

    @classmethod
    def over(cls, ends: Sequence[_Maybe]) -> "Figure | None":
        known = [end for end in ends if end is not None]
        if not known:
            return None
        low, high = min(known), max(known) if len(known) == len(ends) else None
        return cls(low if low == high else None, low, high)

    @property
    def middle(self) -> Decimal:
        return self.low if self.high is None else (self.low + self.high) / 2


class Cost(Struct, frozen=True, kw_only=True):
    """Dollars are negative for a charge. Null is not known, or does not apply.

    Only `per_hour` is after the stop-loss. `break_even_mw` is the further output or score that would end the charge.
    The minutes are of more scarcity, and null if the limit is not being neared.
    """

    status: Status  # Of `so_far`.
    so_far: Figure | None
    month_so_far: Figure | None
    per_interval: Figure | None
    per_hour: Figure | None
    break_even_mw: Figure | None
    minutes_to_monthly_stop_loss: Figure | None
    minutes_to_annual_stop_loss: Figure | None


class ResourceExposure(Cost, frozen=True, kw_only=True):
    """`provided_mw` is the present one, from the readings at `read_at`. `room_status` is that of both rooms."""

    participant: str
    resource: str
    obligation_mw: Decimal | None
    provided_mw: Decimal | None
    read_at: datetime | None
    lacks_reading: bool  # So its figures leave out an interval, or what is to come.
    fell_short: bool  # In some interval of the latest condition. An unknown ratio counts as the middle of the range.
    monthly_room: Figure | None
    annual_room: Figure | None
    room_status: Status | None


class _End(NamedTuple):
    """A resource's figures at one ratio."""

    so_far: _Maybe
    month_so_far: _Maybe
    per_interval: _Maybe
    per_hour: _Maybe
    shortfall_mw: _Maybe
    monthly_room: _Maybe
    annual_room: _Maybe
    monthly_minutes: _Maybe
    annual_minutes: _Maybe


class Exposure(NamedTuple):
    """Everyone's. `days` are those that `so_far` adds up: two if the latest condition began before midnight."""

    at: datetime | None  # The present, if the day is today. Nothing looks ahead from another day.
    days: list[date]
    condition: Condition | None
    ratios: list[ZoneRatio]
    rows: list[ResourceExposure]
    ends: Mapping[Holder, Sequence[_End]]

    def total(self, rows: Sequence[ResourceExposure]) -> Cost:
        """Surpluses offset shortfalls. Each stop-loss is one resource's, so the minutes are those to the first."""
        at_each_ratio = list(zip(*(self.ends[row.participant, row.resource] for row in rows), strict=True))
        with localcontext(EXACT):
            return _cost(list(map(_together, at_each_ratio)), weakest(row.status for row in rows))


def exposure(settled: Settled, day: Day | None = None) -> Exposure:
    """Of one day, by default today."""
    present = present_time(settled, settled.periods())
    # With no clock, the present is where the readings end, which may be the midnight after their day.
    today = None if present is None else day_of(present if settled.now() is not None else present - 1)
    if (day := day or today) is None:
        return Exposure(None, [], None, [], [], {})
    if day != today:
        present = None
    condition = latest_condition(settled, day, present)
    days = sorted({day, day_of(instant(condition.start)) if condition and present else day})
    with localcontext(EXACT):
        sides = _sides(settled, days, condition)
        further, ratios = further_interval(settled, present, condition, sides[0].scores, sides[0].intervals)
        holders = sorted({*sides[0].lines, *sides[0].of_month, *sides[0].rooms, *further})
        ends = {
            holder: [_end(side, holder, further.get(holder), ratio) for side, ratio in _pairs(sides)]
            for holder in holders
        }
        rows = [_row(holder, ends[holder], sides, further.get(holder)) for holder in holders]
    return Exposure(eastern(present) if present else None, [one.date for one in days], condition, ratios, rows, ends)


class _Side:
    """The days and their month, with one end of the range in place of every ratio that is unknown."""

    def __init__(self, overlay: Overlay, days: Sequence[Day], condition: Condition | None) -> None:
        month = days[-1].month
        self.scores = [row for day in days for row in overlay.day_rows("performance", day)]
        self.intervals = [row for day in days for row in overlay.day_rows("scarcity_intervals", day)]
        self.lines = _by_holder(line for day in days for line in overlay.day_lines(day))
        self.of_month = _by_holder(line for day in overlay.scarce_days(month) for line in overlay.day_lines(day))
        self.not_charged = _by_holder(line for line in overlay.month_lines(month) if line.line == STOP_LOSS.name)
        self.rooms = {_holder(row): row for row in overlay.month_rows("stop_loss", month)}
        self.scored = {_holder(row) for row in self.scores if row["score_mw"] is not None}
        self.unread = {_holder(row) for row in self.scores if row["provided_mw"] is None}
        self.in_condition: dict[Holder, list[Decimal]] = {}
        for row in self.scores:
            if condition and row["start"] >= condition.start and row["score_mw"] is not None:
                self.in_condition.setdefault(_holder(row), []).append(row["score_mw"])


def _sides(settled: Settled, days: Sequence[Day], condition: Condition | None) -> list[_Side]:
    """One for each end of the range, or only one if every ratio of the month is known."""
    unrated = _days_without_ratio(settled, days[-1].month)

    def side(ratio: Decimal) -> _Side:
        overlay = Overlay(settled, assuming(ratio), settled.now(), {*days, *unrated}, pools_only=True)
        return _Side(overlay, days, condition)

    low = side(RATIO_RANGE[0])
    # A live settlement's lines can be a moment behind its books, so the tables are asked as well.
    ranged = unrated or any(row["ratio_source"] == "assumed" for row in low.intervals)
    return [low, side(RATIO_RANGE[1])] if ranged else [low]


def _days_without_ratio(settled: Settled, month: Month) -> set[Day]:
    def lacks_ratio(period: Period) -> bool:
        lines = (line for lines in settled.units(period.name).values() for line in lines)
        missing = (
            one for line in lines if line.line in (PERFORMANCE.name, STOP_LOSS.name) for one in line.quality.missing
        )
        return any(one.type == ScarcityFlagged.type_name() and not one.conflict for one in missing)

    # A day passes what it lacks on to its month's stop-loss, so most months need no search.
    return set(filter(lacks_ratio, month.days)) if lacks_ratio(month) else set()


def _pairs(sides: Sequence[_Side]) -> Iterator[tuple[_Side, Decimal]]:
    return zip((sides[0], sides[-1]), RATIO_RANGE, strict=True)


def _end(side: _Side, holder: Holder, further: Further | None, fallback_ratio: Decimal) -> _End:
    unknown = holder in side.unread and holder not in side.scored
    so_far = None if unknown else _sum(line.amount for line in side.lines.get(holder, ()))
    of_month = _sum(line.amount for line in side.of_month.get(holder, ())) or (None if unknown else ZERO)
    room = side.rooms.get(holder, {})
    monthly_room, annual_room = room.get("monthly_room"), room.get("annual_room")
    if further is None or (earns := further.earns(fallback_ratio)) is None:
        return _End(so_far, of_month, None, None, None, monthly_room, annual_room, None, None)
    hour = earns.amount * INTERVALS_PER_HOUR
    if monthly_room is not None and annual_room is not None:
        spared = _sum(line.amount for line in side.not_charged.get(holder, ()))
        left = min(monthly_room, annual_room) - spared
        hour += stop_loss(earns.within_obligation * INTERVALS_PER_HOUR, left).not_charged - spared
    minutes = (_minutes(each, earns.within_obligation) for each in (monthly_room, annual_room))
    return _End(so_far, of_month, earns.amount, hour, -earns.score_mw, monthly_room, annual_room, *minutes)


def _minutes(room: _Maybe, per_interval: Dollars) -> _Maybe:
    """To the end of the interval that uses up the room."""
    if room is None or per_interval >= 0:
        return None
    return Decimal(int((room / -per_interval).quantize(Decimal(1), ROUND_CEILING)) * INTERVAL // MINUTE)


def _row(holder: Holder, ends: Sequence[_End], sides: Sequence[_Side], further: Further | None) -> ResourceExposure:
    low, high = sides[0], sides[-1]
    status = weakest(line.quality.status for line in low.lines.get(holder, ()))
    cost = _cost(ends, "incomplete" if ends[0].so_far != ends[-1].so_far else status)
    room = low.rooms.get(holder, {})
    scores = zip(low.in_condition.get(holder, ()), high.in_condition.get(holder, ()), strict=True)
    return ResourceExposure(
        **{name: getattr(cost, name) for name in Cost.__struct_fields__},
        participant=holder[0],
        resource=holder[1],
        obligation_mw=further.obligation_mw if further else room.get("obligation_mw"),
        provided_mw=further.provided_mw if further else None,
        read_at=eastern(further.read_at) if further and further.read_at else None,
        lacks_reading=holder in low.unread or bool(further and further.provided_mw is None),
        fell_short=any(at_low + at_high < 0 for at_low, at_high in scores),
        monthly_room=_dollars(end.monthly_room for end in ends),
        annual_room=_dollars(end.annual_room for end in ends),
        room_status=room.get("status"),
    )


def _cost(ends: Sequence[_End], status: Status) -> Cost:
    shortfalls = (end.shortfall_mw for end in ends)
    needed = [None if mw is None else max(mw, ZERO).quantize(_KW, ROUND_CEILING) for mw in shortfalls]
    return Cost(
        status=status,
        so_far=_dollars(end.so_far for end in ends),
        month_so_far=_dollars(end.month_so_far for end in ends),
        per_interval=_dollars(end.per_interval for end in ends),
        per_hour=_dollars(end.per_hour for end in ends),
        break_even_mw=Figure.over(needed),
        minutes_to_monthly_stop_loss=Figure.over([end.monthly_minutes for end in ends]),
        minutes_to_annual_stop_loss=Figure.over([end.annual_minutes for end in ends]),
    )


def _together(ends: Sequence[_End]) -> _End:
    known = [[value for value in column if value is not None] for column in zip(*ends, strict=True)]
    sums = [_sum(column) if column else None for column in known[:-2]]
    return _End._make([*sums, *(min(column, default=None) for column in known[-2:])])


def _dollars(ends: Iterable[_Maybe]) -> Figure | None:
    return Figure.over([None if end is None else cents(end) for end in ends])


def _sum(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def _holder(row: Figures) -> Holder:
    return row["participant"], row["resource"]


def _by_holder(lines: Iterable[Line]) -> dict[Holder, list[Line]]:
    found: dict[Holder, list[Line]] = {}
    for line in merged(lines):
        found.setdefault((line.participant, line.resource), []).append(line)
    return found
