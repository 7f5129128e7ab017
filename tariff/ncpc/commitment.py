"""The line `ncpc.commitment`: each run's intervals sorted into the portions that settle together."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import ZERO, Dollars, cents, figure
from tallywatt.engine.reuse import kept, while_equal
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.working import Working
from tallywatt.events.calendar import HOUR, INTERVAL, INTERVALS_PER_HOUR, Instant, describe, eastern, hour_of
from tallywatt.tariff.market import designations
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.orders import Orders
from tallywatt.tariff.market.runs import Piece, Run, same_period
from tallywatt.tariff.market.schedule import Schedule
from tallywatt.tariff.ncpc import fuel_audit, lines
from tallywatt.tariff.ncpc.apportionment import Apportioned, dollars, to_losses
from tallywatt.tariff.ncpc.conditions import DayConditions
from tallywatt.tariff.ncpc.entry import Determinants, enter
from tallywatt.tariff.ncpc.formulas import commitment
from tallywatt.tariff.ncpc.formulas.commitment import IDLE
from tallywatt.tariff.ncpc.intervals import Interval
from tallywatt.tariff.ncpc.real_time import RealTime
from tallywatt.tariff.ncpc.start_up import Spread
from tallywatt.tariff.ncpc.starts import Fee, Starts

_NO_RAMP = Spread(ZERO, 0, 0)


class Portion(NamedTuple):
    """Intervals that settle together. Each list has a rate in $/h for each of them."""

    minimum_run: bool
    intervals: Sequence[Interval]
    fees: Sequence[Dollars]
    ramp_revenues: Sequence[Dollars]
    credit: commitment.Credit
    apportioned: Sequence[Dollars]

    def figures(self) -> Iterator[tuple[Instant, dict[str, Dollars]]]:
        """Each interval's determinants, in dollars."""
        for one, fee, ramp, credit in zip(self.intervals, self.fees, self.ramp_revenues, self.apportioned, strict=True):
            no_load, energy, revenue = one.operation
            rates = {"start_up_cost": fee, "no_load_cost": no_load, "energy_cost": energy}
            rates |= {"cost": fee + no_load + energy, "revenue": revenue + ramp, "credit": credit}
            yield one.start, {name: dollars(rate) for name, rate in rates.items()}


class SettledRun(NamedTuple):
    run: Run
    fees: Sequence[Fee]
    ramp: Spread
    portions: Sequence[Portion]


class Commitments:
    def __init__(self, sheet: Sheet) -> None:
        self._asset = sheet.get(Asset)
        self._real_time = sheet.get(RealTime)
        self.evidence = self._real_time.evidence_for("dispatch", "lost_opportunity", "rapid_response")
        self.starts = Starts(sheet, self.evidence)
        due = self._real_time.due
        begun = [run for run in self._real_time.runs if max(run.start, self._asset.day.start) < due]
        ends = [self.starts.ramp_intervals(run).start for run in begun[1:]]
        self.runs = [self._settled(*both) for both in zip(range(len(begun)), [*ends, due], strict=False)]
        self.portions = [portion for run in self.runs for portion in run.portions]

    def _settled(self, index: int, shutdown_until: Instant) -> SettledRun:
        run = self._real_time.runs[index]
        fees, evidence = self._asset.sheet.get(_fees, index)
        self.evidence.include(evidence)
        fees, ramp = list(map(self.starts.so_far, fees)), self.starts.ramp(run)
        groups = self._groups(run)
        shutdown = [
            Interval(at, operation, operation.revenue, False, False, run.pieces[-1].commitment.reasons)
            for at, operation in self.starts.shutdown(run, shutdown_until).items()
        ]
        if groups and not groups[-1][0]:
            groups[-1][1].extend(shutdown)
        elif shutdown:
            groups.append((False, shutdown))
        # Leaving out what adds nothing keeps a portion from being worked out again each time that a period grows.
        paid, earned = [fee for fee in fees if fee.spread.amount], ramp if ramp.amount else _NO_RAMP
        portions = [self._asset.sheet.get(_portion, some[0].start, first, some, paid, earned) for first, some in groups]
        return SettledRun(run, fees, ramp, portions)

    def _groups(self, run: Run) -> list[tuple[bool, list[Interval]]]:
        """III.F.2.2.2.1 and III.F.2.2.2.5: the Minimum Run Time by Commitment Period, and the rest by designation."""
        pieces = run.on(self._asset.day)
        if not any(map(self._has_known_interval, pieces)):
            pieces = [piece for piece in pieces if piece.commitment.aborted_release]
        groups: list[tuple[bool, list[Interval]]] = []
        before: Piece | None = None
        for piece in pieces:
            intervals = self._intervals(piece)
            count = max(0, run.min_run_end - piece.start) // INTERVAL
            for minimum_run, some in ((True, intervals[:count]), (False, intervals[count:])):
                if (
                    some
                    and before
                    and groups
                    and groups[-1][0] == minimum_run
                    and self._joins(before, piece, minimum_run)
                ):
                    groups[-1][1].extend(some)
                elif some:
                    groups.append((minimum_run, some))
            before = piece
        return groups

    def _has_known_interval(self, piece: Piece) -> bool:
        hours = (self._real_time.hours.get(hour) for hour in range(hour_of(piece.start), piece.end, HOUR))
        return any(piece.start <= at < piece.end for settled in hours if settled for at in settled.intervals)

    def _intervals(self, piece: Piece) -> list[Interval]:
        """Those that have ended."""
        intervals: list[Interval] = []
        start, end, hours = piece.start, min(piece.end, self._real_time.due), self._real_time.hours
        for hour in range(hour_of(start), end, HOUR):
            known = hours[hour].intervals if hour in hours else {}
            if len(known) == INTERVALS_PER_HOUR and start <= hour <= end - HOUR:
                intervals += known.values()
            else:
                ended = range(max(start, hour), min(end, hour + HOUR), INTERVAL)
                intervals += [known.get(at) or self._unknown(piece, at) for at in ended]
        return intervals

    def _joins(self, before: Piece, piece: Piece, minimum_run: bool) -> bool:
        if same_period(before.commitment, piece.commitment):
            return True
        return not minimum_run and self._asset.designation(before.start) == self._asset.designation(piece.start)

    def _unknown(self, piece: Piece, at: Instant) -> Interval:
        """An interval that lacks an input has only its share of the fees, which does not depend on that input."""
        stances = self._real_time.stances.get(hour_of(at), ())
        day_ahead = any(stance.day_ahead for stance in stances if stance.start <= at < stance.end)
        eligible = not self._asset.sheet.get(DayConditions).at(at).no_commitment_credit
        return Interval(at, IDLE, ZERO, eligible and not day_ahead, eligible, piece.commitment.reasons)


@kept()
def _fees(sheet: Sheet, index: int) -> tuple[list[Fee], Evidence]:
    schedule = sheet.get(Schedule)
    evidence = Evidence(schedule.evidence)
    return Starts(sheet, evidence).fees(schedule.runs[index]), evidence.condensed()


@while_equal
def _portion(minimum_run: bool, intervals: list[Interval], fees: Sequence[Fee], ramp: Spread) -> Portion:
    nets = [interval.net for interval in intervals]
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
    credit = commitment.minimum_run_credit(nets) if minimum_run else commitment.post_minimum_run_credit(nets)
    return Portion(minimum_run, intervals, fee_rates, ramp_rates, credit, to_losses(credit.amount, nets))


def _within(intervals: Sequence[Interval], spread: Spread) -> range:
    if not spread.amount:
        return range(0)
    return range(*(bisect_left(intervals, at, key=attrgetter("start")) for at in (spread.start, spread.end)))


def settle(sheet: Sheet) -> None:
    asset, real_time = sheet.get(Asset), sheet.get(RealTime)
    if not designations.earns_commitment_credit(asset.kind):
        return
    awarded = sheet.get(_awarded_hours)
    if not (real_time.runs or awarded or real_time.unexplained or sheet.get(Orders).unmatched):
        return
    commitments = sheet.get(Commitments)
    for span in real_time.unexplained:
        commitments.evidence.legacy_miss(f"commitment_issued of {asset.resource}, {describe(span.start, span.stop)}")
    rates: Apportioned = {}
    for portion in commitments.portions:
        if portion.credit.amount:
            for interval, rate in zip(portion.intervals, portion.apportioned, strict=True):
                if rate:
                    key = (interval.start - interval.start % HOUR, interval.reasons)
                    rates[key] = rates.get(key, ZERO) + rate
    amounts = {key: dollars(rate) for key, rate in rates.items()}
    audits = fuel_audit.compensations(sheet, commitments.evidence)
    for audit in audits:
        for hour, amount in audit.by_hour.items():
            amounts[hour, ("audit",)] = amounts.get((hour, ("audit",)), ZERO) + amount
    working = partial(_working, commitments.runs, audits, asset.consumes)
    determinants = partial(_determinants, commitments.portions)
    hours = real_time.committed_hours or awarded
    enter(sheet, lines.COMMITMENT, amounts, hours, commitments.evidence, working, determinants)


@kept()
def _awarded_hours(sheet: Sheet) -> list[Instant]:
    return [hour for hour, award in sheet.get(Asset).cleared(sheet.day).values.items() if award.mw]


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
    formula = "" if parts else "No interval of a commitment has ended with its offer, reading and price known"
    return Working("Real-Time Commitment NCPC Credit", None, "III.F.2.2.2", formula, parts)


def _portion_working(section: str, run: SettledRun, portion: Portion) -> Working:
    rows = list(portion.figures())
    span = describe(rows[0][0], rows[-1][0] + INTERVAL)
    cost, revenue = (cents(sum((figures[name] for _, figures in rows), ZERO)) for name in ("cost", "revenue"))
    best, actual = (figure(cents(dollars(net))) for net in (portion.credit.best_net, portion.credit.actual_net))
    if portion.minimum_run:
        label, paragraph, formula = (
            "Minimum Run Time",
            "(a)",
            f"max(0, cost {figure(cost)} − revenue {figure(revenue)})",
        )
    else:
        label, paragraph, formula = "After the Minimum Run Time", "(b)", f"best net {best} − actual net {actual}"
    inputs = [_fee_working(fee) for fee in run.fees if fee.offered and fee.spread.end > rows[0][0]]
    if run.ramp.amount and portion.minimum_run:
        spread = f"Shared equally over {describe(run.ramp.start, run.ramp.end)}"
        inputs.append(Working("Revenue while ramping on", cents(run.ramp.amount), "III.F.2.2.2.4", spread))
    return Working(
        f"{label}, {span}",
        cents(dollars(portion.credit.amount)),
        section + paragraph,
        formula,
        inputs=inputs,
        rows=[
            {
                "start": eastern(at),
                "economic_mw": interval.point.mw if interval.point else None,
                "meter_mw": interval.metered_mw,
                "price": interval.price,
                **{name: cents(amount) for name, amount in figures.items()},
            }
            for interval, (at, figures) in zip(portion.intervals, rows, strict=True)
        ],
    )


def _fee_working(fee: Fee) -> Working:
    shared = f"shared equally over {describe(fee.spread.start, fee.spread.end)}"
    return Working(
        "Start-Up Fee", cents(fee.spread.amount), fee.section, f"{fee.note}; offered at {figure(fee.offered)}, {shared}"
    )
