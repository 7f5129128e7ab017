"""What the times of a whole table show: how far apart its rows are, and which edge of an interval a time is."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise

from tallywatt.events.calendar import HOUR, INTERVAL, Instant, day_of
from tallywatt.feeds.tables.sheet import FittedTable
from tallywatt.feeds.tables.times import DAY, When


class Survey:
    def __init__(self) -> None:
        self._spacing: dict[Hashable, int | None] = {}
        self._even = self._uneven = 0  # Gaps that are their series' shortest, and longer ones.
        self._off_edge = self._closes = self._opens = self._numbered = self._second = False
        self._whole_days_late: list[bool] = []
        self._walls: set[int] = set()  # Of all the series together, as are the first and last times.
        self._ends: list[When] = []
        self._edges_of_hours: set[str] = set()
        self.has_times = False

    def add(self, key: Hashable, whens: Sequence[When], hours: Sequence[Instant | None]) -> None:
        """One series. `hours` are those that a column of hours ending puts its rows in."""
        walls = sorted(set(map(_for_spacing, whens, hours)))
        gaps = Counter(later - earlier for earlier, later in pairwise(walls))
        spacing = self._spacing[key] = min(gaps, default=None)
        self._even += gaps[spacing or 0]
        self._uneven += gaps.total() - gaps[spacing or 0]
        self._off_edge |= any(wall % INTERVAL for wall in walls)
        self._closes |= any(when.closes_day for when in whens)
        self._opens |= any(not when.wall % DAY and not when.closes_day for when in whens)
        self._numbered |= any(when.form == "number" for when in whens)
        self.has_times |= any(when.form != "date" for when in whens)
        first, last = (pick(whens, key=lambda when: when.wall) for pick in (min, max))
        self._second |= first.wall % DAY == spacing
        self._whole_days_late.append(_are_whole_days_late(first, last, len(walls), spacing))
        self._walls.update(walls)
        self._ends += first, last
        for when, hour in zip(whens, hours, strict=True):
            if hour is not None and not when.wall % HOUR:
                self._edges_of_hours.add("beginning" if hour in when.instants() else "ending")

    def spacing(self, key: Hashable) -> int | None:
        """The shortest time between two rows of a series. A series of one row follows the others, if they agree."""
        if own := self._spacing[key]:
            return own
        seen = set(filter(None, self._spacing.values()))
        return seen.pop() if len(seen) == 1 else None

    @property
    def is_even(self) -> bool:
        return self._even >= 3 and self._even > 3 * self._uneven

    def is_log(self, titled: bool) -> bool:
        """Whether the rows are changes, made at any time, and not one for each interval."""
        odd = any(gap not in (None, INTERVAL, HOUR) for gap in self._spacing.values()) and not self.is_even
        return self._off_edge or odd or self._uneven > self._even or (titled and self._uneven > 0)

    def edge(self, table: FittedTable, column: str) -> str:
        """`beginning` or `ending`: what the times in a column are of their intervals."""
        if column == "interval":
            return "beginning"
        headed = {"start": "beginning", "end": "ending", "hour_ending": "ending"}.get(column)
        if headed == "ending" or (headed and table.grid.mapping.times):
            return headed
        if table.grid.mapping.times:
            return table.grid.mapping.times
        said = next((edge for edge in ("beginning", "ending") if edge in table.roles), table.block.titles.edge())
        closes = self._closes and not self._opens and (self._second or not headed)
        shown = "ending" if closes or (self._edges_of_hours == {"ending"} and not headed) else None
        if len(claims := {claim for claim in (headed, said, shown) if claim}) > 1:
            why = "they run to 24:00" if closes else "its title or its hours ending say that they end them"
            cause = f"its times are said to begin their intervals, but {why}; if they end them, head them interval_end"
            raise table.error(table.header, cause, column)
        if claims:
            return claims.pop()
        if self._numbered and not self._opens:
            cause = "nothing shows if these hours begin or end; head them hour_beginning, or use date with hour_ending"
            raise table.error(table.header, cause, column)
        if self._run_a_step_late() and not self._edges_of_hours:
            table.warn(
                "its times run from just after one midnight to another, so each is taken to end its interval; "
                "if they begin them, head them interval_start"
            )
            return "ending"
        return "beginning"

    def _run_a_step_late(self) -> bool:
        """A day that is part final and part preliminary is two series, so they are also tried together."""
        first, last = (pick(self._ends, key=lambda when: when.wall) for pick in (min, max))
        spacing = min(filter(None, self._spacing.values()), default=None)
        return all(self._whole_days_late) or _are_whole_days_late(first, last, len(self._walls), spacing)


def _are_whole_days_late(first: When, last: When, count: int, spacing: int | None) -> bool:
    if spacing is None or spacing > HOUR or count < DAY // spacing - HOUR // spacing:
        return False
    return _is_midnight(first, -spacing) and _is_midnight(last, 0)


def _for_spacing(when: When, hour: Instant | None) -> int:
    """The instant, where the time or its hour ending fixes one. Times on the clock alone are as far apart."""
    found = when.instants() or [at + HOUR for at in when.instants(-HOUR)]
    if when.repeated or hour is not None:
        return min(found, key=lambda at: -at if hour is None else abs(at - hour))
    return found[0]


def _is_midnight(when: When, shift: int) -> bool:
    return not (when.wall + shift) % DAY or any(day_of(at).start == at for at in when.instants(shift))
