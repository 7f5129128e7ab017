"""A Capacity Scarcity Condition as people speak of it: one unbroken stretch, however many events flag it."""

from datetime import datetime

from msgspec import Struct

from tallywatt.analysis.scarcity.present import scarce_intervals
from tallywatt.engine.units import Source
from tallywatt.events.calendar import INTERVAL, Day, Instant, eastern, runs

# Feeds flag an interval when it has ended, and the poller may ask five minutes after that.
FLAG_DELAY = 2 * INTERVAL


class Condition(Struct, frozen=True):
    """`end` is as far as it is flagged. It counts as `running` for ten minutes more, in which a flag may extend it.

    `capacity_zones` is empty if some of it is system-wide.
    """

    start: datetime
    end: datetime
    running: bool
    kinds: list[str]
    capacity_zones: list[str]


def conditions(source: Source, day: Day, present: Instant | None) -> list[Condition]:
    """In time order, those that touch a day or the one before, and that have begun if there is a present."""
    scarce = scarce_intervals(source, day.plus(-1).start, day.plus(1).end)
    found = []
    for run in runs(scarce, INTERVAL):
        if run.start < day.end and (present is None or run.start <= present):
            declared = [one for at in run for one in scarce[at]]
            zones = [] if any(one.zone is None for one in declared) else sorted({str(one.zone) for one in declared})
            running = present is not None and present < run.stop + FLAG_DELAY
            kinds = sorted({str(one.condition) for one in declared})
            found.append(Condition(eastern(run.start), eastern(run.stop), running, kinds, zones))
    return found


def latest_condition(source: Source, day: Day, present: Instant | None) -> Condition | None:
    """The day's last. Today, one that ran until midnight counts too."""
    since = eastern(day.start + (INTERVAL if present is None else -FLAG_DELAY))
    return next((one for one in reversed(conditions(source, day, present)) if one.end >= since), None)
