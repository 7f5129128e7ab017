"""What a run's start and end add to its commitment credit: fees, and the revenue of ramping on and off."""

from typing import NamedTuple

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.money import MW, ZERO, Dollars
from tallywatt.engine.reuse import kept
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVAL, Instant, day_of, describe, hour_of, instant
from tallywatt.events.catalog.instructions import Temperature
from tallywatt.events.catalog.operations import ResourceStarted, ResourceTripped
from tallywatt.tariff.market import designations, effective_offer, orders, readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.market.effective_offer import Offers
from tallywatt.tariff.market.offers import OfferBook
from tallywatt.tariff.market.orders import Commitment, release_of
from tallywatt.tariff.market.readings import interval_of, next_boundary
from tallywatt.tariff.market.runs import Run, latest_end
from tallywatt.tariff.market.schedule import Schedule, piece_at
from tallywatt.tariff.market.self_schedules import is_self_scheduled
from tallywatt.tariff.ncpc import start_up
from tallywatt.tariff.ncpc.apportionment import dollars
from tallywatt.tariff.ncpc.conditions import Conditions, DayConditions, episodes
from tallywatt.tariff.ncpc.interval_costs import unreleased_revenue
from tallywatt.tariff.ncpc.losses import loss_factor
from tallywatt.tariff.ncpc.start_up import Spread

_LONGEST_RAMP_SECONDS = 24 * HOUR
_LONGEST_GAP_INTERVALS = 6
_STEADY_INTERVALS = 6  # Fewer at the minimum or above can be the lag of an instruction.


class Fee(NamedTuple):
    spread: Spread
    offered: Dollars
    section: str
    note: str = ""
    restart: bool = False


class Starts:
    """`evidence` is that of the commitment credit."""

    def __init__(self, sheet: Sheet, evidence: Evidence) -> None:
        self._asset = sheet.get(Asset)
        self._offers = sheet.get(OfferBook)
        self._sheet = sheet
        self._evidence = evidence

    def fees(self, run: Run) -> list[Fee]:
        """Those that reach the day being settled, each over its whole period."""
        if self._asset.consumes:
            return []
        fees = [self.start_up_fee(run)] if run.fee_end > self._asset.day.start else []
        if self._asset.kind == "demand_response":
            return fees  # III.F.2.2.2.3.2(b) pays for no re-start.
        for trip in episodes(self._sheet, ResourceTripped, run.start, self._evidence):
            if trip.restart_requested and run.start < instant(trip.end) < min(run.end, self._asset.day.end):
                fees.append(self._restart_fee(run, trip))
        return fees

    def so_far(self, fee: Fee) -> Fee:
        """As if the run ended now."""
        amount, start, end = fee.spread
        spread = start_up.apportioned(amount, start, end, self._now(end))
        return fee if spread == fee.spread else fee._replace(spread=spread)

    def start_up_fee(self, run: Run) -> Fee:
        first, report = run.first, self._report(run)
        scheduled = first.aborted_release or (instant(report.scheduled_at) if report else run.start)
        period_end = run.period_end(scheduled + run.min_run_seconds)
        temperature = orders.temperature(self._sheet, first, run.start, self._evidence)
        # III.F.1(a)(vi): an early release pays the lesser of the two hours' fees.
        hours = {hour_of(scheduled), hour_of(min(run.start, scheduled)) if report else hour_of(scheduled)}
        self._offers.need(self._evidence, "real_time", (hour_of(scheduled),))
        stacks = [offers for offers in map(self._offers.real_time, hours) if offers]
        offered = min(
            (effective_offer.start_up_fee(o, first.decided, first.end, temperature) for o in stacks), default=ZERO
        )
        fee, section, note = offered, "III.F.2.2.2.3.2", f"{temperature} start"
        if self._is_self_scheduled(run, scheduled):
            fee, section, note = ZERO, "III.F.1(b)(ii)", "The participant scheduled the start itself"
        elif first.aborted_release and self._has_day_ahead_start(run, scheduled):
            fee, section, note = ZERO, "III.F.2.2.2.8(a)", "The day-ahead credit covers this start"
        elif report and self._synchronized_early(run, report):
            fee, section, note = ZERO, "III.F.2.2.2.3.2(a)(ii)", "It synchronized early without approval"
        elif report and report.released_at:
            fee = start_up.after_late_start(offered, scheduled, instant(report.released_at), period_end)
            if fee != offered:
                section, note = "III.F.2.2.2.3.2(a)(i)", f"{note}, reduced for being more than 30 minutes late"
        period_end = period_end if period_end > run.start else run.fee_end
        if fee and self._outlasts_its_data(run):
            period_end = run.min_run_end
            self._assume(f"its Minimum Run Time keeps it on line until {describe(period_end)}, with a share of the fee")
        if fee and first.name and period_end == latest_end(scheduled + run.min_run_seconds):
            self._assume(f"its Start-Up Fee is spread only until {describe(period_end)}")
        if stacks and not self._has_day_ahead_start(run, scheduled) and not self._is_self_scheduled(run, scheduled):
            self._check_defaults(run, stacks[0], offered, temperature)
        return Fee(Spread(fee, run.start, period_end), offered, section, note)

    def _outlasts_its_data(self, run: Run) -> bool:
        """The commitments stop at a midnight within the Minimum Run Time, and nothing shows that the resource did."""
        if not run.min_run_end > run.end == day_of(run.end).start or run.pieces[-1].commitment.cancelled_at:
            return False
        tomorrow = day_of(run.end)
        dispatch, meter = readings.dispatch(self._sheet, tomorrow), readings.meter(self._sheet, tomorrow)
        for series in (dispatch, meter):
            self._evidence.note(series, [run.end])
        return run.end not in dispatch.values and (run.end not in meter.values or meter.values[run.end] > 0)

    def _check_defaults(self, run: Run, offers: Offers, fee: Dollars, temperature: Temperature) -> None:
        """A fee that was left out reads as $0, and a temperature as cold. Say so where other inputs suggest more."""
        last, earlier = offers[-1].terms, [*self._offers.day_ahead(run.start), *offers[:-1]]
        if not (fee or last.start_up_fee) and any(offer.start_up_fees.cold for offer in earlier):
            self._assume("its latest offer, which has no start_up_fee, cuts the earlier fee to $0")
        if not last.no_load_fee and last.available and any(offer.no_load_fee for offer in earlier):
            self._assume("its latest offer, which has no no_load_fee, cuts the earlier fee to $0")
        ran_today = any(piece.end < run.start for piece in self._sheet.get(Schedule).pieces)
        if ran_today and temperature == "cold" and offers[-1].start_up_fees.hot < fee:
            self._assume(f"its start at {describe(run.start)} was cold, though it had run earlier that day")

    def _assume(self, what: str) -> None:
        self._evidence.notice(f"Assumed for {self._asset.resource}: {what}.")

    def ramp(self, run: Run) -> Spread:
        """III.F.2.2.2.4: the revenue of ramping on, shared over as much of the Minimum Run Time as has been run."""
        end = min(run.min_run_end, run.end)
        revenue = None
        if end > self._asset.day.start:
            revenue, evidence = self._sheet.get(_ramp_revenue, run.start)
            self._evidence.include(evidence)
        return Spread(ZERO, run.start, run.start) if revenue is None else Spread(revenue, run.start, self._now(end))

    def ramp_revenue(self, run: Run) -> Dollars | None:
        if self._is_own_affair(run.first, run.start):
            return None
        ramp = self.ramp_intervals(run)
        if not ramp and readings.metered_mw(self._sheet, ramp.stop - INTERVAL) is None:
            self._assume(f"it earned nothing ramping on, since no reading comes just before {describe(ramp.stop)}")
        rates = self._unreleased(ramp).values()
        return sum(map(dollars, rates), ZERO) if rates else None

    def ramp_intervals(self, run: Run) -> range:
        """The unbroken output just before the release. Output that never stopped is cut at the Start-Up Time."""
        first, report = run.first, self._report(run)
        end = next_boundary(first.cancelled_at) if first.aborted_release and first.cancelled_at else run.start
        if report and report.synchronized_at:
            return range(interval_of(instant(report.synchronized_at)), end, INTERVAL)
        timing = orders.start_times(self._sheet, first._replace(start=first.aborted_release or run.start))
        start = end - INTERVAL * self._unbroken(run, range(end - INTERVAL, end - _LONGEST_RAMP_SECONDS, -INTERVAL))
        never_stopped = start < end and piece_at(self._sheet, start - INTERVAL, self._evidence)
        if timing.start_up_minutes and (never_stopped or self._asset.kind == "demand_response"):
            start = max(start, interval_of(timing.synchronization))
        return self._unless_steady(range(start, end, INTERVAL))

    def shutdown(self, run: Run, until: Instant) -> dict[Instant, Dollars]:
        """The revenue of the unbroken output after the release for shutdown, up to `until`."""
        after = range(run.end, until, INTERVAL)
        if not after or self._is_own_affair(run.pieces[-1].commitment, run.end - INTERVAL):
            return {}
        return self._unreleased(self._unless_steady(after[: self._unbroken(run, after)]))

    def _unless_steady(self, intervals: range) -> range:
        """Output held at the minimum or above is no ramp: as one, its revenue would count without its cost."""
        if (
            len(intervals) < _STEADY_INTERVALS
            or len(steady := list(filter(self._is_steady, intervals))) < _STEADY_INTERVALS
        ):
            return intervals
        # Without its instructions, nothing says whether the ISO kept the resource on line.
        readings.need(self._sheet, self._evidence, readings.dispatch, steady)
        self._evidence.notice(
            f"{self._asset.resource} ran with no commitment in {describe(intervals.start, intervals.stop)};"
            " that output is not counted."
        )
        return range(intervals.stop, intervals.stop, INTERVAL)

    def _is_steady(self, at: Instant) -> bool:
        def level(of: Instant) -> MW:
            instruction = readings.dispatch(self._sheet, day_of(of)).values.get(of)
            return instruction.mw if instruction else readings.metered_mw(self._sheet, of) or ZERO

        if level(at) < level(at - INTERVAL):
            return False
        offer, mw = self._offers.in_place("real_time", at), min(level(at), readings.metered_mw(self._sheet, at) or ZERO)
        return offer is not None and mw > 0 and mw >= offer.terms.eco_min_mw

    def _unbroken(self, run: Run, intervals: range) -> int:
        """How many of these intervals, from the first, have output. A short gap in the readings is no break."""
        count = 0
        for index, at in enumerate(intervals):
            metered = readings.metered_mw(self._sheet, at)
            if metered is None and index - count < _LONGEST_GAP_INTERVALS:
                continue
            if metered is None or metered <= 0 or piece_at(self._sheet, at, self._evidence) not in (None, *run.pieces):
                break
            count = index + 1
        return count

    def _is_own_affair(self, beside: Commitment, at: Instant) -> bool:
        """Ramping into or out of time that can earn no commitment credit earns none either. A DARD has no ramp."""
        self_scheduled = beside.self_scheduled or is_self_scheduled(self._sheet, "real_time", at, self._evidence)
        return self._asset.consumes or self_scheduled or self._conditions(at).no_commitment_credit

    def _unreleased(self, intervals: range) -> dict[Instant, Dollars]:
        sheet, asset = self._sheet, self._asset
        readings.need(sheet, self._evidence, readings.meter, intervals)
        readings.need(sheet, self._evidence, readings.real_time_prices, intervals)
        revenues = {}
        for at in intervals:
            metered, price = readings.metered_mw(sheet, at), readings.real_time_prices(sheet, day_of(at)).values.get(at)
            if metered is not None and price is not None:
                factor = loss_factor(asset.losses, metered, self._conditions(at).net_supply_mw)
                revenues[at] = unreleased_revenue(metered, price, factor)
        return revenues

    def _restart_fee(self, run: Run, trip: ResourceTripped) -> Fee:
        back = instant(trip.end)
        own = next(piece.commitment for piece in run.pieces if piece.end > back)
        self._offers.need(self._evidence, "real_time", (hour_of(back),))
        offers = self._offers.real_time(back)
        fee = effective_offer.start_up_fee(offers, own.decided, own.end, trip.temperature) if offers else ZERO
        period_end = min(own.end, latest_end(back + 1))
        spread = Spread(fee, back, period_end)
        return Fee(spread, fee, "III.F.2.2.2.3.2(a)(v)", f"{trip.temperature} re-start at the ISO's request", True)

    def _conditions(self, at: Instant) -> Conditions:
        return self._sheet.get(DayConditions).at(at)

    def _now(self, end: Instant) -> Instant:
        due = readings.ended_until(self._sheet, end)
        if due < end:
            self._evidence.mark_provisional()
        return due

    def _report(self, run: Run) -> ResourceStarted | None:
        reports = orders.start_reports(self._sheet, day_of(run.start), self._evidence)
        return next((one for one in reports if release_of(one) == run.start), None)

    def _is_self_scheduled(self, run: Run, scheduled: Instant) -> bool:
        offer = self._offers.in_place("real_time", scheduled)
        self_dispatched = offer is not None and bool(offer.terms.self_dispatch_mw)
        return (
            run.first.self_scheduled
            or self_dispatched
            or is_self_scheduled(self._sheet, "real_time", scheduled, self._evidence)
        )

    def _has_day_ahead_start(self, run: Run, scheduled: Instant) -> bool:
        committed = run.first.market == "day_ahead" or bool(readings.cleared_mw(self._sheet, scheduled))
        return committed and designations.day_ahead_covers_minimum(self._asset.designation(scheduled))

    def _synchronized_early(self, run: Run, report: ResourceStarted) -> bool:
        synchronized, scheduled = report.synchronized_at or report.released_at, instant(report.scheduled_at)
        if synchronized is None or self._asset.kind == "demand_response":
            return False
        offers = orders.offers_at_start(self._sheet, run.first, scheduled)
        minutes = effective_offer.in_place(offers, run.first.decided).terms.start_up_minutes if offers else None
        if minutes is None and not report.approved and instant(synchronized) < scheduled:
            self._assume(f"it synchronized on time for {describe(scheduled)}, as its offer has no start_up_minutes")
        return minutes is not None and start_up.synchronized_early(
            scheduled, minutes, instant(synchronized), report.approved
        )


@kept(within=lambda _, start: (0, start + INTERVAL))
def _ramp_revenue(sheet: Sheet, start: Instant) -> tuple[Dollars | None, Evidence]:
    """Of the day's run with this start. No later reading changes it."""
    evidence = Evidence()
    runs = [run for run in sheet.get(Schedule).runs if run.start == start]
    return Starts(sheet, evidence).ramp_revenue(runs[0]), evidence.condensed()
