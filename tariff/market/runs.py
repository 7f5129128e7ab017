"""Runs: unbroken stretches of commitment, followed over midnight as far as their start still matters."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from tallywatt.events.calendar import HOUR, INTERVAL, MINUTE, Day, Instant, day_of, hour_of
from tallywatt.events.fields import Market
from tallywatt.tariff.market import effective_offer
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment
from tallywatt.tariff.market.readings import next_boundary

# A resource can stay committed for months. These bound how long a start keeps earlier days open.
_DAYS_AFTER_MINIMUM_RUN_CLEARED = 1
_DAYS_AFTER_MINIMUM_RUN_INSTRUCTED = 7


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
        for piece in self.pieces[index + 1 :]:
            if not same_period(piece.commitment, commitment):
                break
            end = piece.end
        return min(end, latest_end(expiry, bool(commitment.name)))

    @property
    def fee_end(self) -> Instant:
        return self.period_end(self.min_run_end)

    def hours_on(self, day: Day) -> range:
        return range(hour_of(max(self.start, day.start)), min(self.end, day.end), HOUR)

    def on(self, day: Day) -> list[Piece]:
        return [piece for piece in self.pieces if day.start <= piece.start < day.end]


def latest_end(min_run_end: Instant, instructed: bool) -> Instant:
    """Where apportionment stops at the latest, in a Commitment Period that an instruction names or in cleared hours."""
    days = _DAYS_AFTER_MINIMUM_RUN_INSTRUCTED if instructed else _DAYS_AFTER_MINIMUM_RUN_CLEARED
    return day_of(min_run_end - 1).plus(days).end


def same_period(one: Commitment, other: Commitment) -> bool:
    return one.name == other.name and one.market == other.market


def runs_on(day: Day, pieces_on: PiecesOn, min_run: MinRun) -> list[Run]:
    return [_followed(day, pieces, pieces_on, min_run) for pieces in _contiguous(pieces_on(day))]


def offered_min_run(asset: Asset, offers: Offers, piece: Piece) -> int:
    offered = effective_offer.in_place(offers, piece.commitment.decided).terms.min_run_minutes if offers else None
    return asset.min_run_minutes(piece.start) if offered is None else offered


def offers_in_run(book: OfferBook, market: Market, run: Run, day: Day) -> tuple[dict[Instant, Offers], set[Instant]]:
    """The offers for each of a run's hours on a day, and the hours that they were made for: see III.F.1(d)."""
    own = book.on(market, day)
    by_hour = {hour: own.get(hour, ()) for hour in run.hours_on(day)}
    if run.start >= day.start or run.min_run_end <= day.start:
        return by_hour, set(by_hour)
    first_day, decided = day_of(run.start), run.first.issued_at or run.start
    early = run.first.market == "day_ahead" or decided < first_day.start
    last = book.of(market, first_day.end - HOUR)
    kept = [
        hour
        for hour in by_hour
        if last and effective_offer.keeps_last_hours_offer(hour, run.start, run.min_run_end, early)
    ]
    sources = {first_day.end - HOUR if hour in kept else hour for hour in by_hour}
    return by_hour | {hour: effective_offer.carried_over(last, by_hour[hour], decided) for hour in kept}, sources


def _contiguous(pieces: Sequence[Piece]) -> list[list[Piece]]:
    groups: list[list[Piece]] = []
    for piece in pieces:
        if groups and groups[-1][-1].end == piece.start:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    return groups


def _followed(day: Day, pieces: list[Piece], pieces_on: PiecesOn, min_run: MinRun) -> Run:
    def run_of(pieces: Sequence[Piece]) -> Run:
        return Run(pieces, max(next_boundary(min_run(pieces[0]) * MINUTE), INTERVAL))

    run = run_of(pieces)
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
    return run.min_run_end > run.end or (run.fee_end == run.end and (not last.name or last.end > run.end))
