"""Real-Time Commitment NCPC Credits: III.F.2.2.2. See `interval_costs` for each interval, and `starts` for fees."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure, rounded_together
from tallywatt.engine.reuse import kept, while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, describe, eastern, hour_of
from tallywatt.events.catalog.instructions import CommitmentIssued
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import designations, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.runs import Piece, Run, same_period
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.ncpc import fuel_audit
from tallywatt.tariff.ncpc.apportionment import Apportioned, dollars, to_losses
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.dispatch import dispatch_credits
from tallywatt.tariff.ncpc.entry import Determinants, enter, was_scheduled
from tallywatt.tariff.ncpc.five_minute import evidence_for
from tallywatt.tariff.ncpc.interval_costs import CommittedInterval, committed_intervals
from tallywatt.tariff.ncpc.lines import COMMITMENT
from tallywatt.tariff.ncpc.lost_opportunity import lost_opportunity_credits
from tallywatt.tariff.ncpc.opportunity import reserve_evidence
from tallywatt.tariff.ncpc.rapid_response import rapid_response_credits
from tallywatt.tariff.ncpc.real_time import RealTime, unexplained_dispatch
from tallywatt.tariff.ncpc.start_up import Spread
from tallywatt.tariff.ncpc.starts import Fee, Starts

_NO_RAMP = Spread(ZERO, 0, 0)


class Loss(NamedTuple):
    amount: Dollars
    actual_net: Dollars
    best_net: Dollars = ZERO


def minimum_run_credit(nets: Sequence[Dollars]) -> Loss:
    """III.F.2.2.2.5(a) and III.F.2.2.2.7(a): the loss over one Commitment Period's part of the Minimum Run Time."""
    actual = sum(nets, ZERO)
    return Loss(max(ZERO, -actual), actual)


def post_minimum_run_credit(nets: Sequence[Dollars]) -> Loss:
    """III.F.2.2.2.5(b) and III.F.2.2.2.7(b): what was lost by running past the best moment to shut down."""
    accumulated = list(accumulate(nets, initial=ZERO))
    best, actual = max(accumulated), accumulated[-1]
    return Loss(best - actual, actual, best)


class Portion(NamedTuple):
    """Intervals that settle together. Each list has a rate in $/h for each of them."""

    minimum_run: bool
    intervals: Sequence[CommittedInterval]
    fees: Sequence[Dollars]
    ramp_revenues: Sequence[Dollars]
    credit: Loss
    apportioned: Sequence[Dollars]

    def figures(self) -> Iterator[tuple[Instant, dict[str, Dollars]]]:
        """Each interval's determinants, in dollars."""
        for one, fee, ramp, credit in zip(self.intervals, self.fees, self.ramp_revenues, self.apportioned, strict=True):
            no_load, energy, revenue = one.no_load_cost, one.energy_cost, one.revenue
            rates = {"start_up_cost": fee, "no_load_cost": no_load, "energy_cost": energy}
            rates |= {"cost": fee + no_load + energy, "revenue": revenue + ramp, "credit": credit}
            yield one.start, {name: dollars(rate) for name, rate in rates.items()}


class SettledRun(NamedTuple):
    run: Run
    fees: Sequence[Fee]
    ramp: Spread
    portions: Sequence[Portion]


class Commitments:
    """Each run's intervals, sorted into the portions that settle together."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._asset, self._real_time = sheet, sheet.get(Asset), sheet.get(RealTime)
        self._known = committed_intervals(sheet)
        credits = [sheet.get(dispatch_credits), sheet.get(lost_opportunity_credits), sheet.get(rapid_response_credits)]
        self.evidence = evidence_for(self._real_time, credits, sheet.get(reserve_evidence))
        self.starts = Starts(sheet, self.evidence)
        due = self._real_time.due
        begun = [run for run in self._real_time.planned.runs if max(run.start, self._asset.day.start) < due]
        ends = [self.starts.ramp_intervals(run).start for run in begun[1:]]
        self.runs = [self._settled(*both) for both in zip(range(len(begun)), [*ends, due], strict=False)]
        self.portions = [portion for run in self.runs for portion in run.portions]

    def _settled(self, index: int, shutdown_until: Instant) -> SettledRun:
        run = self._real_time.planned.runs[index]
        fees, evidence = self._sheet.get(_fees, index)
        self.evidence.include(evidence)
        fees, ramp = list(map(self.starts.so_far, fees)), self.starts.ramp(run)
        groups = self._groups(run)
        shutdown = [
            CommittedInterval(at, run.pieces[-1].commitment.reasons, revenue=revenue)
            for at, revenue in self.starts.shutdown(run, shutdown_until).items()
        ]
        if groups and not groups[-1][0]:
            groups[-1][1].extend(shutdown)
        elif shutdown:
            groups.append((False, shutdown))
        # Leaving out what adds nothing keeps a portion from being worked out again each time that a period grows.
        paid, earned = [fee for fee in fees if fee.spread.amount], ramp if ramp.amount else _NO_RAMP
        portions = [self._sheet.get(_portion, some[0].start, first, some, paid, earned) for first, some in groups]
        return SettledRun(run, fees, ramp, portions)

    def _groups(self, run: Run) -> list[tuple[bool, list[CommittedInterval]]]:
        """III.F.2.2.2.1 and III.F.2.2.2.5: the Minimum Run Time by Commitment Period, and the rest by designation."""
        pieces = run.on(self._asset.day)
        if not any(map(self._has_operated, pieces)):
            pieces = [piece for piece in pieces if piece.commitment.aborted_release]
        groups: list[tuple[bool, list[CommittedInterval]]] = []
        before: Piece | None = None
        for piece in pieces:
            intervals = self._intervals(piece)
            count = max(0, run.min_run_end - piece.start) // INTERVAL
            for minimum_run, some in ((True, intervals[:count]), (False, intervals[count:])):
                follows = before if groups and groups[-1][0] == minimum_run else None
                if some and follows and self._joins(follows, piece, minimum_run):
                    groups[-1][1].extend(some)
                elif some:
                    groups.append((minimum_run, some))
            before = piece
        return groups

    def _has_operated(self, piece: Piece) -> bool:
        """III.F.2.2.2.1(a): a run with no output at all has no settlement period, unless the network tripped it."""
        intervals, slots = self._real_time.intervals, range(piece.start, piece.end, INTERVAL)
        if any(one.metered_mw > 0 for one in filter(None, map(intervals.values.get, slots))):
            return True
        known = not (intervals.values.keys().isdisjoint(slots) and intervals.offline.isdisjoint(slots))
        ran_on = (
            piece.start == self._asset.day.start and (readings.metered_mw(self._sheet, piece.start - INTERVAL) or 0) > 0
        )
        return known and (ran_on or any(self._sheet.get(DayConditions).at(at).fee_survives_trip for at in slots))

    def _intervals(self, piece: Piece) -> list[CommittedInterval]:
        """Those that have ended."""
        intervals: list[CommittedInterval] = []
        start, end = piece.start, min(piece.end, self._real_time.due)
        for hour in range(hour_of(start), end, HOUR):
            known = self._known[hour]
            if start <= hour <= end - HOUR and all(known):
                intervals += filter(None, known)
            else:
                ended = range(max(start, hour), min(end, hour + HOUR), INTERVAL)
                intervals += [known[(at - hour) // INTERVAL] or self._idle(piece, at) for at in ended]
        return intervals

    def _joins(self, before: Piece, piece: Piece, minimum_run: bool) -> bool:
        if same_period(before.commitment, piece.commitment):
            return True
        return not minimum_run and self._asset.designation(before.start) == self._asset.designation(piece.start)

    def _idle(self, piece: Piece, at: Instant) -> CommittedInterval:
        """An interval that is offline, or that lacks an input, has at most its share of the fees."""
        stances, now = self._real_time.planned.by_hour.get(hour_of(at)), self._sheet.get(DayConditions).at(at)
        stance, offline = stances[at % HOUR // INTERVAL] if stances else None, at in self._real_time.intervals.offline
        # III.F.2.2.2.3.2(a)(iii) and (iv): only a trip loses its share, and an instruction of zero is no trip.
        tripped = offline and at not in self._real_time.intervals.doubts
        takes_fee = not now.no_commitment_credit and (now.fee_survives_trip or not tripped)
        reasons = stance.reasons if stance and offline else piece.commitment.reasons
        starts = takes_fee and not (stance and stance.day_ahead)
        return CommittedInterval(at, reasons, takes_start_up_fee=starts, takes_restart_fee=takes_fee)


@kept()
def _fees(sheet: Sheet, index: int) -> tuple[list[Fee], Evidence]:
    schedule = sheet.get(Schedule)
    evidence = Evidence(schedule.evidence)
    return Starts(sheet, evidence).fees(schedule.runs[index]), evidence.condensed()


@while_equal
def _portion(minimum_run: bool, intervals: list[CommittedInterval], fees: Sequence[Fee], ramp: Spread) -> Portion:
    nets = [one.revenue - one.energy_cost - one.no_load_cost for one in intervals]
    fee_rates, ramp_rates = [ZERO] * len(nets), [ZERO] * len(nets)
    for fee in fees:
        rate = fee.spread.rate
        for index in _within(intervals, fee.spread):
            if intervals[index].takes_restart_fee if fee.restart else intervals[index].takes_start_up_fee:
                fee_rates[index] += rate
                nets[index] -= rate
    rate = ramp.rate
    for index in _within(intervals, ramp):
        ramp_rates[index] = rate
        nets[index] += rate
    credit = minimum_run_credit(nets) if minimum_run else post_minimum_run_credit(nets)
    return Portion(minimum_run, intervals, fee_rates, ramp_rates, credit, to_losses(credit.amount, nets))


def _within(intervals: Sequence[CommittedInterval], spread: Spread) -> range:
    if not spread.amount:
        return range(0)
    return range(*(bisect_left(intervals, at, key=attrgetter("start")) for at in (spread.start, spread.end)))


@resource_rule(enters=[COMMITMENT], when=was_scheduled)
def settle(sheet: Sheet) -> None:
    asset, real_time = sheet.get(Asset), sheet.get(RealTime)
    if not designations.earns_commitment_credit(asset.kind):
        return
    awarded, unexplained = sheet.get(_awarded_hours), unexplained_dispatch(sheet, evidence := Evidence())
    if not (real_time.planned.runs or awarded or unexplained or sheet.get(Schedule).orders_evidence.quality().missing):
        return
    commitments = sheet.get(Commitments)
    evidence.include(commitments.evidence)
    for span in unexplained:
        words = f"commitment_issued of {asset.resource}, {describe(span.start, span.stop)}"
        evidence.miss(Wanted(CommitmentIssued, asset.resource, words), (span.start, span.stop))
    rates: Apportioned = {}
    for portion in commitments.portions:
        if portion.credit.amount:
            for interval, rate in zip(portion.intervals, portion.apportioned, strict=True):
                if rate:
                    key = (interval.start - interval.start % HOUR, interval.reasons)
                    rates[key] = rates.get(key, ZERO) + rate
    amounts = {key: dollars(rate) for key, rate in rates.items()}
    audits = fuel_audit.compensations(sheet, evidence)
    for audit in audits:
        for hour, amount in audit.by_hour.items():
            amounts[hour, ("audit",)] = amounts.get((hour, ("audit",)), ZERO) + amount
    working = partial(_working, commitments.runs, audits, asset.consumes)
    determinants = partial(_determinants, commitments.portions)
    hours = real_time.planned.by_hour or awarded
    enter(sheet, COMMITMENT, amounts, hours, evidence, working, determinants)


@kept()
def _awarded_hours(sheet: Sheet) -> list[Instant]:
    return [hour for hour, award in readings.cleared(sheet, sheet.day).values.items() if award.mw]


def _determinants(portions: Sequence[Portion]) -> Determinants:
    hours: dict[Instant, dict[str, Dollars]] = {}
    for portion in portions:
        for at, figures in portion.figures():
            sums = hours.setdefault(hour_of(at), {})
            for name, amount in figures.items():
                sums[name] = sums.get(name, ZERO) + amount
    return {hour: {name: cents(amount) for name, amount in sums.items()} for hour, sums in hours.items()}


def _working(runs: Sequence[SettledRun], audits: Sequence[fuel_audit.Compensation], consumes: bool) -> Working:
    section = "III.F.2.2.2.7" if consumes else "III.F.2.2.2.5"
    parts = [_portion_working(section, run, portion) for run in runs for portion in run.portions]
    parts.extend(map(fuel_audit.working, audits))
    formula = "" if parts else "No interval of a commitment has ended with output, and with its offer and price known"
    return Working("Real-Time Commitment NCPC Credit", None, "III.F.2.2.2", formula, parts)


def _portion_working(section: str, run: SettledRun, portion: Portion) -> Working:
    rows = list(portion.figures())
    span = describe(rows[0][0], rows[-1][0] + INTERVAL)
    cost, revenue = (cents(sum((figures[name] for _, figures in rows), ZERO)) for name in ("cost", "revenue"))
    best, actual = (figure(cents(dollars(net))) for net in (portion.credit.best_net, portion.credit.actual_net))
    label, paragraph, formula = "After the Minimum Run Time", "(b)", f"best net {best} − actual net {actual}"
    if portion.minimum_run:
        label, paragraph = "Minimum Run Time", "(a)"
        formula = f"max(0, cost {figure(cost)} − revenue {figure(revenue)})"
    inputs = [_fee_working(fee) for fee in run.fees if fee.offered and fee.spread.end > rows[0][0]]
    if run.ramp.amount and portion.minimum_run:
        spread = f"Shared equally over {describe(run.ramp.start, run.ramp.end)}"
        inputs.append(Working("Revenue while ramping on", cents(run.ramp.amount), "III.F.2.2.2.4", spread))
    # So that each column adds up to the figure in the formula.
    columns = {name: rounded_together({at: figures[name] for at, figures in rows}) for name in rows[0][1]}
    return Working(
        f"{label}, {span}",
        cents(dollars(portion.credit.amount)),
        section + paragraph,
        formula,
        inputs=inputs,
        rows=[
            {
                "start": eastern(at),
                "economic_mw": interval.on_line.point.mw if interval.on_line else None,
                "meter_mw": interval.on_line.metered_mw if interval.on_line else None,
                "price": interval.on_line.price if interval.on_line else None,
                **{name: column[at] for name, column in columns.items()},
            }
            for interval, (at, _) in zip(portion.intervals, rows, strict=True)
        ],
    )


def _fee_working(fee: Fee) -> Working:
    shared = f"shared equally over {describe(fee.spread.start, fee.spread.end)}"
    return Working(
        "Start-Up Fee", cents(fee.spread.amount), fee.section, f"{fee.note}; offered at {figure(fee.offered)}, {shared}"
    )
