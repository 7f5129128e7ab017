"""MW by hour, where an hour has one value for all of it or one for each five-minute interval."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeAlias

from tallywatt.engine.money import MW, ZERO, MWh
from tallywatt.engine.sheet import Sheet
from tallywatt.events.calendar import HOUR, INTERVALS_PER_HOUR, Instant, Stretch, hour_of
from tallywatt.events.facts import Series

Profile: TypeAlias = tuple[MW | None, ...]  # One value or twelve. None is an interval that is not known.
Profiles: TypeAlias = Mapping[Instant, Profile]


def ended_hours(sheet: Sheet) -> range:
    return range(sheet.day.start, sheet.due_hour(sheet.day.start, sheet.day.end), HOUR)


def ended_stretch(sheet: Sheet) -> Stretch:
    """For `kept(within=…)`."""
    return sheet.day.start, ended_hours(sheet).stop


def profiles(series: Series[MW]) -> dict[Instant, Profile]:
    """The hours in which a series has any value."""
    by_hour = series.by_hour()
    return {hour: by_hour[hour] for hour in sorted(set(map(hour_of, series.values)))}


def by_interval(profile: Profile) -> Profile:
    return profile * INTERVALS_PER_HOUR if len(profile) == 1 else profile


def mwh(profile: Profile) -> MWh:
    """Of the intervals that are known."""
    return profile[0] or ZERO if len(profile) == 1 else sum(filter(None, profile), ZERO) / len(profile)


def scaled(profile: Profile, factor: Decimal | int) -> Profile:
    return profile if factor == 1 else tuple([None if mw is None else mw * factor for mw in profile])


def added(some: Iterable[Profile]) -> Profile:
    """An interval that is not known in one of them is not known in the sum."""
    total: Profile = (ZERO,)
    for profile in some:
        pairs = zip(
            *(map(by_interval, (total, profile)) if len(total) != len(profile) else (total, profile)), strict=True
        )
        total = tuple([None if one is None or other is None else one + other for one, other in pairs])
    return total
