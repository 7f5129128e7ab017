"""Runs: unbroken stretches of commitment, followed over midnight as far as their start still matters."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Day, Instant, day_of, hour_of
from tallywatt.events.fields import Market
from tallywatt.tariff.market import effective_offer, parameters
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment
from tallywatt.tariff.market.readings import next_boundary

# One instruction can commit a resource for months. This bounds how long its start keeps earlier days open.
_MOST_DAYS_AFTER_MINIMUM_RUN = 7


class Piece(NamedTuple):
    """The part of one day that belongs to one commitment."""

    start: Instant
    end: Instant
    commitment: Commitment


PiecesOn: TypeAlias = Callable[[Day], Sequence[Piece]]
MinRun: TypeAlias = Callable[[Piece], int]  # In minutes, for a run that begins with this piece.


class Run(NamedTuple):
    """If the start lies so far back that it no longer matters, `start` is only as far as the run was followed."""

    pieces: Sequence[Piece]
    min_run_seconds: int
    spans_days: bool = False  # The parameter `ncpc.day_ahead_period_spans_days`.

    @property
    def start(self) -> Instant:
        return self.pieces[0].start

    @property
    def end(self) -> Instant:
        return self.pieces[-1].end

    @property
    def first(self) -> Commitment:
        return self.pieces[0].commitment

    @property
    def min_run_end(self) -> Instant:
        return self.start + self.min_run_seconds

    def period_end(self, expiry: Instant) -> Instant:
        """The end of the Commitment Period that holds the moment before `expiry`; the run's, if that comes first."""
        index = next((i for i, piece in enumerate(self.pieces) if piece.end >= expiry), len(self.pieces) - 1)
        _, end, commitment = self.pieces[index]
        if commitment.implicit and self.first.implicit:
            return min(end, expiry)
        for piece in self.pieces[index + 1 :]:
            at_midnight = piece.start == day_of(piece.start).start
            if not same_period(piece.commitment, commitment) or (at_midnight and not self.passes_midnight(commitment)):
                break
            end = piece.end
        return min(end, latest_end(expiry)) if commitment.name else end

    def passes_midnight(self, commitment: Commitment) -> bool:
        """Each day's market makes its own commitments, so cleared hours alone end their period at midnight."""
        return bool(commitment.name) or (self.spans_days and commitment.market == "day_ahead")

    @property
    def fee_end(self) -> Instant:
        return self.period_end(self.min_run_end)

    def hours_on(self, day: Day) -> range:
        return range(hour_of(max(self.start, day.start)), min(self.end, day.end), HOUR)

    def on(self, day: Day) -> list[Piece]:
        return [piece for piece in self.pieces if day.start <= piece.start < day.end]


def latest_end(min_run_end: Instant) -> Instant:
    """Where apportionment stops at the latest, in a Commitment Period that an instruction names."""
    return day_of(min_run_end - 1).plus(_MOST_DAYS_AFTER_MINIMUM_RUN).end


def same_period(one: Commitment, other: Commitment) -> bool:
    if one.implicit or other.implicit:
        return one == other
    return one.name == other.name and one.market == other.market


def runs_on(sheet: Sheet, pieces_on: PiecesOn, min_run: MinRun, evidence: Evidence) -> list[Run]:
    """Those of the day being settled."""
    day, groups = sheet.day, _contiguous(pieces_on(sheet.day))
    at_midnight = groups and (groups[0][0].start == day.start or groups[-1][-1].end == day.end)
    spans_days = bool(at_midnight) and parameters.switch(sheet, "ncpc.day_ahead_period_spans_days", day, evidence)

    def run_of(pieces: Sequence[Piece]) -> Run:
        return Run(pieces, max(next_boundary(min_run(pieces[0]) * MINUTE), INTERVAL), spans_days)

    return [_followed(day, run_of(pieces), pieces_on, run_of) for pieces in groups]


def min_run_end_at(midnight: Instant, pieces_on: PiecesOn, min_run: MinRun) -> Instant:
    """When the Minimum Run Time ends of a run that lasts until this midnight. The midnight itself if there is none."""
    start, ends = midnight, midnight
    # As in `_followed`, a start that is found earlier cannot make an expired Minimum Run Time last longer.
    while start == day_of(start).start and (start == midnight or ends > midnight):
        earlier = _contiguous(pieces_on(day_of(start - 1)))
        if not earlier or earlier[-1][-1].end != start:
            break
        start = earlier[-1][0].start
        ends = start + min_run(earlier[-1][0]) * MINUTE
    return max(ends, midnight)


def offered_min_run(asset: Asset, offers: Offers, piece: Piece) -> int:
    offered = effective_offer.in_place(offers, piece.commitment.decided).terms.min_run_minutes if offers else None
    return asset.min_run_minutes(piece.start) if offered is None else offered


def offers_in_run(
    book: OfferBook, market: Market, run: Run, day: Day, evidence: Evidence
) -> tuple[dict[Instant, Offers], set[Instant]]:
    """The offers for each of a run's hours on a day, and the hours that they were made for: see III.F.1(d)."""
    own = book.on(market, day)
    by_hour = {hour: own.get(hour, ()) for hour in run.hours_on(day)}
    if run.start >= day.start:
        return by_hour, set(by_hour)
    if run.min_run_end <= day.start:
        # The offer at the start gives the Minimum Run Time. Without it, the run is only assumed to have passed that.
        return by_hour, set(by_hour) if book.of(market, run.start) else {*by_hour, hour_of(run.start)}
    first_day, day_ahead = day_of(run.start), run.first.market == "day_ahead"
    decided = run.first.issued_at or (effective_offer.market_results(first_day) if day_ahead else run.start)
    early = day_ahead or decided < first_day.start
    last = book.of(market, first_day.end - HOUR)
    kept = [
        hour
        for hour in by_hour
        if last and effective_offer.keeps_last_hours_offer(hour, run.start, run.min_run_end, early)
    ]
    book.cite(evidence, market, kept)
    sources = {first_day.end - HOUR if hour in kept else hour for hour in by_hour}
    for hour in kept:
        by_hour[hour] = effective_offer.carried_over(book.adjusted(market, hour, last), by_hour[hour], decided)
    return by_hour, sources


def _contiguous(pieces: Sequence[Piece]) -> list[list[Piece]]:
    groups: list[list[Piece]] = []
    for piece in pieces:
        if groups and groups[-1][-1].end == piece.start:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    return groups


def _followed(day: Day, run: Run, pieces_on: PiecesOn, run_of: Callable[[Sequence[Piece]], Run]) -> Run:
    # A first guess at the start can only be too late, so once its fee is all in the past the true one's is too.
    while run.start == day_of(run.start).start and run.fee_end > day.start:
        earlier = _contiguous(pieces_on(day_of(run.start - 1)))
        if not earlier or earlier[-1][-1].end != run.start:
            break
        run = run_of([*earlier[-1], *run.pieces])
    while run.end == day_of(run.end).start and _fee_may_reach_past_end(run):
        later = _contiguous(pieces_on(day_of(run.end)))
        if not later or later[0][0].start != run.end:
            break
        run = run._replace(pieces=[*run.pieces, *later[0]])
    return run


def _fee_may_reach_past_end(run: Run) -> bool:
    last = run.pieces[-1].commitment
    goes_on = last.end > run.end if last.name else run.passes_midnight(last)
    return run.min_run_end > run.end or (run.fee_end == run.end and goes_on)
