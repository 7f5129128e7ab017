"""From the times of one series, as they are written, to the instants that its intervals begin."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from tallywatt.events.calendar import EASTERN, HOUR, Instant, day_on
from tallywatt.feeds.tables.times import DAY, When, date_of


def with_midnights_placed(whens: Sequence[When], ending: bool) -> list[When]:
    """A spreadsheet shows 24:00 as 00:00. It is known by standing after the other times of its date."""
    placed, by_date = list(whens), defaultdict(list)
    for index, when in enumerate(whens):
        if not when.closes_day:
            by_date[when.wall // DAY].append(index)
    for indexes in by_date.values():
        for ordered in (indexes, indexes[::-1]):
            *before, last = (whens[index].wall % DAY for index in ordered)
            if last or not before or 0 in before or whens[ordered[-1]].form == "number":
                continue
            # The hour that the clocks go back is the only step back in a rising list.
            rising = all(later > earlier or HOUR <= later <= earlier <= 2 * HOUR for earlier, later in pairwise(before))
            is_clear = len(before) > 1 or (ending and ordered is indexes and whens[ordered[-1]].form == "clock")
            if rising and is_clear and (before[-1] >= DAY - HOUR or (ending and whens[ordered[-1]].form == "clock")):
                when = whens[ordered[-1]]
                placed[ordered[-1]] = when._replace(wall=when.wall + DAY, closes_day=True)
    return placed


def as_iso_labels(whens: Sequence[When]) -> tuple[list[When], bool]:
    """Hours ending on the days that the clocks change, relabelled as ISO-NE labels them where that is certain.

    Also says whether the hours of such a day were simply counted, from 1 to 23 or 25.
    """
    labelled, counted, by_date = list(whens), False, defaultdict(list)
    for index, when in enumerate(whens):
        by_date[(when.wall - 1) // DAY * DAY].append(index)
    for midnight, indexes in by_date.items():
        count = len(day_on(date_of(midnight)).hours)
        if count == 24 or whens[indexes[0]].zone != EASTERN:
            continue
        hours = {
            index: 25 if whens[index].form == "25" else (whens[index].wall - midnight) // HOUR for index in indexes
        }
        if any(whens[index].repeated for index in indexes):
            continue
        order = list(hours.values())
        for step in (1, -1):
            if count == 25 and any(
                order[::step][at : at + 4] in ([1, 2, 2, 3], [1, 2, 25, 3]) for at in range(len(order))
            ):
                second = indexes[::step][order[::step].index(3) - 1]
                labelled[second] = When(midnight + 2 * HOUR, EASTERN, "number", repeated=True)
                break
        else:
            if sorted(order) == list(range(1, count + 1)):
                counted = True
                for index, hour in hours.items():
                    label = hour if hour <= 2 else hour + 24 - count
                    labelled[index] = When(
                        midnight + label * HOUR, EASTERN, "number", label == 24, (count, hour) == (25, 3)
                    )
    return labelled, counted


def candidates(when: When, length: int, ending: bool) -> list[Instant]:
    """The starts that a time can mean. An end is written by the clock of its start as often as by its own."""
    found = when.instants()
    if ending:
        found = sorted({*when.instants(-length), *(at - length for at in found)})
    return found[-1:] if when.repeated else found


def by_order(options: list[list[Instant]], step: int) -> list[list[Instant]]:
    """Narrows the times that come twice, where the order of the rows leaves one meaning."""
    narrowed = list(options)
    for first, last in _doubtful_runs(options):
        before, after = options[max(first - 2, 0) : first], options[last : last + 2]
        readings = {tuple(one) for one in _in_order(before, options[first:last], after, step)}
        turned = _in_order(after[::-1], options[first:last][::-1], before[::-1], step)
        readings |= {tuple(one[::-1]) for one in turned}
        if len(readings) == 1:
            narrowed[first:last] = [[at] for at in readings.pop()]
    return narrowed


def _doubtful_runs(options: list[list[Instant]]) -> Iterator[tuple[int, int]]:
    for is_doubtful, run in groupby(range(len(options)), lambda index: len(options[index]) > 1):
        if is_doubtful:
            indexes = list(run)
            yield indexes[0], indexes[-1] + 1


def _in_order(
    before: list[list[Instant]], run: list[list[Instant]], after: list[list[Instant]], step: int
) -> Iterator[list[Instant]]:
    """Each rising reading of a run that leaves no long gap. A `step` of 0 allows any gap."""
    ahead, behind = [at for one in before for at in one], [at for one in after for at in one]
    longest = max(step, HOUR // 2) if step else DAY
    for turn in range(len(run) + 1):
        reading = [one[-(index >= turn)] for index, one in enumerate(run)]
        whole = [*ahead, *reading, *behind]
        joined = [*(at for at in ahead[-1:] if reading[0] - at <= 3 * HOUR), *reading]
        joined += [at for at in behind[:1] if at - reading[-1] <= 3 * HOUR]
        if all(a < b for a, b in pairwise(whole)) and all(b - a <= longest for a, b in pairwise(joined)):
            yield reading
