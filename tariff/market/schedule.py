"""When a resource was released for dispatch in real time, and under which commitment."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Day, Instant, Stretch, day_of, hour_of, instant, runs
from tallywatt.events.catalog.operations import ResourcePostured, ResourceStarted
from tallywatt.tariff.market import designations, orders, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.dispatched import dispatched_at, dispatched_hours, kept_on_line, running
from tallywatt.tariff.market.effective_offer import ALWAYS
from tallywatt.tariff.market.orders import Commitment, Orders, precedence, release_of
from tallywatt.tariff.market.runs import Piece, offered_min_run, runs_on
from tallywatt.tariff.market.self_schedules import self_scheduled_hours


@kept()
class Schedule:
    """The day being settled. Its runs are followed into the days around it."""

    def __init__(self, sheet: Sheet) -> None:
        of_orders = Evidence()
        evidence = Evidence(of_orders)

        def pieces_on(day: Day) -> list[Piece]:
            released = sheet.get(Released, day)
            of_orders.include(released.orders_evidence)
            evidence.include(released.evidence)
            return released.pieces

        today = sheet.get(Released, sheet.day)
        self.commitments, self.pieces, self.posturings = today.commitments, today.pieces, today.posturings
        self.unmatched = orders.unmatched_cancellations(sheet, of_orders)
        orders.check_start_reports(sheet, of_orders)
        self.runs = runs_on(sheet, pieces_on, partial(min_run_minutes, sheet), evidence)
        self.orders_evidence = of_orders.condensed()  # Only what was ordered, and whether each start took place.
        self.evidence = evidence.condensed()


@kept()
class _Decided:
    """One day's commitments that an order, an award or an offer made, and that still stand."""

    def __init__(self, sheet: Sheet, day: Day) -> None:
        issued = sheet.get(Orders, day)
        of_orders = self.orders_evidence = Evidence(issued.evidence)
        evidence = self.evidence = Evidence(of_orders)
        self.reports = orders.start_reports(sheet, day, of_orders)
        standing = [left for one in issued.issued if (left := orders.standing(sheet, one, of_orders))]
        standing += _cleared_hours(sheet, day, issued.issued, of_orders, evidence)
        found = [actual for one in standing for actual in _as_dispatched(sheet, day, one, evidence)]
        found += _offered_self_schedules(sheet, day, of_orders)
        found += (early for report in self.reports for early in _released_early(sheet, report, of_orders))
        self.commitments = sorted(found, key=precedence)


@kept()
class Released:
    """One day alone: the commitments that stand on it, overlaps included, and the pieces that each has of it."""

    def __init__(self, sheet: Sheet, day: Day) -> None:
        decided = sheet.get(_Decided, day)
        self.orders_evidence, evidence = decided.orders_evidence, Evidence(decided.evidence)
        self.evidence, reports = evidence, decided.reports
        self.commitments = sorted([*decided.commitments, *_implicit(sheet, day, evidence)], key=precedence)
        postured = map(evidence.use, readings.records(sheet, ResourcePostured, day))
        self.posturings = sorted(postured, key=lambda posturing: posturing.start)
        # A committed resource is not released while it is Postured offline, or late to start.
        held_off = [(instant(one.start), instant(one.end)) for one in self.posturings if one.offline]
        held_off += [(instant(report.scheduled_at), release_of(report)) for report in reports]
        self.pieces = pieces_of(day, self.commitments, held_off)


def piece_at(sheet: Sheet, at: Instant, evidence: Evidence) -> Piece | None:
    released = sheet.get(Released, day_of(at))
    evidence.include(released.evidence)
    return next((piece for piece in released.pieces if piece.start <= at < piece.end), None)


def min_run_minutes(sheet: Sheet, first: Piece) -> int:
    return offered_min_run(sheet.get(Asset), orders.offers_at_start(sheet, first.commitment, first.start), first)


def as_scheduled(sheet: Sheet, evidence: Evidence, day: Day) -> list[Piece]:
    """As if nothing had been cancelled or held off."""
    issued = sheet.get(Orders, day)
    evidence.include(issued.evidence)
    named = [one for one in issued.issued if one.market == "day_ahead"]
    cleared = _cleared_hours(sheet, day, named, evidence, evidence)
    return pieces_of(day, sorted([*issued.issued, *cleared], key=precedence))


def pieces_of(day: Day, commitments: Sequence[Commitment], held_off: Sequence[Stretch] = ()) -> list[Piece]:
    """Where commitments overlap, the time goes to the first."""
    pieces: list[Piece] = []
    covered = day.start
    for commitment in commitments:
        end = min(commitment.end, day.end)
        pieces.extend(Piece(*left, commitment) for left in _without((max(commitment.start, covered), end), held_off))
        covered = max(covered, end)
    return pieces


def _released_early(sheet: Sheet, report: ResourceStarted, evidence: Evidence) -> Iterator[Commitment]:
    scheduled, released = instant(report.scheduled_at), release_of(report)
    if released < scheduled:
        issued = orders.issued_for(sheet, scheduled, evidence)
        if standing := [left for one in issued if (left := orders.standing(sheet, one, evidence))]:
            yield standing[0]._replace(start=released)
        elif readings.cleared_mw(sheet, scheduled):
            yield Commitment(released, scheduled, "day_ahead", ALWAYS)


def _cleared_hours(
    sheet: Sheet, day: Day, issued: Sequence[Commitment], of_orders: Evidence, evidence: Evidence
) -> Iterator[Commitment]:
    """The cleared hours that no day-ahead commitment names, and that no cancellation took away."""
    cleared = readings.cleared(sheet, day)
    evidence.note(cleared, list(cleared.values))
    for hours in runs((hour for hour, award in cleared.values.items() if award.mw), HOUR):
        taken = [stretch for one in issued for stretch in _takes_from_award(sheet, one, hours, of_orders)]
        for start, end in _without((hours.start, hours.stop), taken):
            yield Commitment(start, end, "day_ahead", ALWAYS, reasons=cleared.values[hour_of(start)].reasons)


def _takes_from_award(sheet: Sheet, commitment: Commitment, hours: range, evidence: Evidence) -> Iterator[Stretch]:
    if commitment.market == "day_ahead":
        yield commitment.start, commitment.end
    elif commitment.cancelled_at is not None:
        left = orders.standing(sheet, commitment, evidence)
        start, end = max(hours.start, commitment.start, left.end if left else 0), min(hours.stop, commitment.end)
        # Output an hour after the order is no longer a shutdown: the award itself went on.
        meter, after = readings.meter(sheet, day_of(hours.start)), range(start + HOUR * bool(left), end, INTERVAL)
        evidence.note(meter, after)
        if not any(meter.values.get(at, 0) > 0 for at in after):
            yield start, end


def _as_dispatched(sheet: Sheet, day: Day, commitment: Commitment, evidence: Evidence) -> Iterator[Commitment]:
    """A day-ahead award commits a resource that starts on dispatch only while it is dispatched."""
    start, end = max(commitment.start, day.start), min(commitment.end, day.end)
    if commitment.market == "real_time" or not sheet.get(Asset).designation(start).starts_on_dispatch:
        yield commitment
        return
    if not sheet.is_past(end):
        evidence.mark_provisional()
    issued = [(one.start, one.end) for one in sheet.get(Orders, day).issued if one.market == "real_time"]
    for stretch in _without((start, end), issued):
        found = sheet.get(running, day, *stretch)
        evidence.include(found.evidence)
        for span in found.value:
            started = commitment._replace(start=span.start, market="real_time", decided=span.start, issued_at=None)
            minutes = min_run_minutes(sheet, Piece(span.start, span.stop, started))
            yield from _unnamed_periods(started, readings.next_boundary(minutes * MINUTE) or HOUR, span.stop)


def _unnamed_periods(commitment: Commitment, first_seconds: int, end: Instant) -> Iterator[Commitment]:
    """The definition of Commitment Period, where the ISO names none: after the first, each lasts an hour."""
    for start, stop in pairwise([commitment.start, *range(commitment.start + first_seconds, end, HOUR), end]):
        yield commitment._replace(start=start, end=stop, decided=start, implicit=True)


def _implicit(sheet: Sheet, day: Day, evidence: Evidence) -> Iterator[Commitment]:
    """The ISO commits, implicitly, a resource that it keeps on line after its commitment has ended."""
    if not designations.earns_commitment_credit(sheet.get(Asset).kind):
        return
    gaps = _gaps(sheet, day)
    first = min([day.end, *(one.start for one in sheet.get(_Decided, day).commitments)])
    if first > day.start and sheet.get(dispatched_at, day.start):
        before = sheet.get(_Decided, day.plus(-1))
        last = [gap for gap in _gaps(sheet, day.plus(-1)) if gap[1] == day.start]
        if last and (last[0][0] == day.start or sheet.get(kept_on_line, *last[0]).value == day.start):
            evidence.include(before.evidence)
            gaps.insert(0, (day.start, first))
    for start, end in gaps:
        if start < end:
            found = sheet.get(kept_on_line, start, end)
            evidence.include(found.evidence)
            if found.value > start:
                yield from _unnamed_periods(Commitment(start, end, "real_time", start), HOUR, found.value)


def _gaps(sheet: Sheet, day: Day) -> list[Stretch]:
    """From each end of a commitment that the ISO did not cut short, to the next commitment or to midnight."""
    pieces = pieces_of(day, sheet.get(_Decided, day).commitments)
    following = [*(piece.start for piece in pieces[1:]), day.end]
    return [(one.end, end) for one, end in zip(pieces, following, strict=False) if not one.commitment.cancelled_at]


def _offered_self_schedules(sheet: Sheet, day: Day, evidence: Evidence) -> Iterator[Commitment]:
    """An offered Self-Schedule is a commitment in the hours for which the resource was dispatched."""
    if hours := self_scheduled_hours(sheet, "real_time", day, evidence):
        for span in sheet.get(dispatched_hours, day, hours):
            yield Commitment(span.start, span.stop, "real_time", span.start, self_scheduled=True)


def _without(stretch: Stretch, holes: Iterable[Stretch]) -> Iterator[Stretch]:
    start, end = stretch
    for first, last in sorted(holes):
        if first < min(last, end) and last > start:
            if start < first:
                yield start, first
            start = last
    if start < end:
        yield start, end
