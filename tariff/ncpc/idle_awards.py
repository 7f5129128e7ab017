"""Cleared hours spent off line with no order or trip to say why: the Hourly Shortfall Credit is then not known."""

from functools import partial

from tallywatt.engine.evidence import Evidence
from tallywatt.engine.sheet import Sheet
from tallywatt.engine.steps import resource_rule
from tallywatt.engine.working import Working
from tallywatt.events.calendar import (
    HOUR,
    describe,
    intervals_of,
    runs,
)
from tallywatt.events.catalog.instructions import CommitmentCancelled
from tallywatt.events.facts import Wanted
from tallywatt.tariff.market import readings
from tallywatt.tariff.market.asset import Asset
from tallywatt.tariff.ncpc.day_ahead import DayAhead
from tallywatt.tariff.ncpc.entry import enter, was_scheduled
from tallywatt.tariff.ncpc.lines import HOURLY_SHORTFALL
from tallywatt.tariff.ncpc.real_time import RealTime


@resource_rule(enters=[HOURLY_SHORTFALL], when=was_scheduled)
def doubt_idle_awards(sheet: Sheet) -> None:
    """III.F.2.3.7.1(1) pays for such an hour if the ISO cancelled it, and the price moved against the resource."""
    real_time, resource, day = sheet.get(RealTime), sheet.unit.subject, sheet.day
    doubts = real_time.intervals.doubts
    if not doubts or real_time.planned.always_on_line:
        return
    day_ahead, prices = readings.day_ahead_prices(sheet, day).values, readings.real_time_prices(sheet, day).values
    hours = [
        hour
        for hour, award in sheet.get(DayAhead).awards.items()
        if award.mw and not award.self_scheduled and all(doubts.get(at) == "stopped" for at in intervals_of(hour))
        if hour not in day_ahead
        or sheet.get(Asset).sign * sum(prices[at] - day_ahead[hour] for at in intervals_of(hour)) > 0
    ]
    if hours:
        evidence = Evidence(real_time.evidence)
        for span in runs(hours, HOUR):
            words = f"commitment_cancelled or resource_tripped of {resource}, {describe(span.start, span.stop)}"
            evidence.miss(Wanted(CommitmentCancelled, resource, words), (span.start, span.stop))
        why = "It was off line in cleared hours, but nothing shows that the ISO cancelled its commitment"
        working = partial(Working, "Hourly Shortfall NCPC Credit", None, "III.F.2.3.7.1", why)
        enter(sheet, HOURLY_SHORTFALL, {}, hours, evidence, working)
