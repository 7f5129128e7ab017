"""The two sides of a what-if that may reach into hours which have not come."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal, localcontext

from msgspec import Struct

from tallywatt.analysis.runs.differences import Difference, differences
from tallywatt.analysis.runs.supposed import outranking
from tallywatt.analysis.scarcity.overlay import Figures, Laid, Overlay
from tallywatt.analysis.scarcity.plan import Plan, TimedPlan, Trade
from tallywatt.analysis.scarcity.present import STALE_SECONDS, Held, held_output, present_time, scarce_intervals
from tallywatt.analysis.statement import Selection
from tallywatt.analysis.visibility import ALWAYS, Viewer, registry
from tallywatt.engine.lines import Line, weakest
from tallywatt.engine.money import EXACT, ZERO, cents, figure
from tallywatt.engine.settled import Settled
from tallywatt.engine.sheet import scratch_sheet
from tallywatt.engine.units import Source
from tallywatt.events.base import Event, Readings
from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Day, Instant, day_of, describe, instant
from tallywatt.events.catalog.capacity import ScarcityFlagged
from tallywatt.events.catalog.capacity_performance import (
    SCORE_TRANSFERS_SHELF,
    PerformanceScoreTransferred,
    ReserveConstraintPriced,
)
from tallywatt.events.catalog.control import ClockTicked
from tallywatt.events.catalog.operations import ResourceTripped
from tallywatt.events.catalog.readings import MeterRead
from tallywatt.events.errors import BadInput
from tallywatt.tariff.capacity.lines import PERFORMANCE, STOP_LOSS
from tallywatt.tariff.capacity.suppliers import lead_registration

TRADE = "capacity.score_trade"  # The price of a supposed trade. It is paid between the parties, so no rule has it.
OWN_LINES = (PERFORMANCE.name, STOP_LOSS.name, TRADE)  # They rest on no total over other participants.
_FARTHEST_SECONDS = 400 * 24 * HOUR
_MOST_NAMED = 5

TableOf = Callable[[str, Day], Sequence[Figures]]


class Outcome(Struct, omit_defaults=True):
    """`unused` names the supposed events that no amount rests on. `notes` say what else was taken for granted."""

    differences: list[Difference]
    unused: list[str] = []
    notes: list[str] = []


class Outlook:
    """Both sides share a clock that has run on to the end of what is supposed, and the present output held until then.

    So they differ by the supposition alone.
    """

    def __init__(
        self,
        logged: Source,
        periods: Iterable[str],
        extra: Sequence[Event],
        plan: Plan,
        visible: Collection[str] | None,
    ) -> None:
        self._viewer, self._visible = Viewer(logged, visible), visible
        self._registry = registry(logged)
        self._viewer.check_own(extra)
        for name in plan.resources:  # Another's resource looks like one that does not exist.
            if name not in self._registry or not self._viewer.sees_resource(name, *ALWAYS):
                raise BadInput(f"there is no registered resource {name!r}")
        self._present = present = present_time(logged, periods)
        self._timed = TimedPlan(plan, present) if plan else None
        given = [*extra, *(self._timed.events() if self._timed else ())]
        self.now, self.held = logged.now(), Held([], {})
        self._scarce: list[Instant] = []
        ends = [_intervals(event).stop for event in given if isinstance(event, _AHEAD) and not event.retracted]
        horizon = max([*ends, *(self._timed.whole if self._timed else ())], default=0)
        own_clock = any(isinstance(event, ClockTicked) for event in extra)
        if self._timed or (present is not None and horizon > present and not own_clock):
            self._look_ahead(logged, given, horizon)
        self.supposed = outranking(given, Laid(logged, self.held.events, self.now))

    @property
    def days(self) -> list[Day]:
        """Those on which scarcity is due on either side, from the present or the plan's start."""
        return sorted(set(map(day_of, self._scarce)))

    @property
    def laid(self) -> list[Event]:
        return [event for one in self.supposed for event in one.laid]

    def notes(self) -> list[str]:
        notes = []
        held = {name: at for name, at in self.held.read_at.items() if self._viewer.sees_resource(name, at, at + 1)}
        if held and self._present:
            notes.append(f"where they have no reading, resources keep their output as of {describe(self._present)}")
            stale = [f"{name} ({describe(at)})" for name, at in held.items() if self._present - at > STALE_SECONDS]
            if stale:
                more = f" and {len(stale) - _MOST_NAMED} more" if len(stale) > _MOST_NAMED else ""
                notes.append(f"the last reading is over an hour old for {', '.join(stale[:_MOST_NAMED])}{more}")
        if self._timed and not any(at in range(*self._timed.whole) for at in self._scarce):
            notes.append(f"no scarcity is flagged or supposed in {describe(*self._timed.whole)}")
        return notes

    def trades(self, before: TableOf, after: TableOf) -> tuple[list[Difference], list[str]]:
        """What the score that really moves would cost or bring, and notes on trades that are cut."""
        found, notes = [], []
        for trade in self._timed.plan.trades if self._timed else ():
            for day in self.days:
                rows = self._traded_rows(after, trade, day)
                if not rows:
                    continue
                logged = {row["start"]: row["transferred_mw"] for row in self._traded_rows(before, trade, day)}
                with localcontext(EXACT):
                    moved = [_moved_mw(trade, row, logged.get(row["start"]) or ZERO) for row in rows]
                    mwh = sum(moved, ZERO) / INTERVALS_PER_HOUR
                    amount = cents(-mwh * trade.price)
                if any(mw != trade.mw for mw in moved):
                    why = "a resource can sell only its positive score, and an interval with no score trades none"
                    notes.append(f"{trade.resource} trades only {figure(abs(mwh))} MWh on {day}: {why}")
                status = weakest(row["status"] for row in rows)
                key = (rows[0]["participant"], trade.resource, TRADE, day.name, self._subaccount(trade, day))
                found.append(Difference(*key, cents(ZERO), amount, amount, "final", status, []))
        return found, notes

    def _traded_rows(self, table: TableOf, trade: Trade, day: Day) -> list[Figures]:
        traded = range(*self._timed.whole) if self._timed else ()
        own = (row for row in table("performance", day) if row["resource"] == trade.resource)
        return [row for row in own if instant(row["start"]) in traded]

    def _subaccount(self, trade: Trade, day: Day) -> str:
        lead = lead_registration(self._registry[trade.resource], day.month)
        return (lead and lead.value.subaccount) or ""

    def _look_ahead(self, logged: Source, given: Sequence[Event], horizon: Instant) -> None:
        bounds = [*(self._timed.whole if self._timed else ()), *filter(None, [self._present])]
        if horizon - min(bounds) > _FARTHEST_SECONDS:
            raise BadInput(f"{describe(horizon)} is too far from the present for a what-if to look ahead to")
        flags = (event for event in given if isinstance(event, ScarcityFlagged | ReserveConstraintPriced))
        supposed = {at for flag in flags if not flag.retracted for at in _intervals(flag)}
        self._check_privacy(logged, supposed)
        scarce = {*scarce_intervals(logged, min(bounds), day_of(horizon).plus(1).end), *supposed}
        while horizon in scarce:  # A condition is followed to its end, since the stop-loss depends on all of it.
            horizon += INTERVAL
        self._scarce = sorted(at for at in scarce if at < horizon)
        if self.now is not None:
            self.now = max(self.now, horizon)
        if self._present is not None:
            self.held = held_output(logged, self._present, self._scarce)

    def _check_privacy(self, logged: Source, supposed: Collection[Instant]) -> None:
        """How far a bilateral is cut at one ratio after another would tell the giver's output."""
        sheet = scratch_sheet(logged)
        for day in set(map(day_of, supposed)) if self._visible is not None else ():
            listed = sheet.series(PerformanceScoreTransferred, SCORE_TRANSFERS_SHELF.book("", day))
            for parties, series in listed.items():
                giver, receiver = (self._viewer.sees_resource(str(name), day.start, day.end) for name in parties)
                known = str(parties[0]) in self._registry
                if known and receiver and not giver and any(at in series.values for at in supposed):
                    raise BadInput(
                        "with access to only some participants, a scarcity cannot be supposed while "
                        "another participant transfers score to one of your resources"
                    )


def quick_what_if(settled: Settled, plan: Plan, selection: Selection, visible: Collection[str] | None) -> Outcome:
    """What a plan changes in performance payments and stop-losses. No other line is settled, and no cause is traced."""
    if not plan:
        raise BadInput("give a trip, a scarcity or a trade to suppose")
    outlook = Outlook(settled, settled.periods(), (), plan, visible)
    before = Overlay(settled, outlook.held.events, outlook.now, outlook.days)
    after = Overlay(settled, [*outlook.held.events, *outlook.laid], outlook.now, outlook.days)
    old, new = (own_lines(side.lines()) for side in (before, after))
    found = differences(old, new, selection, visible, lambda _: [], statuses=False)
    traded, cut = outlook.trades(before.day_rows, after.day_rows)
    return Outcome([*found, *selected(traded, selection)], notes=[*outlook.notes(), *cut])


def own_lines(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if line.line in OWN_LINES]


def selected(traded: Iterable[Difference], selection: Selection) -> Iterator[Difference]:
    """A trade's price goes with the performance line that it changes."""
    for one in traded:
        line = Line(one.participant, one.resource, PERFORMANCE.name, one.period, one.after, subaccount=one.subaccount)
        if selection.takes(line):
            yield one


def _moved_mw(trade: Trade, row: Figures, logged_mw: Decimal) -> Decimal:
    if row["transferred_mw"] is None:
        return ZERO
    if trade.mw > 0:
        return trade.mw
    moved_mw: Decimal = row["transferred_mw"] - logged_mw
    return min(max(moved_mw, trade.mw), ZERO)


# The events whose effect in a coming hour is worth moving the clock for.
_AHEAD = (MeterRead, ReserveConstraintPriced, ResourceTripped, ScarcityFlagged)


def _intervals(event: Readings | ResourceTripped | ScarcityFlagged) -> range:
    start = instant(event.start)
    end = start + event.step() * len(event.values()) if isinstance(event, Readings) else instant(event.end)
    return range(start, end, INTERVAL)
