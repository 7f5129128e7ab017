"""When a resource was released for dispatch in real time, and under which commitment."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar, TypeVarTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Day, Instant, Stretch, day_of, hour_of, instant, runs
from tallywatt.events.catalog.operations import ResourcePostured, ResourceStarted
from tallywatt.events.fields import Market
from tallywatt.tariff.market import self_schedules
from tallywatt.tariff.market.asset import Asset, interval_of
from tallywatt.tariff.market.dispatched import dispatched_at, dispatched_hours, running
from tallywatt.tariff.market.effective_offer import ALWAYS
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment, Orders, precedence
from tallywatt.tariff.market.runs import Piece, Run, offered_min_run, runs_on

T = TypeVar("T")
Args = TypeVarTuple("Args")


class Schedule:
    def __init__(self, sheet: Sheet) -> None:
        self._asset = sheet.get(Asset)
        self._offers = sheet.get(OfferBook)
        self._orders = sheet.get(Orders)
        self._pieces: dict[str, list[Piece]] = {}
        self._self_scheduled: dict[tuple[Market, str], frozenset[Instant]] = {}
        self.evidence = Evidence(self._orders.evidence)

    @cached_property
    def runs(self) -> list[Run]:
        """Those of the day being settled."""
        return self._kept(Schedule._runs)

    def min_run_minutes(self, first: Piece) -> int:
        return offered_min_run(self._asset, self._orders.offers_at_start(first.commitment, first.start), first)

    def pieces(self, day: Day) -> list[Piece]:
        if day.name not in self._pieces:
            self._pieces[day.name] = self._kept(Schedule._as_released, day)
        return self._pieces[day.name]

    def as_if_not_held_off(self, day: Day) -> list[Piece]:
        return self._laid_out(day, self.commitments(day), ()) if self._held_off(day) else self.pieces(day)

    def as_scheduled(self, day: Day) -> list[Piece]:
        """As if nothing had been cancelled or held off."""
        issued = self._orders.issued(day)
        named = [commitment for commitment in issued if commitment.market == "day_ahead"]
        return self._laid_out(day, sorted([*issued, *self._cleared_hours(day, named)], key=precedence), ())

    def piece_at(self, at: Instant) -> Piece | None:
        return next((piece for piece in self.pieces(day_of(at)) if piece.start <= at < piece.end), None)

    def posturings(self, day: Day) -> list[ResourcePostured]:
        used = (self.evidence.use(fact) for fact in self._asset.records(ResourcePostured, day))
        return sorted(used, key=lambda posturing: posturing.start)

    def self_scheduled_hours(self, market: Market, day: Day) -> frozenset[Instant]:
        """The hours that the offers make a Self-Schedule, those that III.F.1(b)(iii) adds included."""
        if (market, day.name) not in self._self_scheduled:
            self._self_scheduled[market, day.name] = self._kept(Schedule._treated_hours, market, day)
        return self._self_scheduled[market, day.name]

    def self_scheduled(self, market: Market, at: Instant) -> bool:
        return hour_of(at) in self.self_scheduled_hours(market, day_of(at))

    def commitments(self, day: Day) -> list[Commitment]:
        """All that stand on a day, overlaps included."""
        issued = self._orders.issued(day)
        standing = [left for left in map(self._orders.standing, issued) if left]
        standing.extend(self._cleared_hours(day, issued))
        found = [actual for commitment in standing for actual in self._as_dispatched(day, commitment)]
        found.extend(self._offered_self_schedules(day))
        for report in self._orders.reports(day):
            found.extend(self._released_early(report))
        return sorted(found, key=precedence)

    def _kept(self, work: Callable[["Schedule", *Args], T], *arguments: *Args) -> T:
        """`work`, done on the schedule of another sheet and kept. What it rested on joins this one's evidence."""
        found: T
        found, issued, orders, own = self._asset.sheet.get(_with_evidence, work, arguments)
        self._orders.issued_evidence.include(issued)
        self._orders.evidence.include(orders)
        self.evidence.include(own)
        return found

    def _runs(self) -> list[Run]:
        return runs_on(self._asset.day, self.pieces, self.min_run_minutes)

    def _as_released(self, day: Day) -> list[Piece]:
        return self._laid_out(day, self.commitments(day), self._held_off(day))

    def _laid_out(self, day: Day, commitments: Sequence[Commitment], holes: Sequence[Stretch]) -> list[Piece]:
        pieces: list[Piece] = []
        covered = day.start
        for commitment in commitments:
            end = min(commitment.end, day.end)
            pieces.extend(Piece(*left, commitment) for left in _without((max(commitment.start, covered), end), holes))
            covered = max(covered, end)
        return pieces

    def _held_off(self, day: Day) -> list[Stretch]:
        """Committed time in which the resource was not released: Postured offline, or late to start."""
        holes = [(instant(held.start), instant(held.end)) for held in self.posturings(day) if held.offline]
        for report in self._orders.reports(day):
            holes.append((instant(report.scheduled_at), release_of(report)))
        return holes

    def _released_early(self, report: ResourceStarted) -> Iterator[Commitment]:
        scheduled, released = instant(report.scheduled_at), release_of(report)
        if released < scheduled:
            issued = [left for one in self._orders.issued_for(scheduled) if (left := self._orders.standing(one))]
            if issued:
                yield issued[0]._replace(start=released)
            elif self._asset.cleared_mw(scheduled):
                yield Commitment(released, scheduled, "day_ahead", ALWAYS)

    def _cleared_hours(self, day: Day, issued: Sequence[Commitment]) -> Iterator[Commitment]:
        """The cleared hours that no day-ahead commitment names, and that no cancellation took away."""
        cleared = self._asset.cleared(day)
        if not cleared.values:
            return
        self.evidence.legacy_note(f"day_ahead_cleared of {self._asset.resource}", cleared, list(cleared.values))
        for hours in runs((hour for hour, award in cleared.values.items() if award.mw), HOUR):
            taken = [stretch for commitment in issued for stretch in self._takes_from_award(commitment, hours)]
            for start, end in _without((hours.start, hours.stop), taken):
                yield Commitment(start, end, "day_ahead", ALWAYS, reasons=cleared.values[hour_of(start)].reasons)

    def _takes_from_award(self, commitment: Commitment, hours: range) -> Iterator[Stretch]:
        if commitment.market == "day_ahead":
            yield commitment.start, commitment.end
        elif commitment.cancelled_at is not None:
            left = self._orders.standing(commitment)
            start, end = max(hours.start, commitment.start, left.end if left else 0), min(hours.stop, commitment.end)
            # Output an hour after the order is no longer a shutdown: the award itself went on.
            if not any((self._asset.metered_mw(at) or 0) > 0 for at in range(start + HOUR * bool(left), end, INTERVAL)):
                yield start, end

    def _as_dispatched(self, day: Day, commitment: Commitment) -> Iterator[Commitment]:
        """A day-ahead award commits a resource that starts on dispatch only while it is dispatched."""
        start, end = max(commitment.start, day.start), min(commitment.end, day.end)
        if commitment.market == "real_time" or not self._asset.designation(start).starts_on_dispatch:
            yield commitment
            return
        if not self._asset.is_due(end):
            self.evidence.mark_provisional()
        issued = [(one.start, one.end) for one in self._orders.issued(day) if one.market == "real_time"]
        for stretch in _without((start, end), issued):
            found = self._asset.sheet.get(running, day, *stretch)
            self.evidence.include(found.evidence)
            for span in found.value:
                yield commitment._replace(
                    start=span.start, end=span.stop, market="real_time", decided=span.start, issued_at=None
                )

    def _offered_self_schedules(self, day: Day) -> Iterator[Commitment]:
        """An offered Self-Schedule is a commitment in the hours for which the resource was dispatched."""
        if hours := self.self_scheduled_hours("real_time", day):
            for span in self._asset.sheet.get(dispatched_hours, day, hours):
                yield Commitment(span.start, span.stop, "real_time", span.start, self_scheduled=True)

    def _treated_hours(self, market: Market, day: Day) -> frozenset[Instant]:
        offered = self._offers.self_scheduled_hours(market, day)
        if self._orders.is_scheduled(day.start) or self._asset.sheet.get(dispatched_at, day.start):
            offered = [*self._offers.self_scheduled_hours(market, day.plus(-1)), *offered]
        if not offered:
            return frozenset()

        def min_run_minutes(hour: Instant) -> int:
            piece = Piece(hour, hour, Commitment(hour, hour, market, hour))
            return offered_min_run(self._asset, self._offers.of(market, hour), piece)

        def min_down_minutes(hour: Instant) -> int:
            offer = self._offers.in_place(market, hour)
            return (offer.terms.min_down_minutes or 0) if offer else 0

        committed = self._orders.is_scheduled
        return frozenset(self_schedules.treated_hours(offered, committed, min_run_minutes, min_down_minutes))


@kept()
def _with_evidence(
    sheet: Sheet, work: Callable[..., Any], arguments: tuple[Any, ...]
) -> tuple[Any, Evidence, Evidence, Evidence]:
    schedule, orders = sheet.get(Schedule), sheet.get(Orders)
    found = work(schedule, *arguments)
    return found, orders.issued_evidence.condensed(), orders.evidence.condensed(), schedule.evidence.condensed()


def laid_out(sheet: Sheet) -> Schedule:
    """The schedule with the day's runs laid out, so that its evidence and that of the orders cover them."""
    schedule = sheet.get(Schedule)
    _ = schedule.runs
    return schedule


def release_of(report: ResourceStarted) -> Instant:
    """The start of the first interval that counts as released."""
    scheduled = instant(report.scheduled_at)
    released = scheduled if report.released_at is None else interval_of(instant(report.released_at))
    return released if report.approved else max(released, scheduled)


def _without(stretch: Stretch, holes: Iterable[Stretch]) -> Iterator[Stretch]:
    start, end = stretch
    for first, last in sorted(holes):
        if first < min(last, end) and last > start:
            if start < first:
                yield start, first
            start = last
    if start < end:
        yield start, end
