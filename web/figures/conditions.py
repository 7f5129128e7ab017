"""Stretches of scarcity, which pay no heed to midnight."""

from tallywatt.engine.sheet import scratch_sheet
from tallywatt.events.calendar import INTERVAL, Instant, day_of, runs
from tallywatt.projections.live import View
from tallywatt.tariff.capacity.scarcity import Scarcity, scarcity_conditions


def scarcity_on_day_of(view: View, at: Instant) -> Scarcity:
    with view.glance() as books:
        return scarcity_conditions(scratch_sheet(books), day_of(at))


def scarce_since(view: View, at: Instant) -> Instant:
    """The start of the unbroken scarcity that leads up to an interval, on whichever day it began."""
    while (before := at - INTERVAL) in (intervals := scarcity_on_day_of(view, at - INTERVAL).intervals):
        at = next(run.start for run in runs(intervals, INTERVAL) if before in run)
    return at
